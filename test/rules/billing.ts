import { defineEntity, defineService } from "ifmatch/server";
import { onPaths } from "../plan/paths.js";
import { rowsOf, VERSIONED, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";
import { createDatabase } from "../support/database.js";

export const sumOf = (rows) => rows.reduce((sum, { amount }) => sum + amount, 0);

export const MISMATCH = "Does not match the lines.";
export const matchesLines = ({ row, children }) =>
  sumOf(children.lines) === row.total ? undefined : { total: MISMATCH };

/** Invoices have lines, and lines have taxes. `outbox` is a table of the application's, and no set. */
export function billing(d, fields = {}) {
  const version = () => d.integer().notNull().default(1);
  const customers = d.table("customers", { id: d.id(), team: d.text().notNull().default("red"), version: version() });
  const invoices = d.table("invoices", {
    id: d.id(),
    team: d.text().notNull().default("red"),
    number: d.text().unique(),
    customer: d.integer().references(() => customers.id),
    total: d.integer().notNull().default(0),
    note: d.text(),
    extra: d.json(),
    secret: d.text().notNull().default("kept"),
    deleted: d.date(),
    version: version(),
  });
  const lines = d.table("lines", {
    id: d.id(),
    invoice: d
      .integer()
      .notNull()
      .references(() => invoices.id),
    amount: d.integer().notNull(),
    kind: d.text().notNull().default("open"),
    deleted: d.date(),
    version: version(),
  });
  const taxes = d.table("taxes", {
    id: d.id(),
    line: d
      .integer()
      .notNull()
      .references(() => lines.id),
    amount: d.integer().notNull(),
  });
  const outbox = d.table("outbox", { event: d.text().primaryKey() });
  const soft = { ...VERSIONED.fields, deleted: { softDelete: true } };
  const open = defineService("billing", {
    customers: defineEntity("Customer", customers, VERSIONED),
    invoices: defineEntity("Invoice", invoices, { fields: { ...soft, secret: { exclude: true }, ...fields } }),
    lines: defineEntity("Line", lines, { fields: soft }),
    taxes: defineEntity("Tax", taxes),
  }).associations({
    invoices: { lines: { many: "lines", by: ["invoice"], composition: true } },
    lines: { taxes: { many: "taxes", by: ["line"], composition: true } },
  });
  const withRules = (rules = {}) =>
    ["customers", "invoices", "lines", "taxes"].reduce(
      (service, set) => service.rules(set, { allow: WRITABLE, ...rules[set] }),
      open,
    );
  const tables = { customers, invoices, lines, taxes, outbox };

  /** `sql` runs before the host starts. `load` gives a row as a plain client has it. */
  async function start(service, { path = "plan", sql = "", ...options } = {}) {
    const database = await createDatabase(d, tables);
    await database.sql(SEED + sql);
    const { store, plans } = onPaths(database.store, path);
    const served = await serve(service, store, options);
    const trpc = served.plain();
    const load = async (set, id) => (await rowsOf(trpc, set, { where: { id } }))[0];
    return { ...database, ...served, plans, trpc, load };
  }
  return { tables, withRules, start };
}

export const SEED = `insert into customers (id, team) values (1, 'red'), (2, 'blue');
  insert into invoices (id, number, total, team) values (1, 'A', 30, 'red'), (2, 'B', 5, 'red'), (3, 'C', 7, 'blue');
  insert into lines (id, invoice, amount) values (1, 1, 10), (2, 1, 20), (3, 2, 5), (4, 3, 7);
  insert into taxes (id, line, amount) values (1, 1, 1), (2, 2, 2);`;

/** What an insert under this parent names. */
export const under = ({ version }) => ({ original: { $parentVersion: version } });

/** Each issue as `[change, field, message]`. */
export const told = ({ issues }) => issues.map(({ change, field, message }) => [change, field, message]);
