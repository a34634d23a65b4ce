import { eq, sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { existingDatabase, idsIn, VERSION, versionedTable } from "../guest/existing.js";
import { range, VERSIONED } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { postgres as d } from "../support/dialects.js";
import { needsServer } from "../support/needs.js";
import { deferred } from "../support/network.js";
import { countTrips } from "../support/trip-counter.js";

const orders = versionedTable(d, "orders", { team: d.integer(), note: d.text() });
const lines = d.table("lines", { id: d.integer().primaryKey(), order_id: d.integer().notNull(), item: d.text() });
const memos = versionedTable(d, "memos", { order_id: d.integer(), text: d.text() });

const SCRIPT = `create table orders (id integer primary key, team integer, note text, ${VERSION});
  create table lines (id integer primary key, order_id integer not null references orders on delete cascade, item text);
  create table memos (id integer primary key, order_id integer, text text, ${VERSION});
  insert into orders (id, team, note) values (1, 1, 'open'), (2, 1, 'open'), (3, 2, 'open');
  insert into lines values (1, 1, 'tea'), (2, 1, 'jam'), (3, 2, 'rye'), (4, 3, 'gin');
  insert into memos (id, order_id, text) values (1, 1, 'soon');`;

const scoped = defineService("shop", {
  orders: defineEntity("Order", orders, VERSIONED),
  lines: defineEntity("Line", lines),
  memos: defineEntity("Memo", memos, VERSIONED),
})
  .associations({
    orders: {
      lines: { many: "lines", by: ["order_id"], composition: true },
      memos: { many: "memos", by: ["order_id"] },
    },
  })
  .identity(() => ({ id: "ann" }))
  .rules("orders", { scope: () => eq(orders.team, 1) })
  .sync();

/** A generated client that syncs the orders, and a count of round trips on connections that are open already. */
async function start(service, { host, script = "", syncSets = { orders: true } } = {}) {
  needsServer();
  const database = await existingDatabase(d, SCRIPT + script);
  const counter = await countTrips(database.address);
  onCleanup(counter.close);
  const relayed = connect(counter.url);
  onCleanup(relayed.close);
  const app = await serve(service, relayed.store, { host });
  const client = await app.client({ syncSets });
  const [opened, allAreOpen] = [[], deferred()];
  const holdOne = async (tx) => {
    if (opened.push(await tx.execute(sql`select 1`)) === 8) allAreOpen.resolve();
    await allAreOpen.promise;
  };
  await Promise.all(range(8).map(() => relayed.db.transaction(holdOne)));
  // postgres.js reads the database's types at its first statement with parameters.
  await client.memos.load();
  return { sql: database.sql, client, tripsOf: counter.during, pull: () => counter.during(() => client.sync()) };
}

const SETTING = sql`select set_config('app.team', '1', true)`;

describe.each([
  ["no onTransaction", scoped, 0],
  ["an onTransaction that defers", scoped.onTransaction(({ defer }) => void defer(SETTING)), 0],
  ["an onTransaction that awaits", scoped.onTransaction(async ({ tx }) => void (await tx.execute(SETTING))), 1],
])("the round trips of a scoped read on PostgreSQL, with %s:", (_, service, more) => {
  it("a load with its count takes one", async () => {
    const { client, tripsOf } = await start(service);
    const load = async () => expect(await client.orders.load({ take: 1, count: true })).toMatchObject({ total: 2 });
    expect(await tripsOf(load)).toBe(1 + more);
  });

  it("a load with includes takes two, also with its count", async () => {
    const { client, tripsOf } = await start(service);
    expect(await tripsOf(() => client.orders.load({ include: ["lines"] }))).toBe(2 + more);
    expect(idsIn(client.lines)).toEqual([1, 2, 3]);
    expect(await tripsOf(() => client.orders.load({ include: ["lines", "memos"], count: true }))).toBe(2 + more);
  });

  it("a pull of orders with their lines takes two, at first and after an edit", async () => {
    const { client, sql, pull } = await start(service);
    expect(await pull()).toBe(2 + more);
    expect([idsIn(client.orders), idsIn(client.lines)]).toEqual([
      [1, 2],
      [1, 2, 3],
    ]);
    await sql("update orders set note = 'paid' where id = 1; update lines set item = 'oil' where id = 2");
    expect(await pull()).toBe(2 + more);
    expect([client.orders.get(1).note, client.lines.get(2).item]).toEqual(["paid", "oil"]);
  });

  it.each([
    ["nothing", "select 1", [1, 2], [1, 2, 3]],
    ["another tenant's edit", "update lines set item = 'rum' where id = 4", [1, 2], [1, 2, 3]],
    ["a delete", "delete from orders where id in (1, 3)", [2], [3]],
    ["rows that change tenants", "update orders set team = 3 - team where id > 1", [1, 3], [1, 2, 4]],
  ])("a pull after %s takes two", async (_, write, orderIds, lineIds) => {
    const { client, sql, pull } = await start(service);
    await pull();
    await sql(write);
    expect(await pull()).toBe(2 + more);
    expect([idsIn(client.orders), idsIn(client.lines)]).toEqual([orderIds, lineIds]);
  });

  it("a filtered pull takes two, and brings no line of an order outside the filter", async () => {
    const { client, sql, pull } = await start(service, { syncSets: { orders: { where: { note: "open" } } } });
    await pull();
    await sql("update orders set note = 'paid' where id = 1; update lines set item = 'oil'");
    expect(await pull()).toBe(2 + more);
    expect([idsIn(client.orders), client.lines.list().map(({ id, item }) => [id, item])]).toEqual([[2], [[3, "oil"]]]);
  });
});

describe("a read on PostgreSQL that has more to ask than it seemed", () => {
  const SMALL = { limits: { maxReplyBytes: 16_000 } };
  /** More than a third of a page, and less than a page. */
  const LONG = "x".repeat(2500);

  const MEMOS_OF_ORDERS = `alter table memos add foreign key (order_id) references orders;
    insert into memos (id, order_id) values (2, 3);`;

  function counting() {
    const calls = { scope: 0, request: 0, response: 0 };
    const service = scoped.rules("memos", { scope: () => void calls.scope++ }).intercept("orders", {
      downloadRequest: () => void calls.request++,
      downloadResponse: () => void calls.response++,
    });
    return { calls, service };
  }

  it("gives an include that is larger than its share whole, and asks each rule once", async () => {
    const { calls, service } = counting();
    const { client, sql } = await start(service, { host: SMALL });
    await sql(`update lines set item = '${LONG}' where id = 1`);
    calls.scope = 0;
    await client.orders.load({ include: ["lines", "memos"] });
    expect([idsIn(client.orders), idsIn(client.lines), client.lines.get(1).item]).toEqual([[1, 2], [1, 2, 3], LONG]);
    expect(calls).toEqual({ scope: 1, request: 1, response: 1 });
  });

  it("is not read twice for another tenant's entries, where the scope has a subquery", async () => {
    let transactions = 0;
    const service = scoped
      .rules("memos", { scope: () => sql`${memos.order_id} in (select id from orders where team = 1)` })
      .onTransaction(() => void transactions++);
    const app = await start(service, { syncSets: { memos: true }, script: MEMOS_OF_ORDERS });
    await app.pull();
    await app.sql("update memos set text = 'late'");
    transactions = 0;
    await app.pull();
    expect([transactions, app.client.memos.list().map(({ text }) => text)]).toEqual([1, ["late"]]);
  });

  it.each([
    ["their share", "where id = 1", 1],
    ["a reply", "", 3],
  ])("pulls lines that are larger than %s", async (_, which, count) => {
    const { client, sql, pull } = await start(scoped, { host: SMALL });
    await pull();
    await sql(`update lines set item = '${LONG}' ${which}`);
    await pull();
    expect(client.lines.list().filter(({ item }) => item === LONG)).toHaveLength(count);
  });
});
