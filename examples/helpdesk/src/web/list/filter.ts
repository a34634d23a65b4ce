import type { Customer, HelpdeskClient, Ticket } from "../../helpdesk.gen.js";
import type { Cursor } from "./paging.js";

/** The list's controls. An empty string means any. */
export interface Filter {
  readonly search: string;
  readonly status: Ticket["status"] | "overdue" | "";
  readonly priority: string;
  readonly assignee: string;
  readonly plan: Customer["plan"] | "";
  /** Where the page begins. Null is the top. */
  readonly after: Cursor | null;
}

export const NO_FILTER: Filter = { search: "", status: "", priority: "", assignee: "", plan: "", after: null };
export const NOBODY = "nobody";
const OVERDUE_MS = 3 * 86_400_000;

type TicketFilter = NonNullable<NonNullable<Parameters<HelpdeskClient["tickets"]["list"]>[0]>["where"]>;

export function whereOf({ search, status, priority, assignee, plan }: Filter, now: number): TicketFilter {
  return {
    ...(status === "overdue"
      ? { status: { ne: "closed" }, openedAt: { lt: new Date(now - OVERDUE_MS) } }
      : { status: status || undefined }),
    priority: priority === "" ? undefined : Number(priority),
    assignee: assignee === NOBODY ? null : assignee || undefined,
    customer: plan === "" ? undefined : { is: { plan } },
    AND: search.split(/\s+/).filter(Boolean).map(mentioning),
  };
}

/** A word may occur in the ticket or in its customer's name, in any case, or be the ticket's number. */
function mentioning(word: string): TicketFilter {
  const text = { contains: word, mode: "insensitive" } as const;
  const byNumber = /^#?\d{1,9}$/.test(word) ? [{ id: Number(word.replace("#", "")) }] : [];
  return { OR: [{ title: text }, { description: text }, { customer: { is: { name: text } } }, ...byNumber] };
}
