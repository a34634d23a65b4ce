import { useEditForm } from "ifmatch/react";
import type { ReactElement } from "react";
import { usePane } from "../pane/context.js";
import { useLeaveGuard } from "../pane/use-leave-guard.js";
import { useSaving } from "../pane/use-saving.js";
import { TicketFields } from "./ticket-fields.js";

/**
 * A save that was refused after its screen had gone, as one from a spell offline may be. Its editor is closed, so it is
 * the client's, and only an edit through the client corrects it.
 */
export function RefusedTicket({ id }: { readonly id: number }): ReactElement | null {
  const { desk } = usePane();
  const { enqueue } = useSaving();
  const form = useEditForm(desk.tickets, id);
  useLeaveGuard(form.isDirty);
  if (!form.values) return null;
  const discard = () => confirm("Discard this save?") && desk.tickets.rejectChanges(id);
  return (
    <form
      className="card"
      onSubmit={(event) => {
        event.preventDefault();
        form.apply();
        void enqueue(desk);
      }}
    >
      <p className="banner" data-tone="bad">
        The server refused an earlier save of this ticket.
      </p>
      <TicketFields
        values={form.values}
        errors={{ ...form.errors, row: form.rowError }}
        onChange={(patch) => {
          for (const [field, value] of Object.entries(patch)) form.set(field as keyof typeof patch, value);
        }}
      />
      <div className="actions">
        <button type="submit" className="primary">
          Send again
        </button>
        <button type="button" className="danger" onClick={discard}>
          Discard
        </button>
      </div>
    </form>
  );
}
