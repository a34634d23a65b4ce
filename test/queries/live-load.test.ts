import { watchLoad } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { hostOn, idsIn, ordersWithLines } from "../guest/existing.js";
import { insert, range, save, series } from "../server/changes.js";
import { atRest } from "../support/at-rest.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { deskOn } from "./desk.js";

const ids = ({ rows }) => rows.map(({ id }) => id);
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

describe.each(dialects)("a watched load on $name", (d) => {
  async function start(options) {
    const [app, network] = [await deskOn(d).start(options), new Network()];
    const client = await app.client({ fetch: network.fetch, syncSets: [] });
    const count = (procedure) => network.log.filter((call) => call.procedure === procedure).length;
    async function watch(options, settings = { live: true }) {
      const load = watchLoad(client.tickets, options, settings);
      onCleanup(load.close);
      await until(() => expect(load.isLoading).toBe(false));
      return load;
    }
    const addTickets = (length) => app.sql(`insert into tickets (id) ${series(length)} select i + 3 from n`);
    return { app, network, client, count, watch, addTickets };
  }

  it("follows inserts, updates and deletes without syncing the set", async () => {
    const { app, client, watch, count } = await start();
    const load = await watch({ where: { status: "open" }, count: true });
    expect([ids(load), load.total]).toEqual([[1, 2], 2]);
    await app.sql(`insert into tickets (id, status) values (4, 'open'), (5, 'closed'), (6, 'open');
      update tickets set title = 'New' where id = 2; delete from tickets where id = 1`);
    await until(() => expect([ids(load), load.total, load.rows[0].title]).toEqual([[2, 4, 6], 3, "New"]));
    expect(idsIn(client.tickets)).not.toContain(5);
    expect(count("pull")).toBe(0);
  });

  it("reloads once for a burst, and not for an unrelated set", async () => {
    const { app, client, network, watch } = await start();
    const ticketLoads = () =>
      network.log.filter((call) => call.procedure === "load" && /tickets/.test(call.sent)).length;
    const load = await watch({});
    // This one shows when the client has heard of the unrelated write.
    const witness = watchLoad(client.customers, {}, { live: true });
    onCleanup(witness.close);
    await atRest(app, network);
    const loads = ticketLoads();
    await app.sql("update customers set plan = 'gold'");
    await until(() => expect(witness.rows[0].plan).toBe("gold"));
    await atRest(app, network);
    expect([loads, ticketLoads()]).toEqual([1, 1]);
    await Promise.all(range(10).map((id) => save(app.trpc, insert("tickets", { id: id + 3 }))));
    await until(() => expect(load.rows).toHaveLength(13));
    // On a busy machine the ten writes may be two bursts.
    expect(ticketLoads() - loads).toBeLessThanOrEqual(2);
  });

  it("follows the sets that its filter and includes read", async () => {
    const { app, client, watch } = await start();
    const load = await watch({ where: { customer: { is: { plan: "premium" } } }, include: ["comments"] });
    await app.sql("update customers set plan = 'premium'");
    await until(() => expect(ids(load)).toEqual([1, 2]));
    await app.sql("insert into comments values (9, 2, 'c')");
    await until(() => expect(idsIn(client.comments)).toContain(9));
  });

  it("shares one stream with other loads and with background sync, and ends it with the last", async () => {
    const { app } = await start();
    const open = new Set();
    const counting = (url, init) => {
      if (`${url}`.includes("changes")) open.add(init.signal);
      return fetch(url, init);
    };
    const streams = () => [...open].filter(({ aborted }) => !aborted).length;
    const client = await app.client({ fetch: counting, syncSets: ["customers"] });
    const loads = range(3).map((take) => watchLoad(client.tickets, { take }, { live: true }));
    client.startSync();
    await until(() => expect(client.status.isLive).toBe(true));
    expect(streams()).toBe(1);
    client.stopSync();
    await app.sql("insert into tickets (id) values (0)");
    await until(() => expect(loads.map(ids)).toEqual([[0], [0, 1], [0, 1, 2]]));
    for (const load of loads) load.close();
    await until(() => expect(streams()).toBe(0));
  });

  it("adds pages until there are no more, one for calls that overlap", async () => {
    const { watch, addTickets } = await start();
    await addTickets(4);
    const load = await watch({ take: 3 }, {});
    await Promise.all([load.loadMore(), load.loadMore()]);
    expect([ids(load), load.hasMore]).toEqual([range(6), true]);
    await load.loadMore();
    expect([ids(load), load.hasMore]).toEqual([range(7), false]);
  });

  it.each([1000, 4])("shows only whole states of its pages, with a page limit of %i", async (maxPageSize) => {
    const { app, watch, addTickets } = await start({ host: { limits: { maxPageSize } } });
    await addTickets(7);
    const load = await watch({ take: 3 });
    await load.loadMore();
    const shown = new Set();
    load.subscribe(() => shown.add(`${ids(load)} ${load.isLoading}`));
    await app.sql("insert into tickets (id) values (0)");
    await until(() => expect(ids(load)[0]).toBe(0));
    await load.loadMore();
    shown.delete("1,2,3,4,5,6 false");
    expect([...shown]).toEqual(["0,1,2,3,4,5 false", "0,1,2,3,4,5,6,7,8 false"]);
  });

  it("shows a row once that has moved to the next page", async () => {
    const { app, watch } = await start();
    await app.sql("update tickets set title = cast(id as text)");
    const load = await watch({ orderBy: { title: "asc" }, take: 2 }, {});
    await app.sql("update tickets set title = '9' where id = 1");
    await load.loadMore();
    expect(ids(load)).toEqual([2, 3, 1]);
  });

  it("keeps its rows offline, and says why it has no more", async () => {
    const { watch, network } = await start();
    const load = await watch({ take: 2 }, {});
    network.isOffline = true;
    await load.loadMore();
    expect([ids(load), load.error.code, load.hasMore]).toEqual([[1, 2], "NETWORK", true]);
    network.isOffline = false;
    await load.loadMore();
    expect([ids(load), load.error]).toEqual([[1, 2, 3], null]);
  });

  it("catches up when it was opened offline", async () => {
    const { watch, network } = await start();
    network.isOffline = true;
    const load = await watch({});
    expect(load.error.code).toBe("NETWORK");
    network.isOffline = false;
    await until(() => expect([ids(load), load.error]).toEqual([[1, 2, 3], null]));
  });

  it("needs a service that syncs", async () => {
    const { script, service } = ordersWithLines(d);
    const client = await (await hostOn(d, script, service)).client();
    expect(() => watchLoad(client.orders, {}, { live: true })).toThrow(/\.sync\(\)/);
  });
});
