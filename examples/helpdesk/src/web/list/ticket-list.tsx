import { useList, useSyncStatus } from "ifmatch/react";
import type { ReactElement } from "react";
import { usePane } from "../pane/context.js";
import { NO_FILTER, whereOf } from "./filter.js";
import { FilterBar, type FilterProps } from "./filter-bar.js";
import { type Cursor, pageOf } from "./paging.js";
import { TicketRow } from "./ticket-row.js";
import { useNow } from "./use-now.js";
import { Workload } from "./workload.js";

export function TicketList({ filter, onFilter }: FilterProps): ReactElement {
  const { desk, hrefTo } = usePane();
  const { syncedAt, isOnline } = useSyncStatus(desk);
  // Sync keeps the team's tickets on the device, so the list is always current, and works offline.
  const found = useList(desk.tickets, { where: whereOf(filter, useNow()), orderBy: { openedAt: "desc" } });
  const customers = new Map(useList(desk.customers).map(({ id, name }) => [id, name]));
  const { rows, start, previous, next } = pageOf(found, filter.after);

  const isLoading = customers.size === 0 && !syncedAt && isOnline;
  const turnTo = (after: Cursor | null | undefined) => ({
    // Not `disabled`, which would take the keyboard's place away on reaching the last page.
    "aria-disabled": after === undefined,
    onClick: () => after !== undefined && onFilter({ ...filter, after }),
  });

  return (
    <>
      <div className="screen-head">
        <div>
          <h2>Tickets</h2>
          <Workload />
        </div>
        <a className="button primary" href={hrefTo("new")}>
          New ticket
        </a>
      </div>
      <FilterBar filter={filter} onFilter={onFilter} />
      {rows.length > 0 ? (
        <ul className="card tickets">
          {rows.map((ticket) => (
            <TicketRow key={ticket.id} ticket={ticket} customer={customers.get(ticket.customerId)} />
          ))}
        </ul>
      ) : (
        <div className="card empty">
          <p>{isLoading ? "Loading…" : "No tickets match."}</p>
          {!isLoading && (
            <button type="button" onClick={() => onFilter(NO_FILTER)}>
              Clear filters
            </button>
          )}
        </div>
      )}
      <div className="pager">
        <a href={hrefTo("bin")}>Recycle bin</a>
        <output className="quiet">
          {rows.length > 0 ? `${start + 1}–${start + rows.length} of ${found.length}` : "0 tickets"}
        </output>
        <button type="button" {...turnTo(previous)}>
          Previous
        </button>
        <button type="button" {...turnTo(next)}>
          Next
        </button>
      </div>
    </>
  );
}
