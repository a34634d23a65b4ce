import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { existingDatabase } from "../guest/existing.js";
import { column, conflictsOf, range, WRITABLE } from "../server/changes.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { office, SEED } from "./office.js";

/** A rule that has someone else write, once, after the stored row has been read for it. */
function overtakenOnce(write) {
  let isFirst = true;
  return async () => {
    if (!isFirst) return;
    isFirst = false;
    await write();
  };
}

describe.each(dialects)("a plan's guards on $name", (d) => {
  const { tables, withRules, guarded } = office(d);

  async function start(rules) {
    const app = await startApp(d, tables, withRules(rules), { seed: SEED });
    const client = await app.client();
    for (const set of ["customers", "orders", "lines", "tags"]) await client[set].load();
    return { ...app, client, another: app.client };
  }

  const counting = ({ store }) => ({ uses: store.uses + 1 });

  it("hold a row that a handler has seen by every column, where it has no version", async () => {
    const validate = overtakenOnce(() => app.sql("update tags set uses = 10 where code = 'a'"));
    const app = await start({ tags: { validate, onUpdate: counting } });
    app.client.tags.update(app.client.tags.get("a"), { label: "Mine" });
    await app.client.submit();
    expect(await app.sql("select label, uses from tags where code = 'a'")).toEqual([{ label: "Mine", uses: 11 }]);
  });

  it("lose no count of a handler's among writers who do not conflict", async () => {
    const app = await start({ tags: { onUpdate: counting } });
    const write = async (n) => {
      const client = await app.another();
      await client.tags.load();
      client.tags.update(client.tags.get("a"), { extra: `writer ${n}` });
      await client.submit();
    };
    await Promise.all(range(5).map(write));
    expect(await column(app, "select uses from tags where code = 'a'")).toEqual([5]);
  });

  it.each([
    ["is written", "update customers set rating = 1 where id = 1", "update-update"],
    ["leaves the scope", "update customers set team = 'blue' where id = 1", "update-delete"],
  ])("notice that a row %s after it was read", async (_, text, kind) => {
    const app = await start({ customers: { ...guarded.customers, validate: overtakenOnce(() => app.sql(text)) } });
    app.client.customers.update(app.client.customers.get(1), { name: "Anna" });
    expect(await conflictsOf(app.client)).toEqual([kind]);
    expect(await column(app, "select name from customers where id = 1")).toEqual(["Ann"]);
  });

  it("notice that another line of an order is written after the order was read", async () => {
    const validate = overtakenOnce(() => app.sql("update lines set quantity = 7 where id = 1"));
    const app = await start({ lines: { validate } });
    app.client.orders.update(app.client.orders.get(1), { note: "Mine" });
    app.client.lines.update(app.client.lines.get(2), { quantity: 9 });
    expect(await conflictsOf(app.client)).toContain("update-update");
    expect(await column(app, "select quantity from lines where order_id = 1 order by id")).toEqual([7, 2]);
  });

  it("keep a row that is not read within a scope that no token covers", async () => {
    const app = await start({ tags: { scope: () => eq(tables.tags.uses, 0) } });
    await app.sql("update tags set uses = 1 where code = 'a'");
    app.client.tags.update(app.client.tags.get("a"), { label: "Mine" });
    expect(await conflictsOf(app.client)).toEqual(["update-delete"]);
  });

  it.each([
    ["leaves the scope", ({ orders }) => orders.update(orders.get(1), { team: "blue" }), "FORBIDDEN"],
    ["is added outside it", ({ orders }) => orders.add({ team: "blue" }), "FORBIDDEN"],
    ["points outside it", ({ orders }) => orders.update(orders.get(1), { customer: 3 }), "UNPROCESSABLE_CONTENT"],
  ])("store nothing if a row %s", async (_, edit, code) => {
    const app = await start(guarded);
    const before = await app.sql("select * from orders order by id");
    edit(app.client);
    expect((await failureOf(app.client.submit())).code).toBe(code);
    expect(await app.sql("select * from orders order by id")).toEqual(before);
    expect(await app.sql("select id from _ifmatch_receipts where body is not null")).toEqual([]);
  });

  it("compare a text token byte for byte, whatever its column's collation", async () => {
    const names = d.table("names", { id: d.id(), name: d.text(), note: d.text() });
    const collation =
      d === sqlite
        ? ""
        : "create collation nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);";
    const database = await existingDatabase(
      d,
      `${collation} create table names (id integer primary key, name text collate nocase, note text); insert into names values (1, 'ann', null);`,
    );
    const Name = defineEntity("Name", names, { fields: { name: { concurrencyCheck: true } } });
    const app = await serve(
      defineService("people", { names: Name }).rules("names", { allow: WRITABLE }),
      database.store,
    );
    const client = await app.client();
    await client.names.load();
    await database.sql("update names set name = 'ANN'");
    client.names.update(client.names.get(1), { note: "Mine" });
    expect(await conflictsOf(client)).toEqual(["update-update"]);
  });
});
