import { describe, expect, it } from "vitest";
import { hostOn, openService, syncedClient } from "../guest/existing.js";
import { session } from "../guest/postgres-sessions.js";
import { column, conflictsOf } from "../server/changes.js";
import { serve } from "../support/app.js";
import { postgres as d } from "../support/dialects.js";
import { hostFamilies } from "./families.js";

const NAMES = { orders: "orders", id: "id", version: "version", order_id: "order_id" };
const widen = (table, name) => `alter table ${table} alter ${name} type bigint;`;
const rename = (table, from, to) => `alter table ${table} rename ${from} to ${to};`;

/** Makes every kind of write under these names, and checks that each moves the versions that it should. */
async function writeEverything(plain, { orders, id, version, order_id }) {
  const versionOf = async (key) =>
    Number((await plain(`select ${version} as v from ${orders} where ${id} = ${key}`)).rows[0].v);
  async function moves(statement, ...keys) {
    const before = [];
    for (const key of keys) before.push(await versionOf(key));
    await plain(statement);
    for (const [at, key] of keys.entries()) expect(await versionOf(key), statement).toBe(before[at] + 1);
  }
  await moves(`update ${orders} set note = coalesce(note, '') || '+' where ${id} = 1`, 1);
  await moves(`begin; savepoint s; insert into lines (id, ${order_id}) values (8, 1), (9, 1); commit`, 1);
  await moves(`update lines set ${order_id} = 2 where id = 9`, 1, 2);
  await moves("delete from lines where id > 7", 1, 2);
  await moves("insert into marks values (7, 1)", 1);
  await moves("truncate marks", 1);

  // A key that is used again, by an insert or by an update, starts above its last row's version.
  await plain(`insert into ${orders} (${id}) values (5), (6)`);
  await plain(`update ${orders} set ${version} = ${version} + 10 where ${id} = 5`);
  const last = await versionOf(5);
  await plain(`delete from ${orders} where ${id} = 5; update ${orders} set ${id} = 5 where ${id} = 6`);
  expect(await versionOf(5)).toBe(last + 1);
  await plain(`delete from ${orders} where ${id} = 5; insert into ${orders} (${id}) values (5)`);
  expect(await versionOf(5)).toBe(last + 2);
  await plain(`delete from ${orders} where ${id} = 5`);
}

describe("plain SQL after a migration, with no new start of the host", () => {
  it.each([
    ["the key is widened", widen("orders", "id"), {}, ""],
    ["the version is widened", widen("orders", "version"), {}, ""],
    ["the child's foreign key is widened", widen("lines", "order_id"), {}, ""],
    ["the key is renamed", rename("orders", "id", "uid"), { id: "uid" }, rename("orders", "uid", "id")],
    [
      "the version is renamed",
      rename("orders", "version", `"100% 'new'"`),
      { version: `"100% 'new'"` },
      rename("orders", `"100% 'new'"`, "version"),
    ],
    [
      "the child's foreign key is renamed",
      rename("lines", "order_id", "owner"),
      { order_id: "owner" },
      rename("lines", "owner", "order_id"),
    ],
    [
      "the parent's table is renamed",
      rename("orders", "", "sales"),
      { orders: "sales" },
      rename("sales", "", "orders"),
    ],
  ])("goes on, moves versions and reaches clients when %s", async (_, migration, names, undo) => {
    const app = await hostFamilies();
    const open = await session(app);
    await writeEverything(open, NAMES);
    const [reader, editor] = [await syncedClient(app), await syncedClient(app)];

    await app.sql(migration);
    await writeEverything(open, { ...NAMES, ...names });
    await writeEverything(await session(app), { ...NAMES, ...names });

    // The host knows only the old names.
    if (undo) await app.sql(undo);
    await reader.sync();
    expect(reader.orders.list().map(({ note }) => note)).toEqual(["+++", null]);
    editor.orders.update(editor.orders.get(1), { note: "stale" });
    expect(await conflictsOf(editor)).toEqual(["update-update"]);
  });

  it.each([
    ["a date", "timestamptz not null default now()", () => d.date()],
    ["a date as text", "text not null default now()::text", () => d.text()],
    ["random text", "text", () => d.text()],
  ])("moves a renamed version that is %s", async (_, type, declared) => {
    const service = openService({ notes: d.table("notes", { id: d.integer().primaryKey(), version: declared() }) });
    const app = await hostOn(d, `create table notes (id integer primary key, version ${type})`, service);
    await app.sql(rename("notes", "version", "revision"));
    const seen = new Set();
    const add = "insert into notes (id) values (1)";
    for (const statement of [add, "update notes set id = 1", `delete from notes; ${add}`, `truncate notes; ${add}`]) {
      await app.sql(statement);
      seen.add((await column(app, "select revision::text from notes"))[0]);
    }
    expect(seen.size).toBe(4);
  });

  it("moves a parent under forced policies whose version is renamed", async () => {
    const app = await hostFamilies({
      script:
        "alter table orders enable row level security, force row level security; create policy open on orders using (true)",
    });
    await app.sql(rename("orders", "version", "revision"));
    await writeEverything(await session(app), { ...NAMES, version: "revision" });
  });

  it("trusts no column numbers from a dump, and has new ones after a start", async () => {
    const app = await hostFamilies();
    const [asRestored] = await column(
      app,
      `select format('comment on function %s is %L', tgfoid::regproc, regexp_replace(obj_description(tgfoid, 'pg_proc'), '^[0-9]+', '1'))
       from pg_trigger where tgrelid = 'orders'::regclass and tgname ~ 'version$'`,
    );
    await app.sql(`${asRestored}; ${rename("orders", "version", "revision")}`);
    await app.sql("update orders set note = 'plain'");
    expect(await column(app, "select revision from orders")).toEqual([1, 1]);

    await app.sql(rename("orders", "revision", "version"));
    expect((await serve(app.service, app.store)).warnings).toEqual([]);
    await app.sql(rename("orders", "version", "revision"));
    await writeEverything(await session(app), { ...NAMES, version: "revision" });
  });

  it("takes a version past the old type's limit", async () => {
    const app = await hostFamilies();
    const open = await session(app);
    await writeEverything(open, NAMES);
    await app.sql(`${widen("orders", "version")} update orders set version = 5000000000`);
    await writeEverything(open, NAMES);
  });

  it("finds a renamed version in a partition whose columns are in another order", async () => {
    const app = await hostFamilies({
      script: `drop table orders cascade;
        create table orders (id integer primary key, note text, gone timestamptz, version integer not null default 1) partition by range (id);
        create table part (version integer not null, gone timestamptz, note text, id integer not null);
        alter table orders attach partition part default; insert into orders (id) values (1), (2)`,
    });
    await app.sql(rename("orders", "version", "revision") + rename("orders", "id", "uid"));
    await writeEverything(await session(app), { ...NAMES, id: "uid", version: "revision" });
  });
});
