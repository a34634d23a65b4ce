import { eq, ne, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import nodePostgres from "pg";
import { describe, expect, it } from "vitest";
import { hostOn, openService } from "../guest/existing.js";
import { ownedDatabase } from "../guest/postgres-sessions.js";
import { conflictsOf, rowsOf, WRITABLE } from "../server/changes.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { postgres, sqlite } from "../support/dialects.js";
import { driver, runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";
import { needsServer } from "../support/needs.js";
import { runs, scaled } from "../support/runs.js";
import { columnsOf, mapColumns, mood, sampleRows } from "./columns.js";
import { connectWith } from "./sessions.js";

/** Each value of each setting but its default is in one of these. */
const SESSIONS = [
  { extra_float_digits: 0, DateStyle: "SQL,DMY", IntervalStyle: "sql_standard", TimeZone: "Asia/Kolkata" },
  { extra_float_digits: -15, DateStyle: "German", IntervalStyle: "iso_8601", bytea_output: "escape" },
  { DateStyle: "Postgres,MDY", IntervalStyle: "postgres_verbose", TimeZone: "America/St_Johns" },
];

/** The oids of the built-in types and their arrays, but for the usual integers, and for bytea, which a custom type reads. */
const OIDS = [
  ...[16, 21, 25, 114, 600, 628, 650, 700, 701, 774, 829, 869, 1042, 1043, 1082, 1083, 1114, 1184, 1186, 1266],
  ...[1700, 2950, 3802, 199, 1000, 1005, 1007, 1009, 1014, 1016, 1017, 1021, 1022, 1182, 1185, 1187, 1231, 3807],
];

/** Gives the driver these parsers, by oid, until the test ends: in the place where Drizzle finds them too. */
async function setParsers({ $client }, parsers) {
  if (runsOn("postgres.js", "pglite")) {
    await $client.waitReady;
    const table = $client.parsers ?? $client.options.parsers;
    const before = Object.fromEntries(Object.keys(parsers).map((oid) => [oid, table[oid]]));
    onCleanup(() => void Object.assign(table, before));
    return void Object.assign(table, parsers);
  }
  const module = { neon: "@neondatabase/serverless", vercel: "@vercel/postgres" }[driver?.name];
  const { types } = module ? await import(module) : nodePostgres;
  for (const [oid, parser] of Object.entries(parsers)) {
    const before = types.getTypeParser(Number(oid));
    onCleanup(() => types.setTypeParser(Number(oid), before));
    types.setTypeParser(Number(oid), parser);
  }
}

function setPoolParser({ $client }, parser) {
  leaveOutIf(
    runsOn("postgres.js", "pglite", "neon-http"),
    "Only a pool of node-postgres's has parsers that Drizzle ignores.",
  );
  $client.options.types = { getTypeParser: () => parser };
}

const spoil = (text) => ({ spoilt: text });

function laboratory(d) {
  const columns = columnsOf(d);
  const things = d.table("things", { id: d.id(), note: d.text(), ...mapColumns(columns, ([column]) => column) });
  const service = defineService("lab", { things: defineEntity("Thing", things, { concurrencyCheck: true }) })
    .identity(() => ({ id: "ann" }))
    // With a scope, a pull reads old rows from the log.
    .rules("things", {
      allow: WRITABLE,
      scope: () => sql`${ne(things.id, 0)} and ${things.bytes} is not distinct from ${things.bytes}`,
    })
    .sync();
  return { columns, things, service, tables: d === postgres ? { mood, things } : { things } };
}

const LABORATORIES = new Map([postgres, sqlite].map((d) => [d, laboratory(d)]));

/** An interval is given in the session's style. That it is the same interval is shown by its serving as a token. */
const plainly = (rows) => rows.map(({ interval: _, intervals: __, ...row }) => row);

/** Saves random rows through a host with the defaults, and then expects the same of the host on `open`'s connection. */
async function expectNoDifference(d, open) {
  const { columns, tables, service } = LABORATORIES.get(d);
  const usual = await startApp(d, tables, service);
  const ann = await usual.client();
  const count = 2 + scaled(4);
  for (const row of sampleRows(columns, count, runs(1).seed)) ann.things.add(row);
  await ann.submit();
  const rows = ann.things.list();
  const sortable = Object.keys(columns).filter((name) => !/json|array/.test(tables.things[name].dataType));
  const orders = sortable.filter((name) => name !== "digits").map((name) => ({ [name]: "asc" }));
  const sorted = [];
  for (const orderBy of orders) sorted.push((await ann.things.load({ orderBy })).rows.map(({ id }) => id));
  const plainRows = await rowsOf(usual.plain(), "things");

  const other = await serve(service, (await open(usual)).store);
  expect(other.warnings).toEqual([]);
  const [bob, device] = [await other.client(), await other.client()];
  expect(plainly((await bob.things.load()).rows)).toEqual(plainly(rows));
  expect(plainly(await rowsOf(other.plain(), "things"))).toEqual(plainly(plainRows));
  await device.sync();
  expect(device.things.list()).toEqual(bob.things.list());

  for (const [at, orderBy] of orders.entries()) {
    const ids = [];
    for (let after: string | null | undefined; after !== null && ids.length <= count; ) {
      const page = await bob.things.load({ orderBy, take: 4, after });
      ids.push(...page.rows.map(({ id }) => id));
      after = page.next;
    }
    expect({ orderBy, ids }).toEqual({ orderBy, ids: sorted[at] });
  }

  // Each host takes the other's tokens, and a value that is written back as it was read stays the same.
  for (const { id, ...values } of bob.things.list()) {
    bob.things.update(bob.things.get(id), { note: "copied" });
    bob.things.add({ ...values, id: id + 100 });
  }
  await bob.submit();
  const copies = (await ann.things.load({ where: { id: { gt: 100 } } })).rows;
  expect(plainly(copies.map((row) => ({ ...row, id: row.id - 100 })))).toEqual(plainly(rows));
  const changes = copies.map(({ id, ...original }) => ({ set: "things", op: "delete", key: { id }, original }));
  const request = { id: "a-changeset-that-is-sent-twice", changes: [...changes, ...changesOfNotes(bob)] };
  const answer = await other.plain().submit.mutate(request);
  expect((await other.plain().submit.mutate(request)).saved).toEqual(answer.saved);

  for (const row of bob.things.list({ where: { id: { lt: 100 } } })) bob.things.update(row, { note: "stale" });
  const { conflicts } = await failureOf(bob.submit());
  expect(conflicts.map(({ fields }) => fields)).toEqual(rows.map(() => ["note"]));
  const stored = plainly(rows).map((row) => ({ ...row, note: "plain" }));
  expect(plainly(conflicts.map(({ store }) => store))).toEqual(stored);
  await device.sync();
  expect(plainly(device.things.list())).toEqual(stored);
  expect(other.errors).toEqual([]);
}

const changesOfNotes = (client) =>
  client.things
    .list({ where: { id: { lt: 100 } } })
    .map(({ id, ...original }) => ({ set: "things", op: "update", key: { id }, values: { note: "plain" }, original }));

describe("every column type", () => {
  it.each(SESSIONS)("is read and written alike under %o", (settings) =>
    expectNoDifference(postgres, (app) => connectWith(app, settings)),
  );

  it("is read and written alike whatever parsers the driver has", () =>
    expectNoDifference(postgres, async (app) => {
      const connection = app.connect();
      await setParsers(connection.db, {
        ...Object.fromEntries(OIDS.map((oid) => [oid, spoil])),
        20: Number,
        23: BigInt,
      });
      return connection;
    }));

  it("is read and written alike whatever parsers a pool has", () =>
    expectNoDifference(postgres, (app) => {
      const connection = app.connect();
      setPoolParser(connection.db, spoil);
      return connection;
    }));

  it("is read and written alike when SQLite's client gives every integer as a bigint", () =>
    expectNoDifference(sqlite, (app) => {
      leaveOutIf(runsOn("bun"), "bun:sqlite takes that option only as it opens.");
      const connection = app.connect();
      // libSQL's clients are opened in that mode.
      connection.client.defaultSafeIntegers(true);
      return connection;
    }));
});

async function start(columns, seed, { settings = {}, prepare, define = (service) => service } = {}) {
  const things = pg.pgTable("things", { id: postgres.id(), note: pg.text(), ...columns });
  const service = defineService("lab", { things: defineEntity("Thing", things, { concurrencyCheck: true }) });
  const database = await createDatabase(postgres, { things });
  if (seed) await database.sql(seed);
  const connection = connectWith(database, settings);
  await prepare?.(connection.db);
  const app = await serve(define(service.rules("things", { allow: WRITABLE })), connection.store);
  const client = await app.client();
  await client.things.load();
  return { ...app, db: connection.db, sql: database.sql, client, open: app.client, things };
}

describe("with too few digits for a float", () => {
  const settings = { extra_float_digits: 0 };
  const custom = (type) => pg.customType({ dataType: () => type })();

  it.each([
    ["double precision", pg.doublePrecision(), "0.3", "0.30000000000000004"],
    ["real", pg.real(), "0.3", "0.30000004"],
    ["a custom float", custom("double precision"), "0.3", "0.30000000000000004"],
    ["a custom box", custom("box"), "(1,1),(0,0.3)", "(1,1),(0,0.30000000000000004)"],
  ])("a change in the last digit of %s is a conflict", async (_, value, before, after) => {
    const { client, sql } = await start({ value }, `insert into things values (1, null, '${before}')`, { settings });
    await sql(`update things set value = '${after}'`);
    client.things.update(client.things.get(1), { note: "stale" });
    expect(await conflictsOf(client)).toEqual(["update-update"]);
  });

  it("pages give each row once", async () => {
    const seed = "insert into things values (1, null, 0.1), (2, null, 0.30000000000000004), (3, null, 0.5)";
    const { client } = await start({ value: pg.doublePrecision() }, seed, { settings });
    const pages = [];
    while (pages.length < 3)
      pages.push(await client.things.load({ orderBy: { value: "asc" }, take: 1, after: pages.at(-1)?.next }));
    expect(pages.map(({ rows }) => rows[0].id)).toEqual([1, 2, 3]);
  });

  it("the session's setting is as it was after a load and a save", async () => {
    const { client, db } = await start({ value: pg.real() }, "insert into things values (1, null, 0.3)", { settings });
    const setting = async () => {
      const result = await db.execute("select current_setting('extra_float_digits') as digits");
      return (result.rows ?? result)[0].digits;
    };
    expect(await setting()).toBe("0");
    client.things.update(client.things.get(1), { value: 0.5 });
    await client.submit();
    expect(await setting()).toBe("0");
  });

  it("values are exact also if onTransaction is what sets it", async () => {
    const define = (service) =>
      service.onTransaction(({ tx, defer }) => postgres.run(tx.execute("set local extra_float_digits = 0"), defer));
    const seed = "insert into things values (1, null, 0.30000000000000004)";
    const { client } = await start({ value: pg.doublePrecision() }, seed, { define });
    expect(client.things.get(1).value).toBe(0.1 + 0.2);
  });
});

it.each([
  ["a float", pg.doublePrecision(), 0.1 + 0.2],
  ["a Date", pg.timestamp({ withTimezone: true }), new Date("2024-03-01T11:00:00Z")],
  ["a day", pg.date(), "2024-03-01"],
  ["bytes", postgres.bytes(), new Uint8Array([0, 92])],
])("a key that is %s is the same in an answer and in a pull", async (_, column, id) => {
  const { client, open } = await start({ id: column.primaryKey() }, undefined, {
    settings: SESSIONS[1],
    define: (service) => service.sync(),
  });
  const device = await open();
  await device.sync();
  client.things.add({ id });
  await client.submit();
  await device.sync();
  expect([client.things.list(), device.things.list()]).toEqual([[{ id, note: null }], [{ id, note: null }]]);
  client.things.remove(client.things.get(id));
  await client.submit();
  await device.sync();
  expect(device.things.list()).toEqual([]);
});

it("adds a key to JSON that the driver leaves as text", async () => {
  const { client, sql } = await start({ value: pg.jsonb() }, `insert into things values (1, null, '{"a": 1}')`, {
    prepare: (db) => setParsers(db, { 3802: (text) => text }),
  });
  client.things.update(client.things.get(1), { value: { ...client.things.get(1).value, b: 2 } });
  await client.submit();
  expect(await sql("select value::text from things")).toEqual([{ value: '{"a": 1, "b": 2}' }]);
});

it("gives a custom type what Drizzle gives it", async () => {
  const value = pg.customType({ dataType: () => "numeric", fromDriver: (cell) => `${typeof cell} ${cell}` })();
  const { client, db, things } = await start({ value }, "insert into things values (1, null, 1.50)", {
    async prepare(db) {
      await setParsers(db, { 1700: Number });
      if (!runsOn("postgres.js", "pglite")) setPoolParser(db, spoil);
    },
  });
  expect(client.things.list()).toEqual([{ id: 1, note: null, value: "number 1.5" }]);
  expect(client.things.list()).toEqual(await db.select().from(things).where(eq(things.id, 1)));
});

it("warns of a DateStyle only where a custom type reads dates", async () => {
  needsServer();
  const value = pg.customType({ dataType: () => "timestamptz" })();
  const { warnings } = await start({ value }, undefined, { settings: { DateStyle: "German" } });
  expect(warnings).toEqual([expect.stringMatching(/DateStyle is German.*"things"\."value"/)]);
});

it.each([
  ["boolean", "smallint", pg.boolean(), "1", 1],
  ["text[]", "json", pg.text().array(), '["a{b}", "c"]', ["a{b}", "c"]],
  ["jsonb[]", "jsonb", pg.jsonb().array(), '[{"a": 1}]', [{ a: 1 }]],
  ["jsonb", "text[]", pg.jsonb(), "{a,b}", ["a", "b"]],
  ["float8[]", "float8[][]", pg.doublePrecision().array(), "{{1.5,null}}", [[1.5, null]]],
  ["boolean[]", "boolean[][]", pg.boolean().array(), "{{t},{f}}", [[true], [false]]],
])("reads a column that is declared as %s and holds %s as Drizzle does", async (_, type, value, stored, expected) => {
  const things = pg.pgTable("things", { id: pg.integer().primaryKey(), value });
  const script = `create table things (id integer primary key, value ${type}); insert into things values (1, '${stored}')`;
  const { trpc } = await hostOn(postgres, script, openService({ things }));
  expect(await rowsOf(trpc, "things")).toEqual([{ id: 1, value: expected }]);
});

describe("a database that keeps its settings from its roles", () => {
  const things = pg.pgTable("things", { id: pg.integer().primaryKey(), value: pg.doublePrecision() });
  const SET_CONFIG = "revoke execute on function set_config from public";

  async function startAfter(hardening) {
    const { admin, owner } = await ownedDatabase();
    await admin.sql(hardening(owner.role));
    await owner.sql("create table things (id integer primary key, value float8); insert into things values (1, 0.5)");
    return serve(openService({ things }).sync(), owner.store);
  }

  it.each([SET_CONFIG, "revoke select on pg_settings from public"])("is hosted after %s", async (statement) => {
    const app = await startAfter(() => statement);
    const client = await app.client();
    await client.sync();
    client.things.update(client.things.get(1), { value: 0.1 + 0.2 });
    await client.submit();
    expect([await rowsOf(app.plain(), "things"), app.warnings]).toEqual([[{ id: 1, value: 0.1 + 0.2 }], []]);
  });

  it("is warned of, if its floats are then rounded", async () => {
    const { warnings } = await startAfter((role) => `${SET_CONFIG}; alter role ${role} set extra_float_digits = 0`);
    expect(warnings).toEqual([expect.stringMatching(/extra_float_digits.*"things"\."value"/)]);
  });
});

it("warns of a text column that clients would compare as another type", async () => {
  const columns = { day: pg.date(), code: pg.char({ length: 2 }), owner: pg.uuid(), at: pg.timestamp() };
  const things = pg.pgTable("things", { id: pg.integer().primaryKey(), ...columns });
  const script = "create table things (id integer primary key, day text, code char(2), owner varchar(36), at text)";
  const { warnings } = await hostOn(postgres, script, openService({ things }));
  expect(warnings).toEqual([expect.stringMatching(/^Rowthings\.day is declared as date.* for Rowthings\.owner\.$/)]);
});
