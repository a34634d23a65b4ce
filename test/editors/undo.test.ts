import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { booksOn, screenOf as invoiceIn, storedIn, twoUsers } from "../documents/books.js";
import { startShop } from "../merge/shop.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { edit, openOffice, states } from "./office.js";

const URGENT = { ticketId: 1, name: "urgent" };
const screenOf = (editor) => ({
  rows: ["tickets", "steps", "tags"].map((set) => editor[set].list()),
  changes: editor.pending.flatMap(({ changes }) => changes),
});

describe("undo and redo of open edits", () => {
  it("do as canRedo says after a save that had nothing to seal", async () => {
    const { page } = await openOffice(sqlite);
    page.tickets.add({ title: "Modem" });
    page.undo();
    expect(page.canRedo).toBe(true);
    await page.submit();
    const { canRedo } = page;
    expect(page.redo()).toBe(canRedo);
  });

  it("go back and forth through every kind of step", async () => {
    const { page } = await openOffice(sqlite);
    let draft = {};
    const screens = [screenOf(page)];
    for (const step of [
      () => edit(page.tickets, 1, { title: "Mine" }),
      () => edit(page.tickets, 1, { title: "Printer", note: "Two" }),
      () => {
        draft = page.tickets.add({ title: "Modem" });
      },
      () => page.tickets.update(draft, { status: "closed" }),
      () => page.steps.add({ ticketId: draft.id, label: "Plug in" }),
      () => edit(page.steps, 1, { label: "Mine" }),
      () => page.tickets.actions.raise(page.tickets.get(2), 1),
      () => page.tickets.ensureUnchanged(page.tickets.get(3)),
      () => page.tags.remove(page.tags.get(URGENT)),
      () => page.tags.add({ ...URGENT, color: "blue" }),
      () => page.tickets.remove(page.tickets.get(1)),
      () => page.tickets.rejectChanges(2),
      () => page.tickets.remove(draft),
    ]) {
      step();
      screens.push(screenOf(page));
    }
    for (const screen of screens.toReversed().slice(1)) expect([page.undo(), screenOf(page)]).toEqual([true, screen]);
    expect([page.canUndo, page.undo(), page.isDirty]).toEqual([false, false, false]);
    for (const screen of screens.slice(1)) expect([page.redo(), screenOf(page)]).toEqual([true, screen]);
    expect([page.canRedo, page.redo()]).toEqual([false, false]);
    page.tags.rejectChanges();
    expect((await page.submit()).saved.map(({ key }) => key.id)).toEqual([1, 3]);
  });

  it("take typing in one field for one step, until another field or a save", async () => {
    const { page } = await openOffice(sqlite);
    const type = (field, text) => [...text].map((_, at) => edit(page.tickets, 1, { [field]: text.slice(0, at + 1) }));
    type("title", "One");
    type("note", "Two");
    await page.submit();
    type("note", "Three");
    const seen = [];
    while (page.undo()) seen.push([page.tickets.get(1).title, page.tickets.get(1).note]);
    expect(seen).toEqual([
      ["One", "Two"],
      ["One", null],
      ["Printer", null],
    ]);
  });

  it("take asOneStep for one step, of which listeners hear once, also if it throws", async () => {
    const { page } = await openOffice(sqlite);
    const heard = [];
    page.subscribe(() => heard.push(page.canUndo));
    const removeAll = () => page.asOneStep(() => page.steps.list().map((row) => page.steps.remove(row)).length);
    const failing = () => page.steps.add({ ticketId: 1, label: `${removeAll()}` }) && page.steps.add({ wrong: 1 });
    expect(() => page.asOneStep(failing)).toThrow("no field");
    expect([heard, page.steps.list().map(({ label }) => label)]).toEqual([[true], ["2"]]);
    page.undo();
    expect([page.isDirty, page.canUndo]).toEqual([false, false]);
  });

  it("end redo at a new edit, and all history at Cancel", async () => {
    const { page } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "One" });
    page.undo();
    edit(page.tickets, 1, { note: "Two" });
    expect([page.canUndo, page.canRedo]).toEqual([true, false]);
    page.rejectChanges();
    expect(page.canUndo).toBe(false);
  });

  it("put a change back on the version and the key that an earlier save has since given", async () => {
    const { app, desk, page } = await openOffice(sqlite);
    const draft = page.tickets.add({ title: "Modem" });
    edit(page.tickets, 1, { title: "First" });
    await page.enqueue();
    page.tickets.update(draft, { note: "Later" });
    page.steps.add({ ticketId: draft.id, label: "Plug in" });
    edit(page.tickets, 1, { note: "Later" });
    for (const _ of [1, 2, 3]) page.undo();
    await desk.sync();
    while (page.redo());
    await page.submit();
    expect(await app.column("select title from tickets where note = 'Later' order by id")).toEqual(["First", "Modem"]);
    expect(await app.column("select label from steps where ticket_id = 4")).toEqual(["Plug in"]);
  });

  it("go back through a save that was refused, new rows and all", async () => {
    const { app, page } = await openOffice(sqlite);
    const draft = page.tickets.add({ title: "Modem" });
    page.tickets.update(draft, { title: "Refused" });
    await failureOf(page.submit());
    expect([page.undo(), states(page), page.tickets.entry(draft).errors]).toEqual([true, ["open"], []]);
    await page.submit();
    expect(await app.column("select title from tickets where id = 4")).toEqual(["Modem"]);
  });
});

