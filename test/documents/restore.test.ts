import { memoryStorage } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { addLine, booksOn, conflictsOf, edit, loaded, screenOf, storedIn, twoUsers } from "./books.js";

const WHOLE = { title: "March", priority: 3, lines: ["Pen 1", "Ink 5", "Pad 1"], notes: ["blue", "ruled"] };

/** The other user sets the priority and a quantity, and then deletes the invoice. */
async function changeAndDelete(other, patch = { priority: 3 }) {
  edit(other.invoices, 1, patch);
  edit(other.lines, 2, { qty: 5 });
  await other.submit();
  other.invoices.remove(other.invoices.get(1));
  await other.submit();
}

describe.each(dialects)("Restore on $name", (d) => {
  const start = (options) => booksOn(d, { isSoft: true, ...options }).start();
  async function expectStored(app, writer, expected) {
    expect(await storedIn(app)).toEqual(expected);
    expect([screenOf(writer), writer.hasChanges]).toEqual([expected, false]);
  }

  describe.each(["client", "editor"])("by the %s", (who) => {
    async function users(options) {
      const app = await start(options);
      const all = await twoUsers(app);
      return { app, writer: all[who], other: all.other };
    }

    it("keeps what was saved before the delete, and the user's edit", async () => {
      const { app, writer, other } = await users();
      edit(writer.invoices, 1, { title: "Mine" });
      await changeAndDelete(other);
      const [conflict] = await conflictsOf(writer);
      expect(conflict).toMatchObject({ canRestore: true, store: null, options: ["ClientWins", "StoreWins"] });
      expect(() => conflict.resolve("Merge")).toThrow("cannot be resolved with Merge");
      conflict.resolve("Restore");
      await writer.submit();
      await expectStored(app, writer, { ...WHOLE, title: "Mine" });
      edit(writer.lines, 1, { qty: 2 });
      await writer.submit();
    });

    it.each([
      ["an edited child", ({ lines }) => edit(lines, 2, { item: "Red" }), { lines: ["Pen 1", "Red 5", "Pad 1"] }],
      ["an edited grandchild", ({ notes }) => edit(notes, 1, { body: "red" }), { notes: ["red", "ruled"] }],
      ["a new child", (writer) => addLine(writer, 5, "Tape"), { lines: [...WHOLE.lines, "Tape 1"] }],
      ["a removed child", ({ lines }) => lines.remove(lines.get(3)), { lines: ["Pen 1", "Ink 5"], notes: ["blue"] }],
      [
        "all of those, and the root",
        (writer) => {
          edit(writer.lines, 1, { qty: 2 });
          edit(writer.invoices, 1, { title: "Mine" });
          writer.lines.remove(writer.lines.get(3));
          addLine(writer, 5, "Tape");
        },
        { title: "Mine", lines: ["Pen 2", "Ink 5", "Tape 1"], notes: ["blue"] },
      ],
    ])("restores the parent and saves %s, in one round", async (_, change, expected) => {
      const { app, writer, other } = await users();
      change(writer);
      await changeAndDelete(other);
      for (const conflict of await conflictsOf(writer)) conflict.resolve("Restore");
      await writer.submit();
      await expectStored(app, writer, { ...WHOLE, ...expected });
    });

    it("restores a child that was deleted by itself", async () => {
      const { app, writer, other } = await users();
      edit(writer.lines, 3, { item: "Block" });
      edit(other.lines, 3, { qty: 4 });
      await other.submit();
      other.lines.remove(other.lines.get(3));
      await other.submit();
      await writer.submit({ onConflict: "Restore" });
      await expectStored(app, writer, { ...WHOLE, priority: 1, lines: ["Pen 1", "Ink 1", "Block 4"] });
    });

    it("asks about an overlap, and leaves the row deleted until it is merged", async () => {
      const { app, writer, other } = await users();
      edit(writer.invoices, 1, { title: "Mine" });
      await changeAndDelete(other, { title: "Theirs", priority: 3 });
      const [conflict] = (await failureOf(writer.submit({ onConflict: "Restore" }))).conflicts;
      expect(conflict).toMatchObject({ kind: "update-update", overlap: ["title"], store: { title: "Theirs" } });
      expect((await storedIn(app)).title).toBeUndefined();
      conflict.resolve("Merge", { title: "Both" });
      await writer.submit();
      await expectStored(app, writer, { ...WHOLE, title: "Both" });
    });

    it("does not show the row once that second conflict is given up", async () => {
      const { writer, other } = await users();
      edit(writer.invoices, 1, { title: "Mine" });
      await changeAndDelete(other, { title: "Theirs" });
      const [second] = (await failureOf(writer.submit({ onConflict: "Restore" }))).conflicts;
      expect(second.store.title).toBe("Theirs");
      second.resolve("StoreWins");
      expect(writer.invoices.get(1)).toBeUndefined();
    });
  });

  it("does not move a later removal over what was saved before the delete", async () => {
    const { editor, other } = await twoUsers(await start());
    edit(editor.lines, 1, { qty: 2 });
    await editor.enqueue();
    editor.invoices.remove(editor.invoices.get(1));
    await editor.enqueue();
    edit(other.lines, 2, { qty: 5 });
    await other.submit();
    other.invoices.remove(other.invoices.get(1));
    await other.submit();
    (await conflictsOf(editor))[0].resolve("Restore");
    expect((await failureOf(editor.submit())).code).toBe("CONFLICT");
  });

  it("shows nothing of the row to a user who may not restore it, and lets no insert past that", async () => {
    const asked = [];
    const authorize = ({ ctx, op, isRestore, key }) => {
      if (isRestore) asked.push({ op, key });
      return !isRestore || ctx.user === "lead";
    };
    const app = await start({ rules: { invoices: { authorize } } });
    const replies = [];
    const spy = async (...request) => {
      const response = await fetch(...request);
      replies.push(await response.clone().text());
      return response;
    };
    const [agent, lead] = [await loaded(app, { user: "agent", fetch: spy }), await loaded(app, { user: "lead" })];
    for (const client of [agent, lead]) edit(client.invoices, 1, { priority: 2 });
    await changeAndDelete(await loaded(app), { title: "Confidential" });
    const [conflict] = await conflictsOf(agent);
    expect(conflict).toMatchObject({ canRestore: false, options: ["StoreWins"] });
    expect(() => conflict.resolve("Restore")).toThrow("leave to restore");
    conflict.resolve("StoreWins");
    agent.invoices.add({ id: 1, title: "Again" });
    expect(await failureOf(agent.submit())).toMatchObject({ code: "FORBIDDEN" });
    expect(replies.join()).not.toContain("Confidential");
    await lead.submit({ onConflict: "Restore" });
    expect(await storedIn(app)).toMatchObject({ title: "Confidential", priority: 2 });
    expect(asked.at(-1)).toEqual({ op: "insert", key: { id: 1 } });
  });

  it("authorizes and validates the save itself", async () => {
    let mayRestore = true;
    const invoices = {
      authorize: ({ isRestore }) => !isRestore || mayRestore,
      validate: ({ row }) => (row.title === "Mine" && row.priority === 3 ? "Not both." : undefined),
    };
    const { client, other } = await twoUsers(await start({ rules: { invoices } }));
    edit(client.invoices, 1, { title: "Mine" });
    await changeAndDelete(other);
    (await conflictsOf(client))[0].resolve("Restore");
    expect((await failureOf(client.submit())).message).toContain("Not both.");
    mayRestore = false;
    expect((await failureOf(client.submit())).message).toContain("You may not restore invoices");
  });

  it("is kept across a reload, and is applied by background sync", async () => {
    const app = await start({ isSynced: true });
    const storage = memoryStorage();
    const first = await loaded(app, { storage });
    edit(first.lines, 1, { qty: 2 });
    await changeAndDelete(await loaded(app));
    await conflictsOf(first);
    await first.close();
    const client = await app.client({ storage });
    client.startSync({ onConflict: "Restore" });
    await vi.waitFor(() => expect(client.hasChanges).toBe(false), 10_000);
    await expectStored(app, client, { ...WHOLE, lines: ["Pen 2", "Ink 5", "Pad 1"] });
  });

  it("does not overwrite what was written to the deleted row after the conflict", async () => {
    const app = await start();
    const { client, other } = await twoUsers(app);
    edit(client.invoices, 1, { title: "Mine" });
    await changeAndDelete(other);
    (await conflictsOf(client))[0].resolve("Restore");
    await app.sql("update invoices set title = 'In the bin' where id = 1");
    expect(await conflictsOf(client)).toMatchObject([{ overlap: ["title"], store: { title: "In the bin" } }]);
  });
});
