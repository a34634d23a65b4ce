import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const customers = sqliteTable("customers", {
  id: integer().primaryKey({ autoIncrement: true }),
  name: text().notNull(),
  email: text().notNull().unique(),
  plan: text({ enum: ["standard", "premium"] })
    .notNull()
    .default("standard"),
});

export const tickets = sqliteTable(
  "tickets",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    teamId: integer("team_id").notNull(),
    customerId: integer("customer_id")
      .notNull()
      .references(() => customers.id),
    title: text().notNull(),
    description: text().notNull().default(""),
    status: text({ enum: ["open", "waiting", "closed"] })
      .notNull()
      .default("open"),
    priority: integer().notNull().default(2),
    assignee: text(),
    escalation: text(),
    internalNote: text("internal_note"),
    openedAt: integer("opened_at", { mode: "timestamp_ms" }).notNull(),
    closedAt: integer("closed_at", { mode: "timestamp_ms" }),
    changedBy: text("changed_by"),
    changedAt: integer("changed_at", { mode: "timestamp_ms" }),
    deletedAt: integer("deleted_at", { mode: "timestamp_ms" }),
    version: integer().notNull().default(1),
  },
  (table) => [index("tickets_team").on(table.teamId, table.status)],
);

export const comments = sqliteTable(
  "comments",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    teamId: integer("team_id").notNull(),
    ticketId: integer("ticket_id")
      .notNull()
      .references(() => tickets.id, { onDelete: "cascade" }),
    author: text().notNull(),
    body: text().notNull(),
    writtenAt: integer("written_at", { mode: "timestamp_ms" }).notNull(),
  },
  (table) => [index("comments_ticket").on(table.ticketId)],
);

export const steps = sqliteTable(
  "steps",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    ticketId: integer("ticket_id")
      .notNull()
      .references(() => tickets.id, { onDelete: "cascade" }),
    text: text().notNull(),
    done: integer({ mode: "boolean" }).notNull().default(false),
  },
  (table) => [index("steps_ticket").on(table.ticketId)],
);
