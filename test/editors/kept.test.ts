import { discardKeptEditor, keptEditors, memoryStorage, openEditor, wouldLoseEdits } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { observed, storages, unannounced } from "../storage/storages.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { edit, openOffice, states, until } from "./office.js";

const KEEP = { keep: "wizard" };

async function twoTabs(storage = memoryStorage(), secondView = storage) {
  const office = await openOffice(sqlite, { storage });
  await office.desk.flush();
  return { ...office, storage, other: (await office.app.connect({ storage: secondView })).desk };
}

describe.each(storages)("a kept editor in $name", ({ create }) => {
  it("finds its edits after a reload, and one in memory does not", async () => {
    const storage = create();
    const { app, desk, page, titles } = await openOffice(sqlite, { storage });
    const kept = openEditor(desk, KEEP);
    kept.steps.add({ ticketId: kept.tickets.add({ title: "Modem" }).id, label: "Plug in" });
    edit(page.tickets, 1, { title: "Lost" });
    await desk.close();

    const { desk: reloaded } = await app.connect({ storage });
    expect([reloaded.hasChanges, reloaded.tickets.list().length]).toEqual([false, 3]);
    expect(keptEditors(reloaded)).toMatchObject([{ name: "wizard", isOpen: false, changes: [{ op: "insert" }, {}] }]);
    await openEditor(reloaded, KEEP).submit();
    expect([await titles(), keptEditors(reloaded)]).toEqual([["Printer", "Scanner", "Router", "Modem"], []]);
  });
});

