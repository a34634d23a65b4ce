import { useEntry, usePending } from "ifmatch/react";
import { type ReactElement, useId } from "react";
import type { Ticket } from "../../helpdesk.gen.js";
import type { DeskEditor } from "../device.js";
import { Button, UndoButtons, undoByKey } from "../form/editor-buttons.js";
import { messagesOf } from "../form/messages.js";
import { redirect } from "../navigation.js";
import { usePane } from "../pane/context.js";
import { useSaving } from "../pane/use-saving.js";
import { Escalation } from "./escalation.js";
import { Steps } from "./steps.js";
import { TicketFields } from "./ticket-fields.js";

interface Props {
  readonly editor: DeskEditor;
  readonly ticket: Ticket;
  /** Someone else has deleted it. */
  readonly isGone: boolean;
}

/** A ticket with its steps: one document, with one Save, one Cancel and one history. */
export function TicketForm({ editor, ticket, isGone }: Props): ReactElement {
  const { agent, hrefTo } = usePane();
  const { enqueue } = useSaving();
  const entry = useEntry(editor.tickets, ticket.id);
  const formId = useId();
  const isParked = usePending(editor).some(({ state }) => state === "parked");

  const remove = async (): Promise<void> => {
    if (!confirm("Move this ticket to the recycle bin?")) return;
    editor.tickets.remove(ticket);
    if (await enqueue(editor)) redirect(hrefTo("list"));
  };

  return (
    <div className="card document">
      <form
        id={formId}
        onKeyDown={(event) => undoByKey(editor, event)}
        onSubmit={(event) => {
          event.preventDefault();
          void enqueue(editor);
        }}
      >
        <TicketFields
          values={ticket}
          errors={messagesOf(entry)}
          onChange={(patch) => editor.tickets.update(ticket, patch)}
        />
      </form>
      <Steps editor={editor} ticketId={ticket.id} />
      <Escalation editor={editor} ticket={ticket} />
      <div className="actions">
        <button type="submit" form={formId} className="primary">
          Save
        </button>
        <Button isEnabled={editor.isDirty || isParked} onClick={editor.rejectChanges}>
          Cancel
        </Button>
        <UndoButtons editor={editor} />
        {agent.isLead && !isGone && (
          <button type="button" className="danger" onClick={remove}>
            Delete
          </button>
        )}
      </div>
      {/* Below the buttons, so that its arrival moves nothing under the pointer. */}
      <div aria-live="polite">
        {editor.isDirty && !isParked && (entry.isStale || isGone) && (
          <p className="banner" data-tone="warn">
            Someone else has {isGone ? "deleted" : "changed"} this ticket. Saving will show a conflict.
          </p>
        )}
      </div>
    </div>
  );
}
