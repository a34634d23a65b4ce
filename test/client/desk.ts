import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { z } from "zod";
import { startApp } from "../support/app.js";
import { Network } from "../support/network.js";

const ALL = ["insert", "update", "delete"];

export const SEED = `
  insert into tickets (id, title, team) values (1, 'Printer', 1), (2, 'Scanner', 1), (3, 'Router', 2);
  insert into comments (id, ticket_id, body) values (1, 1, 'Jammed');
  insert into steps (id, ticket_id, label) values (1, 1, 'Unplug'), (2, 1, 'Wait');
  insert into tags (ticket_id, name, color) values (1, 'urgent', 'red')`;

/**
 * A help desk with one set for each way of guarding a row: tickets have a timestamp, comments are checked by value,
 * tags field by field, and steps through their ticket. Events can only be added.
 */
export function helpdesk(d) {
  const tickets = d.table("tickets", {
    id: d.id(),
    title: d.text().notNull(),
    status: d.text().notNull().default("open"),
    priority: d.integer().notNull().default(1),
    note: d.text(),
    origin: d.text(),
    details: d.json(),
    secret: d.text().default("classified"),
    team: d.integer().notNull().default(1),
    version: d.integer().notNull().default(1),
  });
  const ticketId = () =>
    d
      .integer("ticket_id")
      .notNull()
      .references(() => tickets.id, { onDelete: "cascade" });
  const comments = d.table("comments", {
    id: d.id(),
    ticketId: ticketId(),
    body: d.text().notNull(),
    stars: d.integer(),
  });
  const steps = d.table("steps", { id: d.id(), ticketId: ticketId(), label: d.text().notNull() });
  const tags = d.table(
    "tags",
    { ticketId: ticketId(), name: d.text().notNull(), color: d.text(), weight: d.integer().notNull().default(0) },
    (table) => [d.primaryKey({ columns: [table.ticketId, table.name] })],
  );
  const events = d.table("events", { id: d.id(), text: d.text().notNull() });
  const tables = { tickets, comments, steps, tags, events };

  const whenChanged = { concurrencyCheck: "whenChanged" };
  const refuses = (field) => (event) => (event.row[field] === "Refused" ? { [field]: "Is not wanted." } : undefined);
  const service = defineService("desk", {
    tickets: defineEntity("Ticket", tickets, {
      fields: {
        title: { schema: z.string().min(1).max(40) },
        status: { roundtripOriginal: true },
        origin: { readOnly: "afterInsert" },
        secret: { exclude: true },
        version: { timestamp: true },
      },
    }),
    comments: defineEntity("Comment", comments, { concurrencyCheck: true }),
    steps: defineEntity("Step", steps),
    tags: defineEntity("Tag", tags, { fields: { color: whenChanged, weight: whenChanged } }),
    events: defineEntity("Event", events),
  })
    .associations({
      tickets: {
        comments: { many: "comments", by: ["ticketId"] },
        steps: { many: "steps", by: ["ticketId"], composition: true },
        tags: { many: "tags", by: ["ticketId"] },
      },
      comments: { ticket: { one: "tickets", by: ["ticketId"] } },
    })
    .rules("tickets", { allow: ALL, validate: refuses("title") })
    .rules("comments", { allow: ALL })
    .rules("tags", { allow: ALL })
    .rules("events", { allow: ["insert"], validate: refuses("text") })
    .action("tickets", "raise", z.number(), ({ row, input }) => ({ priority: row.priority + input }));
  const synced = service.sync();
  const scoped = synced
    .identity(({ ctx }) => ({ id: ctx.user.id, scopeVersion: ctx.user.team }))
    .rules("tickets", { scope: ({ ctx }) => eq(tickets.team, ctx.user.team) });

  async function start(which = service, options = {}) {
    const app = await startApp(d, tables, which, { seed: SEED, ...options });
    /** A client on a network of its own. */
    const connect = async (given = {}) => {
      const network = new Network();
      return { network, desk: await app.client({ fetch: network.fetch, ...given }) };
    };
    return {
      ...app,
      connect,
      /** A further connection to the database, as another server process has. */
      reopen: app.connect,
      /** The same, with every row in its cache. */
      async loaded(given = {}) {
        const { desk, network } = await connect(given);
        if (which === service) await desk.tickets.load({ include: ["comments", "steps", "tags"] });
        else await desk.sync();
        return { desk, network };
      },
      column: async (text) => (await app.sql(text)).map((row) => Object.values(row)[0]),
    };
  }
  return { tables, service, synced, scoped, start };
}

export const edit = (set, key, patch) => set.update(set.get(key), patch);
export const ids = (rows) => rows.map(({ id }) => id);
export const states = (desk) => desk.pending.map(({ state }) => state);

/** Resolves when `test` holds of the client, which is asked after each change. */
export function until(desk, test) {
  return new Promise((resolve) => {
    const check = () => {
      if (!test()) return;
      stop();
      resolve();
    };
    const stop = desk.subscribe(check);
    check();
  });
}