describe.each(dialects)("undo past a save on $name", (d) => {
  it.each([
    ["tickets", 1, "title", "Printer"],
    ["comments", 1, "body", "Jammed"],
    ["tags", URGENT, "color", "red"],
    ["steps", 1, "label", "Unplug"],
  ])("puts back what it replaced in %s, save by save, and redo goes forth again", async (set, key, field, first) => {
    const { app, page } = await openOffice(d);
    const stored = async (step) => {
      step();
      await page.submit();
      return (await app.column(`select ${field} from ${set} ${set === "tags" ? "" : "where id = 1"}`))[0];
    };
    for (const value of ["One", "Two"]) await stored(() => edit(page[set], key, { [field]: value }));
    const seen = [];
    for (const step of [page.undo, page.undo, page.redo, page.redo]) seen.push(await stored(step));
    expect(seen).toEqual(["One", first, "One", "Two"]);
  });

  it("restores a row that it soft-deleted, with its children, and redo deletes it again", async () => {
    const app = await booksOn(d, { isSoft: true }).start();
    const { editor } = await twoUsers(app);
    const before = invoiceIn(editor);
    edit(editor.invoices, 1, { title: "Mine" });
    await editor.submit();
    edit(editor.invoices, 1, { priority: 2 });
    editor.invoices.remove(editor.invoices.get(1));
    await editor.submit();
    const seen = [];
    for (const step of [editor.undo, editor.redo, editor.undo, editor.undo, editor.undo]) {
      expect(step()).toBe(true);
      await editor.submit();
      const stored = await storedIn(app);
      expect(invoiceIn(editor)).toEqual(stored);
      seen.push([stored.title, stored.priority, stored.lines.length]);
    }
    expect(seen).toEqual([
      ["Mine", 2, 3],
      [undefined, undefined, 0],
      ["Mine", 2, 3],
      ["Mine", 1, 3],
      [before.title, 1, 3],
    ]);
  });

  it("conflicts if someone has written the row since, also once that has been loaded", async () => {
    const { app, page } = await openOffice(d);
    edit(page.tickets, 1, { title: "Mine" });
    await page.submit();
    await app.sql("update tickets set title = 'Theirs' where id = 1");
    await page.tickets.load();
    page.undo();
    expect((await failureOf(page.submit())).conflicts).toMatchObject([
      { original: { title: "Mine" }, current: { title: "Printer" }, store: { title: "Theirs" } },
    ]);
  });
});

