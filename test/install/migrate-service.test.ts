import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { migrate as migrateSqlite } from "drizzle-orm/better-sqlite3/migrator";
import { migrate as migratePostgres } from "drizzle-orm/node-postgres/migrator";
import { migrateService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { filesOf } from "../docs/blocks.js";
import { hostOn, ordersWithLines, syncedClient, VERSION } from "../guest/existing.js";
import { column, conflictsOf } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects, sqlite } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { project } from "../support/project.js";
import { migrationsOf, openShop, release, toCents, user } from "./shop.js";

const quietly = { onWarning() {} };
const leftBehind = (shop) =>
  column(shop, "select name from sqlite_master where name glob '_ifmatch_before*' or name glob '*aside'");

describe.each(dialects)("migrateService on $name", (d) => {
  const service = release(d);

  it("runs a migration that the triggers would block, under a running host", async () => {
    const shop = await openShop(d);
    const [editor, reader] = [await syncedClient(shop, { user }), await syncedClient(shop, { user })];
    await migrateService(
      service,
      shop.connect().store,
      () => shop.sql(`${toCents(d)} alter table orders drop fax;`),
      quietly,
    );
    editor.orders.update(editor.orders.get(1), { price: 6 });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
    await reader.sync();
    expect(reader.orders.get(1).price).toBe(500);
    // SQLite has a copy to compare with, and this row's price was 0.
    if (d === sqlite) expect(reader.orders.get(2).version).toBe(1);
    await shop.start(service, { install: false });
  });

  it("lets two instances take turns", async () => {
    const shop = await openShop(d);
    const events = [];
    const instance = () =>
      migrateService(
        service,
        shop.connect().store,
        async () => {
          events.push("begins");
          await shop.sql("update orders set price = price + 1 where id = 1");
          events.push("ends");
        },
        quietly,
      );
    await Promise.all([instance(), instance()]);
    expect(events).toEqual(["begins", "ends", "begins", "ends"]);
    expect(await shop.sql("select price, version from orders where id = 1")).toEqual([{ price: 7, version: 3 }]);
  });

  it("throws what the migration throws, with the triggers back and its writes made up for", async () => {
    const shop = await openShop(d);
    const newer = release(d, { columns: { missing: d.text() } });
    const failing = async () => {
      await shop.sql("update orders set price = 9 where id = 1");
      throw new Error("Out of luck");
    };
    const editor = await syncedClient(shop, { user });
    await expect(migrateService(newer, shop.connect().store, failing, quietly)).rejects.toThrow("Out of luck");
    await shop.sql("update tags set label = 'plain'");
    expect(await column(shop, "select version from tags")).toEqual([2]);
    editor.orders.update(editor.orders.get(1), { price: 6 });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
    await migrateService(service, shop.store, () => {}, quietly);
  });

  it("keeps another service, and a newer release's set, guarded", async () => {
    const shop = await openShop(d);
    const editor = await syncedClient(shop, { user });
    const other = release(d, { name: "other", tags: false });
    await migrateService(other, shop.connect().store, () => shop.sql("update tags set label = 'migrated'"), quietly);
    editor.tags.update(editor.tags.get(1), { label: "stale" });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
  });

  it("refuses a migration that has already begun, and tables that do not fit afterwards", async () => {
    const { store } = (await openShop(d)).connect();
    expect(await failureOf(migrateService(service, store, Promise.resolve()))).toMatchObject({ code: "USAGE" });
    const newer = release(d, { columns: { missing: d.text() } });
    await expect(migrateService(newer, store, () => {})).rejects.toThrow(/Order.missing needs the column/);
  });

  it("runs Drizzle's migrate once for three instances, and a later start changes nothing", async () => {
    needsUsualDriver(d);
    const shop = await openShop(d);
    const [migrationsSchema] = d === sqlite ? [] : await column(shop, "select current_schema()");
    const config = { ...migrationsOf(["alter table orders drop column fax"]), migrationsSchema, ...quietly };
    const start = () => {
      const { db, store } = shop.connect();
      return migrateService(service, store, () => (d === sqlite ? migrateSqlite : migratePostgres)(db, config), config);
    };
    await Promise.all([start(), start(), start()]);
    const state = async () => [
      await shop.sql("select * from _ifmatch_log_shop"),
      d === sqlite && (await shop.sql("pragma schema_version")),
    ];
    const before = await state();
    await start();
    expect(await state()).toEqual(before);
  });
});

