import { findAgent } from "../agents.js";
import type { Customer, Ticket } from "../helpdesk.gen.js";
import { isDraft } from "./drafts.js";

export const STATUSES: Readonly<Record<Ticket["status"], string>> = {
  open: "Open",
  waiting: "Waiting",
  closed: "Closed",
};
export const PLANS: Readonly<Record<Customer["plan"], string>> = { standard: "Standard", premium: "Premium" };
export const PRIORITIES: Readonly<Record<number, string>> = { 1: "Low", 2: "Normal", 3: "High", 4: "Urgent" };

export const agentName = (id: string | null): string => (id === null ? "Unassigned" : (findAgent(id)?.name ?? id));

export const ticketName = (id: number): string => (isDraft(id) ? "a new ticket" : `ticket #${id}`);

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const dateTime = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });
const day = new Intl.DateTimeFormat("en", { month: "short", day: "numeric" });

export const formatTime = (date: Date): string => dateTime.format(date);
export const formatDay = (date: Date): string => day.format(date).replace(" ", "\u00a0");
