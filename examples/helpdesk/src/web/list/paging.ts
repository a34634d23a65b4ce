import type { Ticket } from "../../helpdesk.gen.js";

const PAGE_SIZE = 10;

/** A place in the list, which is ordered by these. It holds while rows come and go, as a page's number would not. */
export type Cursor = Pick<Ticket, "openedAt" | "id">;

export interface Page {
  readonly rows: readonly Ticket[];
  /** How many rows come before it. */
  readonly start: number;
  /** Where the neighbouring pages begin. Null is the top of the list, and undefined is no such page. */
  readonly previous: Cursor | null | undefined;
  readonly next: Cursor | undefined;
}

const follows = (ticket: Ticket, { openedAt, id }: Cursor): boolean =>
  ticket.openedAt.getTime() === openedAt.getTime() ? ticket.id > id : ticket.openedAt < openedAt;

/** The rows that follow `after`, in a list with the newest first. If none is left there, the last ones. */
export function pageOf(tickets: readonly Ticket[], after: Cursor | null): Page {
  const found = after ? tickets.findIndex((ticket) => follows(ticket, after)) : 0;
  const start = found >= 0 ? found : Math.max(tickets.length - PAGE_SIZE, 0);
  const end = start + PAGE_SIZE;
  return {
    rows: tickets.slice(start, end),
    start,
    previous: start > 0 ? (tickets[start - PAGE_SIZE - 1] ?? null) : undefined,
    next: end < tickets.length ? tickets[end - 1] : undefined,
  };
}
