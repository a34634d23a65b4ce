import { ConflictError, watchLoad } from "ifmatch/client";
import { expectTypeOf } from "vitest";
import { type Customer, createDeskClient, type Step, type Ticket, type TicketOriginal } from "./desk.gen.js";

const desk = await createDeskClient({ url: "/trpc", syncSets: ["tickets"] });
const ticket = desk.tickets.add({ title: "Printer", channel: "phone" });

expectTypeOf(ticket.status).toEqualTypeOf<"open" | "closed">();
expectTypeOf(ticket.tags).toEqualTypeOf<readonly string[] | null>();
expectTypeOf(ticket.photo).toEqualTypeOf<Uint8Array | null>();
expectTypeOf<keyof TicketOriginal>().toEqualTypeOf<"version" | "customerId" | "priority">();
expectTypeOf(desk.tickets.get(7)).toEqualTypeOf<Ticket | undefined>();
expectTypeOf(desk.steps.get({ ticketId: 1, position: 2 })).toEqualTypeOf<Step | undefined>();
expectTypeOf(desk.tickets.related(ticket, "customer")).toEqualTypeOf<Customer | undefined>();
expectTypeOf(desk.tickets.related(ticket, "steps")).toEqualTypeOf<readonly Step[]>();
expectTypeOf((await desk.tickets.queries.calm({ below: 1 }, { take: 2 })).rows).toEqualTypeOf<readonly Ticket[]>();
expectTypeOf((await desk.invoke.workload(1)).at).toEqualTypeOf<Date>();
desk.tickets.update(ticket, { title: "New", customerId: null, status: undefined });
desk.tickets.actions.escalate(ticket, { by: 1 });
desk.steps.add({ ticketId: ticket.id, position: 1 });

// @ts-expect-error only the database sets a version
desk.tickets.update(ticket, { version: 2 });
const moved = { title: "New", version: 2 };
// @ts-expect-error not even by way of a variable
desk.tickets.update(ticket, moved);
// @ts-expect-error a key never changes
desk.tickets.update(ticket, { id: 2 });
// @ts-expect-error the field is read-only
desk.tickets.add({ title: "a", openedAt: new Date() });
// @ts-expect-error the field is read-only once the row exists
desk.tickets.update(ticket, { channel: "mail" });
// @ts-expect-error the field is excluded
desk.tickets.update(ticket, { internalNote: "a" });
// @ts-expect-error a title is required
desk.tickets.add({});
// @ts-expect-error tickets do not allow delete
desk.tickets.remove(ticket);
// @ts-expect-error customers are read-only
desk.customers.add({ name: "a" });
// @ts-expect-error rows are immutable
ticket.title = "a";
// @ts-expect-error a composite key needs all of its parts
desk.steps.get(1);
// @ts-expect-error contains is for text
desk.tickets.list({ where: { priority: { contains: "1" } } });
// @ts-expect-error there is no such association
await desk.tickets.load({ include: ["owner"] });
// @ts-expect-error the action's input is a number
desk.tickets.actions.escalate(ticket, { by: "1" });

for (const conflict of desk.conflicts) {
  if (conflict.set !== "tickets") continue;
  expectTypeOf(conflict.store).toEqualTypeOf<Ticket | null>();
  conflict.resolve("Merge", { title: "Both" });
  // @ts-expect-error a merge cannot set a version either
  conflict.resolve("Merge", { version: 1 });
}
await desk
  .submit({ onConflict: (conflict) => (conflict.overlap.length > 0 ? "StoreWins" : "Merge") })
  .catch((error: unknown) => {
    if (error instanceof ConflictError) for (const conflict of error.conflicts) conflict.resolve("ClientWins");
  });

desk.tickets.list({ where: { title: { contains: "a", mode: "insensitive" }, customer: { is: { name: "Ana" } } } });
await desk.tickets.load({ where: { OR: [{ customer: { is: null } }, { steps: { none: { position: 1 } } }] } });
expectTypeOf(watchLoad(desk.tickets, { where: { steps: { some: {} } } }).rows).toEqualTypeOf<readonly Ticket[]>();
await createDeskClient({ url: "/trpc", syncSets: { tickets: { where: { status: "open" } }, customers: true } });
// @ts-expect-error only text has a case
desk.tickets.list({ where: { priority: { eq: 1, mode: "insensitive" } } });
// @ts-expect-error a ticket has one customer
desk.tickets.list({ where: { customer: { some: {} } } });
// @ts-expect-error a step has no title
desk.tickets.list({ where: { steps: { some: { title: "a" } } } });
// @ts-expect-error there is no such status
await createDeskClient({ url: "/trpc", syncSets: { tickets: { where: { status: "new" } } } });
// @ts-expect-error a synced set is filtered by its own fields
await createDeskClient({ url: "/trpc", syncSets: { tickets: { where: { customer: { is: null } } } } });
