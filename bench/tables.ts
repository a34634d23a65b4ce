import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";

export const sqliteTasks = lite.sqliteTable("tasks", {
  id: lite.integer().primaryKey({ autoIncrement: true }),
  title: lite.text().notNull(),
  status: lite.text().notNull(),
  priority: lite.integer().notNull(),
  amount: lite.real().notNull(),
  owner: lite.text().notNull(),
  note: lite.text(),
  created: lite.integer({ mode: "timestamp_ms" }).notNull(),
  due: lite.integer({ mode: "timestamp_ms" }).notNull(),
  version: lite.integer().notNull().default(1),
});

export const postgresTasks = pg.pgTable("tasks", {
  id: pg.serial().primaryKey(),
  title: pg.text().notNull(),
  status: pg.text().notNull(),
  priority: pg.integer().notNull(),
  amount: pg.doublePrecision().notNull(),
  owner: pg.text().notNull(),
  note: pg.text(),
  created: pg.timestamp({ withTimezone: true }).notNull(),
  due: pg.timestamp({ withTimezone: true }).notNull(),
  version: pg.integer().notNull().default(1),
});

export type Task = typeof sqliteTasks.$inferSelect;

/** What each timed update writes. */
export type Edit = Pick<Task, "id" | "title" | "due">;
