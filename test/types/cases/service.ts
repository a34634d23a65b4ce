import { eq, lt, sql } from "drizzle-orm";
import { blob, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";

export const customers = sqliteTable("customers", { id: integer().primaryKey(), name: text().notNull() });
export const tickets = sqliteTable("tickets", {
  id: integer().primaryKey({ autoIncrement: true }),
  title: text().notNull(),
  status: text({ enum: ["open", "closed"] })
    .notNull()
    .default("open"),
  priority: integer().notNull().default(1),
  customerId: integer().references(() => customers.id),
  channel: text(),
  tags: text({ mode: "json" }).$type<string[]>(),
  photo: blob({ mode: "buffer" }),
  openedAt: integer({ mode: "timestamp" })
    .notNull()
    .$defaultFn(() => new Date()),
  internalNote: text(),
  version: integer().notNull().default(1),
});
export const steps = sqliteTable(
  "steps",
  { ticketId: integer().notNull(), position: integer().notNull(), text: text() },
  (table) => [primaryKey({ columns: [table.ticketId, table.position] })],
);

export const Ticket = defineEntity("Ticket", tickets, {
  fields: {
    priority: { concurrencyCheck: "whenChanged" },
    customerId: { roundtripOriginal: true },
    channel: { readOnly: "afterInsert" },
    tags: { schema: z.array(z.string()) },
    openedAt: { readOnly: true },
    internalNote: { exclude: true },
    version: { timestamp: true },
  },
});

export const desk = defineService("desk", {
  tickets: Ticket,
  customers: defineEntity("Customer", customers),
  steps: defineEntity("Step", steps, { fields: { ticketId: { key: true }, position: { key: true } } }),
})
  .context<{ user: { id: number } }>()
  .identity(({ ctx }) => ({ id: ctx.user.id }))
  .associations({
    tickets: {
      customer: { one: "customers", by: ["customerId"] },
      steps: { many: "steps", by: ["ticketId"], composition: true },
    },
  })
  .rules("tickets", {
    allow: ["insert", "update"],
    scope: ({ ctx }) => eq(tickets.customerId, ctx.user.id),
    validate: ({ row }) => (row.priority > 3 ? { priority: "Too high." } : undefined),
    onInsert: () => ({ internalNote: "New", priority: sql`1 + 1` }),
    onUpdate: ({ tx, original }) =>
      tx
        .delete(customers)
        .where(eq(customers.id, original.customerId ?? 0))
        .run(),
    onConflict: ({ client, store }) =>
      client && store ? { resolution: "Merge", merged: { ...client, title: store.title } } : undefined,
  })
  .action("tickets", "escalate", z.object({ by: z.number() }), ({ row, input }) => ({
    priority: row.priority + input.by,
  }))
  .query("tickets", "calm", z.object({ below: z.number() }), ({ input }) => lt(tickets.priority, input.below))
  .invoke("workload", { input: z.number(), output: z.object({ at: z.date() }) }, () => ({ at: new Date() }));
