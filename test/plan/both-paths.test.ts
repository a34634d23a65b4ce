import { createClient } from "@libsql/client";
import { drizzle as libsqlDrizzle } from "drizzle-orm/libsql";
import fc from "fast-check";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it } from "vitest";
import { serveLibsql } from "../drivers/libsql-server.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { office, SEED } from "./office.js";
import { onPaths } from "./paths.js";

// The same generated changesets go to two databases. One host runs plans, and the other is kept to the careful path.

const ROUNDS = 120;
const SETS = ["customers", "orders", "lines", "tags"];

const some = (model) => fc.record(model, { requiredKeys: [] });
const name = fc.constantFrom("Ann", "Bob", "Di", "Éa", 'a "b"\n', "Fay", "Gus", "Hal", "no", "Ivy", "Jo");
const team = fc.constantFrom("red", "red", "red", "red", "red", "blue");
const VALUES = {
  customers: some({
    name,
    team,
    rating: fc.option(fc.constantFrom(0.1, 1 / 3, -2, 1e21)),
    active: fc.boolean(),
    seen: fc.option(fc.integer({ min: -1e12, max: 2e12 }).map((time) => new Date(time))),
  }),
  orders: some({ customer: fc.constantFrom(1, 1, 2, 3, 99, null), note: fc.option(name) }),
  lines: fc.record({ quantity: fc.integer({ min: 0, max: 9 }) }),
  tags: some({ label: fc.option(name), uses: fc.nat(9), extra: fc.constantFrom(null, { a: [1, "b"] }) }),
};
const step = fc.constantFrom(...SETS).chain((set) =>
  fc.record({
    set: fc.constant(set),
    kind: fc.constantFrom("update", "update", "update", "update", "add", "add", "remove", "check"),
    row: fc.nat(20),
    values: VALUES[set],
  }),
);
/** Someone else's write, made after the client has loaded. */
const interference = fc.constantFrom(
  ...new Array(16).fill(undefined),
  "update customers set edits = edits + 1 where id = 1",
  "update lines set quantity = quantity + 1 where order_id = 1",
  "update tags set uses = uses + 1",
  "delete from tags where code = 'b'",
);
const round = fc.record({ steps: fc.array(step, { minLength: 1, maxLength: 3 }), interference });

function take(client, { set, kind, row: n, values }, number) {
  const nth = (rows) => rows[n % rows.length];
  const row = nth(client[set].list());
  if (kind === "add" || !row) {
    const order = set === "lines" && (n % 3 === 0 ? undefined : nth(client.orders.list())?.id);
    const required = {
      customers: () => ({ name: `New ${number} ${n}` }),
      lines: () => ({ order_id: order ?? client.orders.add({}).id }),
      tags: () => ({ code: "abcdefgh"[n % 8] }),
    }[set]?.();
    client[set].add({ ...required, ...values });
  } else if (kind === "update") client[set].update(row, values);
  else if (kind === "remove") client[set].remove(row);
  else client[set].ensureUnchanged(row);
}

/** A save that fails uses up keys and versions on PostgreSQL, and not as many on both paths. So each round has its own. */
function freshKeys(d, number) {
  const start = 1000 * (number + 2);
  const floors = `insert into customers (id, name, version) values (${start}, 'floor', ${start});
    insert into orders (id, version) values (${start}, ${start});
    delete from customers where id = ${start}; delete from orders where id = ${start};`;
  const sequences = ["customers", "orders", "lines"].map(
    (table) => `select setval(pg_get_serial_sequence('${table}', 'id'), ${start});`,
  );
  return d === postgres ? floors + sequences.join("") : "select 1";
}

/** The receipt's rows, each with its fields by name. */
function rowsIn(body) {
  const { layouts, rows } = JSON.parse(body).saved;
  return rows.map(([layout, ...cells]) => {
    const { set, fields, gone = false } = layouts[layout];
    return { set, gone, values: Object.fromEntries(fields.map((field, at) => [field, cells[at]])) };
  });
}

