import { blob, customType, integer, numeric, real, text } from "drizzle-orm/sqlite-core";
import { sqliteTable } from "../version.js";

const words = customType<{ data: string[]; driverData: string }>({
  dataType: () => "text",
  toDriver: (value) => value.join(" "),
  fromDriver: (stored) => stored.split(" "),
});

export const orders = sqliteTable("orders", {
  id: integer().primaryKey({ autoIncrement: true }),
  teamName: text().notNull(),
  title: text({ length: 20 }).notNull(),
  quantity: integer().notNull().default(1),
  openedAt: integer({ mode: "timestamp" })
    .notNull()
    .$defaultFn(() => new Date()),
  labels: text({ mode: "json" }).$type<string[]>().notNull().default(["open"]),
  apiKey: text(),
  rowVersion: integer().notNull().default(1),
});

export const notes = sqliteTable("notes", {
  id: integer().primaryKey({ autoIncrement: true }),
  orderId: integer()
    .notNull()
    .references(() => orders.id, { onDelete: "cascade" }),
  body: text().notNull().unique(),
});

export const samples = sqliteTable("samples", {
  id: text()
    .primaryKey()
    .$defaultFn(() => crypto.randomUUID()),
  isOn: integer({ mode: "boolean" }),
  ratio: real(),
  huge: blob({ mode: "bigint" }),
  price: numeric(),
  rate: numeric({ mode: "number" }),
  digits: numeric({ mode: "bigint" }),
  mood: text({ enum: ["calm", "angry"] }),
  settings: text({ mode: "json" }).$type<{ depth: number[] }>(),
  list: blob({ mode: "json" }),
  seconds: integer({ mode: "timestamp" }),
  moment: integer({ mode: "timestamp_ms" }),
  photo: blob({ mode: "buffer" }),
  words: words(),
});

export const DDL = `
  create table orders (id integer primary key autoincrement, team_name text not null, title text(20) not null,
    quantity integer not null default 1, opened_at integer not null, labels text not null default '["open"]',
    api_key text, row_version integer not null default 1);
  create table notes (id integer primary key autoincrement, order_id integer not null references orders (id) on delete cascade,
    body text not null unique);
  create table samples (id text primary key not null, is_on integer, ratio real, huge blob, price numeric, rate numeric,
    digits numeric, mood text, settings text, list blob, seconds integer, moment integer, photo blob, words text);`;
