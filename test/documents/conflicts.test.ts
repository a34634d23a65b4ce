import { sql } from "drizzle-orm";
import { memoryStorage, openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { WRITABLE } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { addLine, booksOn, conflictsOf, edit, loaded, rework, screenOf, storedIn, twoUsers } from "./books.js";

const acts = ({ children }) =>
  children.map(({ set, key, mine, theirs }) => `${set} ${key.id} ${mine} ${theirs}`).sort();

describe.each(dialects)("a document's conflict on $name", (d) => {
  const books = booksOn(d);
  async function start(options) {
    const app = await books.start(options);
    return { app, ...(await twoUsers(app)) };
  }
  async function expectSaved(app, writer, expected) {
    await writer.submit();
    expect(await storedIn(app)).toMatchObject(expected);
    expect(screenOf(writer)).toEqual(await storedIn(app));
  }

  it("does not take a merge of the root's edit as leave for its later removal to delete their changes", async () => {
    const { app, other, editor } = await start();
    edit(other.invoices, 1, { priority: 2 });
    await other.submit();
    edit(editor.invoices, 1, { title: "Mine" });
    await editor.enqueue();
    editor.invoices.remove(editor.invoices.get(1));
    const [conflict] = await conflictsOf(editor);
    conflict.resolve("Merge");
    expect(await conflictsOf(editor)).toMatchObject([{ kind: "delete-update" }]);
    expect(await storedIn(app)).toMatchObject({ title: "Mine", priority: 2 });
  });

  it("does not take a merge of a new line as leave for the root's later removal either", async () => {
    const { app, other, editor } = await start();
    edit(other.invoices, 1, { priority: 2 });
    await other.submit();
    addLine(editor, 5, "Tape");
    await editor.enqueue();
    editor.invoices.remove(editor.invoices.get(1));
    await editor.enqueue();
    (await conflictsOf(editor))[0].resolve("Merge");
    expect(await conflictsOf(editor)).toMatchObject([{ kind: "delete-update" }]);
    expect(await storedIn(app)).toMatchObject({ priority: 2 });
  });

  it.each(["Merge", "ClientWins"])("does not bring back a line that both sides removed, under %s", async (choice) => {
    const { other, editor } = await start();
    other.lines.remove(other.lines.get(2));
    await other.submit();
    edit(editor.lines, 2, { qty: 2 });
    await editor.enqueue();
    editor.lines.remove(editor.lines.get(2));
    await editor.enqueue();
    (await conflictsOf(editor))[0].resolve(choice);
    expect(editor.pending).toEqual([]);
  });

  it("shows where the root's edit overlaps, although its removal waits behind it", async () => {
    const { app, other, editor } = await start();
    edit(other.invoices, 1, { title: "Theirs" });
    await other.submit();
    edit(editor.invoices, 1, { title: "Mine" });
    await editor.enqueue();
    const [conflict] = await conflictsOf(editor);
    editor.invoices.remove(editor.invoices.get(1));
    expect(() => conflict.resolve("Merge")).toThrow("Both sides changed title");
    expect(editor.conflicts).toMatchObject([{ overlap: ["title"], current: { title: "Mine" } }]);
    expect(await storedIn(app)).toMatchObject({ title: "Theirs" });
  });

  it("asks about a removed line that they changed, although the root's removal waits behind it", async () => {
    const { other, editor } = await start();
    edit(other.lines, 1, { qty: 5 });
    await other.submit();
    edit(editor.invoices, 1, { title: "Mine" });
    editor.lines.remove(editor.lines.get(1));
    await editor.enqueue();
    editor.invoices.remove(editor.invoices.get(1));
    const [conflict] = await conflictsOf(editor);
    expect(() => conflict.resolve("Merge")).toThrow("One side removed lines 1");
  });

  describe("in the client's cache", () => {
    it("has the stored lines after a merge, with no sync", async () => {
      const { app, client, other } = await start();
      await rework(other);
      edit(client.lines, 1, { qty: 2 });
      await client.submit({ onConflict: "Merge" });
      await expectSaved(app, client, { lines: ["Pen 2", "Ink 5", "Clip 1"], notes: ["blue"] });
      edit(client.lines, 4, { qty: 3 });
      await expectSaved(app, client, { lines: ["Pen 2", "Ink 5", "Clip 3"] });
    });

    it.each([
      ["the root", ({ invoices }) => edit(invoices, 1, { title: "Mine" })],
      ["a line that is gone", ({ lines }) => edit(lines, 3, { qty: 2 })],
      ["a note whose line is gone", ({ notes }) => edit(notes, 2, { body: "plain" })],
      ["a new line", (client) => addLine(client, 5, "Tape")],
    ])("has them after giving up an edit of %s", async (_, change) => {
      const { app, client, other } = await start();
      await rework(other);
      change(client);
      await client.submit({ onConflict: "StoreWins" });
      expect(screenOf(client)).toEqual(await storedIn(app));
    });

    it("has only what a load would show", async () => {
      const notes = { authorize: ({ ctx }) => ctx.user !== "clerk" };
      const app = await booksOn(d, { rules: { notes } }).start();
      const replies = [];
      const spy = async (...request) => {
        const response = await fetch(...request);
        replies.push(await response.clone().text());
        return response;
      };
      const clerk = await app.client({ user: "clerk", fetch: spy });
      await clerk.invoices.load();
      await rework(await loaded(app));
      edit(clerk.invoices, 1, { title: "Mine" });
      await conflictsOf(clerk);
      expect(screenOf(clerk)).toMatchObject({ lines: ["Pen 1", "Clip 1"], notes: [] });
      expect(replies.join()).not.toMatch(/hush|cost|blue|Ink|Box/);
    });

    it("shows no outdated line of a document that is past the limits", async () => {
      const app = await books.start({ host: { limits: { maxIncludedRows: 6 } } });
      const { editor, other } = await twoUsers(app);
      for (let id = 10; id < 20; id++) addLine(other, id, "Bulk");
      await rework(other);
      edit(editor.lines, 1, { qty: 2 });
      const [conflict] = await conflictsOf(editor);
      expect(conflict).toMatchObject({ set: "invoices", isPartial: true });
      conflict.resolve("ClientWins");
      await editor.submit();
      expect([screenOf(editor).lines, editor.lines.get(9).item]).toEqual([["Pen 2"], "Box"]);
      expect((await editor.lines.load({ where: { invoice_id: 1 } })).rows).toHaveLength(13);
    });
  });

  describe("in the client's own list", () => {
    it("stays one for each new line, and shows that line", async () => {
      const { client, other } = await start();
      await rework(other);
      addLine(client, 5, "Tape");
      addLine(client, 6, "Glue");
      expect(await conflictsOf(client)).toMatchObject([
        { set: "invoices", newChild: { set: "lines", current: { item: "Tape" } } },
        { set: "invoices", newChild: { set: "lines", current: { item: "Glue" } } },
      ]);
    });

    it("costs one round for new lines that were queued one by one", async () => {
      const { app, client, other } = await start();
      await rework(other);
      for (const id of [5, 6, 7]) {
        addLine(client, id, "Tape");
        await client.enqueue();
      }
      for (const conflict of await conflictsOf(client)) conflict.resolve("Merge");
      await expectSaved(app, client, { lines: ["Pen 1", "Ink 5", "Clip 1", "Tape 1", "Tape 1", "Tape 1"] });
    });
  });

  describe("in an editor", () => {
    function editAll(editor) {
      edit(editor.invoices, 1, { title: "Mine" });
      edit(editor.lines, 1, { qty: 2 });
      addLine(editor, 5, "Tape");
      addLine(editor, 6, "Glue");
    }
    const ACTS = [
      "lines 1 changed null",
      "lines 2 null changed",
      "lines 3 null removed",
      "lines 4 null added",
      "lines 5 added null",
      "lines 6 added null",
      "notes 2 null removed",
    ];
    const OUTCOMES = [
      [
        "Merge",
        { title: "Mine", priority: 3, lines: ["Pen 2", "Ink 5", "Clip 1", "Tape 1", "Glue 1"], notes: ["blue"] },
      ],
      ["StoreWins", { title: "March", priority: 3, lines: ["Pen 1", "Ink 5", "Clip 1"], notes: ["blue"] }],
      [
        "ClientWins",
        {
          title: "Mine",
          priority: 1,
          lines: ["Pen 2", "Ink 1", "Pad 1", "Tape 1", "Glue 1"],
          notes: ["blue", "ruled"],
        },
      ],
    ];
    async function reworkAll(other) {
      edit(other.invoices, 1, { priority: 3 });
      await rework(other);
    }

    it.each(OUTCOMES)("is one, on the root, and %s settles it in one round", async (resolution, expected) => {
      const { app, editor, other } = await start();
      editAll(editor);
      await reworkAll(other);
      const conflicts = await conflictsOf(editor);
      expect(conflicts).toMatchObject([{ set: "invoices", key: { id: 1 }, fields: ["priority"], isPartial: false }]);
      expect(editor.conflicts[0]).toBe(conflicts[0]);
      expect(editor.invoices.entry(1).conflict).toBe(conflicts[0]);
      expect(acts(conflicts[0])).toEqual(ACTS);
      conflicts[0].resolve(resolution);
      expect([screenOf(editor), editor.conflicts, editor.canUndo]).toEqual([expected, [], false]);
      await expectSaved(app, editor, expected);
      expect(() => conflicts[0].resolve(resolution)).toThrow("no longer open");
    });

    it.each(OUTCOMES)("survives a reload, before %s", async (resolution, expected) => {
      const app = await books.start();
      const storage = memoryStorage();
      const first = await loaded(app, { storage });
      const before = openEditor(first, { keep: "invoice" });
      editAll(before);
      await reworkAll(await loaded(app));
      await conflictsOf(before);
      await first.close();
      const editor = openEditor(await app.client({ storage }), { keep: "invoice" });
      expect(editor.conflicts.map(acts)).toEqual([ACTS]);
      editor.conflicts[0].resolve(resolution);
      await expectSaved(app, editor, expected);
    });

    it("tells what the other side did after a pull has already brought it", async () => {
      const app = await booksOn(d, { isSynced: true }).start();
      const client = await app.client();
      await client.sync();
      const editor = openEditor(client);
      editAll(editor);
      await reworkAll(await loaded(app));
      await client.sync();
      expect((await conflictsOf(editor)).map(acts)).toEqual([ACTS]);
    });

    it("is given to onConflict once, also for saves that wait behind it", async () => {
      const { app, editor, other } = await start();
      await rework(other);
      edit(editor.lines, 1, { qty: 2 });
      await editor.enqueue();
      edit(editor.lines, 2, { item: "Red ink" });
      await editor.enqueue();
      addLine(editor, 5, "Tape");
      const asked = [];
      await editor.submit({ onConflict: ({ set }) => (asked.push(set) ? "Merge" : undefined) });
      expect(asked).toEqual(["invoices"]);
      await expectSaved(app, editor, { lines: ["Pen 2", "Red ink 5", "Clip 1", "Tape 1"] });
    });

    it("takes values for a child's overlap, and merges nothing without them", async () => {
      const { app, editor, other } = await start();
      edit(editor.lines, 2, { qty: 7, item: "Red ink" });
      await rework(other);
      const [conflict] = (await failureOf(editor.submit({ onConflict: "Merge" }))).conflicts;
      const line = conflict.children.find(({ overlap }) => overlap.length > 0);
      expect(line).toMatchObject({ overlap: ["qty"], original: { qty: 1 }, current: { qty: 7 }, store: { qty: 5 } });
      expect(() => conflict.resolve("Merge")).toThrow("Both sides changed qty of lines 2");
      expect(() => conflict.resolve("Merge", {}, [{ set: "lines", key: { id: 9 } }])).toThrow("no child 9");
      conflict.resolve("Merge", {}, [{ ...line, values: { qty: 6 } }]);
      await expectSaved(app, editor, { lines: ["Pen 1", "Red ink 6", "Clip 1"] });
    });

    it.each([
      [
        "an edit of a removed line",
        ({ lines }) => edit(lines, 3, { qty: 2 }),
        "mine",
        ["Pen 1", "Ink 5", "Pad 2", "Clip 1"],
        ["blue", "ruled"],
      ],
      [
        "an edit of a removed line",
        ({ lines }) => edit(lines, 3, { qty: 2 }),
        "theirs",
        ["Pen 1", "Ink 5", "Clip 1"],
        ["blue"],
      ],
      [
        "a note on a removed line",
        ({ notes }) => notes.add({ id: 3, line_id: 3, body: "A4" }),
        "mine",
        ["Pen 1", "Ink 5", "Pad 1", "Clip 1"],
        ["blue", "ruled", "A4"],
      ],
      [
        "the removal of an edited line",
        ({ lines }) => lines.remove(lines.get(2)),
        "mine",
        ["Pen 1", "Clip 1"],
        ["blue"],
      ],
      [
        "the removal of an edited line",
        ({ lines }) => lines.remove(lines.get(2)),
        "theirs",
        ["Pen 1", "Ink 5", "Clip 1"],
        ["blue"],
      ],
    ])("asks whose change stands for %s (%#)", async (_, change, keep, lines, notes) => {
      const { app, editor, other } = await start();
      change(editor);
      await rework(other);
      const [conflict, ...more] = await conflictsOf(editor);
      const contested = conflict.children.filter(({ isContested }) => isContested);
      expect([contested.length, more]).toEqual([1, []]);
      expect(() => conflict.resolve("Merge")).toThrow("One side removed lines");
      conflict.resolve("Merge", {}, [{ ...contested[0], keep }]);
      await expectSaved(app, editor, { lines, notes });
    });

    it("never removes lines that the user had not loaded", async () => {
      const app = await books.start();
      const client = await app.client();
      await client.invoices.load();
      await client.lines.load({ take: 1 });
      const editor = openEditor(client);
      edit(editor.lines, 1, { qty: 2 });
      await rework(await loaded(app));
      const [conflict] = await conflictsOf(editor);
      expect(acts(conflict)).toEqual([
        "lines 1 changed null",
        "lines 2 null unseen",
        "lines 4 null unseen",
        "notes 1 null unseen",
      ]);
      conflict.resolve("ClientWins");
      await expectSaved(app, editor, { lines: ["Pen 2", "Ink 5", "Clip 1"], notes: ["blue"] });
    });

    it("nor those of a document that no pull has brought yet", async () => {
      const app = await booksOn(d, { isSynced: true }).start();
      const client = await app.client();
      await client.sync();
      await app.sql(`insert into invoices (id) values (3);
        insert into lines (id, invoice_id, item) values (30, 3, 'Seen'), (31, 3, 'Unseen')`);
      await client.lines.load({ where: { item: "Seen" } });
      const editor = openEditor(client);
      edit(editor.lines, 30, { qty: 2 });
      await app.sql("update invoices set title = 'Theirs' where id = 3");
      await editor.submit({ onConflict: "ClientWins" });
      expect(await app.sql("select id from lines where invoice_id = 3")).toHaveLength(2);
    });

    it("settles each of many documents by itself", async () => {
      const app = await books.start();
      const ids = Array.from({ length: 1500 }, (_, at) => 100 + at);
      await app.sql(`insert into invoices (id) values ${ids.map((id) => `(${id})`)};
        insert into lines (id, invoice_id, qty) values ${ids.map((id) => `(${id}, ${id}, 1)`)}`);
      const editor = openEditor(await loaded(app));
      for (const id of ids) edit(editor.lines, id, { qty: 2 });
      await app.sql("update invoices set priority = 2");
      await editor.submit({ onConflict: "Merge" });
      expect(await app.sql("select id from lines where qty = 2")).toHaveLength(ids.length);
    });

    it("puts back the whole of a document that was deleted for good", async () => {
      const { app, editor, other } = await start();
      editAll(editor);
      other.invoices.remove(other.invoices.get(1));
      await other.submit();
      const conflicts = await conflictsOf(editor);
      expect(conflicts).toMatchObject([{ kind: "update-delete", canRestore: false }]);
      conflicts[0].resolve("ClientWins");
      await expectSaved(app, editor, OUTCOMES[2][1]);
    });

    it("shows what a delete of the root would take", async () => {
      const { app, editor, other } = await start();
      editor.invoices.remove(editor.invoices.get(1));
      await rework(other);
      const [conflict] = await conflictsOf(editor);
      expect([conflict.kind, acts(conflict)]).toEqual([
        "delete-update",
        expect.arrayContaining(["lines 4 null added"]),
      ]);
      conflict.resolve("ClientWins");
      await expectSaved(app, editor, { title: undefined, lines: [] });
    });

    it("keeps two documents, and a row that was only read, apart", async () => {
      const { editor, other } = await start();
      edit(editor.lines, 1, { qty: 2 });
      edit(editor.lines, 9, { qty: 2 });
      editor.lines.ensureUnchanged(editor.lines.get(2));
      edit(other.invoices, 2, { title: "Theirs" });
      await rework(other);
      expect(await conflictsOf(editor)).toMatchObject([
        { set: "invoices", key: { id: 1 } },
        { set: "invoices", key: { id: 2 }, fields: ["title"] },
        { set: "lines", isDependency: true },
      ]);
    });
  });
});

describe("a deleted document that is added again", () => {
  it("leaves a line's field to its default, where the editor had only a stand-in for it", async () => {
    const d = sqlite;
    const invoices = versionedTable(d, "invoices", { title: d.text() });
    const lines = d.table("lines", {
      id: d.integer().primaryKey(),
      invoice_id: d.integer().notNull(),
      qty: d.integer(),
      unit: d.text().notNull().default(sql`(lower('BOX'))`),
    });
    const service = defineService("app", {
      invoices: defineEntity("Invoice", invoices, { fields: { version: { timestamp: true } } }),
      lines: defineEntity("Line", lines),
    })
      .associations({ invoices: { lines: { many: "lines", by: ["invoice_id"], composition: true } } })
      .rules("invoices", { allow: WRITABLE })
      .action("lines", "count", z.number(), ({ input }) => ({ qty: input }));
    const script = `create table invoices (id integer primary key, title text, ${VERSION});
      create table lines (id integer primary key, invoice_id integer not null references invoices on delete cascade,
        qty integer, unit text not null default (lower('BOX')));
      insert into invoices (id, title) values (1, 'March');`;
    const app = await hostOn(d, script, service);
    const client = await app.client();
    await client.invoices.load({ include: ["lines"] });
    const [first, second] = [openEditor(client), openEditor(client)];
    // The action keeps the second editor's edit from moving onto the stored line.
    first.lines.actions.count(first.lines.add({ id: 1, invoice_id: 1 }), 1);
    await first.enqueue();
    edit(second.lines, 1, { qty: 2 });
    edit(second.invoices, 1, { title: "Mine" });
    await first.submit();
    await app.sql("delete from invoices");
    (await conflictsOf(second))[0].resolve("ClientWins");
    await second.submit();
    expect(await app.sql("select qty, unit from lines")).toEqual([{ qty: 2, unit: "box" }]);
  });
});