describe("a kept editor", () => {
  it("is moved onto its save's keys and versions while it is closed, in the same write", async () => {
    const storage = observed();
    const { app, desk } = await openOffice(sqlite, { storage });
    const kept = openEditor(desk, KEEP);
    const draft = kept.tickets.add({ title: "Modem" });
    edit(kept.tickets, 1, { title: "First" });
    await kept.enqueue();
    for (const key of [draft, 1]) edit(kept.tickets, key, { note: "Later" });
    kept.comments.add({ ticketId: draft.id, body: "Hello" });
    kept.close();
    await desk.sync();
    const accepting = storage.batches.find(({ notices }) => notices.length > 0);
    expect(accepting.modifications.filter(([, text]) => text?.includes("Later"))).toHaveLength(2);
    await desk.close();

    await openEditor((await app.connect({ storage })).desk, KEEP).submit();
    expect(await app.column("select id from tickets where note = 'Later' order by id")).toEqual([1, 4]);
    expect(await app.column("select ticket_id from comments where body = 'Hello'")).toEqual([4]);
  });

  it("is shared by two tabs with its name", async () => {
    const { desk, other, ticket } = await twoTabs();
    const [here, there] = [openEditor(desk, KEEP), openEditor(other, KEEP)];
    edit(here.tickets, 1, { title: "Here" });
    edit(there.tickets, 1, { note: "There" });
    await until(here, () => here.tickets.get(1).note === "There");
    await here.submit();
    await until(there, () => !there.hasChanges);
    expect(await ticket()).toMatchObject({ title: "Here", note: "There" });
  });

  it("is listed in the same array until that changes, and can be discarded", async () => {
    const { desk } = await openOffice(sqlite);
    const kept = openEditor(desk, KEEP);
    edit(kept.tickets, 1, { title: "Mine" });
    const listed = keptEditors(desk);
    edit(kept.tickets, 1, { title: "More" });
    expect([keptEditors(desk) === listed, listed[0].isOpen]).toEqual([true, true]);
    expect([discardKeptEditor(desk, "wizard"), discardKeptEditor(desk, "wizard")]).toEqual([true, false]);
    expect([kept.isDirty, kept.canUndo, keptEditors(desk)]).toEqual([false, false, []]);
  });

  it("gets its conflict back from the client when it is opened again", async () => {
    const storage = memoryStorage();
    const { app, desk } = await openOffice(sqlite, { storage });
    const kept = openEditor(desk, KEEP);
    edit(kept.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set note = 'Theirs'");
    await failureOf(kept.submit());
    await desk.close();
    const { desk: reloaded } = await app.connect({ storage });
    expect(reloaded.conflicts).toHaveLength(1);
    expect([openEditor(reloaded, KEEP).conflicts.length, reloaded.conflicts.length]).toEqual([1, 0]);
  });

  it("belongs to its user", async () => {
    const { app } = await openOffice(sqlite, {
      pick: ({ synced }) => synced.identity(({ ctx }) => ({ id: ctx.user?.id ?? "nobody" })),
    });
    let user = { id: "ana" };
    const { desk } = await app.loaded({ headers: () => ({ "x-user": JSON.stringify(user) }) });
    const kept = openEditor(desk, KEEP);
    edit(kept.tickets, 1, { title: "Ana's" });
    user = { id: "ben" };
    await desk.sync();
    expect([keptEditors(desk), kept.isDirty, kept.canUndo, kept.tickets.get(1).title]).toEqual([
      [],
      false,
      false,
      "Printer",
    ]);
    user = { id: "ana" };
    await desk.sync();
    expect(kept.tickets.get(1).title).toBe("Ana's");
  });
});

describe("a kept editor's history", () => {
  /** The second tab hears of nothing until it flushes. */
  async function shared() {
    const storage = memoryStorage();
    const tabs = await twoTabs(storage, unannounced(storage));
    const [here, there] = [openEditor(tabs.desk, KEEP), openEditor(tabs.other, KEEP)];
    const meet = async () => {
      for (const editor of [here, there, here]) await editor.flush();
    };
    return { ...tabs, here, there, meet };
  }

  it.each([
    ["edits", ({ there }) => edit(there.tickets, 2, { title: "There" }), false],
    ["cancels", ({ there }) => there.rejectChanges(), false],
    ["discards it", ({ other }) => discardKeptEditor(other, KEEP.keep), false],
    ["saves", ({ there }) => there.submit(), false],
    ["only edits in the client", ({ other }) => edit(other.tickets, 2, { title: "There" }), true],
  ])("ends or not when the other tab %s", async (_, act, canUndo) => {
    const tabs = await shared();
    edit(tabs.here.tickets, 1, { title: "Here" });
    await tabs.meet();
    await act(tabs);
    await tabs.meet();
    expect(tabs.here.canUndo).toBe(canUndo);
  });

  it.each([
    ["goes on when the other tab sends its save", async () => {}, true],
    [
      "ends when the other tab also resolves its conflict",
      (app) => app.sql("update tickets set note = 'Theirs'"),
      false,
    ],
  ])("%s", async (_, meanwhile, canUndo) => {
    const { app, here, there, meet } = await shared();
    edit(here.tickets, 1, { title: "Here" });
    await here.enqueue();
    await meanwhile(app);
    await there.flush();
    await there.submit({ onConflict: "StoreWins" });
    await meet();
    expect([here.hasChanges, here.canUndo]).toEqual([false, canUndo]);
  });

  it("does not bring back a draft that the other tab has saved in the same instant", async () => {
    const { here, there, meet, titles } = await shared();
    here.tickets.update(here.tickets.add({ title: "Modem" }), { note: "Here" });
    await meet();
    await there.submit();
    here.undo();
    await here.submit();
    expect(await titles()).toEqual(["Printer", "Scanner", "Router", "Modem"]);
  });

  it("keeps the steps after a seal that loses a race with another tab", async () => {
    const { other, here } = await shared();
    edit(other.tickets, 3, { title: "Other tab" });
    await other.flush();
    edit(here.tickets, 1, { title: "Here" });
    const sealing = here.enqueue();
    here.tickets.add({ title: "Modem" });
    await sealing;
    expect([here.undo(), here.isDirty]).toEqual([true, false]);
  });
});

describe("an editor in memory", () => {
  it("writes nothing to the storage until it seals, and then none of the client's own kinds of record", async () => {
    const storage = observed();
    const { desk, page } = await openOffice(sqlite, { storage });
    await desk.flush();
    storage.batches.length = 0;
    edit(page.tickets, 1, { title: "Mine" });
    await page.flush();
    expect(storage.batches).toEqual([]);
    await page.enqueue();
    const kinds = storage.batches.flatMap(({ modifications }) => modifications.map(([key]) => JSON.parse(key)[0]));
    expect(kinds.sort()).toEqual(["editor-change", "editor-changeset"]);
  });

  it("moves over its own save when another tab has sent that", async () => {
    const { app, other, page } = await twoTabs();
    const draft = page.tickets.add({ title: "Modem" });
    edit(page.steps, 1, { label: "First" });
    await page.enqueue();
    page.tickets.update(draft, { note: "Later" });
    page.steps.add({ ticketId: draft.id, label: "Later" });
    edit(page.steps, 2, { label: "Later" });
    await other.sync();
    await page.submit();
    expect(await app.column("select ticket_id from steps where label = 'Later' order by id")).toEqual([1, 4]);
    expect(await app.column("select id from tickets where note = 'Later'")).toEqual([4]);
  });

  it("keeps its edits when its write loses a race with another tab's", async () => {
    const storage = memoryStorage();
    const { other, page, dialog, titles } = await twoTabs(storage, unannounced(storage));
    edit(other.tickets, 3, { title: "Other tab" });
    await other.flush();
    edit(page.tickets, 1, { title: "Page" });
    edit(dialog.tickets, 2, { title: "Dialog" });
    await page.submit();
    expect([await titles(), dialog.tickets.get(2).title]).toEqual([["Page", "Scanner", "Router"], "Dialog"]);
  });

  it.each([
    ["it is closed", ({ page }) => page.close()],
    ["its tab has gone", ({ desk }) => desk.close()],
  ])("keeps its conflict from another tab's client until %s", async (_, end) => {
    const tabs = await twoTabs();
    const { app, other, page } = tabs;
    edit(page.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set note = 'Theirs'");
    await failureOf(page.submit());
    await until(other, () => states(other).includes("parked"));
    expect([other.conflicts, other.rejectChanges(), page.conflicts.length, states(other)]).toEqual([
      [],
      true,
      1,
      ["parked"],
    ]);
    await end(tabs);
    await until(other, () => other.conflicts.length === 1);
  });
});

describe("leaving the page", () => {
  it.each([
    ["with a storage", memoryStorage, [false, true, false, false]],
    ["without one", () => undefined, [false, true, true, true]],
  ])("%s is known to lose edits or not", async (_, create, expected) => {
    const { desk, page } = await openOffice(sqlite, { storage: create() });
    const answers = [wouldLoseEdits(desk)];
    edit(page.tickets, 1, { title: "Open" });
    answers.push(wouldLoseEdits(desk));
    await page.enqueue();
    answers.push(wouldLoseEdits(desk));
    await desk.sync();
    edit(openEditor(desk, KEEP).tickets, 1, { title: "Kept" });
    expect([...answers, wouldLoseEdits(desk)]).toEqual(expected);
  });
});
