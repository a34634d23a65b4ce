import { memoryStorage } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { idsIn, syncedClient } from "../guest/existing.js";
import { column, series } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { deskOn } from "./desk.js";

const having = (status) => ({ tickets: { where: { status } }, customers: true });
const syncSets = having("open");

describe.each(dialects)("filtered sync on $name", (d) => {
  const { start } = deskOn(d);

  it("downloads the matches, with their children", async () => {
    const client = await syncedClient(await start(), { syncSets });
    expect([client.tickets, client.comments, client.customers].map(idsIn)).toEqual([
      [1, 2],
      [1, 2],
      [1, 2],
    ]);
  });

  it("lets rows enter and leave with their children", async () => {
    const app = await start();
    const client = await syncedClient(app, { syncSets });
    await app.sql(`update tickets set status = case id when 1 then 'closed' else 'open' end where id <> 2;
      insert into tickets (id, status) values (4, 'open'), (5, 'closed'); delete from tickets where id = 2`);
    await client.sync();
    expect([idsIn(client.tickets), idsIn(client.comments)]).toEqual([[3, 4], [3]]);
    await app.sql("insert into comments values (4, 1, 'c'), (5, 3, 'c')");
    await client.sync();
    expect(idsIn(client.comments)).toEqual([3, 5]);
  });

  it("drops a row that the client's own edit has taken out", async () => {
    const client = await syncedClient(await start(), { syncSets });
    client.tickets.update(client.tickets.get(1), { status: "closed" });
    await client.enqueue();
    await client.sync();
    expect([idsIn(client.tickets), idsIn(client.comments)]).toEqual([[2], []]);
  });

  it("keeps the pending edit of a row that leaves, which then merges", async () => {
    const app = await start();
    const client = await syncedClient(app, { syncSets });
    client.tickets.update(client.tickets.get(1), { title: "Mine" });
    await app.sql("update tickets set status = 'closed' where id = 1");
    await client.sync();
    expect(client.tickets.get(1).title).toBe("Mine");
    expect((await failureOf(client.submit())).conflicts).toMatchObject([{ kind: "update-update" }]);
    await client.submit({ onConflict: "Merge" });
    expect(await app.sql("select title, status from tickets where id = 1")).toEqual([
      { title: "Mine", status: "closed" },
    ]);
  });

  it("keeps a row that was loaded from outside the filter", async () => {
    const client = await syncedClient(await start(), { syncSets });
    await client.tickets.load({ where: { id: 3 } });
    await client.sync();
    expect(idsIn(client.tickets)).toEqual([1, 2, 3]);
  });

  it.each([
    ["another filter", having("closed"), [3]],
    ["no filter", ["tickets", "customers"], [1, 2, 3]],
  ])("downloads only that set afresh with %s, and keeps its edits", async (_, next, expected) => {
    const [app, storage, network] = [await start(), memoryStorage(), new Network()];
    const first = await syncedClient(app, { syncSets, storage });
    first.tickets.add({ id: 9, status: "draft" });
    await first.close();
    await app.sql("insert into customers (id, plan) values (3, 'new')");
    const second = await syncedClient(app, { syncSets: next, storage, fetch: network.fetch });
    expect([idsIn(second.tickets), idsIn(second.customers)]).toEqual([
      [...expected, 9],
      [1, 2, 3],
    ]);
    expect(JSON.stringify(network.log)).toContain("new");
    expect(JSON.stringify(network.log)).not.toContain("premium");
  });

  it("takes as many requests and bytes whatever else the table holds", async () => {
    async function costWith(others) {
      const [app, network] = [await start(), new Network()];
      await app.sql(`insert into tickets (id, status) ${series(others)} select i + 10, 'closed' from n`);
      const client = await syncedClient(app, { syncSets, fetch: network.fetch });
      await app.sql(`insert into tickets (id, status) ${series(others)} select i + 100000, 'closed' from n`);
      await client.sync();
      expect(await column(app, "select cast(count(*) as integer) from tickets")).toEqual([others * 2 + 3]);
      expect(idsIn(client.tickets)).toEqual([1, 2]);
      return [network.log.length, JSON.stringify(network.log).length];
    }
    const [few, many] = [await costWith(1), await costWith(5000)];
    expect(many[0]).toBe(few[0]);
    expect(many[1]).toBeLessThan(few[1] * 1.1);
  });

  it.each([
    [{ tickets: { where: { customer: { is: null } } } }, /association: a row enters or leaves only when/],
    [{ comments: { where: { author: "a" } } }, /composition's child/],
    [{ tickets: { where: { colour: "red" } } }, /colour/],
    [{ tickets: { status: "open" } }, /takes true, or an object/],
    [{ tikets: true }, /tikets/],
  ])("refuses %j", async (syncSets, message) => {
    await expect((await start()).client({ syncSets })).rejects.toThrow(message);
  });
});
