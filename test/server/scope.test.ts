import { eq, inArray, sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { check, column, insert, placesOf, refusal, remove, rowsOf, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("scope and authorization on $name", (d) => {
  const { customers, orders, start } = shop(d);
  const scoped = { customers: { scope: async ({ ctx }) => eq(customers.team, ctx.user.team) } };
  const customer = (id) => ({ id, version: 1 });

  it("hides rows from loads, counts and named queries, whatever their filters say", async () => {
    const extend = (service) => service.query("customers", "any", z.void(), () => sql`id = 3 or id = 1`);
    const { trpc } = await start(scoped, { extend });
    const where = { OR: [{ team: 2 }, { id: 1 }] };
    expect(await trpc.customers.load.query({ where, count: true })).toMatchObject({ rows: [{ id: 1 }], total: 1 });
    expect(await trpc.customers.queries.any.query({ count: true })).toMatchObject({ rows: [{ id: 1 }], total: 1 });
  });

  it("answers for a row outside the scope exactly as for a deleted one", async () => {
    const app = await start(scoped);
    const changes = [
      update("customers", customer(3), { name: "x" }),
      remove("customers", customer(3)),
      check("customers", customer(3)),
      insert("orders", { customer: 3 }),
    ];
    const answers = () => Promise.all(changes.map((change) => refusal(app.trpc, change)));
    const hidden = await answers();
    await app.sql("update orders set customer = null; delete from customers where id = 3");
    expect(hidden).toEqual(await answers());
  });

  it("refuses a hidden row's key plainly, without a conflict", async () => {
    const error = await refusal((await start(scoped)).trpc, insert("customers", { id: 3, name: "x" }));
    expect(error.code).toBe("FORBIDDEN");
    expect(JSON.stringify(error)).not.toMatch(/Cat|conflicts/);
  });

  it("refuses a write that would leave the scope, also by way of a handler", async () => {
    const onInsert = ({ values }) => (values.name === "Sent away" ? { team: 2 } : undefined);
    const app = await start({ customers: { ...scoped.customers, onInsert } });
    const error = await refusal(
      app.trpc,
      update("customers", customer(1), { team: 2 }),
      insert("customers", { name: "Stays" }),
      insert("customers", { name: "x", team: 2 }),
      insert("customers", { name: "Sent away" }),
    );
    expect([error.code, placesOf(error)]).toEqual([
      "FORBIDDEN",
      [
        [0, null],
        [2, null],
        [3, null],
      ],
    ]);
    expect(await column(app, "select team from customers order by id")).toEqual([1, 1, 2]);
  });

  it("takes a scope that reads other tables and excluded fields", async () => {
    const scope = () =>
      inArray(
        orders.customer,
        sql`(select ${customers.id} from ${customers} where ${eq(customers.secret, "hunter2")})`,
      );
    const { trpc, row } = await start({ orders: { scope } });
    expect(await rowsOf(trpc, "orders")).toMatchObject([{ id: 1 }, { id: 2 }]);
    await save(trpc, update("orders", await row("orders", 1), { note: "mine" }));
    expect((await refusal(trpc, update("orders", await row("orders", 2), { customer: null }))).code).toBe("FORBIDDEN");
  });

  it("shows nothing when a scope gives something that is not SQL", async () => {
    const app = await start({ customers: { scope: () => false } });
    expect((await failureOf(rowsOf(app.trpc, "customers"))).data.code).toBe("INTERNAL_SERVER_ERROR");
    expect(app.errors[0].error.message).toContain("must give Drizzle SQL");
  });

  it("keeps a set read-only until allow opens it", async () => {
    const { trpc } = await start({ customers: { allow: undefined }, orders: { allow: ["insert"] } });
    const error = await refusal(
      trpc,
      insert("customers", { name: "x" }),
      update("customers", customer(1), { name: "y" }),
      remove("customers", customer(2)),
      insert("orders", {}),
    );
    expect([error.code, placesOf(error)]).toEqual([
      "FORBIDDEN",
      [
        [0, null],
        [1, null],
        [2, null],
      ],
    ]);
  });

  it("asks authorize about each read, write and action, and takes only true for yes", async () => {
    const asked = [];
    const authorize = async ({ ctx, ...question }) =>
      asked.push(question) && (question.op === "delete" ? "yes" : ctx.user.id === "ann");
    const extend = (service) => service.action("customers", "greet", z.void(), () => {});
    const { trpc } = await start({ customers: { authorize } }, { extend });
    const error = await refusal(
      trpc,
      insert("customers", { name: "x" }),
      update("customers", customer(1), { name: "y" }, { actions: [{ name: "greet" }] }),
      remove("customers", customer(2)),
    );
    expect(placesOf(error)).toEqual([[2, null]]);
    expect(asked).toEqual([
      { op: "read" },
      { op: "insert", key: {}, values: { name: "x" } },
      { op: "update", key: { id: 1 }, values: { name: "y" } },
      { op: "action", action: "greet", key: { id: 1 } },
      { op: "delete", key: { id: 2 }, values: {} },
    ]);
  });

  it("shows no stored row to a caller who may write and not read", async () => {
    const { trpc } = await start({ customers: { authorize: ({ op }) => op !== "read" } });
    expect((await save(trpc, insert("customers", { name: "Dan" }))).saved).toMatchObject([{ row: null }]);
    for (const change of [
      insert("customers", { id: 1, name: "x" }),
      update("customers", { id: 1, version: 0 }, { name: "x" }),
      check("customers", customer(1)),
    ])
      expect((await refusal(trpc, change)).code).toBe("FORBIDDEN");
  });
});
