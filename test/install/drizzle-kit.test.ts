import { eq, sql } from "drizzle-orm";
import { migrate } from "drizzle-orm/better-sqlite3/migrator";
import { check, index, integer, real, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService, hostService, migrateService } from "ifmatch/server";
import { beforeEach, expect, it } from "vitest";
import { column, VERSIONED, WRITABLE } from "../server/changes.js";
import { createDatabase } from "../support/database.js";
import { sqlite } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { drizzleKit, migrationsOf } from "./shop.js";

beforeEach(() => needsUsualDriver(sqlite));

/** Each change of a table: its new columns, and its new constraints. drizzle-kit asks about a rename, so that is given as it writes it. */
const CHANGES = {
  "adds a column": { columns: () => ({ extra: text() }) },
  "adds a NOT NULL column": { columns: () => ({ extra: integer().notNull().default(0) }) },
  "drops a column": { columns: () => ({ note: undefined }) },
  "makes a column NOT NULL": { columns: () => ({ note: text().notNull() }) },
  "changes a default": { columns: () => ({ note: text().default("none") }) },
  "changes a type": { columns: () => ({ amount: real() }) },
  "adds an index": { extra: (t, name) => [index(`${name}_note`).on(t.note)] },
  "adds a unique index": { extra: (t, name) => [uniqueIndex(`${name}_note`).on(t.note)] },
  "adds a check": { extra: (_, name) => [check(`${name}_amount`, sql`amount >= 0`)] },
  "renames a column": { columns: () => ({ note: text("remark") }), statement: "RENAME COLUMN `note` TO `remark`" },
  "renames the key": { columns: () => ({ id: integer("uid").primaryKey() }), statement: "RENAME COLUMN `id` TO `uid`" },
  "renames the table": { name: "renamed", statement: "RENAME TO `renamed`" },
};

/** Scoped orders that own their lines, and scoped tags, with one of them changed. */
function schemaWith(changed = "", change = {}) {
  const table = (name, own) => {
    const { columns, extra, name: renamed } = name === changed ? change : {};
    const all = { id: integer().primaryKey(), note: text(), amount: integer(), ...own, ...columns?.() };
    const kept = Object.fromEntries(Object.entries(all).filter(([, builder]) => builder));
    return sqliteTable(renamed ?? name, kept, (t) => extra?.(t, name) ?? []);
  };
  const versioned = () => ({ team: integer(), version: integer().notNull().default(1) });
  const tables = {
    orders: table("orders", versioned()),
    lines: table("lines", { order_id: integer() }),
    tags: table("tags", versioned()),
  };
  const service = defineService("shop", {
    orders: defineEntity("Order", tables.orders, VERSIONED),
    lines: defineEntity("Line", tables.lines),
    tags: defineEntity("Tag", tables.tags, VERSIONED),
  })
    .associations({ orders: { lines: { many: "lines", by: ["order_id"], composition: true } } })
    .identity(() => ({ id: "ann" }))
    .rules("orders", { allow: WRITABLE, scope: () => eq(tables.orders.team, 1) })
    .rules("tags", { allow: WRITABLE, scope: () => eq(tables.tags.team, 1) })
    .sync();
  return { tables, service };
}

const before = schemaWith();
const quietly = { onWarning() {} };
const MIGRATIONS = Object.keys(before.tables).flatMap((table) => Object.keys(CHANGES).map((change) => [table, change]));

/** A database that has been hosted, and what drizzle-kit writes for the change. */
async function prepare(table, name) {
  const [kit, change] = [drizzleKit(), CHANGES[name]];
  const after = schemaWith(table, change);
  const statements = change.statement
    ? [`ALTER TABLE \`${table}\` ${change.statement};`]
    : await kit.generateSQLiteMigration(
        await kit.generateSQLiteDrizzleJson(before.tables),
        await kit.generateSQLiteDrizzleJson(after.tables),
      );
  const database = await createDatabase(sqlite, before.tables);
  await database.sql(`insert into orders (id, note, amount) values (1, 'a', 1); insert into tags (id, note, amount) values (1, 'a', 1);
    insert into lines values (1, 'a', 1, 1)`);
  await (await hostService(before.service, database.connect().store, quietly)).close();
  return { ...database, ...after, config: migrationsOf(statements) };
}

it.each(MIGRATIONS)(
  "migrates %s when drizzle-kit %s, moves no version for it, and guards what follows",
  async (table, name) => {
    const { db, store, service, tables, config, ...database } = await prepare(table, name);
    const warnings = [];
    await migrateService(service, store, () => migrate(db, config), {
      ...config,
      onWarning: (each) => warnings.push(each),
    });
    await (await hostService(service, store, { install: false, onWarning: (each) => warnings.push(each) })).close();
    expect(warnings.filter((warning) => !warning.includes("AUTOINCREMENT"))).toEqual([]);
    const versions = () => [tables.orders, tables.tags].map((each) => db.select().from(each).get().version);
    expect(versions()).toEqual([1, 1]);
    for (const each of Object.values(tables)) db.update(each).set({ amount: 2 }).run();
    expect(versions()).toEqual([3, 2]);
    expect(await column(database, "select name from sqlite_master where name glob '_ifmatch_before*'")).toEqual([]);
  },
);

it("is needed by 6 of those 36 migrations, and the rest leave the application's writes working", async () => {
  const failing = [];
  for (const [table, name] of MIGRATIONS) {
    const { db, config, tables } = await prepare(table, name);
    try {
      migrate(db, config);
    } catch {
      failing.push(`${table}: ${name}`);
      continue;
    }
    for (const each of Object.values(tables)) db.update(each).set({ amount: 2 }).run();
  }
  expect(failing).toHaveLength(6);
});
