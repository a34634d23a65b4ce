import { memoryStorage, watchLoad } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { idsIn, syncedClient } from "../guest/existing.js";
import { range } from "../server/changes.js";
import { atRest } from "../support/at-rest.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { deskOn } from "./desk.js";

const ids = ({ rows }) => rows.map(({ id }) => id);
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const loadsIn = (network) => network.log.filter(({ procedure }) => procedure === "load").length;
const syncSets = { tickets: { where: { status: "open" } }, customers: true };

async function watch(set, options, live = false) {
  const load = watchLoad(set, options, { live });
  onCleanup(load.close);
  await until(() => expect(load.isLoading).toBe(false));
  return load;
}

describe.each(dialects)("a watched load whose rows leave the cache on $name", (d) => {
  const { start } = deskOn(d);

  /** A client, and a wait until it sends nothing more. The news that a stream opens with is over by then. */
  async function connect(app, options) {
    const network = new Network();
    const client = await app.client({ ...options, fetch: network.fetch });
    return { client, network, rest: () => atRest(app, network) };
  }

  describe.each([true, false])("with live: %s", (live) => {
    it("outlasts the first pull", async () => {
      const { client, rest } = await connect(await start(), { syncSets });
      const load = await watch(client.tickets, { where: { status: "closed" } }, live);
      await rest();
      await client.sync();
      await until(() => expect(ids(load)).toEqual([3]));
    });

    it("reloads once, and quietly, after clearCache", async () => {
      const { client, network, rest } = await connect(await start(), { syncSets: [] });
      const load = await watch(client.tickets, {}, live);
      await rest();
      const before = loadsIn(network);
      await client.clearCache();
      expect(load.isLoading).toBe(false);
      await until(() => expect(ids(load)).toEqual([1, 2, 3]));
      await rest();
      expect(loadsIn(network)).toBe(before + 1);
    });

    it("keeps a row that an edit has taken out of the sync filter", async () => {
      const { client, rest } = await connect(await start(), { syncSets });
      await client.sync();
      const load = await watch(client.tickets, {}, live);
      await rest();
      client.tickets.update(client.tickets.get(1), { status: "closed" });
      await client.submit();
      await client.sync();
      await until(() => expect(ids(load)).toEqual([1, 2, 3]));
    });
  });

  it("brings back the rows that it includes", async () => {
    const client = await (await start()).client({ syncSets });
    await watch(client.tickets, { where: { id: 2 }, include: ["parent"] });
    client.tickets.update(client.tickets.get(1), { status: "closed" });
    await client.submit();
    await client.sync();
    await until(() => expect(idsIn(client.tickets)).toEqual([1, 2]));
  });

  it("keeps a row outside the sync filter when another tab pulls", async () => {
    const [app, storage] = [await start(), memoryStorage()];
    const other = await syncedClient(app, { syncSets, storage });
    const client = await syncedClient(app, { syncSets, storage });
    const load = await watch(client.tickets, { where: { status: "closed" } });
    await client.flush();
    await app.sql("update tickets set title = 'New' where id = 3");
    await other.sync();
    await until(() => expect(load.rows).toMatchObject([{ id: 3, title: "New" }]));
  });

  it("shows a row again whose removal was pending at a reload, and is rejected", async () => {
    const client = await (await start()).client({ syncSets: [] });
    const load = await watch(client.tickets, {});
    client.tickets.remove(client.tickets.get(1));
    await load.reload();
    expect(ids(load)).toEqual([2, 3]);
    client.rejectChanges();
    expect(ids(load)).toEqual([1, 2, 3]);
  });

  it("does not reload for the user's own removal, or once it is closed", async () => {
    const { client, network, rest } = await connect(await start(), { syncSets: [] });
    const load = await watch(client.tickets, { include: ["comments"] });
    client.tickets.remove(client.tickets.get(1));
    await client.submit();
    load.close();
    await client.clearCache();
    await rest();
    expect(loadsIn(network)).toBe(1);
  });

  it("gives up on rows that are taken away each time", async () => {
    const { client, network, rest } = await connect(await start(), { syncSets: [] });
    const load = await watch(client.tickets, {});
    for (const _ of range(4)) {
      await until(() => expect(ids(load)).toEqual([1, 2, 3]));
      await client.clearCache();
    }
    await rest();
    expect([ids(load), loadsIn(network)]).toEqual([[], 4]);
  });

  it("follows a change of user, also with no rows to lose", async () => {
    let user = "ana";
    const app = await start();
    const { client, rest } = await connect(app, { syncSets: [], headers: () => as(user) });
    const load = await watch(client.customers, { where: { id: 2 } }, true);
    await rest();
    user = "ben";
    await client.tickets.load({});
    await until(() => expect(ids(load)).toEqual([2]));
    await rest();
    await app.sql("update customers set plan = 'gold' where id = 2");
    await until(() => expect(load.rows[0].plan).toBe("gold"));
  });

  it("comes to rest between tabs that are signed in as different users", async () => {
    const [app, storage, networks] = [await start(), memoryStorage(), []];
    for (const user of ["ana", "ben"]) {
      const { client, network } = await connect(app, { syncSets: [], storage, headers: () => as(user) });
      await watch(client.customers, {}, true);
      networks.push(network);
      await expect(atRest(app, ...networks)).resolves.toBeUndefined();
    }
  });
});
