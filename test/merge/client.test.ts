import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { startShop } from "./shop.js";

const MERGE = { onConflict: "Merge" };
const conflictOf = async (client) => (await failureOf(client.submit())).conflicts[0];

describe.each(dialects)("merges on $name", (d) => {
  it("shows all four as merged, apart from the overlap, and saves them", async () => {
    const { me, edit, saveElsewhere } = await startShop(d);
    edit({ name: "Mine", about: "New: It writes well.", labels: ["b"], settings: { size: 2 }, stock: 9 });
    const settings = { size: 1, ink: "red" };
    await saveElsewhere({ name: "Theirs", about: "It writes badly.", labels: ["a", "c"], settings, stock: 9 });
    const conflict = await conflictOf(me);
    const merged = { about: "New: It writes badly.", labels: ["c", "b"], settings: { size: 2, ink: "red" }, stock: 8 };
    expect([conflict.overlap, conflict.merged]).toEqual([["name"], merged]);
    conflict.resolve("Merge", { name: "Ours" });
    expect((await me.submit()).saved[0].row).toMatchObject({ ...merged, name: "Ours" });
  });
});

describe("a field that merges", () => {
  it.each([
    ["Merge", { stock: 3 }, 3],
    ["ClientWins", {}, 9],
    ["StoreWins", {}, 7],
  ])("gives way to %s with %j", async (resolution, values, expected) => {
    const { me, take, takeElsewhere, stock } = await startShop(sqlite);
    take(1);
    await takeElsewhere(3);
    (await conflictOf(me)).resolve(resolution, values);
    await me.submit();
    expect(await stock()).toBe(expected);
  });

  it.each([
    [{ stock: 9 }, { stock: null }, ["stock"]],
    [{ stock: null }, { stock: 9 }, ["stock"]],
    [{ stock: null }, { stock: null }, []],
    [{ about: "It writes fast." }, { about: "It writes badly." }, ["about"]],
  ])("does not merge %j with %j", async (mine, theirs, overlap) => {
    const { me, edit, saveElsewhere } = await startShop(sqlite);
    edit(mine);
    await saveElsewhere(theirs);
    const conflict = await conflictOf(me);
    expect([conflict.overlap, conflict.merged]).toEqual([overlap, {}]);
  });

  it("has nothing to merge from in two added rows", async () => {
    const { app, me } = await startShop(sqlite);
    me.items.add({ id: 2, stock: 5, labels: ["a"] });
    await app.sql(`insert into items (id, stock, labels) values (2, 5, '["b"]')`);
    const conflict = await conflictOf(me);
    expect([conflict.overlap, conflict.merged]).toEqual([["labels"], {}]);
  });

  it("is validated like any edit", async () => {
    const { me, take, takeElsewhere, stock } = await startShop(sqlite);
    take(6);
    await takeElsewhere(6);
    expect((await failureOf(me.submit(MERGE))).issues).toMatchObject([{ field: "stock", message: "Out of stock." }]);
    expect(await stock()).toBe(4);
  });

  it("merges queued edits whose last does, although the first alone would not", async () => {
    const { me, edit, saveElsewhere } = await startShop(sqlite);
    edit({ about: "It writes fast." });
    await me.enqueue();
    edit({ about: "New: It writes well." });
    await saveElsewhere({ about: "It writes badly." });
    await me.submit(MERGE);
    expect(me.items.get(1).about).toBe("New: It writes badly.");
  });
});

