import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { range, VERSIONED, WRITABLE } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase } from "../support/database.js";
import { postgres as d } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { deferred } from "../support/network.js";
import { countTrips } from "../support/trip-counter.js";

const notes = d.table("notes", { id: d.id(), text: d.text(), version: d.integer().notNull().default(1) });
const tables = { notes };
const plain = defineService("pad", { notes: defineEntity("Note", notes, VERSIONED) });

const OWN_TRIGGER = `create function shout() returns trigger language plpgsql as $$ begin new.text := upper(new.text); return new; end $$;
  create trigger shout before insert or update on notes for each row execute function shout()`;

/** The round trips of a generated client's insert, update and delete of one row, on a connection that is open already. */
async function tripsOf(service, setUp?: string) {
  needsServer();
  const database = await createDatabase(d, tables);
  if (setUp) await database.sql(setUp);
  const counter = await countTrips(database.address);
  onCleanup(counter.close);
  const relayed = connect(counter.url);
  onCleanup(relayed.close);
  const client = await (await serve(service, relayed.store)).client();
  const save = (edit) => {
    edit();
    return counter.during(() => client.submit());
  };
  // Signing in takes round trips too, so the pool opens all of its connections first.
  const [opened, allAreOpen] = [[], deferred()];
  const holdOne = async (tx) => {
    if (opened.push(await tx.execute(sql`select 1`)) === 8) allAreOpen.resolve();
    await allAreOpen.promise;
  };
  await Promise.all(range(8).map(() => relayed.db.transaction(holdOne)));
  // postgres.js reads the database's types at its first statement with parameters.
  await client.notes.load();
  const insert = await save(() => client.notes.add({ text: "one" }));
  const update = await save(() => client.notes.update(client.notes.list()[0], { text: "two" }));
  expect(await database.sql("select lower(text) as text, version from notes")).toEqual([{ text: "two", version: 2 }]);
  const remove = await save(() => client.notes.remove(client.notes.list()[0]));
  expect(await database.sql("select from notes")).toEqual([]);
  return { insert, update, remove };
}

function expectAtMost(trips, limits) {
  for (const [op, limit] of Object.entries(limits)) {
    expect(trips[op], `${op}, in ${JSON.stringify(trips)}`).toBeLessThanOrEqual(limit as number);
    expect(trips[op]).toBeGreaterThan(1);
  }
}

describe.each([
  ["without sync", plain],
  ["with sync", plain.sync()],
])("a save of one row on PostgreSQL, %s,", (_, service) => {
  const writable = service.rules("notes", { allow: WRITABLE });

  it("takes three round trips, or four to read a new row back", async () => {
    expectAtMost(await tripsOf(writable), { insert: 4, update: 3, remove: 3 });
  });

  it("takes one more where a retry must be kept from the application's rules", async () => {
    const guarded = service.rules("notes", { allow: WRITABLE, authorize: () => true });
    expectAtMost(await tripsOf(guarded), { insert: 5, update: 4, remove: 4 });
  });

  it("takes at most five on a table with a trigger of its own", async () => {
    expectAtMost(await tripsOf(writable, OWN_TRIGGER), { insert: 5, update: 5, remove: 5 });
  });

  it("takes three more with an onTransaction of one statement", async () => {
    const hooked = writable.onTransaction(({ tx }) => tx.execute(sql`select set_config('app.user', 'ann', true)`));
    expectAtMost(await tripsOf(hooked), { insert: 7, update: 6, remove: 6 });
  });

  it("takes eight more with both, since the first look for a receipt is then a transaction too", async () => {
    const hooked = service
      .rules("notes", { allow: WRITABLE, authorize: () => true })
      .onTransaction(({ tx }) => tx.execute(sql`select set_config('app.user', 'ann', true)`));
    expectAtMost(await tripsOf(hooked), { insert: 12, update: 11, remove: 11 });
  });
});
