import { eq, sql } from "drizzle-orm";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { edit, helpdesk } from "../client/desk.js";
import { check, column, insert, range, refusal, remove, rowsOf, save, update } from "../server/changes.js";
import { shop } from "../server/shop.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { postgres } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";

const { customers, orders, lines, remarks, audit, start } = shop(postgres);
const customer = (id) => ({ id, version: 1 });

/** Another writer's transaction, left open after `statement`. `blocks` resolves once that many wait behind it. */
async function openTransaction(app, statement) {
  const client = await app.connect().client.connect();
  onCleanup(() => client.release(true));
  await client.query(`begin; ${statement}`);
  const behind = `with recursive behind(pid) as (select ?::int union select l.pid from pg_locks l, behind b
    where not granted and b.pid = any(pg_blocking_pids(l.pid))) select count(*)::int - 1 as count from behind`;
  const blocks = (count) =>
    vi.waitFor(async () => expect(await app.sql(behind, client.processID)).toEqual([{ count }]), {
      timeout: 60_000,
      interval: 10,
    });
  return { pid: client.processID, run: (text) => client.query(text), blocks };
}

const outcomes = async (promises) =>
  (await Promise.allSettled(promises)).map(({ reason }) => reason?.data.code ?? "saved").sort();

describe("concurrent writers on PostgreSQL", () => {
  beforeEach(() => needsServer());

  it("holds a row that was deleted and put back while it waited for that row", async () => {
    const app = await helpdesk(postgres).start();
    await app.sql("insert into comments (id, ticket_id, body) values (2, 1, 'Two')");
    const { desk } = await app.loaded();
    for (const id of [1, 2]) edit(desk.comments, id, { body: "Mine" });
    edit(desk.tickets, 2, { note: "Locked after the comments" });
    const database = { ...app, connect: app.reopen };
    const stalling = await openTransaction(database, "select from tickets where id = 2 for no key update");
    const replacing = await openTransaction(
      database,
      "delete from comments where id = 1; insert into comments values (1, 1, 'Jammed')",
    );
    const saving = desk.submit();
    await replacing.blocks(1);
    await replacing.run("commit");
    await stalling.blocks(1);
    await expect(app.sql("select from comments where id = 1 for update nowait")).rejects.toThrow(
      "could not obtain lock",
    );
    await stalling.run("commit");
    await saving;
  });

  it("locks rows and sets in one order, whatever order the changes come in", async () => {
    const app = await start();
    const changes = [
      update("orders", await app.row("orders", 1), { note: "x" }),
      ...range(3).map((id) => update("customers", customer(id), { team: 9 })),
    ];
    const other = await openTransaction(app, "select from customers where id = 1 for update");
    const saves = outcomes([save(app.trpc, ...changes), save(app.trpc, ...changes.toReversed())]);
    await other.blocks(2);
    // Both wait at the first row and hold no other, so they cannot come to wait for each other.
    await other.run("select from customers for update nowait; select from orders for update nowait; rollback");
    expect(await saves).toEqual(["CONFLICT", "saved"]);
  });

  it.each([
    [
      "an update",
      "update customers set team = 5 where id = 2",
      () => remove("customers", customer(2)),
      "delete-update",
    ],
    [
      "a delete",
      "delete from customers where id = 2",
      () => update("customers", customer(2), { team: 3 }),
      "update-delete",
    ],
    [
      "an insert",
      "insert into customers (id, name) values (9, 'Dan')",
      () => insert("customers", { id: 9, name: "Eve" }),
      "insert-insert",
    ],
    [
      "a checked row",
      "update customers set team = 5 where id = 2",
      () => check("customers", customer(2)),
      "update-update",
    ],
    [
      "a sibling",
      "update lines set item = 'x' where id = 2",
      async (row) => update("lines", await row("lines", 1), { item: "y" }),
      "update-update",
    ],
    [
      "a checked child",
      "update remarks set body = 'x'",
      async (row) => check("remarks", await row("remarks", 1)),
      "update-update",
    ],
  ])("conflicts with %s that commits while it waits", async (_, statement, make, kind) => {
    const app = await start();
    const change = await make(app.row);
    const other = await openTransaction(app, statement);
    const error = refusal(app.trpc, change);
    await other.blocks(1);
    await other.run("commit");
    expect((await error).conflicts).toMatchObject([{ kind }]);
  });

  it("does not show a row that leaves the scope while it waits", async () => {
    const app = await start({ customers: { scope: () => eq(customers.team, 1) } });
    const other = await openTransaction(app, "update customers set team = 2 where id = 1");
    const error = refusal(app.trpc, update("customers", customer(1), { name: "Anne" }));
    await other.blocks(1);
    await other.run("commit");
    expect((await error).conflicts).toMatchObject([{ kind: "update-delete", store: null }]);
  });

  it("gives a new version to a row whose insert waited for the delete of its key", async () => {
    const app = await start();
    const other = await openTransaction(app, "delete from customers where id = 2");
    const inserted = app.sql("insert into customers (id, name) values (2, 'Rob')");
    await other.blocks(1);
    await other.run("commit");
    await inserted;
    expect((await refusal(app.trpc, remove("customers", customer(2)))).code).toBe("CONFLICT");
  });

  it("tries again after a deadlock with other code, and applies the changeset once", async () => {
    let runs = 0;
    let deadlocked = null;
    const onUpdate = async ({ tx }) => {
      await tx.insert(audit).values({ id: ++runs, entry: `run ${runs}` });
      if (runs === 1) {
        deadlocked = other.run("insert into audit values (1, 'other'); rollback");
        await vi.waitFor(
          async () =>
            expect(await app.sql("select from pg_locks where not granted and pid = ?", other.pid)).toHaveLength(1),
          { timeout: 60_000 },
        );
      }
      await tx.execute(sql`set local deadlock_timeout = 10`);
      await tx.update(customers).set({ team: 7 }).where(eq(customers.id, 1));
    };
    const app = await start({ customers: { onUpdate } });
    const other = await openTransaction(
      app,
      "set local deadlock_timeout = '1h'; update customers set team = 5 where id = 1",
    );
    await save(app.trpc, update("customers", customer(3), { name: "Kit" }));
    await deadlocked;
    expect(await column(app, "select entry from audit")).toEqual(["run 2"]);
  });

  it("gives up on endless serialization failures with an error that invites a retry", async () => {
    const onInsert = vi.fn(({ tx }) => tx.execute(sql`do $$ begin raise serialization_failure; end $$`));
    const app = await start({ customers: { onInsert } });
    expect((await refusal(app.trpc, insert("customers", { name: "Dan" }))).code).toBe("SERVICE_UNAVAILABLE");
    expect(onInsert).toHaveBeenCalledTimes(5);
  });

  it("applies once a changeset that two servers get at the same moment", async () => {
    const app = await start();
    const second = await serve(app.service, app.connect().store);
    const other = await openTransaction(app, "select from customers for update");
    const changeset = {
      id: "same",
      changes: [update("customers", customer(1), { team: 9 }), insert("orders", { note: "once" })],
    };
    const answers = Promise.all([app, second].map((server) => server.plain().submit.mutate(changeset)));
    await other.blocks(2);
    await other.run("rollback");
    const [first, copy] = await answers;
    expect(copy).toEqual(first);
    expect(await app.sql("select id from orders where note = 'once'")).toHaveLength(1);
  });

  it("lets several servers start at once on a new database", async () => {
    const { service } = await start({}, { extend: (each) => each.sync() });
    const database = await createDatabase(postgres, { customers, orders, lines, remarks });
    const servers = await Promise.all(range(5).map(() => serve(service, database.connect().store)));
    for (const [at, { plain }] of servers.entries()) await save(plain(), insert("customers", { name: `${at}` }));
    expect(servers.flatMap(({ warnings }) => warnings)).toEqual([]);
    expect(await rowsOf(servers[0].plain(), "customers")).toHaveLength(5);
  });
});
