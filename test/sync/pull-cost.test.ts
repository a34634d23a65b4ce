import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn, ordersWithLines, syncedClient } from "../guest/existing.js";
import { column, range, series } from "../server/changes.js";
import { Random } from "../simulation/random.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { pulled } from "./pulled.js";

/** A pull reads this many entries of the log for each reply. */
const PART = 10;

describe.each(dialects)("a pull of rows that were written many times, on $name", (d) => {
  async function start(script, service, { limits = { maxPageSize: PART }, ...options } = {}) {
    const app = await hostOn(d, script, service.sync(), { host: { limits } });
    const network = new Network();
    const client = await syncedClient(app, { fetch: network.fetch, ...options });
    pulled(network);
    /** Pulls, and gives the number of rows and removals that came. */
    const pull = async () => {
      await client.sync();
      return pulled(network).flatMap(({ rows }) => rows).length;
    };
    return { ...app, client, network, pull };
  }

  /** The lines of one order lie far apart, as they do in a table that has grown over time. */
  function startOrders(orders, lines, limits) {
    const { service, script } = ordersWithLines(d);
    const fill = `delete from lines; delete from orders; create index by_order on lines (order_id);
      ${series(orders)} insert into orders (id) select i from n;
      ${series(lines)} insert into lines select i, 1 + i % ${orders}, 'old' from n;`;
    return start(script + fill, service, { limits });
  }

  it("brings each family once after one statement has updated all children", async () => {
    const app = await startOrders(100, 5500, {});
    await app.sql("update lines set item = 'new'");
    expect(await app.pull()).toBe(100 + 5500);
    expect(new Set(app.client.lines.list().map(({ item }) => item))).toEqual(new Set(["new"]));
  });

  it.each([
    ["more parents than a part has", 25, { maxPageSize: PART }],
    ["families that fill several replies", 12, { maxPageSize: 16, maxReplyBytes: 4000 }],
    ["families that no one reply holds", 3, { maxPageSize: 4, maxReplyBytes: 800 }],
  ])("does so after many transactions, with %s", async (_, orders, limits) => {
    const app = await startOrders(orders, 4 * orders, limits);
    for (const round of range(4))
      await app.sql(`update lines set item = 'new' where (id - 1) / ${orders} = ${round - 1}`);
    expect(await app.pull()).toBe(5 * orders);
    expect(app.client.lines.list().map(({ item }) => item)).toEqual(range(4 * orders).map(() => "new"));
  });

  const stock = d.table(
    "stock",
    { shop: d.text().notNull(), id: d.integer().notNull(), team: d.integer(), count: d.integer() },
    (t) => [d.primaryKey({ columns: [t.shop, t.id] })],
  );
  const stocks = defineService("app", { stock: defineEntity("Stock", stock) });
  const STOCK = `create table stock (shop text not null, id integer not null, team integer, count integer, primary key (shop, id));
    ${series(12)} insert into stock select 'north', i, 1, 0 from n union all select 'south', i, 1, 0 from n;`;

  it("brings a row of no composition once too, and tells keys of several columns apart", async () => {
    const app = await start(STOCK, stocks);
    await app.sql("update stock set count = 9 where shop = 'south'");
    for (const _ of range(5)) await app.sql("update stock set count = count + 1 where shop = 'north'");
    expect(await app.pull()).toBe(24);
    expect(new Set(app.client.stock.list().map(({ shop, count }) => shop + count))).toEqual(
      new Set(["north5", "south9"]),
    );
  });

  it.each([
    ["scope", stocks.rules("stock", { scope: () => eq(stock.team, 1) }).identity(() => ({ id: "ann" })), {}],
    ["filter", stocks, { syncSets: { stock: { where: { team: 1 } } } }],
  ])(
    "ends with the stored rows while they enter and leave a %s, also between its parts",
    async (_, service, options) => {
      const app = await start(STOCK, service, options);
      const random = new Random(23);
      const next = (bound) => random.below(bound);
      const write = () => {
        const some = `where id % ${2 + next(4)} = ${next(2)}`;
        const statements = [
          `update stock set team = ${1 + next(2)} ${some}`,
          `update stock set count = count + 1 ${some}`,
          `delete from stock ${some} and shop = 'south'`,
          `insert into stock select 'south', id, team, 0 from stock ${some} on conflict do nothing`,
        ];
        return app.sql(statements[next(statements.length)]);
      };
      for (const _ of range(6)) {
        for (const _ of range(6)) await write();
        for (const _ of range(2)) app.network.once("pull", (send) => send().finally(write));
        // Later pulls take in a write that came after the last part of the first.
        for (const _ of range(3)) await app.pull();
        const cached = app.client.stock.list().map(({ shop, id, count }) => `${shop} ${id} ${count}`);
        const stored = await column(app, "select shop || ' ' || id || ' ' || count from stock where team = 1");
        expect(cached.sort()).toEqual(stored.sort());
      }
    },
  );
});
