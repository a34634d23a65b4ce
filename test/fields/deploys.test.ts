import { memoryStorage, watchLoad } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { WRITABLE } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { atRest } from "../support/at-rest.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { Network } from "../support/network.js";
import { loadOne } from "./label.js";

const [restricted, lazy] = [{ restricted: true }, { lazy: true }];

describe.each(dialects)("a client that was generated with other marks, on $name", (d) => {
  const things = versionedTable(d, "things", { name: d.text(), a: d.text(), b: d.text() });
  const script = `create table things (id integer primary key, name text, a text, b text, ${VERSION});
    insert into things (id, name, a, b) values (1, 'stored', 'A', 'B');`;
  const serviceWith = (fields) =>
    defineService("app", {
      things: defineEntity("Thing", things, { fields: { version: { timestamp: true }, ...fields } }),
    }).rules("things", { allow: WRITABLE });

  async function start(served, generated, options) {
    const [app, network] = [await hostOn(d, script, serviceWith(served)), new Network()];
    const client = await (await clientFactory(serviceWith(generated)))({
      url: app.url,
      fetch: network.fetch,
      ...options,
    });
    onCleanup(client.close);
    return { app, client, network };
  }

  it.each([{ b: restricted }, {}])("shows a field that is no longer restricted, beside %j", async (served) => {
    const [storage, generated] = [memoryStorage(), { a: restricted, b: restricted }];
    const before = await start(generated, generated, { storage });
    expect(await loadOne(before.client.things, 1)).not.toHaveProperty("a");
    await before.client.close();

    const { app, client, network } = await start(served, generated, { storage });
    const load = watchLoad(client.things);
    await expect.poll(() => load.rows[0]?.a).toBe("A");
    await atRest(app, network);
    expect(network.log.length).toBeLessThanOrEqual(2);
    load.close();
  });

  it.each([lazy, restricted])("does not clear a field that has become %j", async (marks) => {
    const { app, client } = await start({ a: marks }, {});
    client.things.add({ id: 1, name: "mine" });
    await client.submit({ onConflict: "ClientWins" });
    expect(await app.sql("select name, a, b from things")).toEqual([{ name: "mine", a: "A", b: null }]);
  });

  it("does not merge over a field that has become lazy", async () => {
    const { app, client } = await start({ a: lazy }, {});
    client.things.update(await loadOne(client.things, 1), { a: "mine" });
    await app.sql("update things set a = 'theirs'");
    expect((await failureOf(client.submit({ onConflict: "Merge" }))).conflicts[0].overlap).toEqual(["a"]);
  });
});
