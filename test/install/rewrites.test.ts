import { describe, expect, it } from "vitest";
import { syncedClient, trigger } from "../guest/existing.js";
import { column, conflictsOf, refusal, rowsOf, update } from "../server/changes.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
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
