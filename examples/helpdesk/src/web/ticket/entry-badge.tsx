import type { Entry } from "ifmatch/client";
import { usePending } from "ifmatch/react";
import type { ReactElement } from "react";
import type { DeskEditor } from "../device.js";

interface Props {
  readonly entry: Pick<Entry<unknown, unknown>, "state" | "conflict" | "errors">;
}

const badge = (tone: string, words: string): ReactElement => (
  <span className="badge" data-tone={tone}>
    {words}
  </span>
);

/** Marks a row whose edits the server does not have. */
export function EntryBadge({ entry: { state, conflict, errors } }: Props): ReactElement | null {
  if (state === "unchanged" || state === "detached") return null;
  if (conflict) return badge("bad", "Conflict");
  return errors.length > 0 ? badge("bad", "Not saved") : badge("pending", "Pending");
}

/** The same for all of an editor's edits. */
export function EditorBadge({ editor }: { readonly editor: DeskEditor }): ReactElement {
  const isParked = usePending(editor).some(({ state }) => state === "parked");
  if (editor.conflicts.length > 0) return badge("bad", "Conflict");
  if (editor.isDirty) return badge("warn", "Not saved yet");
  return isParked ? badge("bad", "Not saved") : badge("pending", "Pending");
}
