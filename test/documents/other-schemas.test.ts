import { memoryStorage, openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it, vi } from "vitest";
import { WRITABLE } from "../server/changes.js";
import { startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { conflictsOf, edit } from "./books.js";

describe.each(dialects)("documents with generated keys, sums and a boolean flag, on $name", (d) => {
  const version = () => d.integer().notNull().default(1);
  const gone = () => d.boolean("gone").notNull().default(false);
  const tickets = d.table("tickets", {
    id: d.id(),
    title: d.text(),
    minutes: d.integer(),
    gone: gone(),
    version: version(),
  });
  const steps = d.table("steps", { id: d.id(), ticket_id: d.integer().notNull(), text: d.text(), votes: d.integer() });
  const tags = d.table("tags", { id: d.id(), name: d.text(), colour: d.text(), gone: gone() });
  const service = defineService("app", {
    tickets: defineEntity("Ticket", tickets, {
      fields: { version: { timestamp: true }, minutes: { merge: "sum" }, gone: { softDelete: true } },
    }),
    steps: defineEntity("Step", steps, { fields: { id: { readOnly: true }, votes: { merge: "sum" } } }),
    tags: defineEntity("Tag", tags, { fields: { name: { concurrencyCheck: true }, gone: { softDelete: true } } }),
  })
    .associations({ tickets: { steps: { many: "steps", by: ["ticket_id"], composition: true } } })
    .rules("tickets", { allow: WRITABLE })
    .rules("tags", { allow: WRITABLE });
  const seed = `insert into tickets (id, title, minutes) values (1, 'Jam', 10);
    insert into steps (id, ticket_id, text, votes) values (1, 1, 'Open', 1), (2, 1, 'Pull', 1);
    insert into tags (id, name, colour) values (1, 'red', 'f00')`;

  async function start(options) {
    const app = await startApp(d, { tickets, steps, tags }, service, { seed });
    const client = await app.client(options);
    await Promise.all([client.tickets.load({ include: ["steps"] }), client.tags.load()]);
    const stored = async () =>
      (await app.sql("select text, votes from steps order by text")).map(({ text, votes }) => `${text} ${votes}`);
    return { app, client, editor: openEditor(client), stored };
  }

  it.each([
    ["Merge", ["Mine 0", "Open 7", "Theirs 0"]],
    ["ClientWins", ["Mine 0", "Open 3", "Pull 1"]],
  ])("are settled by %s", async (onConflict, expected) => {
    const { app, editor, stored } = await start();
    edit(editor.steps, 1, { votes: 3 });
    editor.steps.add({ ticket_id: 1, text: "Mine", votes: 0 });
    await app.sql(`update steps set votes = 5 where id = 1; delete from steps where id = 2;
      insert into steps (id, ticket_id, text, votes) values (7, 1, 'Theirs', 0)`);
    (await conflictsOf(editor))[0].resolve(onConflict);
    await editor.submit();
    expect(await stored()).toEqual(expected);
    expect(
      editor.steps
        .list()
        .map(({ text, votes }) => `${text} ${votes}`)
        .sort(),
    ).toEqual(expected);
  });

  it("add each side's amount once in a restore", async () => {
    const { app, editor, stored } = await start();
    edit(editor.steps, 1, { votes: 3 });
    edit(editor.tickets, 1, { minutes: 15 });
    await app.sql("update steps set votes = 5 where id = 1; update tickets set minutes = 30, gone = true");
    await editor.submit({ onConflict: "Restore" });
    expect([editor.tickets.get(1), await stored()]).toMatchObject([{ minutes: 35, gone: false }, ["Open 7", "Pull 1"]]);
  });

  it("restore a row that is no document, and has no timestamp", async () => {
    const { app, client } = await start();
    edit(client.tags, 1, { name: "scarlet" });
    await app.sql("update tags set colour = 'e00', gone = true");
    await client.submit({ onConflict: "Restore" });
    expect(client.tags.get(1)).toEqual({ id: 1, name: "scarlet", colour: "e00", gone: false });
  });

  it("are one conflict also if another tab has sent the save", async () => {
    const storage = memoryStorage();
    const { app, editor } = await start({ storage });
    edit(editor.steps, 1, { text: "Mine" });
    await editor.enqueue();
    await app.sql("delete from steps where id = 2");
    (await app.client({ storage })).startSync();
    await vi.waitFor(() => expect(editor.conflicts).toHaveLength(1), 10_000);
    expect(editor.conflicts[0]).toMatchObject({
      isPartial: false,
      children: [{ mine: "changed" }, { theirs: "removed" }],
    });
  });
});
