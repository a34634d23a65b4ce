import { createClient } from "@libsql/client";
import { TRPCError } from "@trpc/server";
import { and, eq, getTableName, is, ne, Table } from "drizzle-orm";
import { Cache } from "drizzle-orm/cache/core";
import { drizzle as libsqlDrizzle } from "drizzle-orm/libsql";
import { pgSchema, pgTableCreator } from "drizzle-orm/pg-core";
import { sqliteTableCreator } from "drizzle-orm/sqlite-core";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it, vi } from "vitest";
import { column, insert, range, remove, rowsOf, save, update } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, postgres } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { existingDatabase, hostOn, openService, ordersWithLines, VERSION, versionedTable } from "./existing.js";
import { session } from "./postgres-sessions.js";

const d = postgres;
const notes = versionedTable(d, "notes", { body: d.text() });
const NOTES = `create table notes (id integer primary key, body text, ${VERSION});
  insert into notes (id, body) values (1, 'one'), (2, 'two');`;

describe("unrelated writers on PostgreSQL", () => {
  it("do no more work while a delete of 30,000 rows with date versions is open", async () => {
    const events = d.table("events", { id: d.integer().primaryKey(), version: d.date() });
    const script = `create table events (id integer primary key, version timestamptz);
      insert into events select i, timestamptz '2024-01-01' + i * interval '1 second' from generate_series(1, 30000) i`;
    const app = await hostOn(d, script, openService({ events }));
    const [deleting, inserting] = [await session(app), await session(app)];
    // Work is counted in pages and index entries, which a busy machine does not change.
    const WORK = `select sum(pg_stat_get_xact_blocks_fetched(oid) + pg_stat_get_xact_tuples_returned(oid))::int as work
      from pg_class where relnamespace::regnamespace::text like '%' || current_schema()`;
    const workOfInserts = async (first) => {
      const before = await inserting(`begin; ${WORK}`);
      const after = await inserting(
        `insert into events (id) select generate_series(${first}, ${first + 299}); ${WORK}`,
      );
      await inserting("commit");
      return after.rows[0].work - before.rows[0].work;
    };
    const alone = await workOfInserts(40_000);
    await deleting("begin; delete from events where id <= 30000");
    expect(await workOfInserts(50_000)).toBeLessThan(3 * alone);
  });

  it.each([
    ["delete", (id) => `delete from notes where id = ${id}`],
    ["delete and insert", (id) => `delete from notes where id = ${id}; insert into notes (id) values (${id + 1})`],
  ])("that %s rows under SERIALIZABLE both commit", async (_, write) => {
    // PostgreSQL tracks reads by index page, so the rows must be far apart.
    const script = `${NOTES} insert into notes (id) select generate_series(10, 20000, 10); analyze notes`;
    const app = await hostOn(d, script, openService({ notes }).sync());
    const [ann, bob] = [await session(app), await session(app)];
    await ann(`begin isolation level serializable; ${write(10)}`);
    await bob(`begin isolation level serializable; ${write(19_000)}`);
    await ann("commit");
    await bob("commit");
    expect(await column(app, "select id from notes where id in (10, 19000)")).toEqual([]);
  });
});

it("lets a table be read while a host waits behind a long reader to repair its triggers", async () => {
  const service = openService({ notes }).sync();
  const app = await hostOn(d, NOTES, openService({ notes }));
  await app.close();
  await app.sql("alter table notes disable trigger user");
  const [longReader, reader] = [await session(app), await session(app)];
  await longReader("begin; select from notes");

  let isHosted = false;
  const hosting = serve(service, app.store).finally(() => {
    isHosted = true;
  });
  const WAITING = "select from pg_locks where relation = 'notes'::regclass and not granted";
  await vi.waitUntil(async () => isHosted || (await app.sql(WAITING)).length > 0, { timeout: 60_000, interval: 5 });
  const read = await reader("set lock_timeout = '15s'; select from notes").catch((error) => error.message);
  await longReader("commit");
  const trpc = (await hosting).plain();
  expect(read).toMatchObject({ rowCount: 2 });

  const [before] = await rowsOf(trpc, "notes");
  await app.sql("update notes set body = 'plain'");
  expect((await rowsOf(trpc, "notes"))[0].version).toBeGreaterThan(before.version);
});

