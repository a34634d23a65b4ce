import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ADMIN, SECRET, shop } from "../http/shop.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { runs } from "../support/runs.js";
import { damage, editsWith } from "./damage.js";

const edits = editsWith(
  "products parts labels flags name cost insert update delete check restock low $ref $parentVersion",
);

describe.each(dialects)("fuzzed input on $name", (d) => {
  const { start } = shop(d);

  /** Sends what `request` makes. It must succeed, or be refused with a 4xx and change nothing. */
  async function fuzz(app, arbitrary, request) {
    const tables = ["products", "parts", "labels", "flags"];
    const dump = () => Promise.all(tables.map((table) => app.sql(`select * from ${table} order by 1, 2`)));
    const seen = new Set();
    const property = fc.asyncProperty(arbitrary, async (input) => {
      const before = await dump();
      const response = await request(input, before);
      const text = await response.text();
      expect([response.status < 500, app.errors.splice(0)], text).toEqual([true, []]);
      expect(text).not.toMatch(new RegExp(`${SECRET}|Hidden|select |syntax`));
      const after = await dump();
      if (!response.ok) expect(after).toEqual(before);
      expect(after[0].find(({ id }) => id === 3)).toEqual(before[0].find(({ id }) => id === 3));
      for (const row of after[0])
        expect([row.cost, typeof row.name, typeof row.stock]).toEqual([SECRET, "string", "number"]);
      seen.add(response.ok);
    });
    await fc.assert(property, runs(400));
    expect([...seen].sort()).toEqual([false, true]);
    expect(Object.keys(Object.prototype)).toEqual([]);
  }
  const post = (app, procedure, json) =>
    fetch(`${app.url}/shop.${procedure}`, {
      method: "POST",
      headers: { ...as(ADMIN), "content-type": "application/json" },
      body: JSON.stringify({ json }),
    });
  const where = { OR: [{ name: { contains: "a" } }, { stock: { in: [1, 2] } }], id: { gte: 1 }, note: { ne: "x" } };
  const options = { where, orderBy: { name: "desc" }, take: 1, skip: 0, count: true, include: ["parts.product"] };
  const versionIn = ([products]) => products.find(({ id }) => id === 1)?.version ?? 0;

  it("survives damaged packed messages", async () => {
    const app = await start();
    const network = new Network();
    const client = await app.client({ user: ADMIN, fetch: network.fetch });
    await client.sync();
    await client.sync();
    const { next } = await client.products.load(options);
    await client.products.queries.low(
      { below: 5 },
      { ...options, where: { soldAt: { lt: new Date(0) } }, after: next },
    );
    await client.invoke.echo("hi");
    const draft = client.products.add({
      name: "NAME",
      soldAt: new Date(0),
      photo: new Uint8Array(2),
      extra: { a: [1] },
    });
    client.parts.add({ productId: draft.id, name: "Leg" });
    client.products.actions.restock(draft, { by: 2 });
    client.flags.update(client.flags.get("beta"), { on: false });
    network.once("submit", () => Promise.reject(new TypeError("fetch failed")));
    await failureOf(client.submit());
    const samples = network.log
      .filter(({ procedure }) => procedure !== "identify")
      .map(({ procedure, sent }) => [procedure.replace(/^(load|pull)$/, "$1ByPost"), JSON.parse(sent).json]);
    let count = 0;
    const input = fc.tuple(fc.constantFrom(...samples, samples.at(-1), samples.at(-1)), edits);
    await fuzz(app, input, ([[procedure, text], changes]) => {
      const message = { ...JSON.parse(text.replace("NAME", `new ${count}`)), id: `fuzz-${count++}` };
      return post(app, `$packed.${procedure}`, JSON.stringify(damage(message, changes)));
    });
  });

  it("survives damaged plain calls", async () => {
    const app = await start();
    let count = 0;
    await fuzz(app, fc.tuple(fc.boolean(), edits), ([isLoad, changes], rows) => {
      if (isLoad) return post(app, "products.loadByPost", damage(options, changes));
      const update = { set: "products", op: "update", key: { id: 1 }, original: { version: versionIn(rows) } };
      const changeset = [
        { set: "products", op: "insert", ref: "p", values: { name: `new ${count++}`, extra: { a: 1 } } },
        { set: "parts", op: "insert", values: { name: "Leg", productId: { $ref: "p" } } },
        { ...update, values: { note: "n", stock: 1 }, actions: [{ name: "restock", input: { by: 1 } }] },
      ];
      return post(app, "submit", damage({ id: `fuzz-${count}`, changes: changeset }, changes));
    });
  });

  it("survives random HTTP requests", async () => {
    const app = await start();
    const segment = fc.oneof(
      fc.constantFrom("1", "2", "3", "beta", "a,b", "%", "%00", "1e3", "2147483648"),
      fc.string(),
    );
    const request = fc.record({
      method: fc.constantFrom("GET", "HEAD", "POST", "PUT", "PATCH", "PATCH", "DELETE", "OPTIONS"),
      set: fc.constantFrom("products", "products", "products", "labels", "flags", "parts", "__proto__"),
      key: fc.option(segment, { freq: 3 }),
      query: fc.constantFrom("", "", "", "?take=x", "?take=1", "?after=WzFd", "?take=1e99"),
      tag: fc.option(fc.constantFrom("*", '"', 'W/"a"', '"a" "b"', ""), { freq: 2 }),
      header: fc.constantFrom("if-match", "if-match", "if-none-match"),
      changes: edits,
    });
    let count = 0;
    await fuzz(app, request, async ({ method, set, key, query, tag, header, changes }) => {
      const url = `${app.api}/${set}${key === null ? "" : `/${key}`}${query}`;
      const current = (await app.resources(new Request(url, { headers: as(ADMIN) }))).headers.get("etag") ?? "*";
      const values = { name: `new ${count++}`, stock: 1, soldAt: "2026-01-01", photo: "AAAA", extra: { a: 1 } };
      const body = ["GET", "HEAD"].includes(method) ? undefined : JSON.stringify(damage(values, changes));
      const headers = { ...as(ADMIN), "content-type": "application/json", [header]: tag ?? current };
      return app.resources(new Request(url, { method, headers, body }));
    });
  });
});
