import { eq, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { drizzle as postgresJsDrizzle } from "drizzle-orm/postgres-js";
import { postgresStore } from "ifmatch/server/postgres";
import pg from "pg";
import postgresJs from "postgres";
import { beforeEach, describe, expect, it } from "vitest";
import { http } from "../guest/existing.js";
import { session } from "../guest/postgres-sessions.js";
import { column, insert, range, refusal, rowsOf, save, update } from "../server/changes.js";
import { shop } from "../server/shop.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { postgres } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { submitPacked } from "../sync/batches.js";

const { customers, start } = shop(postgres);
const rename = (id, name) => update("customers", { id, version: 1 }, { name });
const LOCK_ROW = "select from customers where id = 1 for update";
/** More requests than the pool's 8 connections. */
const CROWD = 12;

/** The shop on a pool whose own `lock_timeout` is given, and another session that has run `lock` and not committed. */
async function locked(lock, lockTimeout, rules = {}) {
  const shared = await start(rules);
  const url = new URL(shared.address);
  url.searchParams.set("options", `${url.searchParams.get("options")} -c lock_timeout=${lockTimeout}`);
  const { store, db, close } = connect(url.href);
  onCleanup(close);
  let calls = 0;
  const procedure = (t) =>
    t.procedure.use(({ next }) => {
      calls++;
      return next();
    });
  const app = await serve(shared.service, store, { procedure });
  const other = await session(shared);
  await other(`begin; ${lock}`);
  const trpc = app.plain();

  /** Once `count` requests have come, a load, a save and the application's own query still get through. */
  async function othersGoOn(count) {
    await expect.poll(() => calls).toBe(count);
    expect(await rowsOf(trpc, "orders")).toHaveLength(3);
    await save(trpc, update("orders", (await rowsOf(trpc, "orders"))[0], { note: "Meanwhile" }));
    await db.execute(sql`select 1`);
  }
  return { ...app, shared, store, trpc, other, othersGoOn };
}

/** How many statements wait for this session. */
const blockedBy = async (other) =>
  (await other("select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))")).rowCount;

const outcomes = async (promises) =>
  (await Promise.allSettled(promises)).map(({ reason }) => reason?.data.code ?? "done").sort();

describe("a lock that another transaction holds for long", () => {
  beforeEach(() => needsServer());

  it("leaves connections for others while one client retries, and its save is applied once", async () => {
    const { trpc, other, othersGoOn, shared } = await locked(LOCK_ROW, "1h");
    const changeset = { id: "again", changes: [rename(1, "Anne"), insert("orders", { note: "once" })] };
    const copies = Promise.all(range(CROWD).map(() => trpc.submit.mutate(changeset)));
    await othersGoOn(CROWD);
    await other("rollback");
    const [first, ...rest] = await copies;
    for (const copy of rest) expect(copy).toEqual(first);
    expect(await column(shared, "select note from orders where note = 'once'")).toHaveLength(1);
  });

  it("does so while many clients wait for the row, of whom one then wins", async () => {
    const { trpc, other, othersGoOn } = await locked(LOCK_ROW, "1h");
    const saves = outcomes(range(CROWD).map((at) => save(trpc, rename(1, `Name ${at}`))));
    await othersGoOn(CROWD);
    await other("rollback");
    expect(await saves).toEqual([...range(CROWD - 1).map(() => "CONFLICT"), "done"]);
  });

  it("does so while withdrawals wait for a save, whose answer they then give", async () => {
    const app = await locked(LOCK_ROW, "1h");
    const saving = app.trpc.submit.mutate({ id: "slow", changes: [rename(1, "Anne")] });
    await expect.poll(() => blockedBy(app.other)).toBe(1);
    const withdrawals = Promise.all(range(CROWD).map(() => submitPacked(app, { id: "slow", withdraw: true }, "shop")));
    await app.othersGoOn(CROWD + 1);
    await app.other("rollback");
    await saving;
    for (const reply of await withdrawals) expect(reply).toHaveProperty("answer");
  });

  it("does so while handlers wait for it", async () => {
    const onInsert = ({ tx }) => tx.select().from(customers).where(eq(customers.id, 1)).for("update");
    const { trpc, other, othersGoOn, shared } = await locked(LOCK_ROW, "1h", { customers: { onInsert } });
    const saves = Promise.all(
      range(CROWD).map((at) => save(trpc, insert("customers", { id: 10 + at, name: `${at}` }))),
    );
    await othersGoOn(CROWD);
    await other("rollback");
    await saves;
    expect(await column(shared, "select id from customers where id > 10")).toHaveLength(CROWD);
  });

  it.each([[{}], [{ count: true }]])("does so while loads with %j wait for a whole table", async (options) => {
    const { trpc, other, othersGoOn } = await locked("lock remarks", "1h");
    const loads = Promise.all(range(CROWD).map(() => rowsOf(trpc, "remarks", options)));
    await expect
      .poll(
        async () => (await other("select from pg_locks where not granted and relation = 'remarks'::regclass")).rowCount,
      )
      .toBeGreaterThan(0);
    await othersGoOn(CROWD);
    await other("rollback");
    for (const rows of await loads) expect(rows).toHaveLength(1);
  });

  it("lets a save through once its own row is free, while others still wait for theirs", async () => {
    const { trpc, other, othersGoOn, shared } = await locked(LOCK_ROW, "1h");
    const stuck = outcomes(range(CROWD).map((at) => save(trpc, rename(1, `Name ${at}`))));
    const brief = await session(shared);
    await brief("begin; select from customers where id = 2 for update");
    await othersGoOn(CROWD);
    const saving = save(trpc, rename(2, "Rob"));
    for (const count of [1, 0]) await expect.poll(() => blockedBy(brief), { interval: 1 }).toBe(count);
    await brief("rollback");
    await saving;
    await other("rollback");
    expect(await stuck).toContain("done");
  });

  it("waits longer with each try on a pool of one, so that it gets its turn at a row that others queue for", async () => {
    needsUsualDriver(postgres);
    const shared = await start();
    const client = new pg.Pool({ connectionString: shared.address, max: 1 });
    onCleanup(() => client.end());
    await client.query("set lock_timeout = '1h'");
    const trpc = (await serve(shared.service, postgresStore(drizzle({ client })))).plain();
    const other = await session(shared);
    await other(`begin; ${LOCK_ROW}`);
    const saving = save(trpc, rename(1, "Anne"));
    const longWaits = `select from pg_locks where waitstart < clock_timestamp() - interval '200 ms'
      and pg_backend_pid() = any(pg_blocking_pids(pid))`;
    await expect.poll(async () => (await other(longWaits)).rowCount).toBe(1);
    expect(await rowsOf(trpc, "orders")).toHaveLength(3);
    await other("rollback");
    await saving;
  });

  it("counts the waits of two hosts on one pool together", async () => {
    const app = await locked(LOCK_ROW, "1h");
    await app.other("rollback");
    const hosts = [];
    for (const _ of range(3)) hosts.push(await serve(app.shared.service, app.store));
    await app.other(`begin; ${LOCK_ROW}`);
    const saves = outcomes(
      [...hosts, app].flatMap(({ plain }, host) => range(3).map((at) => save(plain(), rename(1, `${host}.${at}`)))),
    );
    await app.othersGoOn(3);
    await app.other("rollback");
    expect(await saves).toContain("done");
  });

  it("ends each wait after the connection's lock_timeout, by every route, and spends no id", async () => {
    const app = await locked(LOCK_ROW, "200");
    const client = await app.client();
    await client.customers.load();
    client.customers.update(client.customers.list()[0], { name: "Kept" });
    const { etag } = await http(app, "GET", "/customers/1");
    const [saves, submitted, patched] = await Promise.all([
      outcomes(range(CROWD).map((at) => save(app.trpc, rename(1, `${at}`)))),
      failureOf(client.submit()),
      http(app, "PATCH", "/customers/1", { headers: { "if-match": etag }, body: '{"name":"Put"}' }),
    ]);
    expect(new Set(saves)).toEqual(new Set(["SERVICE_UNAVAILABLE"]));
    expect(submitted).toMatchObject({ retryable: true, message: expect.stringContaining("lock") });
    expect(patched.status).toBe(503);
    await app.other("rollback");
    await client.submit();
    expect(await column(app.shared, "select name from customers where id = 1")).toEqual(["Kept"]);
  });
});

describe("a connection with no lock_timeout", () => {
  /** What a save's transaction has, and what its connection has afterwards. */
  async function timeoutsOn(open) {
    const seen = [];
    const look = async (db) => {
      const result = await db.execute(sql`select current_setting('lock_timeout') as wait`);
      seen.push((result.rows ?? result)[0].wait);
    };
    const app = await start({ customers: { onUpdate: ({ tx }) => look(tx) } });
    const db = open ? await open(app) : app.db;
    await save((await serve(app.service, postgresStore(db))).plain(), rename(1, "Anne"));
    await look(db);
    return seen;
  }

  it("has one of five seconds, for the length of a transaction", async () => {
    needsServer();
    expect(await timeoutsOn()).toEqual(["5s", "0"]);
  });

  it("has it on a pool that takes no joined statements", async () => {
    needsUsualDriver(postgres);
    const open = ({ address }) => {
      const client = new pg.Pool({ connectionString: address, pipeline: true });
      onCleanup(() => client.end());
      return drizzle({ client });
    };
    expect(await timeoutsOn(open)).toEqual(["5s", "0"]);
  });

  it("has it on a postgres.js with no batch", async () => {
    needsUsualDriver(postgres);
    const open = async (app) => {
      const [search_path] = await column(app, "select current_schema()");
      const client = postgresJs(app.address.split("?")[0], { connection: { search_path } });
      onCleanup(() => client.end());
      return postgresJsDrizzle({ client: Object.assign(client, { batch: undefined }) });
    };
    expect(await timeoutsOn(open)).toEqual(["5s", "0"]);
  });

  it("still lets onTransaction choose the isolation level, and a timeout of its own", async () => {
    needsServer();
    const extend = (service) =>
      service.onTransaction(async ({ tx }) => {
        await tx.execute(sql`set transaction isolation level serializable`);
        await tx.execute(sql`set local lock_timeout = 1`);
      });
    const app = await start({}, { extend });
    await save(app.trpc, rename(2, "Rob"));
    await (await session(app))(`begin; ${LOCK_ROW}`);
    expect((await refusal(app.trpc, rename(1, "Anne"))).code).toBe("SERVICE_UNAVAILABLE");
  });
});
