import { eq } from "drizzle-orm";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";

export const tickets = sqliteTable("tickets", {
  id: integer().primaryKey({ autoIncrement: true }),
  team: integer().notNull(),
  title: text().notNull(),
  version: integer().notNull().default(1),
});

export const history = sqliteTable("history", { title: text().notNull() });

const Ticket = defineEntity("Ticket", tickets, { fields: { version: { timestamp: true } } });

export const desk = defineService("desk", { tickets: Ticket })
  .identity(({ ctx }) => ({ id: ctx.user.team }))
  .rules("tickets", {
    allow: ["insert", "update", "delete"],
    scope: ({ ctx }) => eq(tickets.team, ctx.user.team),
    onInsert: ({ values, tx, defer }) => void defer(tx.insert(history).values({ title: values.title })),
  })
  .sync();
