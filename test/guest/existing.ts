import { defineEntity, defineService } from "ifmatch/server";
import { column, VERSIONED, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { sqlite } from "../support/dialects.js";

// These suites make their databases with plain DDL, so that each can hold things which its Drizzle tables do not tell.

const NO_TABLES = {};

/** A database that `script` has set up, and that ifmatch has not seen yet. */
export async function existingDatabase(d, script, options) {
  const database = await createDatabase(d, NO_TABLES, options);
  await database.sql(script);
  return database;
}

/** A service on such a database. `trpc` is a plain client with no user. */
export async function hostOn(d, script, service, { drizzle, ...options } = {}) {
  const database = await existingDatabase(d, script, drizzle);
  const served = await serve(service, database.store, options);
  return { ...database, ...served, trpc: served.plain() };
}

export const VERSION = "version integer not null default 1";

/** A Drizzle table with an integer `id` and `version`, and these columns between them. */
export const versionedTable = (d, name, columns) =>
  d.table(name, { id: d.integer().primaryKey(), ...columns, version: d.integer().notNull().default(1) });

/** A service in which anyone may write these tables. Each has its `version` as its timestamp, if it has one. */
export function openService(tables, name = "app") {
  const entity = (set, table) =>
    defineEntity(`Row${set}`, table, table.version ? VERSIONED : { concurrencyCheck: true });
  const sets = Object.entries(tables).map(([set, table]) => [set, entity(set, table)]);
  return sets.reduce(
    (service, [set]) => service.rules(set, { allow: WRITABLE }),
    defineService(name, Object.fromEntries(sets)),
  );
}

/** Orders that own their lines. `script` makes the tables, with one order of two lines. */
export function ordersWithLines(d) {
  const orders = versionedTable(d, "orders", { note: d.text() });
  const lines = d.table("lines", { id: d.integer().primaryKey(), order_id: d.integer().notNull(), item: d.text() });
  const service = defineService("app", {
    orders: defineEntity("Order", orders, VERSIONED),
    lines: defineEntity("Line", lines),
  })
    .associations({ orders: { lines: { many: "lines", by: ["order_id"], composition: true } } })
    .rules("orders", { allow: WRITABLE });
  const script = `create table orders (id integer primary key, note text, ${VERSION});
    create table lines (id integer primary key, order_id integer not null references orders, item text);
    insert into orders (id) values (1); insert into lines values (1, 1, 'tea'), (2, 1, 'jam');`;
  return { service, script };
}

/** The DDL of a row trigger. It runs `statements` and then, if `skips`, drops the write that fired it. */
export function trigger(d, name, event, { when = "true", statements = "", skips = false }) {
  if (d === sqlite) {
    return `create trigger ${name} ${event} when ${when} begin ${statements} ${skips ? "select raise(ignore);" : ""} end;`;
  }
  return `create function ${name}() returns trigger language plpgsql as $$
      begin ${statements} return ${skips ? "null" : "coalesce(new, old)"}; end $$;
    create trigger ${name} ${event} for each row when (${when}) execute function ${name}();`;
}

/** A generated client that has pulled once. */
export async function syncedClient(app, options) {
  const client = await app.client(options);
  await client.sync();
  return client;
}

export const idsIn = (set) => set.list().map(({ id }) => id);

/** Everything that ifmatch's own tables hold, as one text. */
export async function storedByIfmatch(d, database) {
  const tables =
    d === sqlite
      ? `select '"' || name || '"' from sqlite_master where type = 'table' and name glob '_ifmatch*'`
      : `select format('%I.%I', schemaname, tablename) from pg_tables
         where schemaname = '_ifmatch_' || current_schema() or (schemaname = current_schema() and tablename ~ '^_ifmatch')`;
  const cells = [];
  for (const table of await column(database, tables))
    for (const row of await database.sql(`select * from ${table}`)) cells.push(...Object.values(row));
  return cells
    .map((cell) =>
      Buffer.isBuffer(cell) ? cell.toString() : JSON.stringify(typeof cell === "bigint" ? `${cell}` : cell),
    )
    .join("\n");
}

/** A request to a host's HTTP resources. `body` is JSON text. */
export async function http({ api }, method, path, { body, headers } = {}) {
  const response = await fetch(api + path, {
    method,
    body,
    headers: { ...(body && { "content-type": "application/json" }), ...headers },
  });
  const text = await response.text();
  return { status: response.status, etag: response.headers.get("etag"), text, body: text && JSON.parse(text) };
}

/** The SQL in a message: all from the first statement that removes or alters something to the last semicolon. */
export function statementsIn(message) {
  const [statements] = /\b((drop|alter) (table|trigger|function|view|index|sequence) |do \$).*;/is.exec(message) ?? [];
  if (!statements) throw new Error(`Expected statements to run, and got: ${message}`);
  return statements;
}
