import type { IfmatchError } from "ifmatch/client";
import { useEffect, useState } from "react";
import type { HelpdeskClient } from "../../helpdesk.gen.js";
import type { Screen } from "../routes.js";
import type { PaneTools } from "./context.js";

export interface Notice {
  readonly text: string;
  readonly isFailure: boolean;
}

const SHOWN_MS = 4000;

/** Queues edits for background sync to send, and tells how each changeset ended. */
export function useSaving(
  desk: HelpdeskClient,
  screen: Screen,
): { save: PaneTools["save"]; notice: Notice | undefined } {
  const [notice, setNotice] = useState<Notice>();
  // Word of a failure would mislead on another screen.
  const [lastScreen, setLastScreen] = useState(screen);
  if (screen !== lastScreen) {
    setLastScreen(screen);
    if (notice?.isFailure) setNotice(undefined);
  }

  useEffect(
    () =>
      desk.onSettled((settled) => {
        if (settled.outcome === "saved") {
          const text = settled.resolved.length > 0 ? "Saved, and joined with someone else’s edit." : "Saved.";
          setNotice({ text, isFailure: false });
        } else {
          const why = settled.outcome === "conflict" ? "there is a conflict." : "the server refused a change.";
          setNotice({ text: `Not saved: ${why}`, isFailure: true });
        }
      }),
    [desk],
  );

  useEffect(() => {
    if (!notice) return;
    const timer = setTimeout(() => setNotice(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  async function save(edit?: () => unknown): Promise<Error | undefined> {
    setNotice(undefined);
    try {
      edit?.();
      const { id } = await desk.enqueue();
      if (id && !desk.status.isOnline)
        setNotice({ text: "Kept on this device until you are online.", isFailure: false });
      return undefined;
    } catch (thrown) {
      const error = thrown as IfmatchError;
      const why = error.code === "UNPROCESSABLE_CONTENT" ? "a change needs correcting." : error.message;
      setNotice({ text: `Not saved: ${why}`, isFailure: true });
      return error;
    }
  }

  return { save, notice };
}
