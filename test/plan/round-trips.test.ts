import { createClient } from "@libsql/client";
import { sql } from "drizzle-orm";
import { drizzle as libsqlDrizzle } from "drizzle-orm/libsql";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it } from "vitest";
import { serveLibsql } from "../drivers/libsql-server.js";
import { range } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase } from "../support/database.js";
import { postgres, sqlite } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { deferred } from "../support/network.js";
import { countTrips } from "../support/trip-counter.js";
import { office, SEED } from "./office.js";

async function loadAll(client) {
  await Promise.all([client.customers.load(), client.orders.load({ include: ["lines"] }), client.tags.load()]);
}

const rename = ({ customers }) => customers.update(customers.get({ id: 1 }), { name: "Anna" });

function addOrder({ orders, lines }) {
  const order = orders.add({ customer: 1 });
  for (const quantity of [4, 5]) lines.add({ order_id: order.id, quantity });
}

function editOrder({ orders, lines }) {
  orders.update(orders.get({ id: 1 }), { note: "Urgent" });
  lines.update(lines.get({ id: 2 }), { quantity: 9 });
}

describe("a generated client's save on PostgreSQL", () => {
  const { tables, withRules, guarded } = office(postgres);
  const ruled = {
    ...guarded,
    customers: {
      ...guarded.customers,
      validate: () => undefined,
      onUpdate: ({ store }) => ({ edits: store.edits + 1 }),
    },
  };
  const POLICY = `alter table customers enable row level security; alter table customers force row level security;
    create policy own on customers using (team = current_setting('app.team', true));`;
  const SET_TEAM = sql`select set_config('app.team', 'red', true)`;

  /** `trips` makes edits, and gives the round trips of their save, on connections that are open already. */
  async function start(service, setUp = "") {
    needsServer();
    const database = await createDatabase(postgres, tables);
    await database.sql(SEED + setUp);
    const counter = await countTrips(database.address);
    onCleanup(counter.close);
    const relayed = connect(counter.url);
    onCleanup(relayed.close);
    const client = await (await serve(service, relayed.store)).client();
    // Signing in takes round trips too, so the pool opens all of its connections first.
    const [opened, allAreOpen] = [[], deferred()];
    const holdOne = async (tx) => {
      if (opened.push(await tx.execute(sql`select 1`)) === 8) allAreOpen.resolve();
      await allAreOpen.promise;
    };
    await Promise.all(range(8).map(() => relayed.db.transaction(holdOne)));
    await loadAll(client);
    const trips = (edit) => {
      edit(client);
      return counter.during(() => client.submit());
    };
    return { client, counter, trips, sql: database.sql };
  }

  it.each([
    ["without sync", withRules()],
    ["with sync", withRules().sync()],
  ])("takes one round trip to update, insert or delete, %s", async (_, service) => {
    const { trips, sql } = await start(service);
    expect(await trips(rename)).toBe(1);
    expect(await trips(({ customers }) => range(300).map((n) => customers.add({ name: `New ${n}` })))).toBe(1);
    const added = ({ customers }) => customers.list({ where: { id: { gt: 3 } } });
    expect(await trips((client) => added(client).map((row) => client.customers.update(row, { rating: 1.5 })))).toBe(1);
    expect(await trips((client) => added(client).map((row) => client.customers.remove(row)))).toBe(1);
    expect(await trips(addOrder)).toBe(1);
    expect(await sql("select name from customers order by id")).toEqual([
      { name: "Anna" },
      { name: "Bob" },
      { name: "Cy" },
    ]);
  });

  it("takes two with scope and authorize, also for an order with its lines", async () => {
    const { trips, sql } = await start(withRules(guarded));
    expect([await trips(rename), await trips(addOrder), await trips(editOrder)]).toEqual([2, 2, 2]);
    expect(await sql("select sum(quantity)::int as sum from lines group by order_id order by order_id")).toEqual([
      { sum: 10 },
      { sum: 3 },
      { sum: 9 },
    ]);
  });

  it("takes three for a line alone, whose order must be read", async () => {
    const { trips } = await start(withRules(guarded));
    expect(await trips(({ lines }) => lines.update(lines.get({ id: 2 }), { quantity: 9 }))).toBe(3);
  });

  it("takes one more with an invariant, however many documents there are, and none for other sets", async () => {
    const invariant = ({ children }) => (children.lines.length > 0 ? undefined : "Needs a line.");
    const { trips } = await start(withRules({ ...guarded, orders: { ...guarded.orders, invariant } }));
    expect([await trips(rename), await trips(editOrder)]).toEqual([2, 3]);
    // The new orders' keys take one besides.
    expect([await trips(addOrder), await trips((client) => range(40).map(() => addOrder(client)))]).toEqual([4, 4]);
    expect(await trips(({ orders }) => orders.list().map((row) => orders.update(row, { note: "All" })))).toBe(3);
  });

  it("takes no more with validate and a handler that only returns values", async () => {
    const { trips, client } = await start(withRules(ruled));
    expect(await trips(rename)).toBe(2);
    expect(client.customers.get({ id: 1 })).toMatchObject({ name: "Anna", edits: 1, version: 2 });
  });

  it("takes no more for what a handler or onTransaction defers", async () => {
    const onUpdate = ({ tx, defer, key }) => defer(tx.insert(tables.audit).values({ what: `customer ${key.id}` }));
    const service = withRules({ customers: { ...ruled.customers, onUpdate } }).onTransaction(({ defer }) =>
      defer(SET_TEAM),
    );
    const { trips, sql } = await start(service, POLICY);
    expect(await trips(rename)).toBe(2);
    expect(await sql("select what from audit")).toEqual([{ what: "customer 1" }]);
  });

  it("takes four with those rules and an onTransaction that awaits one statement, on a table with policies", async () => {
    const service = withRules(ruled).onTransaction(({ tx }) => tx.execute(SET_TEAM));
    const { trips } = await start(service, POLICY);
    expect(await trips(rename)).toBe(4);
  });

  it("takes four on a table with a trigger of its own, if that writes no other row", async () => {
    const { trips, client } = await start(
      withRules(),
      `create function shout() returns trigger language plpgsql as $$ begin new.name := upper(new.name); return new; end $$;
       create trigger shout before update on customers for each row execute function shout()`,
    );
    expect(await trips(rename)).toBe(4);
    expect(client.customers.get({ id: 1 }).name).toBe("ANNA");
  });

  it("takes eight to be told of a conflict", async () => {
    const { client, counter, sql } = await start(withRules());
    rename(client);
    await sql("update customers set rating = 2 where id = 1");
    expect(await counter.during(() => failureOf(client.submit()))).toBe(8);
    expect(client.conflicts).toHaveLength(1);
  });
});

describe("a generated client's save on a libSQL server", () => {
  const { tables, withRules, guarded } = office(sqlite);

  async function requestsOf(service, edit) {
    needsUsualDriver(sqlite);
    const database = await createDatabase(sqlite, tables);
    await database.sql(SEED);
    const server = await serveLibsql(database.address);
    const libsql = createClient({ url: server.url });
    onCleanup(() => libsql.close());
    const client = await (await serve(service, sqliteStore(libsqlDrizzle({ client: libsql })))).client();
    await client.customers.load();
    edit(client);
    const before = server.requests;
    await client.submit();
    return server.requests - before;
  }

  it("is one request to update a row, or to add an order with its lines", async () => {
    expect([await requestsOf(withRules(), rename), await requestsOf(withRules(), addOrder)]).toEqual([1, 1]);
  });

  it("is two with scope and authorize", async () => {
    expect(await requestsOf(withRules(guarded), rename)).toBe(2);
  });
});
