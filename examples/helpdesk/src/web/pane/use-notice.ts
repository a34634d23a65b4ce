import { useEffect, useState } from "react";
import type { HelpdeskClient } from "../../helpdesk.gen.js";
import type { Screen } from "../routes.js";

export interface Notice {
  readonly text: string;
  readonly isFailure: boolean;
}

const SHOWN_MS = 4000;

/** What the status bar says, and a way to set it. It tells how each changeset ended, whichever editor saved it. */
export function useNotice(desk: HelpdeskClient, screen: Screen): [Notice | undefined, (notice?: Notice) => void] {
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
          const text = settled.resolved.length > 0 ? "Saved, joined with another’s edit." : "Saved.";
          setNotice({ text, isFailure: false });
        } else {
          const why = settled.outcome === "conflict" ? "there is a conflict." : "the server refused it.";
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

  return [notice, setNotice];
}
