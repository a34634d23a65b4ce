import { describe, expect, it } from "vitest";
import { http } from "../guest/existing.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { deferred } from "../support/network.js";
import { column, insert, save, statementLog, update } from "./changes.js";
import { shop } from "./shop.js";

/** One save with such a note fills the allowance, and one more may wait. */
const [LARGE, ALLOWANCE] = ["x".repeat(200_000), 1_000_000];

/** Each gives a function that sends one new order. */
const ROUTES = {
  "plain tRPC": (app, total, note) => () =>
    app.trpc.submit.mutate({ id: `${total}`, changes: [insert("orders", { total, note })] }).catch((error) => {
      throw error.data;
    }),
  HTTP: (app, total, note) => async () => {
    const { status, body } = await http(app, "POST", "/orders", { body: JSON.stringify({ total, note }) });
    if (status !== 201) throw body;
  },
  async "the generated client"(app, total, note) {
    const client = await app.client();
    client.orders.add({ total, note });
    return () => client.submit();
  },
};

describe.each(dialects)("large saves that come at once, on $name", (d) => {
  /** The order with a total of 1 stops in `authorize` until `release`. `admitted` has the totals that came that far. */
  async function start() {
    const [admitted, released] = [[], deferred()];
    const authorize = async ({ op, values }) => {
      if (op === "insert") admitted.push(values.total);
      if (values?.total === 1) await released.promise;
      return values?.total !== 13;
    };
    const app = await shop(d).start({ orders: { authorize } }, { host: { maxSaveMemory: ALLOWANCE } });
    onCleanup(released.resolve);
    return { ...app, admitted, release: released.resolve };
  }

  it.each(Object.keys(ROUTES))("take turns or are told to retry, by %s, while a small one goes on", async (route) => {
    const app = await start();
    const [first, ...others] = await Promise.all([1, 2, 3].map((total) => ROUTES[route](app, total, LARGE)));
    const running = first();
    await expect.poll(() => app.admitted).toEqual([1]);
    const outcomes = others.map((send) => send().catch((error) => ({ error, send })));
    const { error, send } = await Promise.race(outcomes);
    expect(error?.code).toBe("SERVICE_UNAVAILABLE");
    await save(app.trpc, insert("orders", { total: 4 }));
    expect(app.admitted).toEqual([1, 4]);

    app.release();
    await Promise.all([running, ...outcomes]);
    await send();
    expect(await column(app, "select total from orders where total > 0 order by total")).toEqual([1, 2, 3, 4]);
  });

  it("run alone if they are larger than the whole allowance, and give it back when they are refused", async () => {
    const app = await start();
    const note = LARGE.repeat(6);
    expect((await failureOf(save(app.trpc, insert("orders", { total: 13, note })))).data.code).toBe("FORBIDDEN");
    await save(app.trpc, insert("orders", { total: 2, note }));
  });

  it.runIf(d.name === "postgres")("take turns too if they are small, and read more than a page's bytes", async () => {
    needsServer();
    const [handled, released, { statements, logger }] = [[], deferred(), statementLog()];
    const onUpdate = async ({ key }) => {
      handled.push(key.id);
      if (key.id === 1) await released.promise;
    };
    const host = { maxSaveMemory: 400_000, limits: { maxReplyBytes: 100_000 } };
    const app = await shop(d).start({ orders: { onUpdate } }, { host, drizzle: { logger } });
    onCleanup(released.resolve);
    await app.sql("update orders set note = repeat('x', 40000) where id < 3");
    const rows = await Promise.all([1, 2, 3].map((id) => app.row("orders", id)));
    const [first, second, narrow] = rows.map((row) => () => save(app.trpc, update("orders", row, { total: 5 })));
    const running = first();
    await expect.poll(() => handled).toEqual([1]);
    statements.length = 0;
    const waiting = second();
    await expect.poll(() => statements.join()).toContain('"$sum"');
    await narrow();
    expect(handled).toEqual([1, 3]);

    released.resolve();
    for (const { saved } of await Promise.all([running, waiting])) expect(saved[0].row.note).toHaveLength(40_000);
  });

  it("need an allowance that is a number of bytes", async () => {
    const { service, store } = await start();
    for (const maxSaveMemory of [0, 0.5, "64MB"])
      await expect(serve(service, store, { host: { maxSaveMemory } })).rejects.toThrow("maxSaveMemory must be");
  });
});