describe("undo past a save", () => {
  it("goes over several saves in one edit, also while they are queued", async () => {
    const { desk, page, ticket } = await openOffice(sqlite);
    for (const title of ["One", "Two"]) {
      edit(page.tickets, 1, { title });
      await page.enqueue();
    }
    while (page.undo());
    await page.submit();
    expect([(await ticket()).title, desk.hasChanges]).toEqual(["Printer", false]);
  });

  it("takes a sum's own amounts off, and nobody else's", async () => {
    const { me, takeElsewhere, stock } = await startShop(sqlite);
    const editor = openEditor(me);
    for (const count of [2, 1]) {
      edit(editor.items, 1, { stock: editor.items.get(1).stock - count });
      await editor.submit();
      await takeElsewhere(2);
      await me.sync();
    }
    while (editor.undo());
    await editor.submit({ onConflict: "Merge" });
    expect(await stock()).toBe(6);
  });

  it("redoes a sum's own amount, which was undone after someone else's had been pulled", async () => {
    const { me, takeElsewhere, stock } = await startShop(sqlite);
    const editor = openEditor(me);
    edit(editor.items, 1, { stock: 8 });
    await takeElsewhere(3);
    await me.sync();
    editor.undo();
    await editor.submit();
    editor.redo();
    await editor.submit({ onConflict: "Merge" });
    expect(await stock()).toBe(5);
  });

  it("adds nothing to a sum whose parked change was rejected", async () => {
    const { me, takeElsewhere, stock } = await startShop(sqlite);
    const editor = openEditor(me);
    edit(editor.items, 1, { stock: 8 });
    await takeElsewhere(3);
    await failureOf(editor.submit());
    editor.items.rejectChanges(1);
    while (editor.undo());
    await editor.submit({ onConflict: "Merge" });
    expect(await stock()).toBe(7);
  });

  it("redoes its own value, where another writer's queued one had hidden it", async () => {
    const { app, page, dialog, desk } = await openOffice(sqlite);
    edit(dialog.tickets, 1, { title: "Dialog" });
    edit(page.tickets, 1, { title: "Page" });
    await app.sql("update tickets set note = 'Theirs' where id = 1");
    await failureOf(page.submit());
    await dialog.enqueue();
    page.undo();
    dialog.close();
    page.redo();
    desk.rejectChanges();
    expect(page.tickets.get(1).title).toBe("Page");
  });

  it("does not offer to redo an edit of another editor's draft that has been sealed anew", async () => {
    const { page, dialog } = await openOffice(sqlite);
    const { id } = page.tickets.add({ title: "Refused" });
    await failureOf(page.submit());
    edit(dialog.tickets, id, { note: "Beside" });
    dialog.undo();
    await dialog.enqueue();
    edit(page.tickets, id, { title: "Modem" });
    await page.enqueue();
    expect(dialog.canRedo).toBe(dialog.redo());
  });

  it("leaves a refused draft in the queue while another editor's save refers to it", async () => {
    const { page, dialog } = await openOffice(sqlite);
    const draft = page.tickets.add({ title: "Modem" });
    page.tickets.update(draft, { title: "Refused" });
    await failureOf(page.submit());
    expect(page.canUndo).toBe(true);
    dialog.comments.add({ ticketId: draft.id, body: "Hello" });
    await dialog.enqueue();
    expect([page.undo(), states(page)]).toEqual([false, ["parked"]]);
  });

  it.each([
    ["an action", ({ tickets }) => tickets.actions.raise(tickets.get(2), 1)],
    ["an insert", ({ tickets }) => tickets.add({ title: "Modem" })],
    ["a hard delete", ({ tickets }) => tickets.remove(tickets.get(2))],
  ])("ends at %s", async (_, step) => {
    const { page, ticket } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "Before" });
    step(page);
    edit(page.tickets, 1, { note: "After" });
    await page.submit();
    expect([page.undo(), page.canUndo, page.undo()]).toEqual([true, false, false]);
    await page.submit();
    expect(await ticket()).toMatchObject({ title: "Before", note: null });
  });

  it.each([
    ["the client", {}, { onConflict: "Merge" }],
    ["the server", { rules: { onConflict: () => "ClientWins" } }, {}],
  ])("ends at a conflict that %s has resolved", async (_, options, submitOptions) => {
    const { me, takeElsewhere } = await startShop(sqlite, options);
    const editor = openEditor(me);
    edit(editor.items, 1, { name: "Mine" });
    await takeElsewhere(1);
    await editor.submit(submitOptions);
    expect(editor.canUndo).toBe(false);
  });

  it.each([
    ["that no token guards", "free", false],
    ["whose schema converts it", "cents", false],
    ["of any other kind", "checked", true],
  ])("of a field %s", async (_, field, canUndo) => {
    const d = sqlite;
    const rows = d.table("rows", { id: d.id(), free: d.integer(), checked: d.integer(), cents: d.integer() });
    const cents = { concurrencyCheck: true, schema: z.number().transform((amount) => amount * 100) };
    const Row = defineEntity("Row", rows, { fields: { checked: { concurrencyCheck: true }, cents } });
    const service = defineService("pad", { rows: Row }).rules("rows", { allow: ["update"] });
    const app = await startApp(d, { rows }, service, { seed: "insert into rows values (1, 1, 1, 100)" });
    const editor = openEditor(await app.client());
    editor.rows.update((await editor.rows.load()).rows[0], { [field]: 5 });
    expect(editor.canUndo).toBe(true);
    await editor.submit();
    expect(editor.canUndo).toBe(canUndo);
  });
});
