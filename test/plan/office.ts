import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { VERSIONED, WRITABLE } from "../server/changes.js";

/** A small back office. `audit` is a table of the application's, and no set. */
export function office(d) {
  const version = () => d.integer().notNull().default(1);
  const customers = d.table("customers", {
    id: d.id(),
    team: d.text().notNull().default("red"),
    name: d.text().notNull().unique(),
    rating: d.real(),
    active: d.boolean().notNull().default(true),
    seen: d.date(),
    edits: d.integer().notNull().default(0),
    version: version(),
  });
  const orders = d.table("orders", {
    id: d.id(),
    team: d.text().notNull().default("red"),
    customer: d.integer().references(() => customers.id),
    note: d.text(),
    version: version(),
  });
  const lines = d.table("lines", {
    id: d.id(),
    order_id: d
      .integer()
      .notNull()
      .references(() => orders.id),
    quantity: d.integer().notNull(),
  });
  const tags = d.table("tags", { code: d.text().primaryKey(), label: d.text(), uses: d.integer(), extra: d.json() });
  const audit = d.table("audit", { id: d.id(), what: d.text() });

  const open = defineService("office", {
    customers: defineEntity("Customer", customers, VERSIONED),
    orders: defineEntity("Order", orders, VERSIONED),
    lines: defineEntity("Line", lines),
    tags: defineEntity("Tag", tags, {
      fields: { label: { concurrencyCheck: "whenChanged" }, uses: { concurrencyCheck: "whenChanged" } },
    }),
  }).associations({ orders: { lines: { many: "lines", by: ["order_id"], composition: true } } });

  /** The service in which every set may be written, and has any of these rules besides. */
  const withRules = (rules = {}) =>
    ["customers", "orders", "lines", "tags"].reduce(
      (service, set) => service.rules(set, { allow: WRITABLE, ...rules[set] }),
      open.identity(() => ({ id: "ann" })),
    );
  const guarding = (table) => ({ scope: () => eq(table.team, "red"), authorize: () => true });
  return {
    tables: { customers, orders, lines, tags, audit },
    withRules,
    /** `scope` and `authorize`. */
    guarded: { customers: guarding(customers), orders: guarding(orders) },
  };
}

export const SEED = `insert into customers (id, name, team) values (1, 'Ann', 'red'), (2, 'Bob', 'red'), (3, 'Cy', 'blue');
  insert into orders (id, customer) values (1, 1), (2, 2);
  insert into lines (id, order_id, quantity) values (1, 1, 1), (2, 1, 2), (3, 2, 3);
  insert into tags (code, label, uses) values ('a', 'A', 0), ('b', 'B', 0);`;
