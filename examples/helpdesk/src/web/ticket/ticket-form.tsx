import type { Entry } from "ifmatch/client";
import type { EditForm } from "ifmatch/react";
import type { ReactElement } from "react";
import type { Ticket, TicketPatch } from "../../helpdesk.gen.js";
import { redirect } from "../navigation.js";
import { usePane } from "../pane/context.js";
import { TicketFields } from "./ticket-fields.js";

interface Props {
  readonly form: EditForm<Ticket, TicketPatch>;
  /** The form's values. */
  readonly ticket: Ticket;
  readonly entry: Entry<Ticket, unknown>;
  readonly isGone: boolean;
}

export function TicketForm({ form, ticket, entry, isGone }: Props): ReactElement {
  const { desk, agent, save, hrefTo } = usePane();
  const isRefused = entry.errors.length > 0;

  const discard = (): void => {
    if (isRefused) desk.tickets.rejectChanges(ticket);
    form.reset();
  };
  const remove = async (): Promise<void> => {
    if (!confirm("Move this ticket to the recycle bin?")) return;
    if (!(await save(() => desk.tickets.remove(ticket)))) redirect(hrefTo("list"));
  };

  return (
    <form
      className="card"
      onSubmit={(event) => {
        event.preventDefault();
        void save(form.apply);
      }}
    >
      <TicketFields values={ticket} errors={form.errors} set={form.set} />
      {form.rowError && (
        <p className="error" role="alert">
          {form.rowError}
        </p>
      )}
      <div className="actions">
        <button type="submit" className="primary">
          Save
        </button>
        <button
          type="button"
          aria-disabled={!form.isDirty && !isRefused}
          onClick={() => (form.isDirty || isRefused) && discard()}
        >
          Discard
        </button>
        {form.isDirty && <span className="quiet">Not saved yet</span>}
        {agent.isLead && !isGone && (
          <button type="button" className="danger last" onClick={remove}>
            Delete
          </button>
        )}
      </div>
      {/* Below the buttons, so that its arrival moves nothing under the pointer. */}
      <div aria-live="polite">
        {form.isStale && !entry.conflict && (
          <div className="banner" data-tone="warn">
            <p>Someone else has {isGone ? "deleted" : "changed"} this ticket. Saving will show a conflict.</p>
            {entry.state !== "modified" && (
              <button type="button" onClick={form.reset}>
                {form.isDirty ? "Discard and show latest" : "Show latest"}
              </button>
            )}
          </div>
        )}
      </div>
    </form>
  );
}
