import { memoryStorage, openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { column, insert, refusal, VERSIONED } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { billing, told } from "./billing.js";

const NEEDS_NOTE = "Explain a credit.";
const checkInvoice = ({ row }) => (row.total < 0 && !row.note ? { total: NEEDS_NOTE } : undefined);

describe("a shared validator", () => {
  const { withRules, start } = billing(dialects[0], { number: { schema: z.string().max(3, "Too long.") } });

  async function open(validate, options = {}) {
    const app = await start(withRules({ invoices: { validate: checkInvoice } }));
    const client = await app.client({ validate, ...options });
    await client.invoices.load({ include: ["lines"] });
    return { app, client };
  }

  it("refuses in the client, together with the generated checks, as it does on the server", async () => {
    const { app, client } = await open({ invoices: checkInvoice });
    const invoice = client.invoices.update(client.invoices.get(1), { total: -1, number: "Long" });
    client.invoices.add({ total: -2 });
    const issues = [
      [0, "number", "Too long."],
      [0, "total", NEEDS_NOTE],
      [1, "total", NEEDS_NOTE],
    ];
    expect(told(await failureOf(client.submit()))).toEqual(issues);
    expect(told(await failureOf(client.enqueue()))).toEqual(issues);
    expect(client.pending.map(({ state }) => state)).toEqual(["open"]);
    expect(client.invoices.entry(invoice).errors.map(({ field }) => field)).toEqual(["number", "total"]);
    expect(told(await refusal(app.trpc, insert("invoices", { total: -2 })))).toEqual([[0, "total", NEEDS_NOTE]]);
  });

  it("runs in an editor's validate, and drops a message once an edit of another field has mended it", async () => {
    const { client } = await open({ invoices: checkInvoice });
    const editor = openEditor(client);
    const invoice = editor.invoices.update(editor.invoices.get(1), { total: -1 });
    expect(editor.validate()).toEqual([{ change: 0, set: "invoices", field: "total", message: NEEDS_NOTE }]);
    expect(editor.invoices.entry(invoice).errors).toHaveLength(1);
    editor.invoices.update(invoice, { note: "Returned" });
    expect([editor.validate(), editor.invoices.entry(invoice).errors]).toEqual([[], []]);
    await editor.submit();
  });

  it("is given the rows that are added or edited, with a client's fields, and none of the wrong type", async () => {
    const events = [];
    const note = (event) => void events.push(event);
    const { client } = await open({ invoices: note, lines: note });
    const editor = openEditor(client);
    const edited = editor.invoices.update(editor.invoices.get(1), { note: "x" });
    const added = editor.invoices.add({});
    const line = editor.lines.add({ invoice: added.id, amount: 1 });
    editor.lines.remove(editor.lines.get(1));
    editor.lines.add({ invoice: 1 });
    editor.invoices.update(editor.invoices.get(2), { total: "many" });
    expect(editor.validate().map(({ field }) => field)).toEqual(["amount", "total"]);
    expect(events).toEqual([
      { op: "update", row: edited, values: { note: "x" } },
      { op: "insert", row: added, values: {} },
      { op: "insert", row: line, values: { invoice: added.id, amount: 1 } },
    ]);
    expect(edited).not.toHaveProperty("secret");
  });

  it("puts a message on the row if it names no field that the client has", async () => {
    const { client } = await open({ invoices: ({ row }) => (row.note ? { secret: "Hidden." } : "Whole.") });
    for (const values of [{}, { note: "x" }]) client.invoices.add(values);
    expect(told(await failureOf(client.submit()))).toEqual([
      [0, null, "Whole."],
      [1, null, "Hidden."],
    ]);
  });

  it.each([
    ["throws", () => JSON.parse("oops"), /validator of invoices threw.*SyntaxError/],
    ["is async", () => Promise.reject(new Error("Late.")), /validator of invoices returned a promise/],
  ])("loses no edit if it %s", async (_, invoices, message) => {
    const storage = memoryStorage();
    const { app, client } = await open({ invoices }, { storage });
    client.invoices.update(client.invoices.get(1), { note: "Kept" });
    expect(await failureOf(client.submit())).toMatchObject({ code: "USAGE", message: expect.stringMatching(message) });
    await client.close();
    await (await app.client({ storage })).submit();
    expect(await column(app, "select note from invoices where id = 1")).toEqual(["Kept"]);
  });

  it("must be a function, under the name of a set", async () => {
    const { app } = await open({ invoices: undefined });
    for (const validate of [{ invoice: checkInvoice }, { invoices: "check" }, checkInvoice]) {
      const { code, message } = await failureOf(app.client({ validate }));
      expect([code, message]).toEqual(["USAGE", expect.stringContaining("customers, invoices, lines, taxes")]);
    }
  });

  it("takes the correction of a refused new row for an insert, as the server will", async () => {
    const check = ({ op, values }) => (op === "update" && "number" in values ? { number: "Is fixed." } : undefined);
    const { app, client } = await open({ invoices: check });
    const draft = client.invoices.add({ number: "A" });
    await failureOf(client.submit());
    client.invoices.update(draft, { number: "Z" });
    await client.submit();
    expect(await column(app, "select number from invoices")).toContain("Z");
  });

  it("judges a new row whose only missing field is one that the server sets", async () => {
    const [d] = dialects;
    const notes = d.table("notes", {
      id: d.id(),
      tenant: d.text().notNull(),
      version: d.integer().notNull().default(1),
    });
    const Note = defineEntity("Note", notes, { fields: { ...VERSIONED.fields, tenant: { readOnly: true } } });
    const service = defineService("pad", { notes: Note }).rules("notes", {
      allow: ["insert"],
      onInsert: () => ({ tenant: "a" }),
    });
    const editor = openEditor(
      await (await startApp(d, { notes }, service)).client({ validate: { notes: () => "No." } }),
    );
    editor.notes.add({});
    expect(editor.validate().map(({ message }) => message)).toEqual(["No."]);
  });
});
