import { openEditor } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { dialects } from "../support/dialects.js";
import { addLine, booksOn, conflictsOf, edit, loaded, screenOf, storedIn, twoUsers } from "./books.js";

describe.each(dialects)("a document of three levels on $name", (d) => {
  async function start(options) {
    const app = await booksOn(d, options).start();
    return { app, ...(await twoUsers(app)) };
  }
  async function remove(client, set, id) {
    client[set].remove(client[set].get(id));
    await client.submit();
  }

  describe.each([
    ["an edited note", (editor) => edit(editor.notes, 1, { body: "red" }), ["red", "ruled"]],
    ["a new note", (editor) => editor.notes.add({ id: 7, line_id: 1, body: "new" }), ["blue", "ruled", "new"]],
  ])("with %s of a soft-deleted line", (_, change, notes) => {
    it.each([
      ["Restore", "Restore"],
      ["keeping mine", () => ({ resolution: "Merge", children: [{ set: "lines", key: { id: 1 }, keep: "mine" }] })],
    ])("gets that line back as it is stored, by %s", async (_, onConflict) => {
      const { app, editor, other } = await start({ isSoft: true });
      change(editor);
      edit(other.lines, 1, { qty: 7 });
      await other.submit();
      await remove(other, "lines", 1);
      await editor.submit({ onConflict });
      expect(await storedIn(app)).toMatchObject({ lines: ["Pen 7", "Ink 1", "Pad 1"], notes });
      expect(screenOf(editor)).toEqual(await storedIn(app));
    });
  });

  it("is brought back by ClientWins in one round, with the notes of lines that were not edited", async () => {
    const { app, editor, other } = await start({ isSoft: true });
    edit(editor.invoices, 1, { title: "Mine" });
    edit(editor.notes, 2, { body: "plain" });
    editor.notes.remove(editor.notes.get(1));
    editor.notes.add({ id: 7, line_id: 2, body: "new" });
    await remove(other, "invoices", 1);
    (await conflictsOf(editor))[0].resolve("ClientWins");
    await editor.submit();
    const lines = ["Pen 1", "Ink 1", "Pad 1"];
    expect(await storedIn(app)).toMatchObject({ title: "Mine", lines, notes: ["plain", "new"] });
    expect(screenOf(editor)).toEqual(await storedIn(app));
  });

  it("shows its untouched lines and notes once ClientWins has brought it back", async () => {
    const { app, editor, other } = await start({ isSoft: true });
    edit(editor.invoices, 1, { title: "Mine" });
    await remove(other, "invoices", 1);
    await editor.submit({ onConflict: "ClientWins" });
    expect(screenOf(editor)).toMatchObject({ lines: ["Pen 1", "Ink 1", "Pad 1"], notes: ["blue", "ruled"] });
    expect(screenOf(editor)).toEqual(await storedIn(app));
  });

  it("does not merge away a note that was added to a removed line, though no note was loaded", async () => {
    const { app, other } = await start();
    const client = await app.client();
    await client.invoices.load({ include: ["lines"] });
    const editor = openEditor(client);
    editor.lines.remove(editor.lines.get(1));
    editor.lines.remove(editor.lines.get(2));
    other.notes.add({ id: 7, line_id: 2, body: "new" });
    await other.submit();
    const [conflict] = await conflictsOf(editor);
    expect(conflict.children.filter(({ isContested }) => isContested)).toMatchObject([{ key: { id: 2 } }]);
    conflict.resolve("Merge", {}, [{ set: "lines", key: { id: 2 }, keep: "theirs" }]);
    await editor.submit();
    expect(await storedIn(app)).toMatchObject({ lines: ["Ink 1", "Pad 1"], notes: ["ruled", "new"] });
  });

  it("leaves a new line whose key is taken in another document to a conflict of its own", async () => {
    const { app, editor, other } = await start();
    addLine(editor, 20, "Mine");
    edit(editor.lines, 1, { qty: 2 });
    other.lines.add({ id: 20, invoice_id: 2, item: "Theirs", qty: 1 });
    edit(other.lines, 2, { qty: 5 });
    await other.submit();
    await conflictsOf(editor);
    editor.invoices.entry(1).conflict.resolve("ClientWins");
    expect(await conflictsOf(editor)).toMatchObject([
      { set: "lines", kind: "insert-insert", store: { invoice_id: 2 } },
    ]);
    editor.conflicts[0].resolve("StoreWins");
    await editor.submit();
    expect((await loaded(app)).lines.get(20)).toMatchObject({ item: "Theirs" });
    expect((await storedIn(app)).lines).toEqual(["Pen 2", "Ink 1", "Pad 1"]);
  });
});
