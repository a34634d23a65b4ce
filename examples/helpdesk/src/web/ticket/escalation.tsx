import { usePending } from "ifmatch/react";
import type { ReactElement } from "react";
import type { Ticket } from "../../helpdesk.gen.js";
import type { DeskEditor } from "../device.js";
import { LineForm } from "../form/line-form.js";

export function Escalation({ editor, ticket }: { readonly editor: DeskEditor; readonly ticket: Ticket }): ReactElement {
  const isAsked = usePending(editor).some(({ changes }) => changes.some(({ actions }) => actions.includes("escalate")));
  const escalate = (reason: string): void =>
    editor.asOneStep(() => {
      editor.tickets.actions.escalate(ticket, { reason });
      // The agent decided with the customer's plan in view. If the plan has changed, they should decide again.
      const customer = editor.tickets.related(ticket, "customer");
      if (customer) editor.customers.ensureUnchanged(customer);
    });
  return (
    <div className="escalation">
      <h3>
        Escalation <span className="quiet">{isAsked ? "Happens on Save" : "Raises the priority"}</span>
      </h3>
      {ticket.escalation && <p>Escalated: {ticket.escalation}</p>}
      {!isAsked && <LineForm label="Reason to escalate" button="Escalate" maxLength={200} onAdd={escalate} />}
    </div>
  );
}
