import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { existingDatabase, VERSION, versionedTable } from "../guest/existing.js";
import { VERSIONED, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";
import { scratchFolder } from "../support/cleanup.js";

export const user = { id: "ann" };

const ORDERS = `(id integer primary key, team integer, price integer, fax text, ${VERSION})`;
const SCRIPT = `create table orders ${ORDERS};
  create table lines (id integer primary key, order_id integer not null, item text);
  create table tags (id integer primary key, label text, ${VERSION});
  insert into orders (id, team, price) values (1, 1, 5), (2, 1, 0), (3, 2, 7);
  insert into lines values (1, 1, 'tea'); insert into tags (id) values (1);`;

/** One release of a shop. By default it has everything: tags, a composition, a scope and sync. */
export function release(d, given = {}, library = { defineEntity, defineService }) {
  const { tags = true, lines = true, scope = true, sync = true, version = "version", name = "shop" } = given;
  const orders = versionedTable(d, "orders", { team: d.integer(), price: d.integer(), ...given.columns });
  const linesTable = d.table("lines", {
    id: d.integer().primaryKey(),
    order_id: d.integer().notNull(),
    item: d.text(),
  });
  let service = library
    .defineService(name, {
      orders: library.defineEntity("Order", orders, { fields: { [version]: { timestamp: true } } }),
      ...(lines && { lines: library.defineEntity("Line", linesTable) }),
      ...(tags && { tags: library.defineEntity("Tag", versionedTable(d, "tags", { label: d.text() }), VERSIONED) }),
    })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .rules("orders", { allow: WRITABLE, ...(scope && { scope: () => eq(orders.team, 1) }) });
  if (lines)
    service = service.associations({ orders: { lines: { many: "lines", by: ["order_id"], composition: true } } });
  if (tags) service = service.rules("tags", { allow: WRITABLE });
  return sync ? service.sync() : service;
}

/** The shop's database, with a host of `service` on it. */
export async function openShop(d, service = release(d), script = "") {
  const database = await existingDatabase(d, SCRIPT + script);
  const app = await serve(service, database.store);
  return {
    ...database,
    ...app,
    /** Another host, on a connection of its own. */
    start: (other, host = {}) => serve(other, database.connect().store, { host }),
    /** Hosts this where the first host was, which must be closed. */
    restart: (other = service, host = {}) => serve(other, database.store, { port: app.port, host }),
  };
}

/** Makes the prices cents, as each database does that with no trigger firing. */
export const toCents = (d) =>
  d.name === "postgres"
    ? "alter table orders alter column price type integer using price * 100;"
    : `create table __new_orders ${ORDERS};
       insert into __new_orders select id, team, price * 100, fax, version from orders;
       drop table orders; alter table __new_orders rename to orders;`;

/** A folder as drizzle-kit writes it, with one migration of these statements. */
export function migrationsOf(statements) {
  const migrationsFolder = scratchFolder();
  mkdirSync(join(migrationsFolder, "meta"));
  const entries = [{ idx: 0, when: 1_700_000_000_000, tag: "0000_change", breakpoints: true }];
  writeFileSync(join(migrationsFolder, "meta/_journal.json"), JSON.stringify({ entries }));
  writeFileSync(join(migrationsFolder, "0000_change.sql"), statements.join("\n--> statement-breakpoint\n"));
  return { migrationsFolder };
}

// Its ESM build calls require(), so it is loaded as CommonJS.
export const drizzleKit = () => createRequire(import.meta.url)("drizzle-kit/api");
