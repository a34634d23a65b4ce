import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn, idsIn, syncedClient, VERSION, versionedTable } from "../guest/existing.js";
import { VERSIONED } from "../server/changes.js";
import { dialects } from "../support/dialects.js";
import { deskOn } from "./desk.js";

const syncSets = { tickets: { where: { status: "open" } }, customers: true };

describe.each(dialects)("what a load leaves in the cache on $name", (d) => {
  const { start } = deskOn(d);

  it("lets a row leave the sync filter, though a load of that filter came before the pull", async () => {
    const app = await start();
    const client = await syncedClient(app, { syncSets });
    await app.sql("update tickets set status = 'closed' where id = 1");
    await client.tickets.load({ where: { status: "open" } });
    await client.sync();
    expect([idsIn(client.tickets), idsIn(client.comments)]).toEqual([[2], []]);
  });

  it("drops a deleted child of a row outside the sync filter", async () => {
    const app = await start();
    const client = await syncedClient(app, { syncSets });
    const load = () => client.tickets.load({ where: { id: 3 }, include: ["comments"] });
    await load();
    expect(idsIn(client.comments)).toEqual([1, 2, 3]);
    await app.sql("delete from comments where id = 3");
    await load();
    expect(idsIn(client.comments)).toEqual([1, 2]);
  });

  it("drops a deleted row that it includes as one", async () => {
    const app = await start();
    const client = await app.client({ syncSets: [] });
    await client.tickets.load({ include: ["customer", "parent"] });
    await app.sql("delete from customers where id = 1");
    await client.tickets.load({ include: ["customer", "parent"] });
    expect([idsIn(client.customers), idsIn(client.tickets)]).toEqual([[2], [1, 2, 3]]);
  });

  it("drops a deleted child's own children", async () => {
    const service = defineService("app", {
      orders: defineEntity("Order", versionedTable(d, "orders", {}), VERSIONED),
      lines: defineEntity("Line", versionedTable(d, "lines", { order_id: d.integer().notNull() }), VERSIONED),
      notes: defineEntity("Note", d.table("notes", { id: d.integer().primaryKey(), line_id: d.integer().notNull() })),
    }).associations({
      orders: { lines: { many: "lines", by: ["order_id"], composition: true } },
      lines: { notes: { many: "notes", by: ["line_id"], composition: true } },
    });
    const script = `create table orders (id integer primary key, ${VERSION});
      create table lines (id integer primary key, order_id integer not null references orders, ${VERSION});
      create table notes (id integer primary key, line_id integer not null references lines);
      insert into orders (id) values (1); insert into lines (id, order_id) values (1, 1), (2, 1);
      insert into notes values (1, 1), (2, 2);`;
    const app = await hostOn(d, script, service);
    const client = await app.client();
    await client.orders.load({ include: ["lines.notes"] });
    await app.sql("delete from notes where id = 1; delete from lines where id = 1");
    await client.orders.load({ include: ["lines.notes"] });
    expect([idsIn(client.lines), idsIn(client.notes)]).toEqual([[2], [2]]);
  });
});
