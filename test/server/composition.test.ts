import { eq } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { dialects } from "../support/dialects.js";
import { column, conflictsOf, insert, placesOf, refusal, remove, rowsOf, save, update } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("a composition on $name", (d) => {
  const { orders, start } = shop(d);
  const addLine = (order, values) =>
    insert("lines", { order: order.id, ...values }, { original: { $parentVersion: order.version } });

  it("makes two people who edit different lines of one order conflict, and nobody with themselves", async () => {
    const app = await start();
    const [ann, bob] = [await app.client(), await app.client()];
    for (const client of [ann, bob]) await client.orders.load({ include: ["lines"] });
    for (const id of [1, 2]) {
      ann.lines.update(ann.lines.get(id), { item: "ann" });
      await ann.submit();
    }
    ann.orders.update(ann.orders.get(1), { note: "ann" });
    await ann.submit();
    bob.lines.add({ order: 1, item: "bob" });
    expect(await conflictsOf(bob)).toEqual(["update-update"]);
    bob.lines.update(bob.lines.get(3), { item: "another order" });
    await bob.submit();
  });

  it("moves every row above a child that anyone writes", async () => {
    const { trpc, sql, row } = await start();
    const writes = [
      async () => save(trpc, update("remarks", await row("remarks", 1), { body: "black" })),
      async () => save(trpc, addLine(await row("orders", 1))),
      async () => save(trpc, remove("lines", await row("lines", 2))),
      () => sql("insert into remarks (id, line) values (2, 1)"),
      () => sql("update remarks set body = 'plain'"),
      () => sql("delete from remarks"),
      () => sql(`update lines set "order" = 3 where id = 1`),
    ];
    const other = await row("orders", 2);
    for (const write of writes) {
      const before = await row("orders", 1);
      const answer = await write();
      const after = await row("orders", 1);
      expect(after.version, String(write)).toBeGreaterThan(before.version);
      if (answer.parents) expect(answer.parents).toContainEqual({ set: "orders", key: { id: 1 }, row: after });
    }
    expect(await row("orders", 2)).toEqual(other);
  });

  it("checks a child against its parent's version as of the child's load", async () => {
    const { trpc, sql, row } = await start({ lines: { onConflict: () => "ClientWins" } });
    const [order, line] = [await row("orders", 1), await row("lines", 1)];
    await sql("update orders set note = 'theirs' where id = 1");
    expect((await refusal(trpc, update("lines", line, { item: "x" }), addLine(order))).conflicts).toMatchObject([
      { change: 0, set: "lines", fields: ["$parentVersion"] },
      { change: 1, set: "orders", key: { id: 1 }, fields: ["version"] },
    ]);
    expect((await refusal(trpc, insert("lines", { order: 1 }))).code).toBe("PRECONDITION_REQUIRED");
  });

  it("adds a parent with its children and theirs", async () => {
    const app = await start({ orders: { allow: ["insert"] } });
    const client = await app.client();
    const order = client.orders.add({});
    const line = client.lines.add({ order: order.id, item: "new" });
    client.remarks.add({ line: line.id, body: "fresh" });
    await client.submit();
    const where = { id: client.orders.get(order.id).id };
    expect(await rowsOf(app.trpc, "orders", { where, include: ["lines.remarks"] })).toMatchObject([
      { lines: [{ remarks: [{ body: "fresh" }] }] },
    ]);
    expect((await refusal(app.trpc, addLine(await app.row("orders", 1)))).code).toBe("FORBIDDEN");
  });

  it("takes the children with a removed parent, through their handlers", async () => {
    const deleted = [];
    const app = await start({ lines: { onDelete: ({ store }) => void deleted.push(store.item) } });
    await save(app.trpc, remove("orders", await app.row("orders", 1)));
    expect(deleted.sort()).toEqual(["jam", "tea"]);
    expect(await column(app, "select item from lines union all select body from remarks order by 1")).toEqual([
      "oil",
      "rye",
    ]);
  });

  it("lets no child change parents, or go without one", async () => {
    const { trpc, row } = await start();
    const moved = await refusal(trpc, update("lines", await row("lines", 1), { order: 2 }));
    expect(moved.message).toContain("A child cannot change parents");
    expect(placesOf(await refusal(trpc, insert("lines", { item: "stray" })))).toEqual([[0, "order"]]);
  });

  it("gives children their parent's scope", async () => {
    const app = await start({ orders: { scope: ({ ctx }) => eq(orders.team, ctx.user.team) } });
    const theirs = app.plain({ team: 2 });
    expect(await rowsOf(theirs, "lines")).toMatchObject([{ item: "rye" }]);
    expect(await rowsOf(theirs, "remarks")).toEqual([]);
    const { conflicts } = await refusal(
      theirs,
      update("remarks", await app.row("remarks", 1), { body: "x" }),
      addLine(await app.row("orders", 1)),
    );
    expect(conflicts).toMatchObject([
      { kind: "update-delete", store: null },
      { kind: "update-delete", store: null },
    ]);
  });

  it("gives children their parent's permissions", async () => {
    const authorize = ({ ctx, op, key }) => (op === "read" ? !ctx.user.isBanned : key.id !== 1);
    const { trpc, row, plain } = await start({ orders: { authorize } });
    const error = await refusal(
      trpc,
      update("remarks", await row("remarks", 1), { body: "x" }),
      addLine(await row("orders", 1)),
      remove("lines", await row("lines", 3)),
    );
    expect([error.code, placesOf(error)]).toEqual([
      "FORBIDDEN",
      [
        [0, null],
        [1, null],
      ],
    ]);
    await expect(rowsOf(plain({ isBanned: true }), "remarks")).rejects.toThrow("You may not read remarks");
  });

  it("asks for the right to update a parent that the changeset turns out not to add", async () => {
    const app = await start({ orders: { authorize: ({ op }) => op !== "update", onConflict: () => "StoreWins" } });
    const error = await refusal(
      app.trpc,
      insert("orders", { id: 1 }),
      addLine(await app.row("orders", 1), { item: "extra" }),
    );
    expect([error.code, placesOf(error)]).toEqual(["FORBIDDEN", [[1, null]]]);
    expect(await column(app, "select item from lines")).not.toContain("extra");
  });
});
