import { eq, ne } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { rowsOf, series, statementLog } from "./changes.js";
import { shop } from "./shop.js";

describe.each(dialects)("include on $name", (d) => {
  const { customers, orders, start } = shop(d);

  it("nests one and many for a plain client, without excluded fields", async () => {
    const { trpc } = await start();
    const rows = await rowsOf(trpc, "customers", { take: 2, include: ["orders.lines.remarks", "orders.buyer"] });
    expect(rows).toMatchObject([
      {
        orders: [
          { buyer: { name: "Ann" }, lines: [{ item: "tea", remarks: [{ body: "green" }] }, { remarks: [] }] },
          { lines: [{ item: "oil" }] },
        ],
      },
      { orders: [] },
    ]);
    expect(JSON.stringify(rows)).not.toMatch(/secret|hunter2/);
  });

  it("puts included rows in the generated client's cache", async () => {
    const client = await (await start()).client();
    const [order] = (await client.orders.load({ where: { id: 1 }, include: ["buyer", "lines"] })).rows;
    expect(client.orders.related(order, "buyer")).toEqual({ id: 1, team: 1, name: "Ann", version: 1 });
    expect(client.lines.list().map(({ item }) => item)).toEqual(["tea", "jam"]);
  });

  it("takes as many statements for 2,000 rows as for one", async () => {
    const { statements, logger } = statementLog();
    const app = await start({}, { drizzle: { logger } });
    await app.sql(`${series(2000)} insert into orders (id, customer) select i + 10, 2 from n`);
    await app.sql(`insert into lines (id, "order") select id, id from orders where id > 10`);
    const counts = [];
    for (const take of [1, 2000]) {
      statements.length = 0;
      await rowsOf(app.trpc, "orders", { take, include: ["buyer", "lines.remarks"] });
      counts.push(statements.length);
    }
    expect(counts).toEqual([4, 4]);
  });

  it("applies each included set's scope", async () => {
    const { trpc } = await start({
      customers: { scope: () => ne(customers.id, 3) },
      orders: { scope: () => ne(orders.id, 1) },
    });
    expect(await rowsOf(trpc, "orders", { include: ["buyer.orders"] })).toMatchObject([
      { id: 2, buyer: { orders: [{ id: 2 }] } },
      { id: 3, buyer: null },
    ]);
  });

  it("refuses to include a set that the caller may not read", async () => {
    const { trpc } = await start({ customers: { authorize: () => false, scope: () => eq(customers.team, 1) } });
    const { data } = await failureOf(rowsOf(trpc, "orders", { include: ["buyer"] }));
    expect(data).toMatchObject({ code: "FORBIDDEN", issues: [{ set: "customers" }] });
  });

  it("follows composite associations within one table", async () => {
    const staff = d.table("staff", { firm: d.text().notNull(), no: d.integer().notNull(), boss: d.integer() }, (t) => [
      d.primaryKey({ columns: [t.firm, t.no] }),
    ]);
    const by = ["firm", "boss"];
    const service = defineService("firms", { staff: defineEntity("Person", staff) }).associations({
      staff: { manager: { one: "staff", by }, reports: { many: "staff", by } },
    });
    const app = await startApp(d, { staff }, service, {
      seed: "insert into staff values ('a', 1, null), ('a', 2, 1), ('b', 1, 2), ('b', 2, null)",
    });
    expect(await rowsOf(app.plain(), "staff", { where: { no: 1 }, include: ["manager", "reports"] })).toMatchObject([
      { firm: "a", manager: null, reports: [{ firm: "a", no: 2 }] },
      { firm: "b", manager: { firm: "b", no: 2 }, reports: [] },
    ]);
  });
});
