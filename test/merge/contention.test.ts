import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it, vi } from "vitest";
import { z } from "zod";
import { failureOf, startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { startShop } from "./shop.js";

const MERGE = { onConflict: "Merge" };

const addOne = ({ items }) => items.update(items.get(1), { stock: items.get(1).stock + 1 });

/** Clients that have all loaded the same version of the item. */
async function crowd({ app, network }, count) {
  const clients = await Promise.all(Array.from({ length: count }, () => app.client({ fetch: network.fetch })));
  await Promise.all(clients.map(({ items }) => items.load()));
  return clients;
}

/** Someone else writes before each of the next saves, so that none can win a race. */
function overtake(network, write, count = 12) {
  for (let made = 0; made < count; made++) network.once("submit", (send) => write().then(send));
}

describe.each(dialects)("a sum that many add to at once, on $name", (d) => {
  const stockLimit = async ({ row }) => (row.stock > 100 ? { stock: "No room." } : undefined);

  it.each([
    [50, "no rules", {}],
    [12, "rules that are async", { validate: stockLimit, authorize: async () => true, onConflict: async () => {} }],
  ])("counts each of %i clients once, in two requests at most, with %s", async (count, _, rules) => {
    const shop = await startShop(d, { rules });
    const clients = await crowd(shop, count);
    clients.forEach(addOne);
    const results = await Promise.all(clients.map((client) => client.submit(MERGE)));
    const seen = results.map(({ saved }) => saved[0].row.stock).sort((a, b) => a - b);
    expect(seen).toEqual(clients.map((_, at) => 11 + at));
    expect(await shop.stock()).toBe(10 + count);
    expect(shop.network.messages("submit").length).toBeLessThan(2 * count);
  });

  it("counts editors and background sync too, and still stops a user who did not ask", async () => {
    const shop = await startShop(d);
    const [plain, ...clients] = await crowd(shop, 17);
    const [editors, syncers] = [clients.slice(8).map((client) => openEditor(client)), clients.slice(0, 8)];
    [plain, ...editors, ...syncers].forEach(addOne);
    await Promise.all(syncers.map((client) => client.enqueue()));
    for (const client of syncers) client.startSync({ onConflict: "Merge" });
    await Promise.all(editors.map((editor) => editor.submit(MERGE)));
    await expect.poll(() => syncers.flatMap(({ pending }) => pending)).toEqual([]);
    expect((await failureOf(plain.submit())).conflicts).toMatchObject([{ merged: { stock: 27 } }]);
    expect(await shop.stock()).toBe(26);
  });

  it("merges a document's sums and keeps its new rows, and shows the stored document", async () => {
    const orders = d.table("orders", { id: d.id(), total: d.integer(), version: d.integer().notNull().default(1) });
    const lines = d.table("lines", { id: d.id(), orderId: d.integer("order_id").notNull(), qty: d.integer() });
    const service = defineService("shop", {
      orders: defineEntity("Order", orders, { fields: { version: { timestamp: true }, total: { merge: "sum" } } }),
      lines: defineEntity("Line", lines, { fields: { qty: { merge: "sum" } } }),
    })
      .associations({ orders: { lines: { many: "lines", by: ["orderId"], composition: true } } })
      .rules("orders", { allow: ["update"] });
    const seed =
      "insert into orders (id, total) values (1, 0); insert into lines (id, order_id, qty) values (70, 1, 0)";
    const app = await startApp(d, { orders, lines }, service, { seed });
    const network = new Network();
    const client = await app.client({ fetch: network.fetch });
    await client.orders.load({ include: ["lines"] });
    const editor = openEditor(client);
    editor.orders.update(editor.orders.get(1), { total: 3 });
    editor.lines.update(editor.lines.get(70), { qty: 1 });
    editor.lines.add({ orderId: 1, qty: 2 });
    overtake(network, async () => {
      await app.sql("update orders set total = total + 15");
      await app.sql("update lines set qty = qty + 10 where id = 70");
      await app.sql("insert into lines (order_id, qty) values (1, 5)");
    });
    await editor.submit(MERGE);
    const shown = editor.lines.list({ orderBy: { qty: "asc" } }).map(({ qty }) => qty);
    expect([editor.orders.get(1).total, shown]).toEqual([33, [2, 5, 5, 21]]);
  });
});

describe("a save that is overtaken again after it was merged", () => {
  it("merges every kind, and tells its hooks and its user", async () => {
    const afterCommit = vi.fn();
    const { me, edit, network, saveElsewhere } = await startShop(sqlite, { rules: { afterCommit } });
    edit({ name: "Mine", about: "New: It writes well.", labels: ["b"], settings: { size: 2 }, stock: 9 });
    const theirs = { about: "It writes badly.", labels: ["a", "c"], settings: { size: 1, ink: "red" }, stock: 6 };
    for (const patch of [{ stock: 9 }, theirs]) overtake(network, () => saveElsewhere(patch), 1);
    const { resolved } = await me.submit(MERGE);
    const row = { name: "Mine", about: "New: It writes badly.", labels: ["c", "b"], settings: { size: 2, ink: "red" } };
    expect(me.items.get(1)).toMatchObject({ ...row, stock: 5 });
    expect(resolved).toMatchObject([{ kind: "update-update", resolution: "Merge" }]);
    expect(afterCommit.mock.lastCall[0]).toMatchObject({ before: { stock: 6 }, row: { stock: 5 } });
  });

  it("leaves an overlap to the user, and then merges nothing that was not asked for", async () => {
    const { me, edit, network, saveElsewhere, takeElsewhere, stock } = await startShop(sqlite);
    edit({ name: "Mine", stock: 9 });
    for (const patch of [{ stock: 8 }, { name: "Theirs" }]) overtake(network, () => saveElsewhere(patch), 1);
    const [conflict] = (await failureOf(me.submit(MERGE))).conflicts;
    expect([conflict.overlap, await stock()]).toEqual([["name"], 8]);
    conflict.resolve("Merge", { name: "Ours" });
    await takeElsewhere(1);
    expect((await failureOf(me.submit())).conflicts).toMatchObject([{ merged: { stock: 6 } }]);
  });

  it.each([
    ["its schema", {}, 4, "UNPROCESSABLE_CONTENT"],
    ["validate", { validate: ({ row }) => (row.stock < 3 ? "Too few." : undefined) }, 3, "UNPROCESSABLE_CONTENT"],
    ["authorize", { authorize: ({ values }) => !(values?.stock < 3) }, 3, "FORBIDDEN"],
  ])("is refused if the sum does not pass %s", async (_, rules, taken, code) => {
    const { me, take, network, takeElsewhere, stock } = await startShop(sqlite, { rules });
    take(3);
    overtake(network, () => takeElsewhere(taken));
    expect((await failureOf(me.submit(MERGE))).code).toBe(code);
    expect(await stock()).toBe(10 - 2 * taken);
  });

  it("is still for the server's own rule to settle", async () => {
    const onConflict = ({ store }) => (store.stock < 8 ? "StoreWins" : undefined);
    const { me, take, network, takeElsewhere, stock } = await startShop(sqlite, { rules: { onConflict } });
    take(1);
    overtake(network, () => takeElsewhere(2));
    await me.submit(MERGE);
    expect(await stock()).toBe(6);
  });

  it("conflicts if it depends on the row as it was read", async () => {
    const { me, take, network, takeElsewhere, stock } = await startShop(sqlite);
    me.items.ensureUnchanged(me.items.get(1));
    take(1);
    overtake(network, () => takeElsewhere(-1));
    expect((await failureOf(me.submit(MERGE))).code).toBe("CONFLICT");
    expect(await stock()).toBe(16);
  });

  it("is shown to a function each time", async () => {
    const { me, take, network, takeElsewhere } = await startShop(sqlite);
    const onConflict = vi.fn(() => "Merge");
    take(1);
    overtake(network, () => takeElsewhere(1), 3);
    await me.submit({ onConflict });
    expect(onConflict.mock.calls.map(([{ merged }]) => merged.stock)).toEqual([8, 7, 6]);
  });

  it("is merged by the client if the server's answer would be too large", async () => {
    const host = { limits: { maxReplyBytes: 20_000 } };
    const { app, me, take, network, stock } = await startShop(sqlite, { host });
    for (const id of [2, 3, 4]) await app.sql("insert into items (id, about) values (?, ?)", id, "x".repeat(8000));
    await me.sync();
    for (const id of [2, 3, 4]) me.items.update(me.items.get(id), { name: "Long" });
    take(1);
    overtake(network, () => app.sql("update items set stock = stock - 2 where id = 1"), 2);
    await me.submit(MERGE);
    expect([await stock(), network.messages("submit").length]).toEqual([5, 3]);
  });

  it("keeps the stored keys that its schema does not know", async () => {
    const users = sqlite.table("users", { id: sqlite.id(), prefs: sqlite.json(), version: sqlite.integer() });
    const schema = z.object({ theme: z.string(), size: z.number() });
    const fields = { version: { timestamp: true }, prefs: { merge: "json", schema } };
    const service = defineService("app", { users: defineEntity("User", users, { fields }) });
    const seed = `insert into users values (1, '{"theme":"dark","size":1,"beta":true}', 1)`;
    const app = await startApp(sqlite, { users }, service.rules("users", { allow: ["update"] }), { seed });
    const network = new Network();
    const client = await app.client({ fetch: network.fetch });
    const [user] = (await client.users.load()).rows;
    client.users.update(user, { prefs: { ...user.prefs, theme: "light" } });
    overtake(network, () => app.sql("update users set prefs = json_set(prefs, '$.size', version + 1)"));
    const { saved } = await client.submit(MERGE);
    expect(saved[0].row.prefs).toEqual({ theme: "light", size: 3, beta: true });
  });

  it("counts once if the reply is lost", async () => {
    const { me, take, network, takeElsewhere, stock } = await startShop(sqlite);
    take(1);
    overtake(network, () => takeElsewhere(2), 1);
    network.once("submit", async (send) => {
      await takeElsewhere(2).then(send);
      throw new TypeError("fetch failed");
    });
    await failureOf(me.submit(MERGE));
    take(1);
    await me.submit(MERGE);
    expect([await stock(), me.items.get(1).stock]).toEqual([4, 4]);
  });

  it("counts each changeset of a long queue once", async () => {
    const { me, take, network, takeElsewhere, stock } = await startShop(sqlite);
    for (let count = 0; count < 8; count++) {
      take(1);
      await me.enqueue();
    }
    overtake(network, () => takeElsewhere(-10), 40);
    await me.submit(MERGE);
    expect(await stock()).toBe(2 + 10 * network.messages("submit").length);
  });

  it("counts a form's next entry from its last", async () => {
    const { me, network, takeElsewhere, stock } = await startShop(sqlite);
    const editor = openEditor(me);
    const form = editor.items.get(1);
    overtake(network, () => takeElsewhere(-10), 2);
    const stocks = [];
    for (const entered of [8, 8, 7, 10]) {
      editor.items.update(form, { stock: entered });
      await editor.submit(MERGE);
      stocks.push(await stock());
    }
    expect(stocks).toEqual([28, 28, 27, 30]);
  });
});
