import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { isPostgres, type Seeded } from "../database.js";

export const INVOICES = 1_000_000;
const CUSTOMERS = 50_000;

export const sqliteTables = {
  customers: lite.sqliteTable("customers", {
    id: lite.integer().primaryKey(),
    firstName: lite.text("first_name").notNull(),
    lastName: lite.text("last_name").notNull(),
    email: lite.text().notNull(),
    version: lite.integer().notNull().default(1),
  }),
  invoices: lite.sqliteTable("invoices", {
    id: lite.integer().primaryKey(),
    customerId: lite.integer("customer_id").notNull(),
    issued: lite.integer({ mode: "timestamp_ms" }).notNull(),
    address: lite.text().notNull(),
    city: lite.text().notNull(),
    country: lite.text().notNull(),
    total: lite.numeric().notNull(),
    items: lite.integer().notNull(),
    version: lite.integer().notNull().default(1),
  }),
  lines: lite.sqliteTable("lines", {
    id: lite.integer().primaryKey(),
    invoiceId: lite.integer("invoice_id").notNull(),
    quantity: lite.integer().notNull(),
  }),
};

export const postgresTables = {
  customers: pg.pgTable("customers", {
    id: pg.integer().primaryKey(),
    firstName: pg.text("first_name").notNull(),
    lastName: pg.text("last_name").notNull(),
    email: pg.text().notNull(),
    version: pg.integer().notNull().default(1),
  }),
  invoices: pg.pgTable("invoices", {
    id: pg.integer().primaryKey(),
    customerId: pg.integer("customer_id").notNull(),
    issued: pg.timestamp({ withTimezone: true }).notNull(),
    address: pg.text().notNull(),
    city: pg.text().notNull(),
    country: pg.text().notNull(),
    total: pg.numeric({ precision: 10, scale: 2 }).notNull(),
    items: pg.integer().notNull(),
    version: pg.integer().notNull().default(1),
  }),
  lines: pg.pgTable("lines", {
    id: pg.integer().primaryKey(),
    invoiceId: pg.integer("invoice_id").notNull(),
    quantity: pg.integer().notNull(),
  }),
};

/** Both databases' tables have the same fields, so code that is typed for SQLite's runs on either. */
export const tablesAt = (address: string): typeof sqliteTables =>
  isPostgres(address) ? (postgresTables as unknown as typeof sqliteTables) : sqliteTables;

const numbers = (count: number): string =>
  `with recursive numbers (n) as (select cast(1 as bigint) union all select n + 1 from numbers where n < ${count})`;

/** Invoices in 24 countries, with one to three lines each. The foreign keys have indexes, and no other column has. */
export async function addInvoices({ address, query }: Seeded): Promise<void> {
  const time = "1600000000000 + n * 60000";
  const [date, issued] = isPostgres(address) ? ["timestamptz", `to_timestamp((${time}) / 1000.0)`] : ["integer", time];
  const version = "version integer not null default 1";
  const statements = [
    `create table customers (id integer primary key, first_name text not null, last_name text not null, email text not null, ${version})`,
    `create table invoices (id integer primary key, customer_id integer not null, issued ${date} not null, address text not null,
      city text not null, country text not null, total numeric(10, 2) not null, items integer not null, ${version})`,
    "create table lines (id integer primary key, invoice_id integer not null, quantity integer not null)",
    `${numbers(CUSTOMERS)} insert into customers
      select n, 'First ' || n, 'Last ' || (n * 7919 % 10007), 'customer' || n || '@example.com', 1 from numbers`,
    `${numbers(INVOICES)} insert into invoices
      select n, n * 7919 % ${CUSTOMERS} + 1, ${issued}, (n % 200) || ' Harbour Street', 'City ' || (n % 500),
        'Country ' || (n * 7919 % 10007 % 24), (n * 31 % 19997 + 99) / 100.0, n % 3 + 1, 1 from numbers`,
    `${numbers(3)} insert into lines select id * 3 + n, id, n from invoices join numbers on n <= items order by 1`,
    "create index invoices_customer on invoices (customer_id)",
    "create index lines_invoice on lines (invoice_id)",
    ...(isPostgres(address)
      ? ["vacuum analyze customers, invoices, lines"]
      : ["analyze", "pragma wal_checkpoint(truncate)"]),
  ];
  for (const statement of statements) await query(statement);
}
