import { createRequire } from "node:module";
import { join } from "node:path";
import { sqliteStorage } from "ifmatch/client/sqlite";
import * as ifmatch from "ifmatch/server";
import { serve } from "../support/app.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { clientFactory } from "../support/generated.js";
import { Network } from "../support/network.js";

// A shop whose table of items changes from one release to the next.

const require = createRequire(import.meta.url);

/** One release. `columns` replace the first one's, or with `null` drop them. */
export function release(d, columns = {}, { entity, more = (service) => service, library = ifmatch } = {}) {
  const first = { id: d.id(), name: d.text().notNull(), price: d.real(), version: d.integer().notNull().default(0) };
  const all = Object.entries({ ...first, ...columns }).filter(([, column]) => column);
  const items = d.table("items", Object.fromEntries(all));
  const timestamp = "version" in items ? "version" : "stamp";
  const Item = library.defineEntity("Item", items, entity ?? { fields: { [timestamp]: { timestamp: true } } });
  const service = library
    .defineService("shop", { items: Item })
    .rules("items", { allow: ["insert", "update", "delete"] });
  return { tables: { items }, service: more(service.sync()) };
}

export const revised = (upgrade, options = {}) => ({
  ...options,
  more: (service) =>
    (options.more?.(service) ?? service).revision(2, { upgrade, upgradeAction: options.upgradeAction }),
});

export const renaming =
  (from, to) =>
  ({ values: { [from]: value, ...rest } }) => ({ ...rest, [to]: value });

export const inCents = ({ values: { price, ...rest } }) =>
  price === undefined ? rest : { ...rest, cents: price === null ? null : Math.round(price * 100) };

/** What drizzle-kit writes to get from one release to the next. */
export async function migrationOf(d, from, to) {
  const kit = require("drizzle-kit/api");
  if (d.name === "postgres") {
    const statements = await kit.generateMigration(...[from, to].map(({ tables }) => kit.generateDrizzleJson(tables)));
    return statements.join("\n").replaceAll('"public".', "");
  }
  const snapshots = await Promise.all([from, to].map(({ tables }) => kit.generateSQLiteDrizzleJson(tables)));
  return (await kit.generateSQLiteMigration(...snapshots)).join("\n");
}

/** What it writes once its prompt is told that a column was renamed. Its API cannot be told. */
export const renameColumn = (from, to) => `ALTER TABLE "items" RENAME COLUMN "${from}" TO "${to}";`;

export const newStorage = () => {
  const file = join(scratchFolder(), "client.sqlite");
  return (open = sqliteStorage) => open(file);
};

/** A database under its first release, with a balancer before whichever host is deployed. */
export async function openShop(d, first, serveFirst = (service, store, _db) => serve(service, store)) {
  const database = await createDatabase(d, first.tables);
  let server = await serveFirst(first.service, database.store, database.db);
  await database.sql("insert into items (id, name, price) values (1, 'Pen', 0.99), (2, 'Ink', 5)");
  const { url } = server;
  return {
    ...database,
    get server() {
      return server;
    },
    rows: () => database.sql("select * from items order by 1"),
    routeTo(other) {
      server = other;
    },
    async deploy({ service }, migration) {
      await server.close();
      if (migration) await database.sql(migration);
      server = await serve(service, database.connect().store);
    },
    async tab({ service }, storage, factory = clientFactory) {
      const network = new Network();
      const fetch = (address, init) => network.fetch(String(address).replace(url, server.url), init);
      const client = await (await factory(service))({ url, fetch, ...(storage && { storage }) });
      onCleanup(() => client.close().catch(() => {}));
      return Object.assign(client, { network });
    },
  };
}

export const edit = ({ items }, id, values) => items.update(items.get(id), values);
