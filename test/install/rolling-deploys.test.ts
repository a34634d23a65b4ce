import { integer, pgSchema, text } from "drizzle-orm/pg-core";
import { describe, expect, it } from "vitest";
import { needsRelease, releases } from "../formats/releases.js";
import {
  existingDatabase,
  idsIn,
  openService,
  statementsIn,
  syncedClient,
  VERSION,
  versionedTable,
} from "../guest/existing.js";
import { ownedDatabase, session } from "../guest/postgres-sessions.js";
import { column, conflictsOf, range } from "../server/changes.js";
import { serve } from "../support/app.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { openShop, release, user } from "./shop.js";

async function expectConflict(client, set, database, plainSql, values) {
  const stale = client[set].get(1);
  await database.sql(plainSql);
  client[set].update(stale, values);
  expect(await conflictsOf(client)).toEqual(["update-update"]);
}

describe.each(dialects)("an older host that starts beside a newer one, on $name", (d) => {
  const versionOf = async (shop, table) => Number((await column(shop, `select version from ${table} where id = 1`))[0]);

  it.each([
    ["a set", { tags: false }],
    ["a composition", { lines: false }],
    ["a scope", { scope: false }],
    ["sync", { sync: false }],
    ["any of them", { tags: false, lines: false, scope: false, sync: false }],
  ])("leaves the triggers of %s", async (_, lacks) => {
    const shop = await openShop(d, release(d, lacks));
    await shop.close();
    const newer = await shop.start(release(d), { onWarning() {} });
    const client = await syncedClient(newer, { user });
    await shop.start(release(d, lacks));

    // Plain SQL comes first, so that no host has had a call in which to repair anything.
    await shop.sql("update tags set label = 'plain'; update lines set item = 'plain'");
    await shop.sql("update orders set team = 2 where id = 2");
    expect([await versionOf(shop, "tags"), await versionOf(shop, "orders")]).toEqual([2, 2]);
    const { warnings } = await shop.start(release(d), { install: false });
    expect(warnings.filter((warning) => warning.includes("triggers"))).toEqual([]);
    await client.sync();
    expect([idsIn(client.orders), client.tags.get(1).label]).toEqual([[1], "plain"]);
  });

  it("leaves them also when it has something of its own to install", async () => {
    const shop = await openShop(d, release(d, { tags: false }));
    await shop.start(release(d, { lines: false, scope: false, sync: false }));
    await shop.sql("update lines set item = 'plain'");
    expect(await versionOf(shop, "orders")).toBe(2);
    await shop.start(release(d, { tags: false }), { install: false });
  });

  it("says how to remove them, for a rollback that is to last", async () => {
    const shop = await openShop(d);
    await shop.close();
    const older = release(d, { tags: false, lines: false, sync: false });
    const warnings = (await shop.start(older, { install: false })).warnings.filter((each) =>
      each.includes("does not need"),
    );
    expect(warnings).toHaveLength(1);
    await shop.sql(statementsIn(warnings[0]));
    await shop.sql("update tags set label = 'plain'; delete from lines; update orders set price = 1");
    expect([await versionOf(shop, "tags"), await versionOf(shop, "orders")]).toEqual([1, 2]);
    if (d === postgres) await shop.sql("truncate orders, lines, tags");
    expect((await shop.start(older)).warnings.join()).not.toContain("does not need");
  });

  it("keeps both versions moving when the newer has chosen another column", async () => {
    const shop = await openShop(d, release(d), "alter table orders add stamp integer not null default 1;");
    const newer = await shop.start(
      release(d, { version: "stamp", columns: { stamp: d.integer().notNull().default(1) } }),
    );
    const older = await shop.start(release(d));
    for (const app of [newer, older])
      await expectConflict(await syncedClient(app, { user }), "orders", shop, "update orders set price = price + 1", {
        price: 99,
      });
    expect(older.warnings.join()).not.toContain("Brought");
  });

  it.each(releases)("is made up for if it is of $name, which does remove them", async (library) => {
    needsRelease(library);
    needsUsualDriver(d);
    const shop = await openShop(d, release(d, { lines: false }));
    const client = await syncedClient(shop, { user });
    const { db } = shop.connect();
    const starting = library.hostService(
      release(d, { tags: false, lines: false }, library),
      library[`${d.name}Store`](db),
      { onWarning() {} },
    );
    if (library.tableFormat === 1) await expect(starting).rejects.toThrow(/format/);
    else await (await starting).close();
    await expectConflict(client, "tags", shop, "update tags set label = 'plain'", { label: "stale" });
  });
});

it("guards one service's tables in each of two schemas, and keeps their logs apart", async () => {
  const { owner } = await ownedDatabase();
  const hostOver = (schema) => {
    const columns = { id: integer().primaryKey(), body: text(), version: integer().notNull().default(1) };
    return serve(openService({ notes: pgSchema(schema).table("notes", columns) }).sync(), owner.store);
  };
  const schemas = ["north", "west", "east"];
  for (const schema of schemas)
    await owner.sql(`create schema ${schema}; create table ${schema}.notes (id integer primary key, body text, ${VERSION});
      insert into ${schema}.notes (id) values (1)`);
  const hosts = await Promise.all(schemas.map(hostOver));
  for (const schema of schemas) expect((await hostOver(schema)).warnings).toEqual([]);
  for (const schema of schemas) await owner.sql(`update ${schema}.notes set body = '${schema}'`);
  for (const [at, schema] of schemas.entries()) {
    const client = await syncedClient(hosts[at]);
    expect(client.notes.get(1)).toMatchObject({ body: schema, version: 2 });
    await expectConflict(client, "notes", owner, `update ${schema}.notes set body = 'plain'`, { body: "stale" });
    await owner.sql(`insert into ${schema}.notes (id) values (${at + 2})`);
    await client.sync();
    expect(idsIn(client.notes)).toEqual([1, at + 2]);
  }
});

it("adds a set on PostgreSQL while writers hold every other table, in statements that name no other", async () => {
  const names = range(12).map((n) => `table_${n}`);
  const script = names.map((name) => `create table ${name} (id integer primary key, ${VERSION});`).join("");
  const serviceOf = (some) =>
    openService(Object.fromEntries(some.map((name) => [name, versionedTable(postgres, name, {})]))).sync();
  const statements = [];
  const database = await existingDatabase(postgres, script, { logger: { logQuery: (text) => statements.push(text) } });
  await serve(serviceOf(names.slice(1)), database.store);
  const writer = await session(database);
  await writer(
    `begin; ${names
      .slice(1)
      .map((name) => `insert into ${name} (id) values (1);`)
      .join("")}`,
  );
  statements.length = 0;
  expect((await serve(serviceOf(names), database.store)).warnings).toEqual([]);
  await writer("commit");
  expect(statements.filter((text) => !/^\s*(select|with acting)/.test(text) && text.includes("table_2"))).toEqual([]);
  await database.sql("insert into table_1 (id) values (1); update table_1 set id = 1");
  expect(await column(database, "select version from table_1")).toEqual([2]);
});