/** Keeps every query's result until one of its tables is written. */
class MemoryCache extends Cache {
  #entries = new Map();
  strategy = () => "all";
  get = async (key) => this.#entries.get(key)?.rows;
  put = async (key, rows, tables) => void this.#entries.set(key, { rows, tables });
  async onMutate({ tables = [] }) {
    const names = [tables].flat().map((table) => (is(table, Table) ? getTableName(table) : table));
    for (const [key, entry] of this.#entries)
      if (entry.tables.some((name) => names.includes(name))) this.#entries.delete(key);
  }
}

async function expectFreshAfterSave({ db, store }, table) {
  const trpc = (await serve(openService({ notes: table }), store)).plain();
  const firstBody = async () => (await db.select().from(table).orderBy(table.id))[0].body;
  expect(await firstBody()).toBe("one");
  await save(trpc, update("notes", (await rowsOf(trpc, "notes"))[0], { body: "new" }));
  expect(await firstBody()).toBe("new");
}

describe("Drizzle's cache", () => {
  it("is invalidated by each kind of save", async () => {
    const app = await hostOn(d, NOTES, openService({ notes }), { drizzle: { cache: new MemoryCache() } });
    const bodies = async () => (await app.db.select().from(notes).orderBy(notes.id)).map(({ body }) => body);
    const [first, second] = await rowsOf(app.trpc, "notes");
    expect(await bodies()).toEqual(["one", "two"]);
    await save(app.trpc, update("notes", first, { body: "new" }));
    expect(await bodies()).toEqual(["new", "two"]);
    await save(app.trpc, insert("notes", { id: 3, body: "three" }));
    expect(await bodies()).toEqual(["new", "two", "three"]);
    await save(app.trpc, remove("notes", second));
    expect(await bodies()).toEqual(["new", "three"]);
  });

  it("is invalidated for a table in a pgSchema", async () => {
    const database = await existingDatabase(d, NOTES, { cache: new MemoryCache() });
    const [{ name }] = await database.sql("select current_schema() as name");
    await expectFreshAfterSave(
      database,
      versionedTable({ ...d, table: pgSchema(name).table }, "notes", { body: d.text() }),
    );
  });

  it.each(dialects)("is invalidated for a table whose name has a creator's prefix, on $name", async (dialect) => {
    const table = (dialect === d ? pgTableCreator : sqliteTableCreator)((name) => `no${name}`);
    const database = await existingDatabase(dialect, NOTES, { cache: new MemoryCache() });
    // Drizzle has no cache on the SQLite drivers that never wait.
    const client = dialect === d ? undefined : createClient({ url: `file:${database.address}` });
    onCleanup(() => client?.close());
    const db = client ? libsqlDrizzle({ client, cache: new MemoryCache() }) : database.db;
    const store = client ? sqliteStore(db) : database.store;
    await expectFreshAfterSave({ db, store }, versionedTable({ ...dialect, table }, "tes", { body: dialect.text() }));
  });

  it("is invalidated for a parent that a child's save has moved", async () => {
    const { script, service } = ordersWithLines(d);
    const app = await hostOn(d, script, service, { drizzle: { cache: new MemoryCache() } });
    const orders = versionedTable(d, "orders", {});
    const [before] = await app.db.select().from(orders);
    await save(app.trpc, update("lines", (await rowsOf(app.trpc, "lines"))[0], { item: "new" }));
    expect((await app.db.select().from(orders))[0].version).toBeGreaterThan(before.version);
  });
});

it("stops write skew on PostgreSQL when a handler locks a common row before it checks", async () => {
  needsServer();
  const wards = d.table("wards", { id: d.integer().primaryKey() });
  const doctors = versionedTable(d, "doctors", { ward: d.integer().notNull(), on_call: d.boolean() });
  const script = `create table wards (id integer primary key); insert into wards select generate_series(1, 20);
    create table doctors (id integer primary key, ward integer not null, on_call boolean, ${VERSION});
    insert into doctors select i, (i + 1) / 2, true from generate_series(1, 40) i`;
  const service = openService({ doctors }).rules("doctors", {
    async onUpdate({ store, tx }) {
      await tx.select().from(wards).where(eq(wards.id, store.ward)).for("update");
      const others = and(eq(doctors.ward, store.ward), eq(doctors.on_call, true), ne(doctors.id, store.id));
      if ((await tx.$count(doctors, others)) === 0)
        throw new TRPCError({ code: "UNPROCESSABLE_CONTENT", message: "Someone must stay on call." });
    },
  });
  const app = await hostOn(d, script, service);
  for (const ward of range(20)) {
    const pair = await rowsOf(app.trpc, "doctors", { where: { ward } });
    await Promise.allSettled(pair.map((row) => save(app.trpc, update("doctors", row, { on_call: false }))));
  }
  expect(await column(app, "select ward from doctors where on_call order by ward")).toEqual(range(20));
});
