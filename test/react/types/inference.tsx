import {
  ConflictResolver,
  useConflictResolver,
  useConflicts,
  useEditForm,
  useEntry,
  useList,
  useLoad,
  useRow,
} from "ifmatch/react";
import type { ReactNode } from "react";
import { expectTypeOf } from "vitest";
import type { HelpdeskClient, Ticket } from "../../../examples/helpdesk/src/helpdesk.gen.js";

// Compiled, and never run.

declare const desk: HelpdeskClient;

export function Rows(): void {
  expectTypeOf(useRow(desk.tickets, 1)).toEqualTypeOf<Ticket | undefined>();
  expectTypeOf(useList(desk.tickets, { where: { status: "open" } })).toEqualTypeOf<readonly Ticket[]>();
  expectTypeOf(useList(desk.tickets, {}, ({ id }) => id)).toEqualTypeOf<readonly number[]>();
  expectTypeOf(useEntry(desk.tickets, { id: 1 }).conflict?.store).toEqualTypeOf<Ticket | null | undefined>();
  expectTypeOf(useLoad(desk.tickets, { query: "overdue", input: { days: 1 } }).rows).toEqualTypeOf<readonly Ticket[]>();
  useLoad(desk.customers, { include: ["tickets"] });
  // @ts-expect-error the key is a number
  useRow(desk.tickets, "1");
  // @ts-expect-error an excluded field cannot be filtered on
  useList(desk.tickets, { where: { internalNote: "x" } });
  // @ts-expect-error there is no such association
  useLoad(desk.tickets, { include: ["owner"] });
  // @ts-expect-error the query needs its input
  useLoad(desk.tickets, { query: "overdue" });
  // @ts-expect-error that query is another set's
  useLoad(desk.customers, { query: "overdue", input: { days: 1 } });
}

export function Form(): void {
  const form = useEditForm(desk.tickets, 1);
  expectTypeOf(form.values).toEqualTypeOf<Ticket | undefined>();
  form.set("assignee", null);
  // @ts-expect-error only the database sets a version
  form.set("version", 2);
  // @ts-expect-error there is no such status
  form.set("status", "lost");
  // @ts-expect-error a set that allows no update has no form
  useEditForm({} as Omit<HelpdeskClient["tickets"], "update">, 1);
}

export function Resolver(): ReactNode {
  const [conflict] = useConflicts(desk);
  const ticketConflict = useEntry(desk.tickets, 1).conflict as Extract<typeof conflict, { set: "tickets" }>;
  const resolver = useConflictResolver(ticketConflict);
  expectTypeOf(resolver.undecided).toEqualTypeOf<readonly (keyof Ticket)[]>();
  resolver.resolve("Merge", { title: "Ours" });
  // @ts-expect-error a title is text
  resolver.resolve("Merge", { title: 1 });
  // @ts-expect-error no set has this field
  return conflict && <ConflictResolver conflict={conflict} labels={{ colour: "Colour" }} />;
}
