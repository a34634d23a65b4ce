import { type IfmatchError, openEditor } from "ifmatch/client";
import type { DeskEditor } from "../device.js";
import { usePane } from "./context.js";

type Writer = Pick<DeskEditor, "enqueue" | "submit">;

/** Three ways to save. Each tells the user how it went, and gives true if the edits are saved or safely queued. */
interface Saving {
  /** Queues the edits for background sync. For a screen that stays, and so can show a conflict or a refusal later. */
  enqueue(writer: Writer): Promise<boolean>;
  /** Waits for the server, if it is in reach. For a screen that closes once it has saved. */
  submit(writer: Writer): Promise<boolean>;
  /** Makes an edit and queues it, apart from all others. For a button with no form. */
  saveAlone(edit: (editor: DeskEditor) => unknown): Promise<boolean>;
}

const KEPT = { text: "Kept on this device, to be sent later.", isFailure: false };

function reasonOf({ code, message }: IfmatchError): string {
  if (code === "CONFLICT") return "there is a conflict.";
  return code === "UNPROCESSABLE_CONTENT" ? "it needs correcting." : message;
}

export function useSaving(): Saving {
  const { desk, notify } = usePane();

  async function attempt(save: () => Promise<unknown>): Promise<boolean> {
    notify(undefined);
    try {
      await save();
      if (!desk.status.isOnline && desk.hasChanges) notify(KEPT);
      return true;
    } catch (thrown) {
      const error = thrown as IfmatchError;
      // The changeset is in the queue, and background sync goes on trying.
      const isQueued = error.retryable && error.code !== "STORAGE";
      notify(isQueued ? KEPT : { text: `Not saved: ${reasonOf(error)}`, isFailure: true });
      return isQueued;
    }
  }

  return {
    enqueue: (writer) => attempt(() => writer.enqueue()),
    submit: (writer) => attempt(() => writer.submit()),
    saveAlone(edit) {
      const editor = openEditor(desk);
      return attempt(() => {
        edit(editor);
        return editor.enqueue();
      }).finally(editor.close);
    },
  };
}
