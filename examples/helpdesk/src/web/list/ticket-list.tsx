import { useList, useLoad, useSyncStatus } from "ifmatch/react";
import type { ReactElement } from "react";
import { usePane } from "../pane/context.js";
import { NO_FILTER, whereOf } from "./filter.js";
import { FilterBar, type FilterProps } from "./filter-bar.js";
import { TicketRow } from "./ticket-row.js";
import { Workload } from "./workload.js";

const PAGE_SIZE = 10;
const OVERDUE_DAYS = 3;

export function TicketList({ filter, onFilter }: FilterProps): ReactElement {
  const { desk, hrefTo } = usePane();
  const { syncedAt, isOnline } = useSyncStatus(desk);
  const options = { where: whereOf(filter), orderBy: { openedAt: "desc" } } as const;

  // Sync keeps the team's tickets on the device, so the list works offline. Only the server says what is overdue.
  const isOverdue = filter.status === "overdue";
  const local = useList(desk.tickets, options);
  const overdue = useLoad(
    desk.tickets,
    isOverdue ? { ...options, query: "overdue", input: { days: OVERDUE_DAYS } } : null,
  );
  const customers = new Map(useList(desk.customers).map(({ id, name }) => [id, name]));
  const found = isOverdue ? overdue.rows : local;

  const lastPage = Math.max(Math.ceil(found.length / PAGE_SIZE) - 1, 0);
  const page = Math.min(filter.page, lastPage);
  const rows = found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  const isLoading = overdue.isLoading || (customers.size === 0 && !syncedAt && isOnline);
  const turnTo = (next: number) => ({
    // Not `disabled`, which would take the keyboard's place away on reaching the last page.
    "aria-disabled": next < 0 || next > lastPage,
    onClick: () => onFilter({ ...filter, page: Math.min(Math.max(next, 0), lastPage) }),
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
      {overdue.error ? (
        <div className="banner" data-tone="bad" role="alert">
          <p>
            {overdue.error.retryable
              ? "Overdue tickets come from the server, which is out of reach."
              : overdue.error.message}
          </p>
          <button type="button" onClick={overdue.reload}>
            Try again
          </button>
        </div>
      ) : rows.length > 0 ? (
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
          {rows.length > 0
            ? `${page * PAGE_SIZE + 1}–${page * PAGE_SIZE + rows.length} of ${found.length}`
            : "0 tickets"}
        </output>
        <button type="button" {...turnTo(page - 1)}>
          Previous
        </button>
        <button type="button" {...turnTo(page + 1)}>
          Next
        </button>
      </div>
    </>
  );
}
