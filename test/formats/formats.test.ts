import { createClient } from "ifmatch/client";
import { hostService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, sqlite } from "../support/dialects.js";
import { as } from "../support/listen.js";
import { project } from "../support/project.js";
import { FOLDERS, frozen } from "./frozen.js";
import { AFTER_CHAIN, converse, pad, SEED, USER, VALUES } from "./story.js";
import { createPadClient, service as description } from "./v1/pad.gen.js";

describe.each(FOLDERS)("the frozen folder %s", async (folder) => {
  const { text, server, storages } = frozen(folder);
  const { createPadClient } = await import(`./${folder}/pad.gen.ts`);

  it.each(dialects)("opens on $name, and its queue and conflict are finished once", async (d) => {
    const [{ store, sql }, storage] = [await server(d), await storages[d.name]()];
    const { url, errors, warnings } = await serve(pad(d).service, store);
    const client = await createPadClient({ url, headers: as(USER), storage });
    onCleanup(client.close);
    expect(client.pending.map(({ state }) => state)).toEqual(["parked", "sent", "queued", "open"]);
    expect(client.conflicts).toMatchObject([
      { original: { title: "First" }, current: { title: "Mine" }, store: { title: "Theirs" } },
    ]);
    expect(client.notes.list()).toMatchObject([{ title: "Mine" }, { title: "Second" }, { title: "New", ...VALUES }]);

    await client.sync();
    client.conflicts[0].resolve("Merge", { title: "Both" });
    await client.submit();
    await client.sync();
    const notes = [
      { title: "Both", count: 0 },
      { title: "Second", count: 5 },
      { title: "New", count: 0 },
    ];
    expect(await sql("select title, count from notes where team = 1 order by id")).toEqual(notes);
    expect(client.notes.list()).toMatchObject(notes);
    expect(client.notes.related(client.notes.list()[2], "steps")).toMatchObject([{ label: "Follow up" }]);
    expect([client.hasChanges, errors, warnings]).toEqual([false, [], []]);
  });

  it("has a generated client that still compiles", async () => {
    expect(await project({ "pad.gen.ts": text("pad.gen.ts") }).typeErrors()).toBe("");
  });

  const recorded = JSON.parse(text("wire.json"));
  const message = (body) => {
    const { result, error, json = result?.data.json } = JSON.parse(body);
    // A cursor is opaque. An id and a nonce are random.
    return json ? { ...JSON.parse(json), cursor: undefined, id: undefined, nonce: undefined } : error.json.data.ifmatch;
  };

  it("has requests that today's server answers as it did then", async () => {
    const { tables, service } = pad(sqlite);
    const app = await startApp(sqlite, tables, service, { seed: SEED });
    for (const { procedure, method, sent, received } of recorded) {
      if (received.includes("CONFLICT")) await app.sql("update notes set title = 'Theirs' where id = 1");
      const [query, body] = method === "GET" ? [`?input=${encodeURIComponent(sent)}`] : ["", sent];
      const headers = { ...as(USER), "content-type": "application/json" };
      const response = await fetch(`${app.url}/pad.$packed.${procedure}${query}`, { method, body, headers });
      expect(message(await response.text())).toMatchObject(message(received));
    }
  });

  it("has replies that today's client reads, to the requests that it still sends", async () => {
    const left = [...recorded];
    const fetch = async (url, { body }) => {
      const { sent, received } = left.shift();
      expect(message(body ?? new URL(url).searchParams.get("input"))).toMatchObject(message(sent));
      return new Response(received);
    };
    expect(await converse(await createPadClient({ url: "http://127.0.0.1", fetch }), () => {})).toMatchObject({
      page: { rows: [{ title: "First" }, { title: "Second" }], total: 3 },
      saved: [{ row: { id: 5, ...VALUES } }, { row: { noteId: 5 } }, { row: { count: 5 } }, { row: null }],
      kind: "update-update",
      store: { title: "Theirs" },
      echo: VALUES.due,
    });
    expect(left).toEqual([]);
  });
});

// Batches came with the second folder.
describe.each(FOLDERS.filter((folder) => folder !== "v1"))("the batch in the frozen folder %s", (folder) => {
  const { text, server, storages } = frozen(folder, "batch-");

  it("was applied without a reply, and its device finishes it once", async () => {
    const app = await serve(pad(sqlite).service, (await server(sqlite)).store);
    const client = await app.client({ user: USER, storage: await storages.sqlite() });
    expect(client.pending.map(({ state }) => state)).toEqual(["sent", "sent", "sent"]);
    await client.submit();
    await client.sync();
    expect({ notes: client.notes.list(), steps: client.steps.list() }).toMatchObject(AFTER_CHAIN);
  });

  it("is a request that today's server answers as it did then", async () => {
    const { tables, service } = pad(sqlite);
    const app = await startApp(sqlite, tables, service, { seed: SEED });
    const { sent, received } = JSON.parse(text("batch-wire.json"));
    const headers = { ...as(USER), "content-type": "application/json" };
    const response = await fetch(`${app.url}/pad.$packed.submit`, { method: "POST", body: sent, headers });
    const message = ({ result }) => JSON.parse(result.data.json);
    expect(message(await response.json())).toMatchObject(message(JSON.parse(received)));
  });
});

// The client's storages are in test/storage/failures.test.ts.
describe("a format from a newer version", () => {
  const sqliteServer = () => frozen("v1").server(sqlite);
  const refusal = { code: "UNSUPPORTED_VERSION", message: expect.stringContaining("Upgrade ifmatch") };

  it("is refused in a server's database, which stays as it was", async () => {
    const { sql, store, client } = await sqliteServer();
    await sql(`update _ifmatch_meta set value = '3'; drop trigger "_ifmatch:pad:notes:version-update"`);
    const before = client.serialize();
    expect(await failureOf(hostService(pad(sqlite).service, store))).toMatchObject(refusal);
    expect(client.serialize().equals(before)).toBe(true);
  });

  it("is refused in a generated client", async () => {
    expect(await failureOf(createClient({ ...description, format: 2 }, { url: "/trpc" }))).toMatchObject(refusal);
  });

  it("is refused on the wire, and the edit is kept", async () => {
    const { store, sql } = await sqliteServer();
    const { url } = await serve(pad(sqlite).service, store);
    const newer = (address, init) => fetch(address, { ...init, body: init.body?.replace('\\"v\\":1', '\\"v\\":2') });
    const client = await createPadClient({ url, headers: as(USER), fetch: newer });
    client.notes.add({ title: "Kept" });
    expect(await failureOf(client.submit())).toMatchObject(refusal);
    expect([client.hasChanges, await sql("select * from notes where title = 'Kept'")]).toEqual([true, []]);
  });
});
