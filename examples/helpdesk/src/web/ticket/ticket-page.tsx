import { useEditForm, useEntry, useRow, useSyncStatus } from "ifmatch/react";
import { type ReactElement, useEffect } from "react";
import { isDraft } from "../drafts.js";
import { redirect } from "../navigation.js";
import { usePane } from "../pane/context.js";
import { useLeaveGuard } from "../pane/use-leave-guard.js";
import type { DraftName } from "../routes.js";
import { formatTime } from "../wording.js";
import { BackLink } from "./back-link.js";
import { Comments } from "./comments.js";
import { CustomerCard } from "./customer-card.js";
import { EntryBadge } from "./entry-badge.js";
import { Steps } from "./steps.js";
import { TicketForm } from "./ticket-form.js";

export function TicketPage({ address }: { readonly address: number | DraftName }): ReactElement {
  const { desk, drafts, hrefTo } = usePane();
  const id = typeof address === "number" ? address : (drafts.idOf(address) ?? 0);
  const { syncedAt, isOnline } = useSyncStatus(desk);
  // The form holds the row that it opened with. The rest of the page follows the live one.
  const form = useEditForm(desk.tickets, id);
  const live = useRow(desk.tickets, id);
  const entry = useEntry(desk.tickets, id);

  useLeaveGuard(form.isDirty);

  // A draft's name gives way to its number.
  const numbered = live && !isDraft(live.id) && live.id !== address ? hrefTo(live.id) : undefined;
  useEffect(() => {
    if (numbered) redirect(numbered);
  }, [numbered]);

  const ticket = form.values;
  if (!ticket) {
    const isLoading = !syncedAt && isOnline && entry.state === "detached";
    return (
      <>
        <BackLink />
        <p className="card empty">
          {isLoading ? "Loading…" : "This ticket has been deleted, or is not on this device."}
        </p>
      </>
    );
  }
  return (
    <>
      <BackLink />
      <div className="screen-head">
        <h2>
          {isDraft(id) ? "New ticket" : `Ticket #${id}`} <EntryBadge entry={entry} />
        </h2>
        <p className="quiet">
          {ticket.closedAt ? `Closed ${formatTime(ticket.closedAt)}` : `Opened ${formatTime(ticket.openedAt)}`}
        </p>
      </div>
      <div className="ticket">
        <div className="ticket-parts">
          <TicketForm form={form} ticket={ticket} entry={entry} isGone={!live} />
          {live && <CustomerCard ticket={live} />}
        </div>
        {live && (
          <div className="ticket-parts">
            <Steps ticket={live} />
            <Comments ticket={live} />
          </div>
        )}
      </div>
    </>
  );
}
