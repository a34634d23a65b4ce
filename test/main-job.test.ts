import { ConflictError } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "./support/app.js";
import { dialects } from "./support/dialects.js";

describe.each(dialects)("the main job on $name", (d) => {
  const tickets = d.table("tickets", {
    id: d.id(),
    title: d.text().notNull(),
    priority: d.integer().notNull().default(1),
    version: d.integer().notNull().default(1),
  });
  const comments = d.table("comments", {
    id: d.id(),
    ticketId: d
      .integer("ticket_id")
      .notNull()
      .references(() => tickets.id),
    body: d.text().notNull(),
  });
  const desk = defineService("desk", {
    tickets: defineEntity("Ticket", tickets, { fields: { version: { timestamp: true } } }),
    comments: defineEntity("Comment", comments, { concurrencyCheck: true }),
  })
    .rules("tickets", { allow: ["insert", "update", "delete"] })
    .rules("comments", { allow: ["insert"] })
    .sync();
  const start = () =>
    startApp(d, { tickets, comments }, desk, { seed: "insert into tickets (id, title) values (7, 'Printer')" });

  it("stops the second of two editors, rolls the changeset back, and saves it once it is merged", async () => {
    const app = await start();
    const [ann, bob] = [await app.client(), await app.client()];
    for (const client of [ann, bob]) await client.tickets.load();
    ann.tickets.update(ann.tickets.get(7), { title: "Printer on fire" });
    await ann.submit();

    bob.tickets.update(bob.tickets.get(7), { priority: 3 });
    bob.comments.add({ ticketId: 7, body: "Raised" });
    const error = await failureOf(bob.submit());
    expect(error).toBeInstanceOf(ConflictError);
    expect(error.conflicts).toMatchObject([
      { kind: "update-update", store: { title: "Printer on fire" }, overlap: [] },
    ]);
    expect(await app.sql("select * from comments")).toEqual([]);

    error.conflicts[0].resolve("Merge");
    await bob.submit();
    expect(await app.sql("select title, priority from tickets")).toEqual([{ title: "Printer on fire", priority: 3 }]);
    expect(await app.sql("select body from comments")).toEqual([{ body: "Raised" }]);
  });

  it("saves a new parent with its child, and brings both to another client", async () => {
    const app = await start();
    const [ann, bob] = [await app.client(), await app.client()];
    await bob.sync();
    const draft = ann.tickets.add({ title: "Scanner" });
    ann.comments.add({ ticketId: draft.id, body: "Jammed" });
    await ann.submit();
    await bob.sync();
    const saved = ann.tickets.get(draft.id);
    expect(bob.tickets.get(saved.id)).toEqual(saved);
    expect(bob.comments.list()).toMatchObject([{ ticketId: saved.id, body: "Jammed" }]);
  });

  it("does the same job from a plain tRPC client", async () => {
    const trpc = (await start()).plain();
    const { rows } = await trpc.tickets.load.query({ where: { id: 7 } });
    const change = { set: "tickets", op: "update", key: { id: 7 }, original: { version: rows[0].version } };
    await trpc.submit.mutate({ changes: [{ ...change, values: { title: "New" } }] });
    const { data } = await failureOf(trpc.submit.mutate({ changes: [{ ...change, values: { title: "Newer" } }] }));
    expect(data).toMatchObject({ code: "CONFLICT", conflicts: [{ key: { id: 7 }, store: { title: "New" } }] });
  });
});
