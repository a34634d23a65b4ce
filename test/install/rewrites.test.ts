import { sql } from "drizzle-orm";
import { migrateService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { openService, syncedClient, trigger, VERSION, versionedTable } from "../guest/existing.js";
import { ownedDatabase } from "../guest/postgres-sessions.js";
import { column, conflictsOf, refusal, rowsOf, save, update } from "../server/changes.js";
import { serve } from "../support/app.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { openShop, release, toCents, user } from "./shop.js";

describe.each(dialects)("a migration that rewrites a column's values, on $name", (d) => {
  // SQLite rebuilds a composition's parent only with the triggers set aside.
  const service = release(d, { lines: d === postgres });

  it.each(["goes on running", "starts again"])("is noticed by a host that %s", async (how) => {
    const shop = await openShop(d, service);
    const [editor, reader] = [await syncedClient(shop, { user }), await syncedClient(shop, { user })];
    if (how === "starts again") await shop.close();
    await shop.sql(toCents(d));
    const { warnings } = how === "starts again" ? await shop.restart() : shop;

    editor.orders.update(editor.orders.get(1), { price: 6 });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
    await reader.sync();
    expect(reader.orders.get(1).price).toBe(500);
    expect(warnings.join()).toMatch(/Rows of "orders" have changed unseen/);
    reader.orders.update(reader.orders.get(1), { price: 501 });
    editor.tags.update(editor.tags.get(1), { label: "untouched by the migration" });
    await reader.submit();
    await editor.submit();
  });

  it.each(["by itself", "through migrateService"])(
    "moves no version if it runs %s, and a new revision upgrades older edits",
    async (how) => {
      const shop = await openShop(d, service);
      const client = await syncedClient(shop, { user });
      client.orders.update(client.orders.get(1), { price: 6 });
      await shop.close();
      const revised = service.revision(2, {
        upgrade: ({ values }) => ({ ...values, ...(values.price && { price: values.price * 100 }) }),
      });
      const migration = () => shop.sql(toCents(d));
      await (how === "by itself" ? migration() : migrateService(revised, shop.store, migration, { onWarning() {} }));
      await shop.restart(revised);
      await client.submit();
      expect(await column(shop, "select price from orders where id = 1")).toEqual([600]);
    },
  );

  it.each([
    ["fits", ""],
    ["no longer fits", "alter table tags rename label to caption;"],
  ])(
    "is not overwritten through a running host of the earlier revision, which %s the other tables",
    async (_, other) => {
      const shop = await openShop(d, release(d));
      const [row] = await rowsOf(shop.plain(user), "orders");
      const revised = release(d, { tags: false }).revision(2, { upgrade: ({ values }) => values });
      await migrateService(revised, shop.connect().store, () => shop.sql(toCents(d) + other), { onWarning() {} });
      expect(await refusal(shop.plain(user), update("orders", row, { price: 6 }))).toMatchObject({
        code: "SERVICE_UNAVAILABLE",
      });
      expect(await column(shop, "select price from orders where id = 1")).toEqual([500]);
      if (!other) await save(shop.plain(user), update("tags", { id: 1, version: 1 }, { label: "saved" }));
      await save((await shop.start(revised)).plain(user), update("orders", row, { price: 600 }));
    },
  );

  it("is noticed by a plain client's save, and fires none of the application's triggers", async () => {
    const shop = await openShop(d, service, "create table audit (id integer);");
    const [row] = await rowsOf(shop.plain(user), "orders");
    await shop.sql(
      toCents(d) + trigger(d, "audited", "after update on orders", { statements: "insert into audit values (1);" }),
    );
    expect(await refusal(shop.plain(user), update("orders", row, { price: 6 }))).toMatchObject({ code: "CONFLICT" });
    expect(await shop.sql("select * from audit")).toEqual([]);
    await shop.sql("update orders set price = 1 where id = 1");
    expect(await shop.sql("select * from audit")).toHaveLength(1);
  });
});

describe("on PostgreSQL", () => {
  it("a pull notices a rewrite, with a host that may not install", async () => {
    const shop = await openShop(postgres);
    const reader = await syncedClient(await shop.start(release(postgres), { install: false }), { user });
    await shop.sql(toCents(postgres));
    await reader.sync();
    expect(reader.orders.get(1)).toMatchObject({ price: 500, version: 2 });
  });

  it("a host that one table no longer fits goes on with the others, and notices their rewrite", async () => {
    const shop = await openShop(postgres);
    const [row] = await rowsOf(shop.plain(user), "orders");
    await shop.sql(`alter table tags rename label to caption; ${toCents(postgres)}`);
    expect(await refusal(shop.plain(user), update("orders", row, { price: 6 }))).toMatchObject({ code: "CONFLICT" });
    const [fresh] = await rowsOf(shop.plain(user), "orders");
    await save(shop.plain(user), update("orders", fresh, { price: 501 }));
    expect(shop.warnings.join()).toContain("Tag.label needs the column");
  });

  it("a rewrite under forced policies moves every row, and leaves the policies forced", async () => {
    const { owner, admin } = await ownedDatabase();
    await owner.sql(`create table notes (id integer primary key, body text, ${VERSION}); insert into notes (id) values (1);
      alter table notes enable row level security, force row level security`);
    const service = openService({ notes: versionedTable(postgres, "notes", { body: postgres.text() }) });
    await serve(service, owner.store);
    await owner.sql("alter table notes alter body type text using 'rewritten'");
    await serve(service, owner.store);
    expect(await column(admin, "select version from notes")).toEqual([2]);
    expect(await owner.sql("select * from notes")).toEqual([]);
  });

  it("a rewrite is noticed by the first host of today's ifmatch, which finds no notes", async () => {
    const shop = await openShop(postgres);
    await shop.close();
    await shop.sql(
      `delete from _ifmatch_meta where name like 'set:%'; ${toCents(postgres)} alter table tags alter id type bigint`,
    );
    await shop.restart();
    expect(await column(shop, "select version from orders union all select version from tags")).toEqual([2, 2, 2, 1]);
  });

  it("a handler's own TRUNCATE is not taken for a migration", async () => {
    needsUsualDriver(postgres);
    const onUpdate = async ({ tx }) => void (await tx.execute(sql`truncate lines`));
    const tables = {
      tags: versionedTable(postgres, "tags", { label: postgres.text() }),
      lines: postgres.table("lines", { id: postgres.integer().primaryKey() }),
    };
    const shop = await openShop(postgres, openService(tables).rules("tags", { onUpdate }));
    await save(shop.plain(), update("tags", { id: 1, version: 1 }, { label: "saved" }));
    expect(await shop.sql("select * from lines")).toEqual([]);
  });

  it("a save notices a rewrite under onTransaction", async () => {
    const shop = await openShop(
      postgres,
      release(postgres).onTransaction(({ defer }) => void defer(sql`select 1`)),
    );
    const [row] = await rowsOf(shop.plain(user), "orders");
    await shop.sql(toCents(postgres));
    expect(await refusal(shop.plain(user), update("orders", row, { price: 6 }))).toMatchObject({ code: "CONFLICT" });
  });

  it.each([
    ["alter table orders alter price set default 0", "vacuum full orders", 1],
    ["alter table orders alter price set statistics 500", "cluster orders using orders_pkey", 1],
    ["alter table orders alter price set not null", "alter table orders add token float default random()", 1],
    ["alter table lines alter item set default 'x'", "truncate lines; insert into lines values (1, 1, 'tea')", 1],
    ["alter table orders add colour text; delete from _ifmatch_meta where name like 'set:%'", "vacuum full orders", 1],
    [toCents(postgres), "alter table orders alter price set default 0", 2],
  ])("%s and then %s leaves version %i", async (first, second, version) => {
    needsServer();
    const shop = await openShop(postgres);
    await shop.sql(first);
    await shop.sql(second);
    await shop.start(release(postgres));
    expect(await column(shop, "select version from orders where id > 1")).toEqual([version, version]);
  });

  it("a rewrite of a child moves its parent", async () => {
    const shop = await openShop(postgres);
    const editor = await syncedClient(shop, { user });
    await shop.sql("alter table lines alter item type text using upper(item)");
    editor.lines.update(editor.lines.get(1), { item: "teas" });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
  });

  it.each([
    "vacuum full orders",
    "alter table orders alter price set not null",
    "alter table orders add token float default random()",
    "alter table orders alter id type bigint, alter version type bigint",
  ])("%s moves no version", async (migration) => {
    needsServer();
    const shop = await openShop(postgres);
    await shop.sql(migration);
    expect((await shop.start(release(postgres))).warnings.join()).not.toContain("unseen");
    expect((await column(shop, "select version from orders")).map(Number)).toEqual([1, 1, 1]);
  });
});
