import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { check, column, insert, range, refusal, rowsOf, save, series, update } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { Network } from "../support/network.js";
import {
  hostOn,
  http,
  idsIn,
  openService,
  ordersWithLines,
  storedByIfmatch,
  syncedClient,
  VERSION,
  versionedTable,
} from "./existing.js";

const past = (option, value) => ({ code: "PAYLOAD_TOO_LARGE", limit: { option, value } });
const nested = (depth, wrap) => range(depth).reduce(wrap, 0);

describe.each(dialects)("on $name", (d) => {
  const service = openService({ notes: versionedTable(d, "notes", { body: d.text(), data: d.json() }) }).sync();
  const script = `create table notes (id integer primary key, body text, data ${d === sqlite ? "text" : "jsonb"}, ${VERSION})`;
  const start = (limits) => hostOn(d, script, service, { host: { limits } });
  const fill = (app, count, body) =>
    app.sql(`${series(count)} insert into notes (id, body) select i, '${body}' from n`);

  describe("maxReplyBytes", () => {
    const maxReplyBytes = 40_000;
    const largest = (network) => Math.max(...network.log.map(({ received }) => Buffer.byteLength(received)));

    it("ends the batches of later pulls early too, counting bytes and not characters", async () => {
      const [app, network] = [await start({ maxReplyBytes }), new Network()];
      const client = await syncedClient(app, { fetch: network.fetch });
      await fill(app, 50, "語".repeat(1000));
      await client.sync();
      expect(idsIn(client.notes)).toEqual(range(50));
      expect(largest(network)).toBeLessThan(maxReplyBytes / 2);
    });

    it("lets one row fill a reply, and refuses a larger one by the option's name", async () => {
      const app = await start({ maxReplyBytes });
      await fill(app, 2, "x".repeat(30_000));
      expect(await rowsOf(app.trpc, "notes")).toHaveLength(1);
      await app.sql("update notes set body = body || body");
      const expected = past("maxReplyBytes", maxReplyBytes);
      expect((await failureOf(rowsOf(app.trpc, "notes"))).data).toMatchObject(expected);
      expect(await failureOf((await app.client()).notes.load())).toMatchObject(expected);
      expect(await http(app, "GET", "/notes/1")).toMatchObject({ status: 413, body: expected });
    });

    it("does not keep a parent with many children from syncing, at first or after a change", async () => {
      const { script, service } = ordersWithLines(d);
      const lines = `${series(100)} insert into lines select i + 2, 1, '${"x".repeat(1000)}' from n`;
      const app = await hostOn(d, script + lines, service.sync(), { host: { limits: { maxReplyBytes } } });
      const network = new Network();
      const client = await syncedClient(app, { fetch: network.fetch });
      expect(idsIn(client.lines)).toEqual(range(102));
      await app.sql("delete from lines where id in (1, 50, 102)");
      await client.sync();
      expect(idsIn(client.lines)).toEqual(await column(app, "select id from lines order by id"));
      expect(largest(network)).toBeLessThan(maxReplyBytes);
    });
  });

  it("maxRequestValues refuses a request with more values, by every route", async () => {
    const app = await start({ maxRequestValues: 1000 });
    const [values, expected] = [{ id: 1, data: range(2000) }, past("maxRequestValues", 1000)];
    expect(await refusal(app.trpc, insert("notes", values))).toMatchObject(expected);
    expect((await http(app, "POST", "/notes", { body: JSON.stringify(values) })).body).toMatchObject(expected);
    const client = await app.client();
    const draft = client.notes.add(values);
    expect(await failureOf(client.submit())).toMatchObject(expected);
    // Commas and brackets inside a string are not values.
    client.notes.update(draft, { data: JSON.stringify(values.data.map(() => [{}])) });
    await client.submit();
  });

  it.each([
    ["arrays", (inner) => [inner]],
    ["objects", (inner) => ({ inner })],
  ])("JSON may nest %s 100 levels deep, and is refused beyond that by its depth", async (_, wrap) => {
    const app = await start();
    await save(app.trpc, insert("notes", { id: 1, data: nested(100, wrap) }));
    for (const depth of [101, 102]) {
      const values = { id: depth, data: nested(depth, wrap) };
      expect((await refusal(app.trpc, insert("notes", values))).message).toMatch(/\b100\b/);
      expect((await http(app, "POST", "/notes", { body: JSON.stringify(values) })).body.detail).toMatch(/\b100\b/);
    }
  });

  describe("a receipt", () => {
    it("costs what its changeset wrote, and not the 200 wide rows that it checked", async () => {
      const app = await start();
      await fill(app, 201, randomBytes(25_000).toString("hex"));
      const rows = await app.sql("select id, version from notes order by id");
      const changes = [update("notes", rows.pop(), { body: "short" }), ...rows.map((row) => check("notes", row))];
      const before = (await storedByIfmatch(d, app)).length;
      await app.trpc.submit.mutate({ id: "checked", changes });
      expect((await storedByIfmatch(d, app)).length - before).toBeLessThan(50_000);
      const { saved } = await app.trpc.submit.mutate({ id: "checked", changes });
      expect(saved[0].row).toMatchObject({ id: 201, body: "short" });
    });

    it.each([
      ["is only an id", {}],
      ["withdraws an id", { withdraw: true }],
      ["has no changes", { shapes: [], changes: [] }],
    ])("of a submit that %s goes once it has expired", async (_, rest) => {
      const app = await start();
      const size = async () => (await storedByIfmatch(d, app)).split("\n").length;
      const send = (id) =>
        fetch(`${app.url}/app.$packed.submit`, {
          method: "POST",
          headers: { "content-type": "application/json" },
          body: JSON.stringify({ json: JSON.stringify({ v: 1, id, ...rest }) }),
        });
      await app.host.prune({ before: new Date() });
      const before = await size();
      for (const id of range(20)) await send(`spent-${id}`);
      await app.host.prune({ before: new Date(Date.now() + 1000) });
      expect((await size()) - before).toBeLessThan(20);
    });
  });
});
