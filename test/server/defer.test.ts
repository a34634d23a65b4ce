import { eq, sql } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { column, insert, placesOf, refusal, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("defer on $name", (d) => {
  const { start, audit, orders } = shop(d);
  const entries = (app) => column(app, "select entry from audit order by id");
  const rename = (name, id = 1) => update("customers", { id, version: 1 }, { name });
  const noting = (entry) => (event) => event.defer(event.tx.insert(audit).values({ entry: entry(event) }));
  const hasOnlyBatches = runsOn("d1", "neon-http");

  it("adds each handler's and each action's statements to the save, in order", async () => {
    const customers = {
      onInsert: noting(() => "insert"),
      onUpdate: noting(({ values }) => values.name),
      onDelete: noting(() => "delete"),
    };
    const extend = (service) =>
      service.action(
        "orders",
        "ship",
        z.string(),
        noting(({ input }) => input),
      );
    const app = await start({ customers }, { extend });
    const client = await app.client();
    await Promise.all([client.customers.load(), client.orders.load()]);
    client.customers.add({ name: "Dan" });
    client.customers.update(client.customers.get(1), { name: "'); drop table audit; -- ?$1" });
    client.customers.remove(client.customers.get(2));
    client.orders.actions.ship(client.orders.get(1), "by sea");
    await client.submit();
    expect(await entries(app)).toEqual(["'); drop table audit; -- ?$1", "delete", "insert", "by sea"]);
  });

  it("takes sql, and runs it before the row is written", async () => {
    const onUpdate = ({ key, defer }) =>
      defer(sql`insert into audit (entry) select name from customers where id = ${key.id}`);
    const app = await start({ customers: { onUpdate } });
    await app.trpc.submit.mutate({ id: "one", changes: [rename("Anna")] });
    expect(await entries(app)).toEqual(["Ann"]);
  });

  it("runs nothing for a save that conflicts or is refused, and once for a retry", async () => {
    const app = await start({ customers: { onUpdate: noting(({ values }) => values.name) } });
    await failureOf(app.trpc.submit.mutate({ id: "taken", changes: [rename("Bob")] }));
    for (const _ of [1, 2]) await app.trpc.submit.mutate({ id: "one", changes: [rename("Anna")] });
    await failureOf(app.trpc.submit.mutate({ id: "stale", changes: [rename("Annie")] }));
    expect(await entries(app)).toEqual(["Anna"]);
  });

  it("fails the save if the statement fails, and names the change", async () => {
    const app = await start({ customers: { onUpdate: noting(({ key }) => (key.id === 2 ? null : "fine")) } });
    const refused = await refusal(app.trpc, rename("Anna"), rename("Bobby", 2));
    expect(refused.code).toBe("UNPROCESSABLE_CONTENT");
    // A batch does not say which of its statements has failed.
    if (!hasOnlyBatches) expect(placesOf(refused)).toEqual([[1, null]]);
    expect([await entries(app), await column(app, "select name from customers where id = 1")]).toEqual([[], ["Ann"]]);
  });

  it.each([
    ["a query", ({ tx, defer }) => defer(tx.update(orders).set({ note: "Renamed" }).where(eq(orders.id, 1)))],
    ["sql", ({ defer }) => defer(sql`update orders set note = 'Renamed' where id = 1`)],
  ])("leaves no outdated row in the cache when %s writes another set", async (_, onUpdate) => {
    const app = await start({ customers: { onUpdate } });
    const client = await app.client();
    await Promise.all([client.customers.load(), client.orders.load()]);
    client.customers.update(client.customers.get(1), { name: "Anna" });
    await client.submit();
    const [{ note, version }] = await app.sql("select note, version from orders where id = 1");
    expect(note).toBe("Renamed");
    // With only batches, the answer names the set, and the client drops its rows.
    expect(client.orders.get(1)).toEqual(hasOnlyBatches ? undefined : expect.objectContaining({ note, version }));
  });

  it("can use the key of a parent that the same save adds", async () => {
    const onInsert = ({ values, defer }) =>
      defer(sql`insert into audit (entry) select note from orders where id = ${values.order}`);
    const app = await start({ lines: { onInsert } });
    const client = await app.client();
    client.lines.add({ order: client.orders.add({ note: "New order" }).id, item: "salt" });
    await client.submit();
    expect(await entries(app)).toEqual(["New order"]);
  });

  it("comes before a statement that the handler then awaits", async ({ skip }) => {
    if (hasOnlyBatches) skip();
    const onUpdate = ({ tx, defer }) => {
      for (const entry of ["first", "second"]) defer(tx.insert(audit).values({ entry }));
      return d.run(tx.insert(audit).values({ entry: "third" }));
    };
    const app = await start({ customers: { onUpdate } });
    await app.trpc.submit.mutate({ id: "one", changes: [rename("Anna")] });
    // The second save fails as a plan, so its handler also runs on the careful path.
    await failureOf(app.trpc.submit.mutate({ id: "two", changes: [rename("Anna", 2)] }));
    expect(await entries(app)).toEqual(["first", "second", "third"]);
  });

  it("says what is wrong with a value that is no query, and with a call that comes too late", async () => {
    const kept = [];
    const customers = {
      onUpdate: ({ defer }) => defer("delete from audit"),
      onInsert: ({ defer }) => void kept.push(defer),
    };
    const app = await start({ customers });
    await failureOf(save(app.trpc, rename("Anna")));
    expect(app.errors[0].error.message).toMatch(/defer takes a Drizzle query that has not been run/);
    await save(app.trpc, insert("customers", { name: "Dan" }));
    expect(() => kept[0](sql`delete from audit`)).toThrow(/handler that has returned/);
  });
});
