import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { startApp } from "../support/app.js";
import { rowsOf, VERSIONED, WRITABLE } from "./changes.js";

const SEED = `
  insert into customers (id, team, name, secret) values (1, 1, 'Ann', 'hunter2'), (2, 1, 'Bob', null), (3, 2, 'Cat', null);
  insert into orders (id, team, customer, total) values (1, 1, 1, 0), (2, 1, 1, 0), (3, 2, 3, 0);
  insert into lines (id, "order", item) values (1, 1, 'tea'), (2, 1, 'jam'), (3, 2, 'oil'), (4, 3, 'rye');
  insert into remarks (id, line, body) values (1, 1, 'green')`;

/** Customers have orders. An order owns its lines, and a line its remarks. Team 1 has all but the last of each. */
export function shop(d) {
  const version = () => d.integer().notNull().default(1);
  const team = () => d.integer().notNull().default(1);
  const customers = d.table("customers", {
    id: d.id(),
    team: team(),
    name: d.text().notNull().unique(),
    secret: d.text().unique(),
    version: version(),
  });
  const orders = d.table(
    "orders",
    {
      id: d.id(),
      team: team(),
      customer: d.integer().references(() => customers.id),
      total: d.integer().notNull().default(0),
      note: d.text(),
      tags: d.json(),
      version: version(),
    },
    (t) => [d.check("total_is_positive", sql`${t.total} >= 0`)],
  );
  const lines = d.table("lines", {
    id: d.id(),
    order: d
      .integer()
      .notNull()
      .references(() => orders.id),
    item: d.text(),
    version: version(),
  });
  const remarks = d.table("remarks", {
    id: d.id(),
    line: d
      .integer()
      .notNull()
      .references(() => lines.id),
    body: d.text(),
  });
  const audit = d.table("audit", { id: d.id(), entry: d.text().notNull() });
  const tables = { customers, orders, lines, remarks, audit };

  const base = defineService("shop", {
    customers: defineEntity("Customer", customers, {
      fields: { version: { timestamp: true }, secret: { exclude: true } },
    }),
    orders: defineEntity("Order", orders, { ...VERSIONED, roundtripOriginal: true }),
    lines: defineEntity("Line", lines, VERSIONED),
    remarks: defineEntity("Remark", remarks),
  }).associations({
    customers: { orders: { many: "orders", by: ["customer"] } },
    orders: {
      buyer: { one: "customers", by: ["customer"] },
      lines: { many: "lines", by: ["order"], composition: true },
    },
    lines: { remarks: { many: "remarks", by: ["line"], composition: true } },
  });

  /** `rules` go by set, and `extend` adds to the service. `trpc` and `row` act for Ann, of team 1. */
  async function start(rules = {}, { extend = (service) => service, ...options } = {}) {
    let service = base;
    for (const [set, given] of Object.entries({ customers: {}, orders: {}, ...rules }))
      service = service.rules(set, { allow: WRITABLE, ...given });
    service = extend(service);
    const app = await startApp(d, tables, service, { seed: SEED, ...options });
    const trpc = app.plain({ id: "ann", team: 1 });
    const row = async (set, id) => (await rowsOf(trpc, set, { where: { id } }))[0];
    return { ...app, service, trpc, row };
  }
  return { ...tables, start };
}