describe.each([
  ["a timestamp", {}],
  ["its own original", { hasVersion: false, entity: { concurrencyCheck: "whenChanged" } }],
])("a sum that is guarded by %s counts each edit once", (_, options) => {
  it("in a queue, where each changeset keeps its own part, through a second conflict", async () => {
    // A request then applies one changeset, so that another user's save can come between the two.
    const host = { limits: { maxChanges: 1 } };
    const { me, take, takeElsewhere, stock, network } = await startShop(sqlite, { ...options, host });
    for (const count of [1, 2]) {
      take(count);
      await me.enqueue();
    }
    await takeElsewhere(1);
    await me.sync();
    expect(me.conflicts[0].merged).toEqual({ stock: 6 });
    me.conflicts[0].resolve("Merge");
    const afterFirst = [];
    network.once("submit", async (send) => {
      const reply = await send();
      afterFirst.push(await stock());
      await takeElsewhere(4);
      return reply;
    });
    await me.submit(MERGE);
    expect([afterFirst, await stock()]).toEqual([[8], 2]);
  });

  it("through a restart and a lost reply", async () => {
    const storage = memoryStorage();
    const shop = await startShop(sqlite, { ...options, client: { storage } });
    shop.take(1);
    await shop.takeElsewhere(3);
    await conflictOf(shop.me);
    await shop.me.close();
    const second = await shop.app.client({ storage, fetch: shop.network.fetch });
    second.conflicts[0].resolve("Merge");
    shop.network.dropReply("submit");
    await failureOf(second.submit());
    second.items.update(second.items.get(1), { stock: second.items.get(1).stock - 1 });
    await second.close();
    await shop.takeElsewhere(2);
    await (await shop.app.client({ storage })).submit(MERGE);
    expect(await shop.stock()).toBe(3);
  });

  it.each([
    ["saved", (me) => me.submit()],
    ["queued", (me) => me.enqueue()],
    ["only resolved", () => {}],
  ])("from a form that still shows an edit which has been merged and %s", async (_, next) => {
    const { me, take, takeElsewhere, stock } = await startShop(sqlite, options);
    const shown = take(1);
    await takeElsewhere(3);
    (await conflictOf(me)).resolve("Merge");
    await next(me);
    me.items.update(shown, { stock: shown.stock - 2 });
    await me.submit(MERGE);
    expect(await stock()).toBe(4);
  });

  describe("from a form that keeps the row which it opened with", () => {
    /** The form has set the stock of 10 to 8, and met someone else's sale of 3. */
    async function afterConflict(resolution) {
      const shop = await startShop(sqlite, options);
      const row = shop.me.items.get(1);
      const enter = (stock) => shop.me.items.update(row, { stock });
      async function save(stock) {
        enter(stock);
        await shop.me.submit(MERGE);
        return shop.stock();
      }
      enter(8);
      await shop.takeElsewhere(3);
      (await conflictOf(shop.me)).resolve(resolution);
      return { ...shop, row, enter, save };
    }

    it.each([
      ["saved", (me) => me.submit()],
      ["queued", (me) => me.enqueue()],
      ["only resolved", () => {}],
    ])("after its edit has been merged and %s", async (_, next) => {
      const { me, save } = await afterConflict("Merge");
      await next(me);
      expect([await save(8), await save(8), await save(7), await save(7), await save(10)]).toEqual([5, 5, 4, 4, 7]);
    });

    it("when it hands back its whole row, and a text that has been merged", async () => {
      const { app, me, saveElsewhere } = await startShop(sqlite, options);
      const row = me.items.get(1);
      await saveElsewhere({ about: "It writes well. Buy it.", stock: 7 });
      for (const name of ["One", "Two", "Three"]) {
        me.items.update(row, { ...row, about: "New: It writes well.", stock: 8, ...(name === "Two" && { name }) });
        await me.submit(MERGE);
      }
      expect(await app.sql("select about, stock from items")).toEqual([
        { about: "New: It writes well. Buy it.", stock: 5 },
      ]);
    });

    it("when it enters an edit again that was given up", async () => {
      const { save } = await afterConflict("StoreWins");
      expect([await save(8), await save(8)]).toEqual([5, 5]);
    });

    it("when it enters an edit again that was rejected after an earlier one was saved", async () => {
      const { me, enter, save } = await afterConflict("Merge");
      await me.submit();
      enter(7);
      enter(6);
      me.rejectChanges();
      expect(await save(6)).toBe(3);
    });

    it.each([
      ["saved", (me) => me.submit(MERGE)],
      ["queued", (me) => me.enqueue()],
    ])("when it enters an edit again that was given up, and another form's has been %s since", async (_, next) => {
      const { me, take, save } = await afterConflict("StoreWins");
      take(1);
      await next(me);
      expect([await save(8), await save(8)]).toEqual([4, 4]);
    });

    it("when it shows a draft, and enters an edit again that was rejected before the row had its key", async () => {
      const { app, me, network } = await startShop(sqlite, options);
      const form = me.items.add({ stock: 10 });
      network.dropReply("submit");
      await expect(me.submit()).rejects.toThrow();
      me.items.update(form, { stock: 8 });
      me.rejectChanges();
      await me.submit();
      await app.sql("update items set stock = stock - 3 where id = 2");
      me.items.update(me.items.get(2), { stock: 9 });
      await me.submit(MERGE);
      me.items.update(form, { stock: 8 });
      await me.submit(MERGE);
      expect(await app.sql("select stock from items where id = 2")).toEqual([{ stock: 4 }]);
    });

    it.each([
      ["alone", () => {}],
      ["with the row's removal", (me) => me.items.remove(me.items.get(1))],
    ])("when it enters an edit again that was rejected %s, and another form has saved since", async (_, next) => {
      const { me, enter, take, save } = await afterConflict("Merge");
      await me.submit();
      enter(6);
      next(me);
      me.rejectChanges();
      take(1);
      await me.submit();
      expect([await save(6), await save(6)]).toEqual([2, 2]);
    });
  });

  it("behind an edit from an older form", async () => {
    const { me, take, takeElsewhere, stock } = await startShop(sqlite, options);
    const old = me.items.get(1);
    await takeElsewhere(3);
    await me.sync();
    take(1);
    await me.enqueue();
    me.items.update(old, { name: "Late" });
    take(2);
    await me.submit(MERGE);
    expect(await stock()).toBe(4);
  });

  it("behind a check of the same row", async () => {
    const { me, take, takeElsewhere, stock } = await startShop(sqlite, options);
    me.items.ensureUnchanged(me.items.get(1));
    await me.enqueue();
    take(1);
    await takeElsewhere(3);
    await me.submit({ onConflict: () => "ClientWins" });
    expect(await stock()).toBe(6);
  });
});
