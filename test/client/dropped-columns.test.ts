import { memoryStorage } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, serve, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { edit } from "./desk.js";

describe.each(dialects)("queued edits that name a field which the service has lost, on $name", (d) => {
  function release(columns, fields = {}) {
    const notes = d.table("notes", { id: d.id(), title: d.text().notNull(), ...columns });
    const service = defineService("pad", { notes: defineEntity("Note", notes, { fields, concurrencyCheck: true }) });
    return { tables: { notes }, service: service.rules("notes", { allow: ["insert", "update"] }) };
  }

  /** An old client queues the edits, and a new one finds them refused. */
  async function upgraded(edits, next = release({})) {
    const { tables, service } = release({ color: d.text() });
    const app = await startApp(d, tables, service, { seed: "insert into notes (id, title) values (1, 'Old')" });
    const storage = memoryStorage();
    const old = await app.client({ storage });
    await old.notes.load();
    await edits(old);
    await old.enqueue();
    await old.close();
    await app.close();
    if (!next.tables.notes.color) await app.sql("alter table notes drop column color");
    const client = await (await serve(next.service, app.store)).client({ storage });
    const error = await failureOf(client.submit());
    const titles = async () => (await app.sql("select title from notes order by id")).map(({ title }) => title);
    return { client, error, titles, row: client.notes.list().at(-1) };
  }

  const addTwo = (client) => {
    client.notes.add({ title: "Plain" });
    client.notes.add({ title: "Red", color: "red" });
  };

  it("are refused on that field", async () => {
    const { client, row } = await upgraded(addTwo);
    expect(client.notes.entry(row).errors).toEqual([{ field: "color", message: expect.stringMatching(/no longer/) }]);
  });

  it.each([
    ["nothing", () => ({}), "Red"],
    ["the field as undefined", () => ({ color: undefined }), "Red"],
    ["the field as null", () => ({ color: null }), "Red"],
    ["another field", () => ({ title: "Mended" }), "Mended"],
    ["the whole row", (row) => ({ ...row, title: "Mended" }), "Mended"],
  ])("are mended by an update of %s", async (_, patch, title) => {
    const { client, row, titles } = await upgraded(addTwo);
    client.notes.update(row, patch(row));
    expect(client.notes.entry(row).errors).toEqual([]);
    await client.submit();
    expect(await titles()).toEqual(["Old", "Plain", title]);
  });

  it("are mended in every changeset of the row", async () => {
    const { client, row, titles } = await upgraded(async (old) => {
      edit(old.notes, 1, { title: "First", color: "red" });
      await old.enqueue();
      edit(old.notes, 1, { title: "Second", color: "blue" });
    });
    client.notes.update(row, {});
    await client.submit();
    expect(await titles()).toEqual(["Second"]);
  });

  it("are mended if the field has become read-only", async () => {
    const { client, row, titles } = await upgraded(addTwo, release({ color: d.text() }, { color: { readOnly: true } }));
    client.notes.update(row, {});
    await client.submit();
    expect(await titles()).toEqual(["Old", "Plain", "Red"]);
  });
});
