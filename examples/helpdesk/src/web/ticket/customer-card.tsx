import { useEntry, useRow } from "ifmatch/react";
import type { ReactElement } from "react";
import type { Customer, Ticket } from "../../helpdesk.gen.js";
import { usePane } from "../pane/context.js";
import { EntryBadge } from "./entry-badge.js";
import { LineForm } from "./line-form.js";
import { Options } from "./options.js";

const PLANS: Readonly<Record<Customer["plan"], string>> = { standard: "Standard plan", premium: "Premium plan" };

export function CustomerCard({ ticket }: { readonly ticket: Ticket }): ReactElement | null {
  const { desk, agent, save } = usePane();
  const customer = useRow(desk.customers, ticket.customerId);
  const entry = useEntry(desk.customers, ticket.customerId);
  if (!customer) return null;

  const escalate = (reason: string): void => {
    desk.tickets.actions.escalate(ticket, { reason });
    // The agent decided with the customer's plan in view. If the plan has changed, they should decide again.
    desk.customers.ensureUnchanged(customer);
  };
  return (
    <div className="card customer">
      <h3>Customer</h3>
      <div className="byline">
        <strong>{customer.name}</strong>
        <span className="quiet">{customer.email}</span>
        <EntryBadge entry={entry} />
        {agent.isLead ? (
          <select
            className="last"
            aria-label="Plan"
            value={customer.plan}
            onChange={({ target }) =>
              save(() => desk.customers.update(customer, { plan: target.value as Customer["plan"] }))
            }
          >
            <Options labels={PLANS} />
          </select>
        ) : (
          <span className="badge last">{PLANS[customer.plan]}</span>
        )}
      </div>
      <p className="escalation">
        {ticket.escalation ? (
          `Escalated: ${ticket.escalation}`
        ) : (
          <span className="quiet">Escalating raises the priority by one step.</span>
        )}
      </p>
      <LineForm
        label="Reason to escalate"
        button="Escalate"
        maxLength={200}
        onAdd={(reason) => save(() => escalate(reason))}
      />
    </div>
  );
}
