import { migrateService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { trigger } from "../guest/existing.js";
import { session } from "../guest/postgres-sessions.js";
import { rowsOf, save, update } from "../server/changes.js";
import { postgres, sqlite } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { openShop, release, user } from "./shop.js";

/** Every kind of write, in words that fit the tables before and after each migration. */
const WRITES = {
  orders: "insert into orders default values; update orders set team = 1; delete from orders where team = 1",
  lines: "insert into lines default values; update lines set item = 'new'; delete from lines",
};
const DEFAULTS = `alter table orders alter id set default 9; alter table lines alter id set default 9, alter order_id set default 1;`;
const retype = (table, column, type, using) =>
  `alter table ${table} alter ${column} drop default, alter ${column} type ${type} using ${using}, alter ${column} set default ${using.startsWith(column) ? "'9'" : using}`;

describe("the application's writes go on, on a connection that was open, after a migration that", () => {
  it.each([
    ["adds a NOT NULL column", "alter table orders add extra integer not null default 0"],
    ["renames a logged column", "alter table orders rename price to cents"],
    ["drops a logged column", "alter table orders drop price"],
    ["retypes a logged column", retype("orders", "price", "text", "price::text")],
    ["drops the version", "alter table orders drop version"],
    ["drops the key", "alter table orders drop id"],
    ["drops the child's foreign key", "alter table lines drop order_id"],
    ["makes the version a text", retype("orders", "version", "text", "'v1'")],
    ["makes the version a uuid", retype("orders", "version", "uuid", "gen_random_uuid()")],
    ["makes the version a date", retype("orders", "version", "timestamptz", "now()")],
    ["makes the version a decimal", retype("orders", "version", "numeric", "version")],
    ["makes the key a text", retype("orders", "id", "text", "id::text")],
    ["makes the key a uuid", retype("orders", "id", "uuid", "gen_random_uuid()")],
    ["makes the child's foreign key a text", retype("lines", "order_id", "text", "order_id::text")],
    ["drops the parent's table", "drop table orders", ["lines"]],
    ["drops the child's table", "drop table lines", ["orders"]],
    ["renames the parent's table", "alter table orders rename to sales", ["lines"]],
  ])("%s", async (_, migration, tables = ["lines", "orders"]) => {
    const shop = await openShop(postgres, undefined, DEFAULTS);
    const open = await session(shop);
    await open(`begin; ${WRITES.lines}; ${WRITES.orders}; truncate lines, orders; rollback`);
    await shop.sql(migration);
    for (const plain of [open, await session(shop)]) {
      await plain("begin");
      for (const table of tables) await plain(WRITES[table]);
      expect((await plain(`truncate ${tables}`)).command).toBe("TRUNCATE");
      await plain("rollback");
    }
  });
});

describe("on a SQLite connection on which a save has watched its own writes", () => {
  async function afterWatchedSave() {
    needsUsualDriver(sqlite);
    const audit = trigger(sqlite, "audited", "after update on tags", { statements: "update lines set item = 'x';" });
    const shop = await openShop(sqlite, undefined, audit);
    const [tag] = await rowsOf(shop.plain(user), "tags");
    await save(shop.plain(user), update("tags", tag, { label: "saved" }));
    expect(shop.db.$client.prepare("select name from sqlite_temp_master").all()).not.toEqual([]);
    return shop;
  }

  it("the application's writes go on after another connection renames a column", async () => {
    const shop = await afterWatchedSave();
    await shop.sql("alter table orders rename fax to telefax");
    await expect.poll(() => shop.db.$client.prepare("update orders set price = 1").run().changes).toBe(3);
  });

  it("migrateService can drop a column", async () => {
    const shop = await afterWatchedSave();
    await migrateService(release(sqlite), shop.store, () => shop.db.$client.exec("alter table orders drop fax"), {
      onWarning() {},
    });
    expect(shop.db.$client.prepare("update orders set price = 1").run().changes).toBe(3);
  });
});