it("starts the manual's sample on an empty database, and again", async () => {
  needsUsualDriver(sqlite);
  const { folder } = project({
    ...filesOf("docs/databases.md"),
    "service.ts": `import { integer, sqliteTable } from "drizzle-orm/sqlite-core";
      import { defineEntity, defineService } from "ifmatch/server";
      const tickets = sqliteTable("tickets", { id: integer().primaryKey({ autoIncrement: true }), version: integer().notNull().default(1) });
      export const helpdesk = defineService("helpdesk", { tickets: defineEntity("Ticket", tickets, { fields: { version: { timestamp: true } } }) });`,
  });
  const { start } = await import(join(folder, "start.ts"));
  const database = await createDatabase(sqlite, {});
  const { migrationsFolder } = migrationsOf([
    `create table tickets (id integer primary key autoincrement, ${VERSION})`,
  ]);
  for (const _ of ["first", "again"]) await (await start(database.db, migrationsFolder)).close();
  await database.sql("insert into tickets (id) values (1); update tickets set id = 1");
  expect(await column(database, "select version from tickets")).toEqual([2]);
});

it("finishes the migration of a process that was killed, when a host next starts on SQLite", async () => {
  needsUsualDriver(sqlite);
  const shop = await openShop(sqlite);
  const editor = await syncedClient(shop, { user });
  await shop.close();
  const program = `import { drizzle } from "drizzle-orm/better-sqlite3";
    import { integer, sqliteTable } from "drizzle-orm/sqlite-core";
    import { defineEntity, defineService, migrateService } from "ifmatch/server";
    import { sqliteStore } from "ifmatch/server/sqlite";
    const db = drizzle(process.argv[1]);
    const tags = defineEntity("Tag", sqliteTable("tags", { id: integer().primaryKey() }));
    await migrateService(defineService("shop", { tags }), sqliteStore(db), () => {
      db.run("update orders set price = 9 where id = 1");
      process.kill(process.pid, "SIGKILL");
    });`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", program, shop.address], { cwd: ROOT });
  onCleanup(() => child.kill());
  expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);
  expect(await leftBehind(shop)).not.toEqual([]);

  // As when the lease has run out.
  await shop.sql("update _ifmatch_meta set value = '0' || substr(value, 2) where name = 'migrating'");
  await shop.restart();
  expect(await leftBehind(shop)).toEqual([]);
  expect(await column(shop, "select version from orders order by id")).toEqual([2, 1, 1]);
  editor.orders.update(editor.orders.get(1), { price: 6 });
  expect(await conflictsOf(editor)).toEqual(["update-update"]);
});

describe("on SQLite", () => {
  it("moves the version of a row that is written during a migration that comes with a revision", async () => {
    const shop = await openShop(sqlite);
    const revised = release(sqlite).revision(2, { upgrade: ({ values }) => values });
    await migrateService(
      revised,
      shop.store,
      () => shop.sql("alter table orders add extra text; update orders set price = 77 where id = 1"),
      quietly,
    );
    expect(await column(shop, "select version from orders order by id")).toEqual([2, 1, 1]);
  });

  const REBUILD = [
    "PRAGMA foreign_keys=OFF;",
    `create table __new_orders (id integer primary key, note text default 'x', ${VERSION});`,
    "insert into __new_orders select * from orders;",
    "drop table orders;",
    "alter table __new_orders rename to orders;",
    "PRAGMA foreign_keys=ON;",
  ];
  async function cascading() {
    const { service, script } = ordersWithLines(sqlite);
    const app = await hostOn(
      sqlite,
      script.replace("references orders", "references orders on delete cascade"),
      service,
    );
    return { ...app, service };
  }

  it("keeps the children of a parent that Drizzle's migrator rebuilds, and warns of rows that a delete orphans", async () => {
    needsUsualDriver(sqlite);
    const { service, store, db, sql } = await cascading();
    await migrateService(service, store, () => migrateSqlite(db, migrationsOf(REBUILD)), quietly);
    expect(await sql("select * from lines")).toHaveLength(2);
    const warnings = [];
    await migrateService(service, store, () => db.run("delete from orders"), {
      onWarning: (each) => warnings.push(each),
    });
    expect(warnings.join()).toContain('rows of "lines" break a foreign key');
    expect(db.$client.pragma("foreign_keys", { simple: true })).toBe(1);
  });

  it("throws, and keeps a copy, if a rebuild has cascaded where foreign keys could not be turned off", async () => {
    const { service, store, sql } = await cascading();
    const error = await failureOf(migrateService(service, store, () => sql(REBUILD.slice(1, -1).join("")), quietly));
    const [kept] = /_ifmatch_kept_\d+_/.exec(error.message);
    await sql(`insert into lines select * from ${kept}lines`);
    expect(await sql("select * from lines")).toHaveLength(2);
    await migrateService(service, store, () => {}, quietly);
  });
});
