import { TRPCError } from "@trpc/server";
import { eq, sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { deferred } from "../support/network.js";
import { column, insert, placesOf, refusal, remove, rowsOf, save, update } from "./changes.js";
import { shop } from "./shop.js";

const customer = (id) => ({ id, version: 1 });

describe.each(dialects)("rules on $name", (d) => {
  const { audit, customers, start } = shop(d);
  const record = (tx, entry, defer) => d.run(tx.insert(audit).values({ entry }), defer);
  const entries = (app) => column(app, "select entry from audit order by id");

  it("runs in the documented order", async () => {
    const order = [];
    const note = (name, answer) => () => order.push(name) && answer;
    const extend = (service) =>
      service.intercept({ uploadRequest: note("uploadRequest"), uploadResponse: note("uploadResponse") });
    const rules = {
      authorize: note("authorize", true),
      validate: note("validate"),
      onInsert: note("onInsert"),
      afterCommit: note("afterCommit"),
    };
    await save((await start({ customers: rules }, { extend })).trpc, insert("customers", { name: "Dan" }));
    expect([...new Set(order)]).toEqual([
      "uploadRequest",
      "authorize",
      "validate",
      "onInsert",
      "afterCommit",
      "uploadResponse",
    ]);
  });

  it("validates the whole row as it would be stored, and reports every issue", async () => {
    const validate = async ({ row, op }) =>
      row.total > 0 && !row.note ? { note: `${op} by team ${row.team}` } : row.note === "bad" ? "Bad." : undefined;
    const { trpc, row } = await start({ orders: { validate } });
    const { issues } = await refusal(
      trpc,
      insert("orders", { total: 1 }),
      update("orders", await row("orders", 3), { total: 1 }),
      insert("orders", { note: "bad" }),
      insert("orders", { note: 5 }),
    );
    expect(issues.map(({ field, message }) => [field, message])).toEqual([
      ["note", "insert by team 1"],
      ["note", "update by team 2"],
      [null, "Bad."],
      ["note", "Must be text."],
    ]);
  });

  it("validates again when the row changes between the rule and the transaction", async () => {
    const validate = async ({ row }) => {
      if (row.team === 1) await app.sql("update orders set team = 2, version = 50 where id = 1");
      return row.team === 2 ? "Team 2 takes no notes." : undefined;
    };
    const app = await start({
      orders: { validate, onConflict: ({ store }) => ({ resolution: "Merge", merged: { ...store, note: "x" } }) },
    });
    expect((await refusal(app.trpc, update("orders", await app.row("orders", 1), { note: "x" }))).message).toContain(
      "takes no notes",
    );
  });

  it("lets handlers set any field, by assignment, by returning it or in SQL", async () => {
    const app = await start({
      customers: {
        onInsert: ({ ctx, values }) => void Object.assign(values, { secret: `by ${ctx.user.id}` }),
        onUpdate: ({ store }) => ({ secret: `was ${store.secret}`, team: sql`${customers.team} + ${10}` }),
      },
    });
    const { saved } = await save(
      app.trpc,
      update("customers", customer(1), { name: "Anne" }),
      insert("customers", { name: "Dan" }),
    );
    expect(saved[0].row).toEqual({ id: 1, team: 11, name: "Anne", version: 2 });
    expect(await column(app, "select secret from customers where secret is not null order by id")).toEqual([
      "was hunter2",
      "by ann",
    ]);
  });

  it("lets a handler alter a JSON value in place, once, however often the transaction is tried", async () => {
    const onUpdate = ({ values }) => void values.tags?.list.push("seen");
    const app = await start({ orders: { onUpdate } });
    const client = await app.client();
    await client.orders.load();
    client.orders.update(client.orders.get(1), { tags: { list: [] } });
    await client.submit();
    // A swap of unique values makes PostgreSQL run the transaction again.
    const swap = [update("customers", customer(1), { name: "Bob" }), update("customers", customer(2), { name: "Ann" })];
    await save(app.trpc, update("orders", await app.row("orders", 2), { tags: { list: [] } }), ...swap);
    expect(await rowsOf(app.trpc, "orders", { take: 2 })).toMatchObject(Array(2).fill({ tags: { list: ["seen"] } }));
  });

  it("gives handlers Drizzle's relational queries and nested transactions", async () => {
    const undone = (tx) =>
      !d.awaits
        ? expect(() => tx.transaction((inner) => record(inner, "undone") ?? inner.rollback())).toThrow("Rollback")
        : expect(tx.transaction((inner) => record(inner, "undone").then(() => inner.rollback()))).rejects.toThrow(
            "Rollback",
          );
    const onUpdate = ({ tx }) => {
      const first = tx.query.customers.findFirst({ where: eq(customers.id, 3) });
      return !d.awaits ? { note: first.sync().name } : first.then(({ name }) => ({ note: name }));
    };
    const app = await start(
      { orders: { onUpdate }, customers: { onDelete: ({ tx }) => undone(tx) } },
      { drizzle: { schema: { customers } } },
    );
    const { saved } = await save(
      app.trpc,
      update("orders", await app.row("orders", 1), { total: 1 }),
      remove("customers", customer(2)),
    );
    expect([saved[0].row.note, await entries(app)]).toEqual(["Cat", []]);
  });

  it("lets handlers write other rows, and rolls those back with the rest", async () => {
    const app = await start({
      customers: {
        onUpdate: ({ tx, defer, key, values, store }) =>
          record(tx, `${key.id}: ${store.name} to ${values.name}`, defer),
        onDelete: ({ tx, defer, store }) => record(tx, `${store.name} left`, defer),
        onInsert: () => {
          throw new TRPCError({ code: "FORBIDDEN", message: "We are full." });
        },
      },
    });
    const changes = [update("customers", customer(1), { name: "Anne" }), remove("customers", customer(2))];
    expect(await refusal(app.trpc, ...changes, insert("customers", { name: "Dan" }))).toMatchObject({
      code: "FORBIDDEN",
      message: "We are full.",
    });
    expect(await entries(app)).toEqual([]);
    await save(app.trpc, ...changes);
    expect(await entries(app)).toEqual(["1: Ann to Anne", "Bob left"]);
  });

  it("raises no conflict when a handler writes another row of the changeset, and answers with that write", async () => {
    const onInsert = ({ tx, defer }) => d.run(tx.update(customers).set({ team: 8 }).where(eq(customers.id, 1)), defer);
    const { trpc, row } = await start({ orders: { onInsert } });
    const { saved } = await save(trpc, insert("orders", {}), update("customers", customer(1), { name: "Anne" }));
    expect(saved[1].row).toEqual({ ...(await row("customers", 1)), team: 8, name: "Anne" });
  });

  it("has a tx that is dead once the handler returns, while the transaction goes on", async () => {
    const late = deferred();
    let stray = () => {};
    const onInsert = ({ tx }) => {
      stray = () => (async () => record(tx, "stray"))().then(() => late.resolve("It ran."), late.resolve);
    };
    const logQuery = (text) => text.startsWith("insert into _ifmatch_receipts") && stray();
    const app = await start({ customers: { onInsert } }, { drizzle: { logger: { logQuery } } });
    await app.trpc.submit.mutate({ id: "one", changes: [{ set: "customers", op: "insert", values: { name: "New" } }] });
    const error = await late.promise;
    expect((error.cause ?? error).message).toMatch(/has ended/);
    expect(await app.sql("select * from audit")).toEqual([]);
  });

  it("has a tx that is dead after the transaction", async () => {
    let kept = null;
    const app = await start({
      customers: {
        onInsert: ({ tx }) => {
          kept = tx;
        },
      },
    });
    await save(app.trpc, insert("customers", { name: "Dan" }));
    const error = await failureOf((async () => record(kept, "late"))());
    expect((error.cause ?? error).message).toContain("transaction that has ended");
    expect(await entries(app)).toEqual([]);
  });

  it("reports a failure after the commit to the host, and tells the client that it saved", async () => {
    const seen = [];
    const afterCommit = async ({ op, key, row, before }) => {
      seen.push([op, key.id, before?.name, row?.name, await column(app, "select name from customers where id = 1")]);
      throw new Error("The mail server is down.");
    };
    const app = await start({ customers: { afterCommit } });
    await refusal(app.trpc, update("customers", customer(1), { name: "Bob" }));
    await save(app.trpc, update("customers", customer(1), { name: "Anne" }), remove("customers", customer(2)));
    expect(seen).toEqual([
      ["update", 1, "Ann", "Anne", ["Anne"]],
      ["delete", 2, "Bob", undefined, ["Anne"]],
    ]);
    expect(app.errors).toMatchObject([{ committed: true }, { committed: true }]);
  });

  it("shows no SQL, and no excluded name or value, in any error", async () => {
    const onInsert = ({ tx, defer, values }) => {
      if (values.name === "returned") return { secret: "hunter2" };
      if (values.name === "thrown") throw new Error("hunter2");
      if (values.name === "own") return d.run(tx.insert(customers).values({ name: "x", secret: "hunter2" }), defer);
      return d.run(tx.update(customers).set({ secret: sql`nonsense('hunter2')` }), defer);
    };
    const extend = (service) =>
      service
        .query("customers", "broken", z.void(), () => sql`nonsense(secret, ${"hunter2"})`)
        .invoke("leak", { output: z.object({ secret: z.literal("hunter2") }) }, () => ({}));
    const app = await start({ customers: { onInsert } }, { extend });
    const errors = [];
    for (const name of ["returned", "own", "thrown", "sql"])
      errors.push(await failureOf(save(app.trpc, insert("customers", { name }))));
    errors.push(
      await failureOf(app.trpc.customers.queries.broken.query()),
      await failureOf(app.trpc.invoke.leak.mutate()),
    );
    expect(errors.map(({ data }) => data.httpStatus)).toEqual([422, 422, 500, 500, 500, 500]);
    expect(placesOf(errors[0].data)).toEqual([[0, null]]);
    expect(JSON.stringify(errors.map(({ shape }) => shape))).not.toMatch(/hunter2|secret|nonsense|insert into|stack/i);
    expect(app.errors).toHaveLength(4);
  });
});

describe.runIf(!sqlite.awaits)("a handler on a driver that never waits", () => {
  const { audit, start } = shop(sqlite);

  it("may not return a promise, and writes nothing after its await", async () => {
    const finished = deferred();
    const later = async (tx) => {
      await null;
      tx.insert(audit).values({ entry: "late" }).run();
    };
    const app = await start({ customers: { onInsert: ({ tx }) => later(tx).finally(finished.resolve) } });
    await refusal(app.trpc, insert("customers", { name: "Dan" }));
    await finished.promise;
    expect(app.errors[0].error.message).toContain("Make it synchronous");
    expect(await app.sql("select entry from audit union select name from customers where id > 3")).toEqual([]);
  });

  it("saves nothing if it swallows an error that has ended the transaction", async () => {
    const onInsert = ({ tx }) =>
      expect(() => tx.run(sql`insert or rollback into audit (entry) values (null)`)).toThrow();
    const app = await start({ customers: { onInsert } });
    await refusal(app.trpc, update("customers", customer(1), { name: "Anne" }), insert("customers", { name: "Dan" }));
    expect((await rowsOf(app.trpc, "customers")).map(({ name }) => name)).toEqual(["Ann", "Bob", "Cat"]);
  });

  it("holds the write lock from the start, so that no other connection can slip in after its reads", async () => {
    const onUpdate = () => expect(() => other.exec("update customers set team = 9")).toThrow("database is locked");
    const app = await start({ customers: { onUpdate } });
    const other = app.connect().client;
    other.exec("pragma busy_timeout = 0");
    await save(app.trpc, update("customers", customer(1), { name: "Anne" }));
  });
});