async function play(side, d, { steps, interference }, number) {
  const { sql, app } = side;
  await sql(freshKeys(d, number));
  await sql("delete from _ifmatch_receipts");
  const client = await app.client();
  for (const set of SETS) await client[set].load();
  // Such as a second row under one key, which the client itself refuses.
  for (const each of steps) await (async () => take(client, each, number))().catch(() => {});
  if (interference) await sql(interference);
  const failure = await client.submit().then(
    () => undefined,
    ({ code, issues }) => ({
      code,
      issues,
      conflicts: client.conflicts.map(({ set, kind, store }) => ({ set, kind, store })),
    }),
  );
  if (failure) client.rejectChanges();
  const shown = SETS.map((set) => client[set].list());
  await client.close();
  const stored = [];
  for (const table of SETS) stored.push(await sql(`select * from ${table} order by 1`));
  const [receipt] = await sql("select body from _ifmatch_receipts where body is not null");
  return {
    outcome: { failure, shown, stored, audit: await sql("select what from audit order by id") },
    body: receipt?.body,
  };
}

async function open(d, tables, service, path, isServer) {
  const database = await createDatabase(d, tables);
  await database.sql(SEED);
  let { store } = database;
  if (isServer) {
    const client = createClient({ url: (await serveLibsql(database.address)).url });
    onCleanup(() => client.close());
    store = sqliteStore(libsqlDrizzle({ client }));
  }
  const watched = onPaths(store, path);
  return { sql: database.sql, app: await serve(service, watched.store), plans: watched.plans };
}

const PLACES = [
  { place: "PostgreSQL", d: postgres, isServer: false },
  { place: "a libSQL server", d: sqlite, isServer: true },
  { place: "a SQLite file", d: sqlite, isServer: false },
].filter(({ d }) => dialects.includes(d));

describe.each(PLACES)("the plan and the careful path, on $place,", ({ d, isServer }) => {
  const { tables, withRules, guarded } = office(d);
  const audited = ({ tx, defer, values }) =>
    defer(tx.insert(tables.audit).values({ what: Object.keys(values).join() }));
  const ruled = {
    customers: {
      ...guarded.customers,
      validate: ({ row }) => (row.name === "no" ? { name: "Is no name." } : undefined),
      onUpdate: ({ store }) => ({ edits: store.edits + 1 }),
    },
    orders: { ...guarded.orders, onInsert: audited },
    tags: { onUpdate: ({ store, values }) => ("uses" in values ? undefined : { uses: (store.uses ?? 0) + 1 }) },
  };

  it.each([
    ["no rules", withRules(), 1],
    ["scopes", withRules(guarded).sync(), 2],
    ["validation and handlers", withRules(ruled), 3],
  ])("store and answer the same for generated changesets, with %s", async (_, service, seed) => {
    needsUsualDriver(d);
    if (d === postgres) needsServer();
    const planned = await open(d, tables, service, "plan", isServer);
    const careful = await open(d, tables, service, "careful", isServer);
    const failures = new Set();
    for (const [number, each] of fc.sample(round, { seed, numRuns: ROUNDS }).entries()) {
      const [one, other] = [await play(planned, d, each, number), await play(careful, d, each, number)];
      const where = `Round ${number}: ${JSON.stringify(each)}`;
      expect(one.outcome, where).toEqual(other.outcome);
      failures.add(one.outcome.failure?.code);
      if (!other.body) continue;
      // A plan's receipt may have more of a row than its client needs.
      expect(rowsIn(one.body), where).toMatchObject(rowsIn(other.body));
      const { saved: _, pruned: __, sealedAt: ___, ...rest } = JSON.parse(other.body);
      expect(JSON.parse(one.body), where).toMatchObject(rest);
    }
    expect([...failures]).toEqual(expect.arrayContaining([undefined, "CONFLICT", "UNPROCESSABLE_CONTENT"]));
    expect([planned.app.errors, careful.app.errors, careful.plans.committed]).toEqual([[], [], 0]);
    expect(planned.plans.committed).toBeGreaterThan(d === sqlite && !isServer ? ROUNDS / 20 : ROUNDS / 3);
    expect(planned.plans.failed).toBeGreaterThan(0);
  });
});
