import { drizzle as onNodePostgres } from "drizzle-orm/node-postgres";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import { postgresStore } from "ifmatch/server/postgres";
import pg from "pg";
import postgres from "postgres";
import { describe, expect, it } from "vitest";
import { openService, VERSION, versionedTable } from "../guest/existing.js";
import { ownedDatabase } from "../guest/postgres-sessions.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { postgres as d } from "../support/dialects.js";
import { proxyTo } from "./setting.js";

const service = openService({ notes: versionedTable(d, "notes", { body: d.text() }) }).sync();
const POOL_SIZE = 6;
const PATIENTLY = { timeout: 20_000 };

const POOLS = {
  "node-postgres"(url) {
    const client = new pg.Pool({ connectionString: url, max: POOL_SIZE }).on("error", () => {});
    return { db: onNodePostgres({ client }), query: (text) => client.query(text), end: () => client.end() };
  },
  "postgres.js"(url) {
    const client = postgres(url, { max: POOL_SIZE, cancel_timeout: 0.2, onnotice() {} });
    return {
      db: onPostgresJs({ client }),
      query: (text) => client.unsafe(text),
      end: () => client.end({ timeout: 0 }),
    };
  },
};

describe.each(Object.entries(POOLS))("a pool of %s", (_, openPool) => {
  async function start() {
    const { owner, admin } = await ownedDatabase();
    await owner.sql(`create table notes (id integer primary key, body text, ${VERSION});
      insert into notes (id, body) values (1, 'one')`);
    const proxy = await proxyTo(owner.address);
    const pool = openPool(proxy.url);
    onCleanup(pool.end);
    const served = await serve(service, postgresStore(pool.db), { host: { databaseTimeoutMs: 400 } });
    const client = await served.client();
    await client.sync();
    const fill = () => Promise.allSettled(Array.from({ length: POOL_SIZE }, () => pool.query("select pg_sleep(0.05)")));
    await fill();
    return { owner, admin, proxy, served, client, fill };
  }

  it("goes on with live updates when its connections go silent, and lets its host close", async () => {
    const { owner, proxy, served, client } = await start();
    client.startSync();
    await expect.poll(() => client.status.isLive).toBe(true);
    proxy.silence();
    await owner.sql("update notes set body = 'news'");
    await expect.poll(() => client.notes.get({ id: 1 }).body, PATIENTLY).toBe("news");

    proxy.silence();
    await proxy.nextSwallowed();
    await served.host.close();
  });

  it("does not pass for live while no connection answers", async () => {
    const { proxy, client } = await start();
    client.startSync();
    await expect.poll(() => client.status.isLive).toBe(true);
    proxy.silence({ newOnesToo: true });
    await expect.poll(() => client.status.isLive, PATIENTLY).toBe(false);
    proxy.recover();
    await expect.poll(() => client.status.isLive, PATIENTLY).toBe(true);
  });

  it("gives a save on a silent connection up, and applies its retry once", async () => {
    const { owner, proxy, client } = await start();
    proxy.silence();
    client.notes.update(client.notes.get({ id: 1 }), { body: "saved" });
    expect(await failureOf(client.submit())).toMatchObject({ code: "SERVICE_UNAVAILABLE" });
    await expect.poll(() => client.sync().then(() => client.pending), PATIENTLY).toEqual([]);
    expect(await owner.sql("select body, version from notes")).toEqual([{ body: "saved", version: 2 }]);
  });

  it("waits for a statement that is slow", async () => {
    const { owner, client } = await start();
    await owner.sql(`create function dawdle() returns trigger language plpgsql as 'begin perform pg_sleep(1.2); return new; end';
      create trigger dawdle before update on notes for each row execute function dawdle()`);
    client.notes.update(client.notes.get({ id: 1 }), { body: "saved" });
    await client.submit();
    expect(await owner.sql("select body from notes")).toEqual([{ body: "saved" }]);
  });

  it("saves again once the database is no longer read-only", async () => {
    const { owner, admin, proxy, client, fill } = await start();
    const setReadOnly = (value) => admin.sql(`alter role ${owner.role} set default_transaction_read_only = ${value}`);
    await setReadOnly("on");
    proxy.cut();
    await expect.poll(async () => (await fill()).every(({ status }) => status === "fulfilled")).toBe(true);
    await setReadOnly("off");

    client.notes.update(client.notes.get({ id: 1 }), { body: "saved" });
    expect(await failureOf(client.submit())).toMatchObject({ code: "SERVICE_UNAVAILABLE" });
    await client.sync();
    expect(await owner.sql("select body from notes")).toEqual([{ body: "saved" }]);
  });
});
