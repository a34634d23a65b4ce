import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { failureOf } from "../support/app.js";

// The service and the steps behind the fixtures. Frozen fixtures depend on them, so add to this file and change nothing.

export const USER = { id: "owner", team: 1 };

export const SEED = `
  insert into notes (id, title, team) values (1, 'First', 1), (2, 'Second', 1), (3, 'Third', 1), (4, 'Hidden', 2);
  insert into steps (id, note_id, label) values (1, 1, 'Begin')`;

export const VALUES = {
  due: new Date("2030-01-02T03:04:05.678Z"),
  photo: Uint8Array.of(0, 255),
  extra: { a: [1, "é"] },
};

export function pad(d) {
  const notes = d.table("notes", {
    id: d.id(),
    title: d.text().notNull(),
    count: d.integer().notNull().default(0),
    due: d.date(),
    photo: d.bytes(),
    extra: d.json(),
    team: d.integer().notNull().default(1),
    version: d.integer().notNull().default(1),
  });
  const steps = d.table("steps", {
    id: d.id(),
    noteId: d.integer("note_id").references(() => notes.id),
    label: d.text(),
  });
  const Note = defineEntity("Note", notes, { fields: { team: { exclude: true }, version: { timestamp: true } } });
  const service = defineService("pad", { notes: Note, steps: defineEntity("Step", steps) })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .associations({ notes: { steps: { many: "steps", by: ["noteId"], composition: true } } })
    .rules("notes", { allow: ["insert", "update", "delete"], scope: ({ ctx }) => eq(notes.team, ctx.user.team) })
    .action("notes", "raise", z.number(), ({ row, input }) => ({ count: row.count + input }))
    .invoke("echo", { input: z.date(), output: z.date() }, ({ input }) => input)
    .sync();
  return { tables: { notes, steps }, service };
}

/** Leaves a client with a changeset in each state: parked on a conflict, sent and unanswered, queued, and open. */
export async function leaveUnfinished(client, network, sql) {
  await client.sync();
  await sql("update notes set title = 'Theirs' where id = 1");
  client.notes.update(client.notes.get(1), { title: "Mine" });
  await failureOf(client.submit());
  const draft = client.notes.add({ title: "New", ...VALUES });
  network.dropReply("submit");
  await failureOf(client.submit());
  client.steps.add({ noteId: draft.id, label: "Follow up" });
  client.notes.actions.raise(client.notes.get(2), 5);
  await client.enqueue();
  client.notes.remove(client.notes.get(3));
  await client.close();
}

/** Uses every packed procedure that has a reply, and gives what the client made of the replies. */
export async function converse(client, sql) {
  const page = await client.notes.load({ where: { title: { gte: "F" } }, take: 2, count: true, include: ["steps"] });
  await client.sync();
  const draft = client.notes.add({ title: "New", ...VALUES });
  client.steps.add({ noteId: draft.id, label: "Follow up" });
  client.notes.actions.raise(client.notes.get(2), 5);
  client.notes.remove(client.notes.get(3));
  const { saved } = await client.submit();
  await sql("update notes set title = 'Theirs' where id = 1");
  client.notes.update(client.notes.get(1), { title: "Mine" });
  const [{ kind, store }] = (await failureOf(client.submit())).conflicts;
  return { page, saved, kind, store, echo: await client.invoke.echo(VALUES.due) };
}

/** Queues three changesets, each built on the one before it. */
export async function queueChain(client) {
  const draft = client.notes.add({ title: "New" });
  client.notes.actions.raise(client.notes.get(2), 5);
  await client.enqueue();
  client.notes.update(client.notes.get(draft), { title: "Newer" });
  client.notes.actions.raise(client.notes.get(2), 10);
  await client.enqueue();
  client.steps.add({ noteId: draft.id, label: "Follow up" });
  client.notes.actions.raise(client.notes.get(2), 100);
  await client.enqueue();
}

/** The rows after that chain has been applied once. */
export const AFTER_CHAIN = {
  notes: [{ title: "First" }, { title: "Second", count: 115 }, { title: "Third" }, { title: "Newer", count: 0 }],
  steps: [{ label: "Begin" }, { label: "Follow up" }],
};
