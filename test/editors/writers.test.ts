import { openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { startShop } from "../merge/shop.js";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { edit, openOffice, states, thrownBy } from "./office.js";

const URGENT = { ticketId: 1, name: "urgent" };
const MERGE = { onConflict: "Merge" };
const STAGES = [
  ["queued", (saver) => saver.enqueue()],
  ["saved", (saver) => saver.submit()],
];
const GUARDS = [
  ["tickets", 1, "title"],
  ["comments", 1, "body"],
  ["tags", URGENT, "color"],
  ["steps", 1, "label"],
];

describe.each(dialects)("two editors on $name", (d) => {
  it.each(GUARDS)("conflict over one of the %s, also in one offline queue", async (set, key, field) => {
    const { app, desk, page, dialog } = await openOffice(d);
    edit(page[set], key, { [field]: "Page" });
    edit(dialog[set], key, { [field]: "Dialog" });
    await page.enqueue();
    await dialog.enqueue();
    await desk.sync();
    expect([states(page), states(dialog), dialog.conflicts.length]).toEqual([[], ["parked"], 1]);
    expect(await app.column(`select ${field} from ${set}`)).toContain("Page");
  });
});

describe.each(dialects)("a removal of another's draft on $name", (d) => {
  it("does not send its temporary key, once that draft is cancelled", async () => {
    const { page, dialog } = await openOffice(d);
    const { id } = page.tickets.add({ title: "Refused" });
    await failureOf(page.submit());
    dialog.tickets.remove(dialog.tickets.get(id));
    await dialog.enqueue();
    page.rejectChanges();
    expect((await failureOf(dialog.submit())).code).toBe("UNPROCESSABLE_CONTENT");
    expect(dialog.tickets.entry(id).errors).toHaveLength(1);
  });
});

describe.each(GUARDS)("an edit of one of the %s", (set, key, field) => {
  describe.each([
    ["another editor", ({ page, dialog }) => [page, dialog]],
    ["the client, in an editor", ({ desk, dialog }) => [desk, dialog]],
    ["an editor, in the client", ({ page, desk }) => [page, desk]],
  ])("after one by %s", (_, pick) => {
    it.each(STAGES)("conflicts if its row is from before that was %s", async (_, advance) => {
      const [first, second] = pick(await openOffice(sqlite));
      const form = second[set].get(key);
      edit(first[set], key, { [field]: "First" });
      await advance(first);
      second[set].update(form, { [field]: "Second" });
      expect((await failureOf(second.submit())).code).toBe("CONFLICT");
    });

    it.each([
      ["that is still queued", (row) => row, async () => {}],
      ["that has been saved since", (row) => row, (desk) => desk.sync()],
      ["that is still queued, in a copy", (row) => ({ ...row }), async () => {}],
      ["that has been saved since, in a copy", (row) => ({ ...row }), (desk) => desk.sync()],
    ])("moves over it if its row showed it, %s", async (_, held, meanwhile) => {
      const office = await openOffice(sqlite);
      const [first, second] = pick(office);
      edit(first[set], key, { [field]: "First" });
      await first.enqueue();
      const form = held(second[set].get(key));
      await meanwhile(office.desk);
      second[set].update(form, { [field]: `${form[field]}, second` });
      await second.submit();
      expect(await office.app.column(`select ${field} from ${set}`)).toContain("First, second");
    });
  });

  it("moves over its own editor's saves, from the row that it opened with", async () => {
    const { app, page } = await openOffice(sqlite);
    const form = page[set].get(key);
    for (const value of ["One", "Two", "Three"]) {
      page[set].update(form, { [field]: value });
      await page.submit();
    }
    expect(await app.column(`select ${field} from ${set}`)).toContain("Three");
  });
});

describe("an editor's edit", () => {
  it("does not move over a save that a later one hid from it", async () => {
    const { desk, page, dialog, ticket } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "Page" });
    edit(dialog.tickets, 1, { title: "Dialog" });
    for (const editor of [page, dialog]) await editor.enqueue();
    const third = openEditor(desk);
    edit(third.tickets, 1, { title: "Dialog, third" });
    await third.enqueue();
    await desk.sync();
    dialog.rejectChanges();
    await desk.sync();
    expect([(await ticket()).title, third.conflicts.length]).toEqual(["Page", 1]);
  });

  it.each([
    ["conflicts with a line that was queued after it last read the document", () => {}, "CONFLICT"],
    ["goes on from that line once it has read the document again", ({ steps }) => steps.list(), "saved"],
  ])("that removes a parent %s", async (_, meanwhile, expected) => {
    const { page, dialog } = await openOffice(sqlite);
    const row = page.tickets.get(1);
    dialog.steps.add({ ticketId: 1, label: "Unseen" });
    await dialog.enqueue();
    meanwhile(page);
    page.tickets.remove(row);
    expect(
      await page.submit().then(
        () => "saved",
        ({ code }) => code,
      ),
    ).toBe(expected);
  });

  it("corrects its refusal ahead of a save that was built on that", async () => {
    const { page, dialog, ticket } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, 1, { note: "Dialog" });
    await failureOf(dialog.submit());
    edit(page.tickets, 1, { title: "Mended" });
    await page.submit();
    await dialog.submit(MERGE);
    expect(await ticket()).toMatchObject({ title: "Mended", note: "Dialog" });
  });

  it("still waits for a refused save that has been joined with its editor's next one", async () => {
    const { desk, page, dialog, titles } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "Page" });
    edit(page.tickets, 2, { title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, 1, { title: `${dialog.tickets.get(1).title}, dialog` });
    edit(page.tickets, 2, { note: "Still refused" });
    await failureOf(page.submit());
    await dialog.enqueue();
    await desk.sync();
    expect(states(dialog)).toEqual(["queued"]);
    expect(await titles()).not.toContain("Page, dialog");
  });

  it("takes back another's queued value, also when that edit is joined with a refused one", async () => {
    const { desk, page, dialog, ticket } = await openOffice(sqlite);
    const { note } = page.tickets.get(1);
    edit(page.tickets, 1, { note: "Page", title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, 1, { priority: 3 });
    await dialog.enqueue();
    edit(dialog.tickets, 1, { note });
    await dialog.enqueue();
    expect(desk.tickets.get(1)).toMatchObject({ note, priority: 3 });
    edit(page.tickets, 1, { title: "Mended" });
    await page.submit();
    await dialog.submit({ onConflict: "ClientWins" });
    expect(await ticket()).toMatchObject({ note, priority: 3 });
  });

  it("takes back another's value that shows through a later change of another field", async () => {
    const { desk, page, dialog, ticket } = await openOffice(sqlite);
    const { note } = desk.tickets.get(1);
    edit(page.tickets, 1, { note: "Page" });
    edit(dialog.tickets, 1, { priority: 3 });
    await page.enqueue();
    await dialog.enqueue();
    edit(desk.tickets, 1, { note });
    expect(desk.tickets.get(1)).toMatchObject({ note, priority: 3 });
    await dialog.submit(MERGE);
    await desk.submit();
    expect(await ticket()).toMatchObject({ note, priority: 3 });
  });

  it("goes in one request with the other editors' saves that it was built on", async () => {
    const { app, desk, network } = await openOffice(sqlite);
    for (let count = 0; count < 30; count++) {
      const editor = openEditor(desk);
      editor.steps.add({ ticketId: 1, label: `${count}` });
      edit(editor.tickets, 1, { priority: editor.tickets.get(1).priority + 1 });
      await editor.enqueue();
      editor.close();
    }
    await desk.sync();
    expect([network.messages("submit").length, states(desk)]).toEqual([1, []]);
    expect(await app.column("select priority from tickets where id = 1")).toEqual([31]);
  });

  it("conflicts with what another went on to type after its row was handed over", async () => {
    const { page, dialog } = await openOffice(sqlite);
    const shown = edit(page.tickets, 1, { title: "A" });
    edit(page.tickets, 1, { title: "AB" });
    await page.enqueue();
    dialog.tickets.update(shown, { title: "AC" });
    expect((await failureOf(dialog.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
  });

  it("conflicts with another's queued action, whose effect it could not show", async () => {
    const { page, dialog } = await openOffice(sqlite);
    page.tickets.actions.raise(page.tickets.get(1), 4);
    await page.enqueue();
    edit(dialog.tickets, 1, { priority: 2 });
    expect((await failureOf(dialog.submit())).conflicts).toMatchObject([{ overlap: ["priority"] }]);
  });

  it.each([
    ["an edit", (page) => edit(page.tickets, 1, { title: "Modem" })],
    ["an insert", (page) => page.tickets.add({ title: "Modem" })],
  ])("conflicts with another's queued action that came with %s, which it did show", async (_, change) => {
    const { app, page, dialog } = await openOffice(sqlite);
    const row = change(page);
    page.tickets.actions.raise(row, 4);
    await page.enqueue();
    edit(dialog.tickets, row.id, { priority: 2 });
    expect((await failureOf(dialog.submit())).conflicts).toMatchObject([{ overlap: ["priority"] }]);
    expect(await app.column("select priority from tickets where title = 'Modem'")).toEqual([5]);
  });

  it("is refused for a row that it has removed, although another's queued edit shows the row", async () => {
    const { page, dialog } = await openOffice(sqlite);
    edit(dialog.comments, 1, { stars: 1 });
    page.comments.remove(page.comments.get(1));
    await page.enqueue();
    await dialog.enqueue();
    expect(thrownBy(() => edit(page.comments, 1, { body: "Back" })).message).toContain("has been removed");
  });

  it("does not replace a row that it adds where only another's removal had hidden it", async () => {
    const { app, page, dialog } = await openOffice(sqlite);
    const row = dialog.tags.get(URGENT);
    edit(page.tags, URGENT, { color: "blue" });
    await app.sql("update tags set color = 'green'");
    const [conflict] = (await failureOf(page.submit())).conflicts;
    dialog.tags.remove(row);
    await dialog.enqueue();
    page.tags.add({ ...URGENT, weight: 3 });
    conflict.resolve("Merge", { color: "teal" });
    expect((await failureOf(page.submit())).conflicts).toMatchObject([{ kind: "insert-insert" }]);
  });

  it("conflicts if its row showed an older value, from beneath another's queued change", async () => {
    const { app, desk, page, dialog, ticket } = await openOffice(sqlite);
    dialog.tickets.ensureUnchanged(dialog.tickets.get(1));
    await app.sql("update tickets set title = 'Theirs' where id = 1");
    await desk.tickets.load();
    edit(page.tickets, 1, { note: "Mine" });
    await dialog.enqueue();
    await page.enqueue();
    edit(page.tickets, 1, { title: `${page.tickets.get(1).title}!` });
    expect((await failureOf(page.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
    expect((await ticket()).title).toBe("Theirs");
  });

  it("does not replace a row that it adds, which it had only checked and the cache has lost", async () => {
    const { desk, page } = await openOffice(sqlite);
    page.tags.ensureUnchanged(page.tags.get(URGENT));
    edit(page.tickets, 2, { title: "Refused" });
    await failureOf(page.submit());
    await desk.clearCache();
    page.tags.add({ ...URGENT, weight: 3 });
    edit(page.tickets, 2, { title: "Wanted" });
    expect((await failureOf(page.submit())).conflicts).toMatchObject([{ kind: "insert-insert" }]);
  });

  it("conflicts if a field showed another's queued value, which lacks what it has since merged", async () => {
    const { app, desk, page, ticket } = await openOffice(sqlite);
    edit(desk.tickets, 1, { title: "Desk" });
    await desk.enqueue();
    edit(page.tickets, 1, { title: "Desk, page" });
    await page.enqueue();
    edit(desk.tickets, 1, { note: "Beside" });
    await app.sql("update tickets set title = 'Theirs' where id = 1");
    await desk.sync();
    desk.conflicts[0].resolve("Merge", { title: "Theirs, desk" });
    edit(desk.tickets, 1, { title: `${desk.tickets.get(1).title}!` });
    await desk.submit().catch(() => {});
    await desk.sync();
    for (const conflict of page.conflicts) conflict.resolve("StoreWins");
    await desk.submit().catch(() => {});
    expect((await ticket()).title).toMatch(/^Theirs/);
  });

  it("goes on from another's corrected draft, on which a third has queued an action", async () => {
    const { app, desk, page, dialog } = await openOffice(sqlite);
    const { id } = page.tickets.add({ title: "Refused" });
    await failureOf(page.submit());
    dialog.tickets.actions.raise(dialog.tickets.get(id), 1);
    await dialog.enqueue();
    edit(page.tickets, id, { title: "Modem" });
    await page.enqueue();
    edit(desk.tickets, id, { note: "Beside" });
    await desk.submit({ onConflict: "Merge" });
    expect(await app.column("select note from tickets where title = 'Modem'")).toEqual(["Beside"]);
  });

  it("goes on from a document that screen after screen has saved offline", async () => {
    const { app, desk } = await openOffice(sqlite);
    for (const change of [
      ({ steps }) => edit(steps, 1, { label: "One" }),
      ({ tickets }) => edit(tickets, 1, { title: "Two" }),
      ({ steps }) => steps.add({ ticketId: 1, label: "Three" }),
      ({ steps }) => steps.remove(steps.get(2)),
      ({ steps }) => steps.update(steps.list().at(-1), { label: "Four" }),
    ]) {
      const editor = openEditor(desk);
      change(editor);
      await editor.enqueue();
      editor.close();
    }
    await desk.sync();
    expect([states(desk), await app.column("select label from steps order by id")]).toEqual([[], ["One", "Four"]]);
  });

  it("follows another's queued draft to its real key, as a row and as a foreign key", async () => {
    const { app, desk, page, dialog } = await openOffice(sqlite);
    const { id } = page.tickets.add({ title: "Modem" });
    await page.enqueue();
    edit(dialog.tickets, id, { note: "Beside" });
    dialog.steps.add({ ticketId: id, label: "Plug in" });
    await desk.sync();
    await dialog.submit();
    expect(
      await app.sql("select note, label from tickets join steps on ticket_id = tickets.id where title = 'Modem'"),
    ).toEqual([{ note: "Beside", label: "Plug in" }]);
  });

  it("waits for another's refused draft, and conflicts once that is saved with more than it showed", async () => {
    const { page, dialog } = await openOffice(sqlite);
    const draft = page.tickets.add({ title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, draft.id, { note: "Dialog" });
    await failureOf(dialog.submit());
    page.tickets.update(draft, { title: "Modem", note: "Page" });
    await page.submit();
    expect((await failureOf(dialog.submit())).conflicts).toMatchObject([{ overlap: ["note"] }]);
  });

  it("still has its row, and can be dropped by its key, after the draft that it edits is cancelled", async () => {
    const { page, dialog } = await openOffice(sqlite);
    const { id } = page.tickets.add({ title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, id, { note: "Dialog" });
    await dialog.enqueue();
    page.rejectChanges();
    expect(dialog.tickets.get(id)).toMatchObject({ id, title: "Refused", note: "Dialog" });
    expect((await failureOf(dialog.submit())).code).toBe("UNPROCESSABLE_CONTENT");
    const [{ key }] = dialog.pending[0].changes;
    dialog.tickets.rejectChanges(key);
    expect(dialog.hasChanges).toBe(false);
  });

  it("is told that a draft is gone, if all that is left of it is another's edit", async () => {
    const { desk, page, dialog } = await openOffice(sqlite);
    const { id } = page.tickets.add({ title: "Refused" });
    await failureOf(page.submit());
    const form = desk.tickets.get(id);
    edit(dialog.tickets, id, { note: "Dialog" });
    page.rejectChanges();
    expect(thrownBy(() => desk.tickets.update(form, { note: "Desk" })).message).toMatch(/removed or rejected/);
  });

  it("goes on showing another's draft that was saved with more than it showed, and can put it back", async () => {
    const { app, page, dialog } = await openOffice(sqlite);
    const draft = page.tickets.add({ title: "Refused", priority: 3 });
    await failureOf(page.submit());
    edit(dialog.tickets, draft.id, { note: "Dialog" });
    page.tickets.update(draft, { title: "Modem" });
    await page.submit();
    expect(dialog.tickets.get(draft.id)).toMatchObject({ title: "Refused", priority: 3, note: "Dialog" });
    await app.sql("delete from tickets where title = 'Modem'");
    (await failureOf(dialog.submit())).conflicts[0].resolve("ClientWins");
    expect(dialog.validate()).toEqual([]);
    expect(dialog.tickets.list({ where: { note: "Dialog" } })).toMatchObject([{ title: "Refused", priority: 3 }]);
  });

  it("conflicts with another's row that was merged and then put back, with a value that it never showed", async () => {
    const { app, desk, page, dialog } = await openOffice(sqlite);
    edit(page.tags, URGENT, { color: "page" });
    await page.enqueue();
    edit(dialog.tags, URGENT, { color: "page, dialog" });
    await dialog.enqueue();
    await app.sql("update tags set color = 'theirs'");
    await desk.sync();
    page.conflicts[0].resolve("Merge", { color: "theirs, page" });
    await app.sql("delete from tags");
    await desk.sync();
    page.conflicts[0].resolve("ClientWins");
    await desk.sync();
    expect([await app.column("select color from tags"), dialog.conflicts.length]).toEqual([["theirs, page"], 1]);
  });

  it("names another's draft by its key, when a correction has put it ahead of that draft", async () => {
    const { page, dialog } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, 1, { note: "Dialog" });
    const { id } = dialog.tickets.add({ title: "Modem" });
    await dialog.enqueue();
    edit(page.tickets, 1, { title: "Mended" });
    edit(page.tickets, id, { note: "Page" });
    await page.enqueue();
    expect(page.pending[0].changes.map(({ key }) => key)).toEqual([{ id: 1 }, { id }]);
  });

  it("replaces a row that another's queued save removes", async () => {
    const { app, page, dialog } = await openOffice(sqlite);
    page.tags.remove(page.tags.get(URGENT));
    await page.enqueue();
    dialog.tags.add({ ...URGENT, color: "blue" });
    await dialog.submit();
    expect(await app.column("select color from tags")).toEqual(["blue"]);
  });
});

describe.each([
  ["a timestamp", {}],
  ["its own original", { hasVersion: false, entity: { concurrencyCheck: "whenChanged" } }],
])("a sum that is guarded by %s, and edited by two editors", (_, options) => {
  async function open() {
    const shop = await startShop(sqlite, options);
    const take = ({ items }, count) => edit(items, 1, { stock: items.get(1).stock - count });
    const [first, second] = [openEditor(shop.me), openEditor(shop.me)];
    return { ...shop, take, first, second };
  }

  it("counts each once if neither showed the other", async () => {
    const { first, second, take, stock } = await open();
    take(first, 2);
    take(second, 1);
    await first.enqueue();
    await second.submit(MERGE);
    expect(await stock()).toBe(7);
  });

  it.each([
    ["is saved", 0, (first) => first.submit(), 7],
    ["goes in the same request", 0, () => {}, 7],
    ["is merged with a third", 3, (first) => first.submit(MERGE), 4],
    ["gives way to a third", 3, (first) => first.submit({ onConflict: "StoreWins" }), 6],
    [
      "is rejected",
      0,
      (first, me) => {
        first.close();
        me.rejectChanges();
      },
      9,
    ],
  ])("counts the second once if the first, which it showed, %s", async (_, elsewhere, end, expected) => {
    const { me, first, second, take, takeElsewhere, stock } = await open();
    take(first, 2);
    await first.enqueue();
    take(second, 1);
    if (elsewhere) await takeElsewhere(elsewhere);
    await end(first, me);
    await second.submit(MERGE);
    expect(await stock()).toBe(expected);
  });

  it("leaves out a parked amount that Cancel has dropped from under a queued one", async () => {
    const { me, first, take, takeElsewhere, stock } = await open();
    for (const count of [2, 1]) {
      take(first, count);
      await first.enqueue();
    }
    await takeElsewhere(3);
    await me.sync();
    first.rejectChanges();
    await first.submit(MERGE);
    expect(await stock()).toBe(6);
  });
});
