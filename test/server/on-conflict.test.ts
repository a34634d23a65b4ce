import { eq } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { dialects } from "../support/dialects.js";
import { check, column, insert, placesOf, refusal, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("the server's onConflict on $name", (d) => {
  const { customers, orders, start } = shop(d);
  const stale = (id, values, rest) => update("customers", { id, version: 0 }, values, rest);
  const names = (app) => column(app, "select name from customers order by id");
  const KINDS = ["update-update", "update-delete", "delete-update", "delete-delete", "insert-insert"];
  const merge = { resolution: "Merge", merged: { note: "merged" } };

  // Orders 11 to 15 meet the five kinds in turn. The client writes "mine" in `note`, and the store 9 in `total`.
  it.each([
    ["ClientWins", "ClientWins", [["mine", 1], ["mine", 1], undefined, undefined, ["mine", 9]]],
    ["StoreWins", "StoreWins", [["old", 9], undefined, ["old", 9], undefined, ["theirs", 9]]],
    ["StoreWins", { resolution: "ServerWins" }, [["old", 9], undefined, ["old", 9], undefined, ["theirs", 9]]],
    [
      "Merge",
      merge,
      [
        ["merged", 9],
        ["merged", 1],
        ["merged", 9],
        ["merged", 0],
        ["merged", 9],
      ],
    ],
  ])(
    "settles all five kinds with %s (%#), and the client ends with the winning rows",
    async (resolution, answer, expected) => {
      const app = await start({ orders: { onConflict: async () => answer } });
      await app.sql(
        "insert into orders (id, note, total) values (11, 'old', 1), (12, 'old', 1), (13, 'old', 1), (14, 'old', 1)",
      );
      const client = await app.client();
      await client.orders.load();
      await app.sql(`update orders set total = 9; delete from orders where id in (12, 14);
      insert into orders (id, note, total) values (15, 'theirs', 9)`);
      for (const id of [11, 12]) client.orders.update(client.orders.get(id), { note: "mine" });
      for (const id of [13, 14]) client.orders.remove(client.orders.get(id));
      client.orders.add({ id: 15, note: "mine" });
      client.customers.add({ name: "Dan" });

      const { resolved } = await client.submit();
      const ids = [11, 12, 13, 14, 15];
      expect(resolved.toSorted((a, b) => a.key.id - b.key.id)).toMatchObject(
        ids.map((id, at) => ({ set: "orders", key: { id }, kind: KINDS[at], resolution })),
      );
      const stored = await Promise.all(ids.map((id) => app.row("orders", id)));
      expect(stored.map((row) => row && [row.note, row.total])).toEqual(expected);
      expect(ids.map((id) => client.orders.get(id))).toEqual(stored);
      expect(await names(app)).toContain("Dan");
      expect(client.hasChanges).toBe(false);
    },
  );

  it("is shown both rows, the originals and the whole changeset", async () => {
    const events = [];
    const { trpc } = await start({ customers: { onConflict: (event) => void events.push(event) } });
    expect((await refusal(trpc, insert("orders", {}), stale(1, { team: 7 }))).code).toBe("CONFLICT");
    expect(events).toMatchObject([
      {
        ctx: { user: { id: "ann" } },
        kind: "update-update",
        key: { id: 1 },
        original: { version: 0 },
        store: { team: 1, secret: "hunter2" },
        changeset: [{ set: "orders", op: "insert" }, { values: { team: 7 } }],
      },
    ]);
    expect(events[0].client).toEqual({ id: 1, team: 7, name: "Ann", version: 0 });
  });

  it("writes nothing while one conflict stays open", async () => {
    const app = await start({ customers: { onConflict: ({ key }) => (key.id === 1 ? "ClientWins" : undefined) } });
    expect((await refusal(app.trpc, stale(1, { name: "Anne" }), stale(2, { name: "Rob" }))).conflicts).toMatchObject([
      { key: { id: 2 } },
    ]);
    expect(await names(app)).toEqual(["Ann", "Bob", "Cat"]);
  });

  it("ignores keys, timestamps and unwritable fields in a merged row", async () => {
    const merged = { id: 9, version: 99, secret: "changed", name: "Merged" };
    const app = await start({ customers: { onConflict: () => ({ resolution: "Merge", merged }) } });
    await save(app.trpc, stale(1, { name: "Anne" }));
    expect(await app.sql("select * from customers where name = 'Merged'")).toEqual([
      { id: 1, team: 1, name: "Merged", secret: "hunter2", version: 2 },
    ]);
  });

  it("validates, scopes and authorizes a merged row like any write", async () => {
    let merged = {};
    const app = await start({
      customers: {
        onConflict: () => ({ resolution: "Merge", merged }),
        scope: () => eq(customers.team, 1),
        validate: ({ row }) => (row.name === "Invalid" ? { name: "No." } : undefined),
        authorize: ({ values }) => values?.name !== "Forbidden",
      },
    });
    const statuses = [];
    for (merged of [{ name: 5 }, { name: "Invalid" }, { name: "Bob" }, { name: "Forbidden" }, { team: 2 }])
      statuses.push((await refusal(app.trpc, stale(1, { name: "Anne" }))).httpStatus);
    expect(statuses).toEqual([422, 422, 422, 403, 403]);
    expect(await names(app)).toEqual(["Ann", "Bob", "Cat"]);
  });

  it("never lets ClientWins overwrite a row outside the scope", async () => {
    const app = await start({ orders: { onConflict: () => "ClientWins", scope: () => eq(orders.team, 1) } });
    expect(placesOf(await refusal(app.trpc, update("orders", { id: 3, version: 1 }, { note: "mine" })))).toEqual([
      [0, null],
    ]);
    expect(await app.sql("select team, note from orders where id = 3")).toEqual([{ team: 2, note: null }]);
  });

  it("is asked again when the row moves while it thinks", async () => {
    const onConflict = async ({ client, store }) => {
      if (store.name === "Ann") await app.sql("update customers set name = 'Later' where id = 1");
      return { resolution: "Merge", merged: { name: `${store.name}+${client.name}` } };
    };
    const app = await start({ customers: { onConflict } });
    expect((await save(app.trpc, stale(1, { name: "Mine" }))).saved[0].row.name).toBe("Later+Mine");
  });

  it("hands the conflict to the client when the row never stops moving", async () => {
    const onConflict = () => app.sql("update customers set team = team + 1").then(() => "ClientWins");
    const app = await start({ customers: { onConflict } });
    expect((await refusal(app.trpc, stale(1, { name: "Mine" }))).code).toBe("CONFLICT");
  });

  it("runs a change's actions if the client wins, and drops them if the store does", async () => {
    const extend = (service) => service.action("customers", "shout", z.void(), ({ row }) => ({ name: `${row.name}!` }));
    const app = await start(
      { customers: { onConflict: ({ key }) => (key.id === 1 ? "ClientWins" : "StoreWins") } },
      { extend },
    );
    await save(app.trpc, ...[1, 2].map((id) => stale(id, {}, { actions: [{ name: "shout" }] })));
    expect(await names(app)).toEqual(["Ann!", "Bob", "Cat"]);
  });

  it("has no say on a row that must be unchanged", async () => {
    const { trpc } = await start({ customers: { onConflict: () => "StoreWins" } });
    const error = await refusal(
      trpc,
      check("customers", { id: 1, version: 0 }),
      stale(2, { name: "Rob" }, { ensureUnchanged: true }),
    );
    expect(error.conflicts).toHaveLength(2);
  });

  it("fails on an answer that is none of the three", async () => {
    const app = await start({ customers: { onConflict: () => "Merge" } });
    await refusal(app.trpc, stale(1, { name: "Mine" }));
    expect(app.errors[0].error.message).toContain("customers.onConflict must answer");
  });
});
