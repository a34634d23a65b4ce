import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { sqlite as d } from "../support/dialects.js";
import { Network } from "../support/network.js";

const tickets = d.table("tickets", {
  id: d.id(),
  title: d.text().notNull(),
  priority: d.integer().notNull().default(1),
  dueAt: d.date("due_at"),
  editor: d.text(),
  version: d.integer().notNull().default(1),
});
const steps = d.table("steps", {
  id: d.id(),
  ticketId: d
    .integer("ticket_id")
    .notNull()
    .references(() => tickets.id, { onDelete: "cascade" }),
  text: d.text().notNull(),
});
const tables = { tickets, steps };

export const service = defineService("desk", {
  tickets: defineEntity("Ticket", tickets, {
    fields: {
      version: { timestamp: true },
      title: { schema: z.string().min(1, "Needs a title.") },
      editor: { readOnly: true },
    },
  }),
  steps: defineEntity("Step", steps),
})
  .associations({ tickets: { steps: { many: "steps", by: ["ticketId"], composition: true } } })
  .rules("tickets", {
    allow: ["insert", "update", "delete"],
    authorize: ({ ctx, op }) => op !== "insert" || ctx.user !== "guest",
    validate: ({ row }) => (row.priority > 9 ? "Too urgent." : undefined),
    onUpdate: ({ ctx }) => ({ editor: ctx.user }),
  })
  .query("tickets", "atLeast", z.number(), ({ input }) => ({ priority: { gte: input } }))
  .sync();

/** A server with `count` tickets, and a client on `network` that has them all, unless `isEmpty`. */
export async function startDesk({ count = 3, isEmpty = false, user = "me" } = {}) {
  const rows = Array.from({ length: count }, (_, at) => `(${at + 1}, 'Ticket ${at + 1}', ${(at % 3) + 1})`);
  const seed = `insert into tickets (id, title, priority) values ${rows.join(", ")}`;
  const app = await startApp(d, tables, service, { seed });
  const network = new Network();
  const desk = await app.client({ user, fetch: network.fetch });
  if (!isEmpty) await desk.sync();
  const stored = async (id) => (await app.sql("select title, priority from tickets where id = ?", id))[0];
  const edit = (id, patch) => desk.tickets.update(desk.tickets.get(id), patch);
  return { app, desk, network, stored, edit, sql: app.sql };
}
