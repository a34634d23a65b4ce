import { defineEntity, defineService } from "ifmatch/server";
import { VERSIONED, WRITABLE } from "../server/changes.js";
import { startApp } from "../support/app.js";

export const ANN = { id: "ann" };

/** Entries 1 and 2, in a service that syncs and knows its users. `more` adds to that service. */
export async function startBooks(d, { rules = {}, more = (service) => service, host, drizzle } = {}) {
  const version = () => d.integer().notNull().default(1);
  const entries = d.table("entries", { id: d.id(), memo: d.text(), amount: d.integer(), version: version() });
  const notes = d.table("notes", { id: d.id(), body: d.text(), version: version() });
  const service = defineService("books", {
    entries: defineEntity("Entry", entries, VERSIONED),
    notes: defineEntity("Note", notes, VERSIONED),
  })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .rules("entries", { allow: WRITABLE, ...rules })
    .rules("notes", { allow: WRITABLE })
    .sync();
  const seed = "insert into entries (id, memo, amount) values (1, 'Rent', 5), (2, 'Tea', 1)";
  const app = await startApp(d, { entries, notes }, more(service), { seed, host, drizzle });
  const open = async (options = {}) => {
    const client = await app.client({ user: ANN, ...options });
    await client.entries.load();
    return client;
  };
  return { ...app, open };
}

export const edit = (client, id, values) => client.entries.update(client.entries.get(id), values);
