import assert from "node:assert/strict";
import * as pg from "drizzle-orm/pg-core";
import * as lite from "drizzle-orm/sqlite-core";
import { defineEntity, defineService, hostService, type Store } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import { isPostgres, type Seeded } from "../database.js";
import { openDrizzle } from "../database-client.js";
import { figure, quantile, table, timed, verdict, whole } from "../measure.js";

const ROWS = 200_000;
const CHILDREN_EACH = 10;
const ROUNDS = 5;
const LIMIT = 8;

// Narrow rows, few indexes and no foreign key make the statements themselves cheap, and so the ratios high.
const TABLES = `create table orders (id integer primary key, total integer not null, version integer not null default 1);
  create table lines (id integer primary key, order_id integer not null, quantity integer not null);
  create index lines_by_order on lines (order_id)`;

const numbers = `with recursive numbers (n) as (select 0 union all select n + 1 from numbers where n < ${ROWS - 1})`;

/** In the order in which a round runs them. Each writes `ROWS` rows, and the last leaves the tables empty. */
const STATEMENTS: Readonly<Record<string, string>> = {
  Insert: `${numbers} insert into orders (id, total) select n, 1000 from numbers`,
  Update: "update orders set total = total + 1",
  "Insert children": `${numbers} insert into lines select n, n / ${CHILDREN_EACH}, 10 from numbers`,
  "Update children": "update lines set quantity = quantity + 1",
  "Delete children": "delete from lines where quantity > 0",
  Delete: "delete from orders where total > 0",
};

const TARGETS: Readonly<Record<string, readonly string[]>> = {
  PostgreSQL: ["Insert", "Delete"],
  SQLite: ["Update children"],
};

const VERSIONED = { fields: { version: { timestamp: true } } } as const;

const onSqlite = defineService("plain", {
  orders: defineEntity(
    "Order",
    lite.sqliteTable("orders", {
      id: lite.integer().primaryKey(),
      total: lite.integer().notNull(),
      version: lite.integer().notNull().default(1),
    }),
    VERSIONED,
  ),
  lines: defineEntity(
    "Line",
    lite.sqliteTable("lines", {
      id: lite.integer().primaryKey(),
      order_id: lite.integer().notNull(),
      quantity: lite.integer().notNull(),
    }),
  ),
}).associations({ orders: { lines: { many: "lines", by: ["order_id"], composition: true } } });

const onPostgres = defineService("plain", {
  orders: defineEntity(
    "Order",
    pg.pgTable("orders", {
      id: pg.integer().primaryKey(),
      total: pg.integer().notNull(),
      version: pg.integer().notNull().default(1),
    }),
    VERSIONED,
  ),
  lines: defineEntity(
    "Line",
    pg.pgTable("lines", {
      id: pg.integer().primaryKey(),
      order_id: pg.integer().notNull(),
      quantity: pg.integer().notNull(),
    }),
  ),
}).associations({ orders: { lines: { many: "lines", by: ["order_id"], composition: true } } });

const VARIANTS = ["none", "triggers", "triggers and sync"] as const;
type Variant = (typeof VARIANTS)[number];

/** Starts a host, which leaves its triggers behind. */
async function install(address: string, variant: Variant): Promise<void> {
  const { client, db } = await openDrizzle(address);
  assert(client === "node-postgres" || client === "better-sqlite3");
  const store: Store = client === "node-postgres" ? postgresStore(db) : sqliteStore(db);
  const service = (isPostgres(address) ? onPostgres : onSqlite) as typeof onSqlite;
  const host = await hostService(variant === "triggers and sync" ? service.sync() : service, store, { onWarning() {} });
  await host.close();
}

/** Each statement's milliseconds, on a new database. */
async function round(database: Seeded, variant: Variant): Promise<number[]> {
  for (const statement of TABLES.split(";")) await database.query(statement);
  if (variant !== "none") await install(database.address, variant);
  const firstVersion = async (): Promise<number> =>
    Number((await database.query("select version from orders where id = 0"))[0]?.[0] ?? 0);

  const times: number[] = [];
  for (const [name, statement] of Object.entries(STATEMENTS)) {
    // What the statements before have left to do must not fall on this one.
    await database.query(isPostgres(database.address) ? "vacuum analyze" : "pragma wal_checkpoint(truncate)");
    const before = await firstVersion();
    times.push(await timed(() => database.query(statement)));
    if (variant !== "none" && name !== "Delete") assert((await firstVersion()) > before, `${name} moved no version.`);
  }
  await database.remove();
  return times;
}

/** The application's own bulk SQL, on tables with ifmatch's triggers and on the same tables without. */
export async function plainSql(seeds: Readonly<Record<string, (rows: number) => Promise<Seeded>>>): Promise<void> {
  const head = ["Database", "Statement", "No triggers (ms)", "Times as long", "With sync", "Target"];
  const row = table(`Plain SQL on ${whole(ROWS)} rows`, head);
  for (const [title, seed] of Object.entries(seeds)) {
    const runs = VARIANTS.map((): number[][] => []);
    for (let turn = 0; turn < ROUNDS * VARIANTS.length; turn++) {
      // Each round starts with another variant.
      const at = (turn + Math.floor(turn / VARIANTS.length)) % VARIANTS.length;
      runs[at]?.push(await round(await seed(1), VARIANTS[at] as Variant));
    }
    for (const [at, name] of Object.keys(STATEMENTS).entries()) {
      const medianOf = (rounds: number[][]): number =>
        quantile(
          rounds.map((times) => times[at] as number),
          0.5,
        );
      const [bare, guarded, synced] = runs.map(medianOf) as [number, number, number];
      const target = TARGETS[title]?.includes(name) ? verdict(synced / bare <= LIMIT, `at most ${LIMIT}`) : "";
      row(title, name, figure(bare), figure(guarded / bare), figure(synced / bare), target);
    }
  }
}
