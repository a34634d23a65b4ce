import { initTRPC } from "@trpc/server";
import { defineEntity, defineService, hostService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it, vi } from "vitest";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { until } from "../support/until.js";
import { column, refusal, rowsOf, save, update, VERSIONED, WRITABLE } from "./changes.js";

const serviceOf = (table, options = VERSIONED) =>
  defineService("desk", { notes: defineEntity("Note", table, options) }).rules("notes", { allow: WRITABLE });

describe.each(dialects)("hostService on $name", (d) => {
  const columns = () => ({ id: d.id(), body: d.text(), version: d.integer().notNull().default(1) });
  const notes = d.table("notes", columns());
  const desk = serviceOf(notes).sync();
  const start = () => startApp(d, { notes }, desk, { seed: "insert into notes (id, body) values (1, 'a'), (2, 'b')" });

  it.each([
    ["table", serviceOf(d.table("memos", columns())), /Note needs the table "memos".* Run your migrations/],
    ["column", serviceOf(d.table("notes", { ...columns(), due: d.text() })), /Note\.due needs the column.*"casing"/],
    [
      "unique index",
      serviceOf(notes, { concurrencyCheck: true, fields: { body: { key: true } } }),
      /key \(body\) is not unique/,
    ],
  ])("names a missing %s", async (_, service, message) => {
    const { store } = await createDatabase(d, { notes });
    expect(await failureOf(hostService(service, store))).toMatchObject({
      code: "SETUP",
      message: expect.stringMatching(message),
    });
  });

  it("names the right store when it is given the wrong one", async () => {
    const { db, store } = await createDatabase(d === sqlite ? postgres : sqlite, {});
    await expect(hostService(desk, store)).rejects.toThrow(`Use ${d.name}Store`);
    await expect(hostService(desk, db)).rejects.toThrow("Wrap the Drizzle instance");
    expect(() => (d === sqlite ? sqliteStore : postgresStore)(db)).toThrow(
      `use ${d === sqlite ? "postgres" : "sqlite"}Store`,
    );
  });

  it("changes nothing when it starts again", async () => {
    const app = await start();
    const before = await rowsOf(app.plain(), "notes");
    const again = await serve(desk, app.connect().store);
    await serve(desk, app.connect().store, { host: { install: false } });
    expect([...app.warnings, ...again.warnings]).toEqual([]);
    expect(await rowsOf(again.plain(), "notes")).toEqual(before);
  });

  it("refuses tables that a later ifmatch made", async () => {
    const app = await start();
    await app.sql("update _ifmatch_meta set value = '3' where name = 'format'");
    await expect(hostService(desk, app.store)).rejects.toThrow(/have format 3.* Upgrade ifmatch/);
  });

  it("shares a table with another service, and each sees the other's writes", async () => {
    const app = await start();
    const admin = defineService("admin", { notes: defineEntity("Note", notes, VERSIONED) });
    const other = await serve(admin.rules("notes", { allow: WRITABLE }), app.connect().store);
    const [note] = await rowsOf(app.plain(), "notes");
    await save(other.plain(), update("notes", note, { body: "admin" }));
    expect((await refusal(app.plain(), update("notes", note, { body: "desk" }))).code).toBe("CONFLICT");
    expect((await serve(desk, app.store)).warnings).toEqual([]);
  });

  const rebuild = `create table rebuilt (id integer primary key ${d === sqlite ? "autoincrement" : ""}, body text, version integer not null default 1);
    insert into rebuilt select * from notes; drop table notes; alter table rebuilt rename to notes;`;
  const dropOurs = ["meta", "receipts", "floors", "log_desk"].map((name) => `drop table _ifmatch_${name};`).join("");

  it.each([
    ["a table rebuild drops its triggers", `${rebuild} delete from notes where id = 2`],
    ["a push drops its tables", `delete from notes where id = 2; ${dropOurs}`],
  ])("repairs itself after %s, and clients download afresh", async (_, migration) => {
    const app = await start();
    const client = await app.client();
    await client.sync();
    await app.close();
    await app.sql(migration);
    await expect(hostService(desk, app.store, { install: false })).rejects.toThrow(/is missing.*"ifmatch sql"/);

    const next = await serve(desk, app.store, { port: app.port });
    // The first request may go out on a socket that the old server has closed.
    await client.sync().catch(() => client.sync());
    expect(client.notes.list().map(({ id }) => id)).toEqual([1]);
    // On a new connection, because the one that migrated still has the broken schema in SQLite's cache.
    await app.connect().sql("update notes set body = 'plain'");
    const stale = update("notes", client.notes.get(1), { body: "stale" });
    expect((await refusal(next.plain(), stale)).code).toBe("CONFLICT");
    expect(await column(app, "select body from notes")).toEqual(["plain"]);
  });
});

it("warns of a generated SQLite key without AUTOINCREMENT, and of no other key", async () => {
  const warningsFor = async (id) => {
    const notes = sqlite.table("notes", { id, version: sqlite.integer() });
    return (await startApp(sqlite, { notes }, serviceOf(notes))).warnings;
  };
  expect(await warningsFor(sqlite.integer().primaryKey())).toEqual([
    expect.stringMatching(/Note\.id is generated without AUTOINCREMENT.*autoIncrement: true/),
  ]);
  expect(await warningsFor(sqlite.id())).toEqual([]);
  expect(await warningsFor(sqlite.text().primaryKey())).toEqual([]);
});

describe("a host", () => {
  const columns = () => ({ id: sqlite.id(), version: sqlite.integer() });

  it("names the cause when two Drizzle tables with different columns share a name", async () => {
    const [notes, wider] = [
      sqlite.table("notes", columns()),
      sqlite.table("notes", { ...columns(), due: sqlite.text() }),
    ];
    const { store } = await startApp(sqlite, { wider }, serviceOf(notes));
    await expect(hostService(serviceOf(wider), store)).rejects.toThrow(
      /Two different Drizzle tables .* only one has due/,
    );
  });

  it("says once that an interceptor has no headers, and what to build a router on", async () => {
    const notes = sqlite.table("notes", columns());
    const service = serviceOf(notes).intercept({ downloadRequest: ({ requestHeaders }) => requestHeaders.get("a") });
    const { host, warnings } = await startApp(sqlite, { notes }, service);
    const t = initTRPC.create();
    const caller = t.createCallerFactory(t.router(host.router(t.procedure)))({});
    await Promise.all([caller.notes.load(), caller.notes.load()]);
    expect(warnings).toEqual([expect.stringContaining("{ http:")]);
    expect(() => host.router(t)).toThrow("such as t.procedure");
  });

  it("prunes by itself five minutes after it starts, and every hour from then on", async () => {
    const notes = sqlite.table("notes", columns());
    const { store, sql } = await createDatabase(sqlite, { notes });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onCleanup(vi.useRealTimers);
    onCleanup((await hostService(serviceOf(notes), store)).close);
    const body = JSON.stringify({ saved: { layouts: [], rows: [] } });
    const whole = async () => (await sql("select id from _ifmatch_receipts where whole_since is not null")).length;
    for (const minutes of [5, 60]) {
      await sql("insert into _ifmatch_receipts values ('desk', '', ?, 0, null, ?)", `${minutes}`, body);
      await vi.advanceTimersByTimeAsync(minutes * 60_000 - 1);
      expect(await whole()).toBe(1);
      await vi.advanceTimersByTimeAsync(1);
      // A driver that waits may take real time for it. The fake clock stands still meanwhile.
      await until(async () => (await whole()) !== 1, "the prune is over");
      expect(await whole()).toBe(0);
    }
  });
});
