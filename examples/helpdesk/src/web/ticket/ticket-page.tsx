import { useEditor, useEntry, useRow, useSyncStatus } from "ifmatch/react";
import { type ReactElement, useEffect, useState } from "react";
import { isDraft } from "../drafts.js";
import { redirect } from "../navigation.js";
import { Conflicts } from "../pane/conflicts.js";
import { usePane } from "../pane/context.js";
import { useLeaveGuard } from "../pane/use-leave-guard.js";
import type { DraftName } from "../routes.js";
import { formatTime } from "../wording.js";
import { BackLink } from "./back-link.js";
import { Comments } from "./comments.js";
import { CustomerCard } from "./customer-card.js";
import { EditorBadge, EntryBadge } from "./entry-badge.js";
import { RefusedTicket } from "./refused-ticket.js";
import { TicketForm } from "./ticket-form.js";

export function TicketPage({ address }: { readonly address: number | DraftName }): ReactElement {
  const { desk, drafts, hrefTo, focusPane } = usePane();
  const id = typeof address === "number" ? address : (drafts.idOf(address) ?? 0);
  const { syncedAt, isOnline } = useSyncStatus(desk);

  // This screen's edits. Nobody else sees them until they are saved, and they go when the screen does.
  const editor = useEditor(desk);
  useLeaveGuard(editor.isDirty);
  const row = useRow(editor.tickets, id);
  // A ticket that is deleted under edits of only its steps leaves the editor. Those edits still need their form.
  const [lastRow, setLastRow] = useState(row);
  if (row && row !== lastRow) setLastRow(row);
  const ticket = editor.hasChanges ? (row ?? lastRow) : row;
  // The ticket as every other screen has it.
  const shared = useEntry(desk.tickets, id);

  // A draft's name gives way to its number.
  const numbered = ticket && !isDraft(ticket.id) && ticket.id !== address ? hrefTo(ticket.id) : undefined;
  useEffect(() => {
    if (numbered) redirect(numbered);
  }, [numbered]);

  const isLoading = !syncedAt && isOnline && shared.state === "detached";
  return (
    <>
      <Conflicts of={editor} onDone={focusPane} />
      <BackLink />
      {ticket ? (
        <>
          <div className="screen-head">
            <h2>
              {isDraft(id) ? "New ticket" : `Ticket #${id}`}{" "}
              {editor.hasChanges ? <EditorBadge editor={editor} /> : <EntryBadge entry={shared} />}
            </h2>
            <p className="quiet">
              {ticket.closedAt ? `Closed ${formatTime(ticket.closedAt)}` : `Opened ${formatTime(ticket.openedAt)}`}
            </p>
          </div>
          <div className="ticket">
            {shared.errors.length > 0 && !editor.hasChanges ? (
              <RefusedTicket id={id} />
            ) : (
              <TicketForm editor={editor} ticket={ticket} isGone={shared.state === "detached"} />
            )}
            <div className="ticket-parts">
              <CustomerCard id={ticket.customerId} />
              <Comments ticketId={ticket.id} />
            </div>
          </div>
        </>
      ) : (
        <p className="card empty">
          {isLoading ? "Loading…" : "This ticket has been deleted, or is not on this device."}
        </p>
      )}
    </>
  );
}
