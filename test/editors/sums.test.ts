import { memoryStorage, openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { startShop } from "../merge/shop.js";
import { sqlite } from "../support/dialects.js";
import { edit, thrownBy } from "./office.js";

describe.each([
  ["a timestamp", {}],
  ["its own original", { hasVersion: false, entity: { concurrencyCheck: "whenChanged" } }],
])("a sum that is guarded by %s, which editors take from in turn", (_, options) => {
  async function open() {
    const shop = await startShop(sqlite, options);
    const [first, second] = [openEditor(shop.me), openEditor(shop.me)];
    const take = ({ items }, count) => edit(items, 1, { stock: items.get(1).stock - count });
    const queue = (editor, count) => {
      take(editor, count);
      return editor.enqueue();
    };
    /** Merges whatever conflicts, until all is saved. */
    const mergeAll = async () => {
      for (await shop.me.sync(); shop.me.hasChanges; await shop.me.sync()) {
        const conflicts = [first, second].flatMap((editor) => editor.conflicts);
        expect(conflicts).not.toEqual([]);
        for (const conflict of conflicts) conflict.resolve("Merge");
      }
    };
    return { ...shop, first, second, take, queue, mergeAll };
  }

  it("meets no conflict if each showed the last", async () => {
    const { me, first, second, queue, stock } = await open();
    for (const editor of [first, second, first, second, first]) await queue(editor, 1);
    expect(me.items.get(1).stock).toBe(5);
    await me.sync();
    expect([me.pending, await stock()]).toEqual([[], 5]);
  });

  it("counts each amount once when all are merged with someone else's", async () => {
    const { first, second, queue, takeElsewhere, mergeAll, stock } = await open();
    await queue(first, 1);
    await queue(second, 2);
    await queue(first, 3);
    await takeElsewhere(4);
    await mergeAll();
    expect(await stock()).toBe(0);
  });

  it("counts each once when a parked amount is joined with a later one, over the other editor's", async () => {
    const { me, first, second, take, queue, takeElsewhere, mergeAll, stock } = await open();
    await queue(first, 1);
    await queue(second, 2);
    take(first, 3);
    await takeElsewhere(4);
    await me.sync();
    await first.enqueue();
    await mergeAll();
    expect(await stock()).toBe(0);
  });

  it("keeps an editor's own amount that the other's value had hidden", async () => {
    const { first, second, take, queue, mergeAll, stock } = await open();
    take(second, 2);
    await queue(first, 1);
    await second.enqueue();
    await queue(first, 3);
    await mergeAll();
    expect(await stock()).toBe(4);
  });

  it.each([
    ["merges", (me) => me.conflicts[0].resolve("Merge"), 3],
    ["gives up", (me) => me.conflicts[0].resolve("StoreWins"), 4],
    ["rejects", (me) => me.rejectChanges(), 4],
    ["takes over", (me) => edit(me.items, 1, { name: "Quill" }), 3],
  ])("counts a kept editor's open amount once, if the client %s the one that it had sealed", async (_, act, left) => {
    const { me, take, queue, takeElsewhere, stock } = await open();
    const kept = openEditor(me, { keep: "count" });
    await queue(kept, 1);
    take(kept, 2);
    kept.close();
    await takeElsewhere(4);
    await me.sync();
    await expect.poll(() => me.conflicts).toHaveLength(1);
    act(me);
    await me.submit({ onConflict: "Merge" });
    await openEditor(me, { keep: "count" }).submit({ onConflict: "Merge" });
    expect(await stock()).toBe(left);
  });

  it("tells the other's amount from its own, where that shows through a later change of another field", async () => {
    const { me, first, second, take, queue, mergeAll, stock } = await open();
    take(second, 2);
    await queue(first, 1);
    edit(first.items, 1, { name: "Quill" });
    await second.enqueue();
    await first.enqueue();
    expect(me.items.get(1).stock).toBe(8);
    await queue(first, 3);
    await mergeAll();
    expect(await stock()).toBe(4);
  });

  it("keeps an amount whose result the other's merged change has by chance", async () => {
    const { me, first, second, take, queue, takeElsewhere, mergeAll, stock } = await open();
    await queue(first, 1);
    take(second, 1);
    await takeElsewhere(2);
    await me.sync();
    first.conflicts[0].resolve("Merge");
    take(second, 1);
    await second.enqueue();
    await mergeAll();
    expect(await stock()).toBe(5);
  });

  it("adds to its own amount where the other has taken theirs back", async () => {
    const { me, first, second, queue, takeElsewhere, mergeAll, stock } = await open();
    await queue(first, 1);
    await queue(second, 2);
    second.undo();
    await second.enqueue();
    await takeElsewhere(1);
    await me.sync();
    first.conflicts[0].resolve("Merge");
    await queue(first, 1);
    await mergeAll();
    expect(await stock()).toBe(7);
  });

  it("leaves out a dropped amount that it showed, also behind another save of its own", async () => {
    const { me, first, second, queue, mergeAll, stock } = await open();
    edit(second.items, 1, { name: "Quill" });
    await second.enqueue();
    await queue(first, 2);
    await queue(second, 1);
    first.close();
    me.rejectChanges();
    await mergeAll();
    expect(await stock()).toBe(9);
  });
});

describe("a sum in an editor that two tabs share", () => {
  it.each([
    ["another editor's", (me) => openEditor(me)],
    ["its own", (_, here) => here],
  ])("counts an amount that is entered again after the other tab's Cancel, over %s queued one", async (_, saverOf) => {
    const storage = memoryStorage();
    const { app, me, stock } = await startShop(sqlite, { client: { storage } });
    await me.flush();
    const [here, there] = [me, await app.client({ storage })].map((tab) => openEditor(tab, { keep: "till" }));
    const take = ({ items }, count) => edit(items, 1, { stock: items.get(1).stock - count });
    const saver = saverOf(me, here);
    take(saver, 1);
    await saver.enqueue();
    take(here, 2);
    for (const editor of [here, there]) await editor.flush();
    there.rejectChanges();
    for (const editor of [there, here]) await editor.flush();
    take(here, 2);
    await here.submit({ onConflict: "Merge" });
    await me.sync();
    expect(await stock()).toBe(7);
  });
});

describe("a text that an editor has queued twice", () => {
  it("stays in the later save when the first is merged by hand, and then cancelled", async () => {
    const { app, me, saveElsewhere } = await startShop(sqlite);
    const editor = openEditor(me);
    for (const about of ["It writes badly.", "It writes badly. It leaks."]) {
      edit(editor.items, 1, { about });
      await editor.enqueue();
    }
    await saveElsewhere({ about: "It writes fast." });
    await me.sync();
    editor.conflicts[0].resolve("Merge", { about: "It writes fast. It leaks." });
    editor.rejectChanges();
    await editor.submit({ onConflict: "Merge" });
    expect(await app.sql("select about from items")).toEqual([{ about: "It writes fast. It leaks." }]);
  });
});

describe("a text that two editors have queued", () => {
  it.each([
    ["drop the hidden one", false],
    ["repeat the other's", true],
  ])("refuses an edit that would %s, and changes nothing", async (_, isShown) => {
    const { me } = await startShop(sqlite);
    const [first, second] = [openEditor(me), openEditor(me)];
    edit(first.items, 1, { about: "It writes badly." });
    if (isShown) await first.enqueue();
    edit(second.items, 1, { about: "It writes fast." });
    await first.enqueue();
    await second.enqueue();
    expect(thrownBy(() => edit(first.items, 1, { about: "It writes faster." })).code).toBe("USAGE");
    expect(first.isDirty).toBe(false);
  });
});
