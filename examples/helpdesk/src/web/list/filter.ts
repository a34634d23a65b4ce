import type { Customer, HelpdeskClient, Ticket } from "../../helpdesk.gen.js";

/** The list's controls. An empty string means any. */
export interface Filter {
  readonly search: string;
  readonly status: Ticket["status"] | "overdue" | "";
  readonly priority: string;
  readonly assignee: string;
  readonly plan: Customer["plan"] | "";
  readonly page: number;
}

export const NO_FILTER: Filter = { search: "", status: "", priority: "", assignee: "", plan: "", page: 0 };
export const NOBODY = "nobody";

type TicketFilter = NonNullable<NonNullable<Parameters<HelpdeskClient["tickets"]["list"]>[0]>["where"]>;

export function whereOf({ search, status, priority, assignee, plan }: Filter): TicketFilter {
  return {
    status: status === "" || status === "overdue" ? undefined : status,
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
