import { keptEditors } from "ifmatch/client";
import { useEditor, useEntry, usePending, useRow } from "ifmatch/react";
import { type ReactElement, useState } from "react";
import { Button, UndoButtons, undoByKey } from "../form/editor-buttons.js";
import { messagesOf } from "../form/messages.js";
import { redirect } from "../navigation.js";
import { usePane } from "../pane/context.js";
import { useSaving } from "../pane/use-saving.js";
import { BackLink } from "./back-link.js";
import { TicketFields, type TicketValues } from "./ticket-fields.js";

const BLANK: TicketValues = { title: "", description: "", status: "open", priority: 2, assignee: null, customerId: 0 };

/** Its editor is kept, so the draft is still there after a reload or a visit to another screen. */
export function NewTicket(): ReactElement {
  const { desk, hrefTo } = usePane();
  const { submit } = useSaving();
  // Each draft has a name of its own. A ticket that was created offline is still among its editor's changesets.
  const [keep] = useState(() => keptEditors(desk)[0]?.name ?? `new-ticket-${Date.now()}`);
  const editor = useEditor(desk, { keep });
  const id = usePending(editor).at(-1)?.changes[0]?.key.id as number | undefined;
  const draft = useRow(editor.tickets, id);
  const entry = useEntry(editor.tickets, id);

  const change = (patch: Partial<TicketValues>) =>
    draft ? editor.tickets.update(draft, patch) : editor.tickets.add({ ...BLANK, ...patch });
  async function create(): Promise<void> {
    const ticket = draft ?? change({});
    if (await submit(editor)) redirect(hrefTo(ticket.id));
  }

  return (
    <>
      <BackLink />
      <div className="screen-head">
        <h2>New ticket</h2>
        {draft && <p className="quiet">This draft is kept on this device</p>}
      </div>
      <form
        className="card"
        onKeyDown={(event) => undoByKey(editor, event)}
        onSubmit={(event) => {
          event.preventDefault();
          void create();
        }}
      >
        <TicketFields values={draft ?? BLANK} errors={messagesOf(entry)} onChange={change} />
        <div className="actions">
          <button type="submit" className="primary">
            Create ticket
          </button>
          <Button isEnabled={!!draft} onClick={() => confirm("Discard this draft?") && editor.rejectChanges()}>
            Cancel
          </Button>
          <UndoButtons editor={editor} />
        </div>
      </form>
    </>
  );
}
