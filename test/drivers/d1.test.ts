import { sql as raw } from "drizzle-orm";
import { blob, integer, numeric, real, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { sqliteMigration } from "../../dist/server/dialects/sqlite/script.js";
import { compileService } from "../../dist/server/internal.js";
import { insert, range, refusal, rowsOf, save, update, VERSIONED, WRITABLE } from "../server/changes.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";

const things = sqliteTable("things", {
  id: integer().primaryKey({ autoIncrement: true }),
  name: text(),
  count: integer(),
  large: numeric({ mode: "bigint" }),
  ratio: real(),
  bytes: blob({ mode: "buffer" }),
  version: integer().notNull().default(1),
});

const store = (rules = {}) =>
  defineService("store", { things: defineEntity("Thing", things, VERSIONED) })
    .rules("things", { allow: WRITABLE, ...rules })
    .sync();

const start = (options = {}, rules = {}) => startApp(sqlite, { things }, store(rules), options);
const idsWhere = async (app, where) => (await rowsOf(app.plain(), "things", { where })).map(({ id }) => id);

describe.runIf(runsOn("d1"))("Cloudflare D1", () => {
  const ODD = [
    { name: "a\0b?'", large: 2n ** 63n - 1n, ratio: 0.1 + 0.2, bytes: new Uint8Array([110, 49, 0, 255]) },
    { name: "5", large: -(2n ** 53n) - 1n, ratio: 5e-324, bytes: new Uint8Array() },
    { name: "", large: 1n, ratio: -Number.MAX_VALUE, bytes: new Uint8Array([0]) },
  ];

  it.each([1, 40])("keeps what JSON would round, in %i rows of each kind", async (copies) => {
    const app = await start();
    const rows = range(copies).flatMap(() => ODD);
    const { saved } = await save(app.plain(), ...rows.map((row) => insert("things", row)));
    expect(saved.map(({ row }) => row)).toMatchObject(rows);
    expect(await rowsOf(app.plain(), "things")).toMatchObject(rows);
    expect(await idsWhere(app, { large: 2n ** 63n - 1n })).toHaveLength(copies);
    expect(await idsWhere(app, { large: 2n ** 63n - 2n })).toEqual([]);
  });

  it("reads an infinity, and refuses an integer that a number cannot hold", async () => {
    const app = await start({ seed: "insert into things (ratio) values (9e999), (-9e999)" });
    expect((await rowsOf(app.plain(), "things")).map(({ ratio }) => 1 / ratio)).toEqual([0, -0]);
    await app.sql("update things set count = 9007199254740993");
    await failureOf(rowsOf(app.plain(), "things"));
    expect(app.errors[0].error.message).toMatch(/Thing.count holds an integer/);
  });

  it("takes a filter with more than 100 values", async () => {
    const app = await start();
    await save(app.plain(), ...ODD.map((row) => insert("things", row)));
    const others = range(150).map((n) => n / 7);
    expect(await idsWhere(app, { ratio: { in: [...others, ...ODD.map(({ ratio }) => ratio)] } })).toEqual([1, 2, 3]);
    const names = [...others.map(String), "a\0b?'", "5"];
    expect(await idsWhere(app, { OR: names.map((name) => ({ name })) })).toEqual([1, 2]);
  });

  it("ignores case in a search whose pattern would pass 50 bytes", async () => {
    const app = await start({
      seed: "insert into things (name) values ('Das ÖL der Straße ist KALT'), ('Das Ol der Straße ist kalt')",
    });
    const found = (test, text) => idsWhere(app, { name: { [test]: text, mode: "insensitive" } });
    expect(await found("contains", "öl DER STRAẞE IST \u212aalt")).toEqual([1]);
    expect(await found("startsWith", "das ol der straße")).toEqual([2]);
    expect(await found("startsWith", "öl der straße ist")).toEqual([]);
  });

  it.each([
    ["2 MB", {}, { name: "x".repeat(3_000_000) }],
    ["five terms", { onInsert: ({ defer }) => void defer(raw.raw(range(6).fill("select 1").join(" union "))) }, {}],
  ])("names its limit of %s", async (limit, rules, values) => {
    const app = await start({}, rules);
    const { code, message } = await refusal(app.plain(), insert("things", values));
    expect([code, message]).toEqual(["PAYLOAD_TOO_LARGE", expect.stringContaining(`Cloudflare D1: ${limit}`)]);
    expect(await app.sql("select * from things")).toEqual([]);
  });

  it("refuses a foreign key that fails at the commit, and goes on working", async () => {
    const onInsert = ({ values, defer }) => void (values.name && defer(raw`insert into marks values (99)`));
    const seed = "create table marks (thing integer references things (id) deferrable initially deferred)";
    const app = await start({ seed }, { onInsert });
    expect((await refusal(app.plain(), insert("things", { name: "marked" }))).code).toBe("UNPROCESSABLE_CONTENT");
    await save(app.plain(), insert("things", {}));
    expect(await app.sql("select name from things")).toEqual([{ name: null }]);
  });

  it('runs the output of "ifmatch sql", after which a host need not install', async () => {
    const database = await createDatabase(sqlite, { things });
    const binding = database.db.$client;
    await binding.batch(sqliteMigration(compileService(store()), undefined, false).map(binding.prepare));
    const app = await serve(store(), database.store, { host: { install: false } });
    const { saved } = await save(app.plain(), insert("things", {}));
    await save(app.plain(), update("things", saved[0].row, { count: 1 }));
    expect(app.warnings).toEqual([]);
  });
});
