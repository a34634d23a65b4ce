import { type Conflict, ConflictError } from "ifmatch/client";
import type { HelpdeskClient, HelpdeskClientOptions, Ticket } from "../helpdesk.gen.js";

/** What each part of the tour works with. */
export interface Stage {
  readonly folder: string;
  connect(agent: string, options?: HelpdeskClientOptions): Promise<HelpdeskClient>;
  /** A ticket as the server has it, read by a client that has no edits. */
  stored(id: number): Promise<Pick<Ticket, "title" | "status" | "priority"> & { comments: string[] }>;
}

export function ticketOf(desk: HelpdeskClient, id: number): Ticket {
  const ticket = desk.tickets.get(id);
  if (!ticket) throw new Error(`Ticket ${id} has not been loaded.`);
  return ticket;
}

/** Submits edits that must meet exactly one conflict. */
export async function submitIntoConflict(desk: HelpdeskClient): Promise<Conflict> {
  try {
    await desk.submit();
  } catch (error) {
    if (error instanceof ConflictError && error.conflicts.length === 1) return error.conflicts[0] as Conflict;
    throw error;
  }
  throw new Error("A stale edit was saved with no conflict.");
}
