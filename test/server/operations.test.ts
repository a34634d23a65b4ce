import { sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { column, conflictsOf, insert, placesOf, refusal, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("actions and invoke operations on $name", (d) => {
  const { audit, orders: table, start: open } = shop(d);
  const extend = (service) =>
    service
      .action("orders", "add", z.number(), ({ row, input }) => ({ total: row.total + input }))
      .action("orders", "times", z.number(), ({ row, input }) => {
        row.total *= input;
      })
      .action("orders", "bump", z.void(), ({ row }) => void Object.assign(row, { total: sql`${table.total} + 1` }))
      .action("orders", "tag", z.string(), ({ row, input }) => void row.tags.list.push(input))
      .action("orders", "log", z.void(), ({ row, tx, defer }) =>
        d.run(tx.insert(audit).values({ entry: `${row.total}` }), defer),
      )
      .action("orders", "assign", z.object({ to: z.number() }), ({ input }) => ({ customer: input.to }))
      .action("orders", "renumber", z.void(), () => ({ id: 99 }))
      .invoke(
        "quote",
        {
          input: z.object({ items: z.number() }),
          output: z.object({ by: z.string(), at: z.date(), price: z.bigint() }),
        },
        async ({ ctx, input }) => ({ by: ctx.user.id, at: new Date(5), price: BigInt(input.items * 3), cost: 1 }),
      )
      .invoke("ping", {}, () => "not declared");
  const start = (rules) => open(rules, { extend });
  const act = (row, ...calls) =>
    update("orders", row, undefined, { actions: calls.map(([name, input]) => ({ name, input })) });
  async function startWithClient(rules) {
    const app = await start(rules);
    const client = await app.client();
    await client.orders.load();
    return { app, client, orders: client.orders };
  }

  it("runs a row's actions in order, and needs no allow for them", async () => {
    const { client, orders } = await startWithClient({ orders: { allow: [] } });
    for (const [name, input] of [
      ["add", 2],
      ["times", 3],
      ["add", 1],
      ["times", 5],
      ["add", 2],
    ])
      orders.actions[name](orders.get(1), input);
    await client.submit();
    expect(orders.get(1).total).toBe(37);
  });

  it("runs them after the row's values, on a new row too, and lets them write other rows", async () => {
    const app = await start();
    const actions = [{ name: "times", input: 2 }, { name: "log" }];
    await save(
      app.trpc,
      update("orders", await app.row("orders", 1), { total: 5 }, { actions }),
      insert("orders", { total: 7 }, { actions }),
    );
    expect(await column(app, "select entry from audit order by id")).toEqual(["10", "14"]);
  });

  it("saves a change that an action makes inside a JSON value, or in SQL", async () => {
    const { trpc, row } = await start();
    await save(trpc, update("orders", await row("orders", 1), { tags: { list: [] } }));
    await save(trpc, act(await row("orders", 1), ["tag", "a"], ["tag", "b"], ["bump"]));
    expect(await row("orders", 1)).toMatchObject({ tags: { list: ["a", "b"] }, total: 1 });
  });

  it("guards them with the row's tokens", async () => {
    const { app, client, orders } = await startWithClient();
    await app.sql("update orders set total = 10");
    orders.actions.add(orders.get(1), 1);
    expect(await conflictsOf(client)).toEqual(["update-update"]);
    expect((await refusal(app.trpc, act({ id: 1 }, ["add", 1]))).code).toBe("PRECONDITION_REQUIRED");
  });

  it("drops them with a row that is rejected or removed", async () => {
    const { app, client, orders } = await startWithClient();
    for (const id of [1, 2]) orders.actions.log(orders.get(id));
    orders.rejectChanges(orders.get(1));
    orders.remove(orders.get(2));
    await client.submit();
    expect(await app.sql("select * from audit")).toEqual([]);
  });

  it("gives an action the real key of a row that the changeset adds", async () => {
    const { client, orders } = await startWithClient();
    const draft = client.customers.add({ name: "Dan" });
    orders.actions.assign(orders.get(1), { to: draft.id });
    await client.submit();
    expect(orders.related(orders.get(1), "buyer").name).toBe("Dan");
  });

  it("rolls everything back when an action's input, result or permission is refused", async () => {
    const app = await start({ orders: { authorize: ({ action }) => action !== "times" } });
    const [first, second] = [await app.row("orders", 1), await app.row("orders", 2)];
    const attempt = (call) => refusal(app.trpc, act(first, ["add", 1], ["log"]), act(second, call));
    expect((await attempt(["add", "1"])).message).toContain("The input of add");
    expect(placesOf(await attempt(["add", -1]))).toEqual([[1, "total"]]);
    expect((await attempt(["times", 2])).code).toBe("FORBIDDEN");
    await attempt(["renumber"]);
    expect(app.errors[0].error.message).toContain('sets "id", which cannot be changed');
    expect([await app.row("orders", 1), await app.sql("select * from audit")]).toEqual([first, []]);
  });

  it("invokes an operation at once, and sends back only what its output declares", async () => {
    const app = await start();
    const client = await app.client({ user: { id: "ann" } });
    const expected = { by: "ann", at: new Date(5), price: 6n };
    expect(await client.invoke.quote({ items: 2 })).toEqual(expected);
    expect(await app.trpc.invoke.quote.mutate({ items: 2 })).toEqual(expected);
    expect(await client.invoke.ping()).toBeUndefined();
    expect(await failureOf(client.invoke.quote({}))).toMatchObject({
      code: "UNPROCESSABLE_CONTENT",
      issues: [{ field: "items" }],
    });
  });
});
