import type { Where } from "ifmatch/client";
import type { Ticket } from "../../helpdesk.gen.js";

/** The list's controls. An empty string means any. */
export interface Filter {
  readonly search: string;
  readonly status: Ticket["status"] | "overdue" | "";
  readonly priority: string;
  readonly assignee: string;
  readonly page: number;
}

export const NO_FILTER: Filter = { search: "", status: "", priority: "", assignee: "", page: 0 };
export const NOBODY = "nobody";

export function whereOf({ status, priority, assignee }: Filter): Where<Ticket> {
  return {
    status: status === "" || status === "overdue" ? undefined : status,
    priority: priority === "" ? undefined : Number(priority),
    assignee: assignee === NOBODY ? null : assignee || undefined,
  };
}

const folded = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Every word must occur somewhere, whatever its case and accents. */
export function matchesSearch(search: string, ticket: Ticket, customer: string = ""): boolean {
  const text = folded(`#${ticket.id} ${ticket.title} ${ticket.description} ${customer}`);
  return folded(search)
    .split(/\s+/)
    .every((word) => text.includes(word));
}
