import { describe, expect, it } from "vitest";
import { serve } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";
import { needsServer } from "../support/needs.js";
import { check, column, insert, placesOf, refusal, remove, rowsOf, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("submit on $name", (d) => {
  const { start } = shop(d);
  const customer = (id) => ({ id, version: 1 });

  it("saves across sets, and answers with the rows as stored", async () => {
    const { trpc, row } = await start();
    const { saved } = await save(
      trpc,
      insert("orders", { customer: 1 }),
      update("customers", customer(1), { name: "Anne" }),
      remove("customers", customer(2)),
    );
    expect(saved).toEqual([
      { set: "orders", key: { id: expect.any(Number) }, row: await row("orders", saved[0].key.id) },
      { set: "customers", key: { id: 1 }, row: { id: 1, team: 1, name: "Anne", version: 2 } },
      { set: "customers", key: { id: 2 }, row: null },
    ]);
  });

  it("reports every conflict, of all five kinds, and writes nothing", async () => {
    const { trpc, sql } = await start();
    await sql("update customers set team = 5");
    const before = await sql("select * from customers order by id");
    const { code, conflicts } = await refusal(
      trpc,
      insert("customers", { name: "Innocent" }),
      update("customers", customer(1), { name: "Mine" }),
      update("customers", customer(8), { name: "Gone" }),
      remove("customers", customer(2)),
      remove("customers", customer(9)),
      insert("customers", { id: 3, name: "Taken" }),
    );
    const [all, store] = [["ClientWins", "StoreWins", "Merge"], (id, name) => ({ id, name, team: 5, version: 2 })];
    expect(code).toBe("CONFLICT");
    expect(conflicts).toEqual(
      [
        [1, "update-update", store(1, "Ann"), ["version"], all],
        [8, "update-delete", null, [], all.slice(0, 2)],
        [2, "delete-update", store(2, "Bob"), ["version"], all.slice(0, 2)],
        [9, "delete-delete", null, [], all],
        [3, "insert-insert", store(3, "Cat"), ["name"], all],
      ].map(([id, kind, store, fields, options], at) => ({
        change: at + 1,
        set: "customers",
        key: { id },
        kind,
        store,
        fields,
        options,
      })),
    );
    expect(await sql("select * from customers order by id")).toEqual(before);
  });

  it("offers only the resolutions that the caller could save", async () => {
    const { trpc } = await start({ customers: { allow: ["update"] }, orders: { allow: ["insert"] } });
    const { conflicts } = await refusal(
      trpc,
      update("customers", customer(9), { name: "Gone" }),
      insert("orders", { id: 1 }),
    );
    expect(conflicts.map(({ options }) => options)).toEqual([["StoreWins"], ["StoreWins"]]);
  });

  it("says which tokens are missing", async () => {
    const { trpc } = await start();
    const error = await refusal(trpc, update("customers", { id: 1 }, { name: "x" }), remove("lines", { id: 1 }));
    expect(error.code).toBe("PRECONDITION_REQUIRED");
    expect(placesOf(error)).toEqual([
      [0, "version"],
      [1, "version"],
      [1, "$parentVersion"],
    ]);
  });

  it("reports a stale token rather than a constraint that an earlier change breaks", async () => {
    const { trpc } = await start();
    const stale = update("customers", { id: 2, version: 0 }, { team: 3 });
    expect((await refusal(trpc, insert("customers", { name: "Ann" }), stale)).conflicts).toMatchObject([{ change: 1 }]);
  });

  it("reports every broken constraint on its change and field, without SQL, and rolls back", async () => {
    const app = await start();
    const error = await refusal(
      app.trpc,
      insert("customers", { name: "Innocent" }),
      insert("customers", { name: "Ann" }),
      insert("orders", { customer: 99 }),
      insert("orders", { customer: 1 }),
      update("orders", await app.row("orders", 1), { total: -1 }),
      remove("customers", customer(3)),
      insert("customers", { name: "Innocent" }),
    );
    expect(error.code).toBe("UNPROCESSABLE_CONTENT");
    expect(error.issues.map(({ change, field, message }) => [change, field, message])).toEqual([
      [1, "name", "Another row already has this value."],
      [2, "customer", "Refers to a row that does not exist."],
      [4, "total", "Breaks one of the table's checks."],
      [5, null, "Other rows still refer to this row."],
      [6, "name", "Another row already has this value."],
    ]);
    expect(await column(app, "select name from customers order by id")).toEqual(["Ann", "Bob", "Cat"]);
  });

  it("reports every value that its column would refuse", async () => {
    const { trpc } = await start();
    const error = await refusal(
      trpc,
      insert("customers", {}),
      insert("customers", { name: null, team: "1" }),
      insert("orders", { note: "\ud800", tags: new Date() }),
    );
    expect(placesOf(error)).toEqual([
      [0, "name"],
      [1, "name"],
      [1, "team"],
      [2, "note"],
      [2, "tags"],
    ]);
  });

  it("reports a trigger's refusal on its change, without the trigger's words", async () => {
    const app = await start();
    await app.sql(
      d === sqlite
        ? "create trigger veto before update on customers when new.id = 1 begin select raise(rollback, 'hunter2'); end;"
        : `create function veto() returns trigger language plpgsql as $$ begin raise '%', old.secret; end $$;
           create trigger veto before update on customers for each row when (new.id = 1) execute function veto()`,
    );
    const error = await refusal(
      app.trpc,
      ...[2, 1, 3].map((id) => update("customers", customer(id), { team: 9 })),
      insert("customers", { name: "Dan" }),
    );
    expect(error.issues).toEqual([
      { change: 1, set: "customers", field: null, message: "A trigger in the database refused this change." },
    ]);
    expect(await column(app, "select team from customers order by id")).toEqual([1, 1, 2]);
  });

  it("takes -1 and 0 for keys like any other", async () => {
    const app = await start();
    await app.sql("insert into customers (id, name) values (-1, 'Minus'), (0, 'Zero')");
    const client = await app.client();
    await client.customers.load();
    const draft = client.customers.add({ name: "New" });
    for (const id of [-1, 0, draft.id]) client.orders.add({ customer: id, note: client.customers.get(id).name });
    client.customers.update(client.customers.get(0), { team: 7 });
    await client.submit();
    expect(
      await column(app, "select name from orders join customers c on c.id = customer and name = note order by 1"),
    ).toEqual(["Minus", "New", "Zero"]);
    expect(await column(app, "select id from customers where team = 7")).toEqual([0]);
  });

  it("accepts an empty changeset, and leaves a checked row's version alone", async () => {
    const { trpc } = await start();
    expect((await save(trpc)).saved).toEqual([]);
    await save(trpc, check("customers", customer(1)), update("customers", customer(2), {}));
    expect((await rowsOf(trpc, "customers")).map(({ version }) => version)).toEqual([1, 1, 1]);
  });

  it("stops write skew when each side ensures that the row it read is unchanged", async () => {
    const app = await start({ customers: { onConflict: () => "ClientWins" } });
    const clients = [await app.client(), await app.client()];
    for (const [at, client] of clients.entries()) {
      const { rows } = await client.customers.load({ where: { team: 1 } });
      client.customers.ensureUnchanged(rows[1 - at]);
      client.customers.update(rows[at], { team: 0 });
    }
    const outcomes = await Promise.allSettled(clients.map((client) => client.submit()));
    expect(outcomes.map(({ reason }) => reason?.code ?? "saved").sort()).toEqual(["CONFLICT", "saved"]);
    expect(await app.sql("select id from customers where team = 1")).toHaveLength(1);
  });

  it("answers a busy database with an error that invites a retry, and never with a conflict", async () => {
    needsServer(d);
    // test/drivers has this test for libSQL.
    leaveOutIf(runsOn("libsql", "libsql-server"), "Two SQLite libraries in one process do not see each other's locks.");
    const app = await start();
    const change = update("customers", customer(1), { name: "Anne" });
    const other = d === sqlite ? app.connect().client : await app.connect().client.connect();
    const run = (text) => (d === sqlite ? other.exec(text) : other.query(text));
    await (d === sqlite ? app.db.run("pragma busy_timeout = 1") : app.db.execute("set lock_timeout = 20"));
    // A host reads the lock timeout when it starts.
    const trpc = (await serve(app.service, app.store)).plain();
    await run("begin; update customers set team = 9");
    expect((await refusal(trpc, change)).code).toBe("SERVICE_UNAVAILABLE");
    await run("rollback");
    other.release?.();
    await save(trpc, change);
  });
});
