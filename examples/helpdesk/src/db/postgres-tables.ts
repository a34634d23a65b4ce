import { bigint, boolean, index, pgTable, text, timestamp } from "drizzle-orm/pg-core";

// SQLite's integers have 64 bits. With the same range here, both databases give the same generated client.
const integer = (name: string = "") => bigint(name, { mode: "number" });

export const customers = pgTable("customers", {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  name: text().notNull(),
  email: text().notNull().unique(),
  plan: text({ enum: ["standard", "premium"] })
    .notNull()
    .default("standard"),
});

export const tickets = pgTable(
  "tickets",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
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
    openedAt: timestamp("opened_at", { withTimezone: true }).notNull(),
    closedAt: timestamp("closed_at", { withTimezone: true }),
    changedBy: text("changed_by"),
    changedAt: timestamp("changed_at", { withTimezone: true }),
    deletedAt: timestamp("deleted_at", { withTimezone: true }),
    version: integer().notNull().default(1),
  },
  (table) => [index("tickets_team").on(table.teamId, table.status)],
);

export const comments = pgTable(
  "comments",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    teamId: integer("team_id").notNull(),
    ticketId: integer("ticket_id")
      .notNull()
      .references(() => tickets.id, { onDelete: "cascade" }),
    author: text().notNull(),
    body: text().notNull(),
    writtenAt: timestamp("written_at", { withTimezone: true }).notNull(),
  },
  (table) => [index("comments_ticket").on(table.ticketId)],
);

export const steps = pgTable(
  "steps",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    ticketId: integer("ticket_id")
      .notNull()
      .references(() => tickets.id, { onDelete: "cascade" }),
    text: text().notNull(),
    done: boolean().notNull().default(false),
  },
  (table) => [index("steps_ticket").on(table.ticketId)],
);
