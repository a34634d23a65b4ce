import { useEntry } from "ifmatch/react";
import type { ReactElement } from "react";
import type { Ticket } from "../../helpdesk.gen.js";
import { isDraft } from "../drafts.js";
import { usePane } from "../pane/context.js";
import { EntryBadge } from "../ticket/entry-badge.js";
import { agentName, formatDay, PRIORITIES, STATUSES } from "../wording.js";

export function TicketRow({
  ticket,
  customer,
}: {
  readonly ticket: Ticket;
  readonly customer: string | undefined;
}): ReactElement {
  const { desk, hrefTo } = usePane();
  const entry = useEntry(desk.tickets, ticket.id);
  const facts = [
    isDraft(ticket.id) ? "New" : `#${ticket.id}`,
    customer,
    agentName(ticket.assignee),
    formatDay(ticket.openedAt),
  ];
  return (
    <li>
      <div className="subject">
        <a href={hrefTo(ticket.id)}>{ticket.title || "Untitled"}</a>
        <span className="quiet">{facts.filter(Boolean).join(" · ")}</span>
      </div>
      <div className="marks">
        <EntryBadge entry={entry} />
        <span className="priority" data-priority={ticket.priority}>
          {PRIORITIES[ticket.priority]}
        </span>
        <span className="badge" data-tone={ticket.status}>
          {STATUSES[ticket.status]}
        </span>
      </div>
    </li>
  );
}
