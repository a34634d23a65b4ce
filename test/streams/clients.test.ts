import { watchLoad } from "ifmatch/client";
import { describe, expect, it } from "vitest";
import { range } from "../server/changes.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { tenantsOn, until } from "./tenants.js";

describe.each(dialects)("a listening client on $name", (d) => {
  const OPEN = { notes: { where: { status: "open" } } };

  async function running(app, team, syncSets, network = new Network()) {
    const client = await app.client({ user: { id: `of${team}`, team }, fetch: network.fetch, syncSets });
    client.startSync();
    await until(() => client.status.isLive && client.status.syncedAt && client.status.activity === "idle");
    const request = () => {
      const { v: _, nonce: __, ...rest } = network.messages("changes").at(-1);
      return rest;
    };
    return { client, request };
  }

  it("does not pull for another tenant's write, nor for one outside its sets and its filter", async () => {
    const [app, network] = [await tenantsOn(d), new Network()];
    const clients = await Promise.all(range(50).map((team) => running(app, team, OPEN, network)));
    await app.listen(1);
    await app.settle();
    await until(() => clients.every(({ client }) => client.status.activity === "idle"));
    const before = network.messages("pull").length;
    await app.wokenBy("insert into notes (id, team, status) values (4, 51, 'open'), (5, 7, 'closed')");
    await app.wokenBy("update tags set status = 'new'");
    await app.sql("insert into notes (id, team, status) values (6, 1, 'open')");
    await until(() => clients[0].client.notes.get(6));
    expect(network.messages("pull").length - before).toBe(1);
  });

  it("listens for the sets of its live loads while they are open", async () => {
    const app = await tenantsOn(d);
    const { client, request } = await running(app, 1, OPEN);
    const synced = { sets: ["notes"], filters: { notes: ["o", "status", "open"] } };
    const watch = async (set) => {
      const load = watchLoad(set, {}, { live: true });
      onCleanup(load.close);
      await until(() => !load.isLoading);
      return load;
    };
    const [tags, notes] = [await watch(client.tags), await watch(client.notes)];
    expect(request()).toEqual({ ...synced, watched: ["notes", "tags"] });
    await app.sql("insert into notes (id, team, status) values (4, 1, 'closed')");
    await until(() => notes.rows.length === 3);

    notes.close();
    await expect.poll(request).toEqual({ ...synced, watched: ["tags"] });
    await app.sql("insert into tags (id) values (2)");
    await until(() => tags.rows.length === 2);
    tags.close();
    await expect.poll(request).toEqual(synced);
  });

  it("leaves out a filter that is too long for an address", async () => {
    const app = await tenantsOn(d);
    const { client, request } = await running(app, 1, { notes: { where: { id: { in: range(5000) } } } });
    expect(request()).toEqual({ sets: ["notes"] });
    await app.sql("insert into notes (id, team) values (4, 1)");
    await until(() => client.notes.get(4));
  });
});
