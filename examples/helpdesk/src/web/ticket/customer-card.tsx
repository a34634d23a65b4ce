import { useEntry, useRow } from "ifmatch/react";
import { type ReactElement, useState } from "react";
import { usePane } from "../pane/context.js";
import { PLANS } from "../wording.js";
import { CustomerDialog } from "./customer-dialog.js";
import { EntryBadge } from "./entry-badge.js";

export function CustomerCard({ id }: { readonly id: number }): ReactElement | null {
  const { desk, agent } = usePane();
  const customer = useRow(desk.customers, id);
  const entry = useEntry(desk.customers, id);
  const [isEditing, setIsEditing] = useState(false);
  if (!customer) return null;
  return (
    <div className="card customer">
      <div className="byline">
        <h3>Customer</h3>
        {agent.isLead && (
          <button type="button" className="plain last" onClick={() => setIsEditing(true)}>
            Edit customer
          </button>
        )}
      </div>
      <div className="byline">
        <strong>{customer.name}</strong>
        <EntryBadge entry={entry} />
        <span className="badge last">{PLANS[customer.plan]} plan</span>
      </div>
      <p className="quiet">{customer.email}</p>
      {isEditing && <CustomerDialog id={id} onClose={() => setIsEditing(false)} />}
    </div>
  );
}
