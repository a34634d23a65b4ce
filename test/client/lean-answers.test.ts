import { randomBytes } from "node:crypto";
import { eq } from "drizzle-orm";
import fc from "fast-check";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { existingDatabase, hostOn, storedByIfmatch, trigger, VERSION, versionedTable } from "../guest/existing.js";
import { WRITABLE } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { Network } from "../support/network.js";

const BODY = randomBytes(50_000).toString("hex");
const TIMESTAMP = { version: { timestamp: true } };

describe.each(dialects)("a lean answer on $name", (d) => {
  const columns = () => ({ n: d.integer(), title: d.text(), body: d.text(), owner: d.text() });
  const docs = versionedTable(d, "docs", columns());
  const TABLE = `create table docs (id integer primary key, n integer, title text, body text, owner text, ${VERSION});
    insert into docs (id, n, title, body, owner) values (1, 0, 'a', '${BODY}', 'ann'), (2, 0, 'b', '${BODY}', 'ann');`;
  const serviceOf = (options = { fields: TIMESTAMP }, rules = {}, table = docs) =>
    defineService("app", { docs: defineEntity("Doc", table, options) }).rules("docs", { allow: WRITABLE, ...rules });

  async function start(service = serviceOf(), script = TABLE) {
    const statements = [];
    const app = await hostOn(d, script, service, {
      drizzle: { logger: { logQuery: (text) => statements.push(text) } },
    });
    const network = new Network();
    const client = await app.client({ fetch: network.fetch });
    await client.docs.load();
    const stored = async (set = "docs") => (await (await app.client())[set].load()).rows;
    return { app, client, network, statements, stored, replyBytes: () => network.log.at(-1).received.length };
  }
  const edit = (client, id, patch) => client.docs.update(client.docs.get(id), patch);

  const mine = { scope: () => eq(docs.owner, "ann") };
  const retitle = trigger(d, "retitle", "after update of n on docs", {
    statements: "update docs set title = 'n=' || new.n where id = new.id;",
  });
  describe.each([
    ["a plain table", () => serviceOf()],
    ["sync", () => serviceOf().sync()],
    [
      "sync and a scope",
      () =>
        serviceOf(undefined, mine)
          .identity(() => ({ id: "ann" }))
          .sync(),
    ],
    [
      "a trigger",
      () =>
        serviceOf(undefined, mine)
          .identity(() => ({ id: "ann" }))
          .sync(),
      retitle,
    ],
    ["a handler", () => serviceOf(undefined, { onUpdate: ({ values }) => void Object.assign(values, { title: "h" }) })],
    ["an afterCommit", () => serviceOf(undefined, { afterCommit: () => {} })],
    ["tokens by value", () => serviceOf({ concurrencyCheck: true })],
  ])("with %s", (_, service, more = "") => {
    it.each([[[1]], [[1, 2]]])("costs what has changed in rows %j, and not their size", async (ids) => {
      const { app, client, stored, replyBytes } = await start(service(), TABLE + more);
      const before = (await storedByIfmatch(d, app)).length;
      for (const id of ids) edit(client, id, { n: 7 });
      const { saved } = await client.submit();
      expect(replyBytes()).toBeLessThan(2000);
      expect((await storedByIfmatch(d, app)).length - before).toBeLessThan(4000);
      expect(client.docs.list()).toEqual(await stored());
      expect(saved.map(({ row }) => row)).toEqual((await stored()).slice(0, ids.length));
    });
  });

  it("echoes neither a long value that was sent, nor one that only another row's change has set", async () => {
    const { client, stored, replyBytes } = await start();
    edit(client, 1, { body: `${BODY}!` });
    edit(client, 2, { n: 1 });
    await client.submit();
    expect(replyBytes()).toBeLessThan(2000);
    client.docs.add({ body: BODY, id: 3 });
    await client.submit();
    expect(replyBytes()).toBeLessThan(2000);
    // As JSON, so that the order of the fields counts too.
    expect(JSON.stringify(client.docs.list())).toBe(JSON.stringify(await stored()));
  });

  it("reads no field of a row that nothing can have altered", async () => {
    const { client, statements } = await start();
    const before = statements.length;
    edit(client, 1, { n: 1, title: "x" });
    await client.submit();
    const ofSave = statements.slice(before);
    expect(ofSave.filter((text) => text.includes('"title"'))).not.toEqual([]);
    expect(ofSave.filter((text) => text.includes('"body"'))).toEqual([]);
    expect(client.docs.get(1)).toMatchObject({ n: 1, title: "x", version: 2 });
  });

  it("has what a schema, $onUpdate, a generated column and another service's version have made of the row", async () => {
    const table = versionedTable(d, "docs", { ...columns(), owner: d.text().$onUpdate(() => "server") });
    const fields = { ...TIMESTAMP, title: { schema: z.string().trim() } };
    const first = await start(serviceOf({ fields }, {}, table));
    for (const id of [1, 2]) edit(first.client, id, { title: " a " });
    await first.client.submit();
    expect(first.client.docs.list()).toMatchObject(Array(2).fill({ title: "a", owner: "server" }));

    const generated = TABLE.replace("owner text", "owner text, twice integer generated always as (n * 2) stored");
    const withTwice = versionedTable(d, "docs", { ...columns(), twice: d.integer() });
    const second = await start(serviceOf(undefined, {}, withTwice), generated);
    for (const id of [1, 2]) edit(second.client, id, { n: 4 });
    await second.client.submit();
    expect(second.client.docs.list()).toMatchObject([{ twice: 8 }, { twice: 8 }]);

    const database = await existingDatabase(d, TABLE);
    const other = defineEntity("Doc", docs, { fields: { n: { timestamp: true } } });
    await serve(defineService("other", { docs: other }), database.store);
    const client = await (await serve(serviceOf(), database.store)).client();
    await client.docs.load();
    edit(client, 1, { title: "x" });
    await client.submit();
    expect(client.docs.get(1).n).toBe(1);
  });

  it("has another's write to a field that is no token", async () => {
    const { app, client } = await start(serviceOf({ fields: { n: { concurrencyCheck: true } } }));
    await app.sql("update docs set title = 'theirs'");
    edit(client, 1, { n: 1 });
    await client.submit();
    expect(client.docs.get(1)).toMatchObject({ n: 1, title: "theirs" });
  });

  it("is not asked for when the edit began from a row that the cache does not have", async () => {
    const { app } = await start();
    const client = await app.client();
    client.docs.update({ id: 1, n: 0, title: "made up", body: "", owner: "ann", version: 1 }, { n: 1 });
    await client.submit();
    expect(client.docs.get(1)).toMatchObject({ title: "a", body: BODY });
  });

  it("leaves an interceptor the whole row", async () => {
    const seen = [];
    const { client, replyBytes } = await start(
      serviceOf().intercept({ uploadResponse: ({ saved }) => void seen.push(...saved) }),
    );
    edit(client, 1, { n: 1 });
    await client.submit();
    expect(seen).toMatchObject([{ row: { n: 1, body: BODY } }]);
    expect(replyBytes()).toBeLessThan(2000);
  });

  it("gives a retry the whole row, as it was saved", async () => {
    const { app, client, network } = await start();
    for (const id of [1, 2]) edit(client, id, { n: 1 });
    network.dropReply("submit");
    await failureOf(client.submit());
    await app.sql("update docs set body = 'theirs' where id = 2");
    const { saved } = await client.submit();
    expect(saved.map(({ row }) => row)).toMatchObject(Array(2).fill({ n: 1, body: BODY, version: 2 }));
    expect(client.docs.list()).toMatchObject([{ body: BODY }, { body: "theirs", version: 3 }]);
    // A released client in another tab fills in a part only if it is told that the receipt was pruned.
    const { answer } = JSON.parse(JSON.parse(network.log.at(-1).received).result.data.json);
    expect(answer.pruned).toBe(true);
    expect(answer.saved.rows[0]).toContain(BODY);
  });

  it("leaves out a composition's long parent and child, unless the client lacks the parent", async () => {
    const parts = d.table("parts", { id: d.integer().primaryKey(), doc: d.integer().notNull(), ...columns() });
    const service = defineService("app", {
      docs: defineEntity("Doc", docs, { fields: TIMESTAMP }),
      parts: defineEntity("Part", parts),
    })
      .associations({ docs: { parts: { many: "parts", by: ["doc"], composition: true } } })
      .rules("docs", { allow: WRITABLE });
    const script = `${TABLE} create table parts (id integer primary key, doc integer not null references docs, n integer, title text, body text, owner text);
      insert into parts (id, doc, body) values (1, 1, '${BODY}');`;
    const { app, client, network, stored, replyBytes } = await start(service, script);
    await client.parts.load();
    client.parts.update(client.parts.get(1), { n: 1 });
    await client.submit();
    expect(replyBytes()).toBeLessThan(2000);
    expect([client.docs.list(), client.parts.list()]).toEqual([await stored(), await stored("parts")]);

    // The parent is written again, and loaded, before the answer comes.
    client.parts.update(client.parts.get(1), { n: 2 });
    const held = network.holdReply("submit");
    const saving = client.submit();
    await held.answered;
    await app.sql("update docs set title = 'theirs' where id = 1");
    await client.docs.load();
    held.release();
    await saving;
    expect(client.docs.list()).toEqual(await stored());

    const other = await app.client();
    await other.parts.load();
    other.parts.update(other.parts.get(1), { n: 3 });
    await other.submit();
    expect(other.docs.get(1)).toEqual((await stored())[0]);
  });

  it("leaves the cache with just what a load gives, whatever the columns make of the values", async () => {
    // Each column's type in the database is not quite the one that Drizzle was told.
    const table = versionedTable(d, "docs", {
      text: d.text(),
      digits: d.text(),
      real: d.real(),
      at: d.date(),
      on: d.boolean(),
      json: d.json(),
    });
    const types =
      d === sqlite
        ? `text text, digits numeric, real text, at integer, "on" integer, json text`
        : `text text, digits char(8), real real, at timestamptz(0), "on" boolean, json jsonb`;
    const script = `create table docs (id integer primary key, ${types}, ${VERSION}); insert into docs (id) values (1), (2);`;
    const { client, stored } = await start(serviceOf(undefined, {}, table), script);
    const patch = fc.record(
      {
        text: fc.option(fc.string({ unit: "grapheme" })),
        digits: fc.constantFrom("007", "1e2", "x"),
        real: fc.integer().map((n) => n / 7),
        at: fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }),
        on: fc.option(fc.boolean()),
        json: fc.dictionary(fc.constantFrom("b", "aa", "a"), fc.integer(), { noNullPrototype: true }),
      },
      { requiredKeys: [] },
    );
    const sparse = patch.chain((all) => fc.subarray(Object.entries(all)).map(Object.fromEntries));
    for (const patches of fc.sample(fc.array(sparse, { minLength: 1, maxLength: 2 }), { seed: 17, numRuns: 60 })) {
      for (const [at, each] of patches.entries()) edit(client, at + 1, each);
      await client.submit();
      expect(client.docs.list()).toEqual(await stored());
    }
  });
});
