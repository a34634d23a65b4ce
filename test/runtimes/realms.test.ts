import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { defineEntity, defineService } from "ifmatch/server";
import { beforeAll, describe, expect, it } from "vitest";
import { z } from "zod";
import { http } from "../guest/existing.js";
import { column, insert, VERSIONED, WRITABLE } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { listen } from "../support/listen.js";
import { bundleForRealm } from "./realm.js";

// Jest runs a test and its imports in a realm of their own, and a frame has one too. `instanceof` fails across realms.

const TIME = 1_700_000_000_000;

const tablesOn = (d) => ({
  files: d.table("files", {
    id: d.id(),
    name: d.text().unique(),
    at: d.date(),
    content: d.bytes(),
    version: d.integer().notNull().default(1),
  }),
});

const serviceOf = (library, { files }, fields = {}) =>
  library
    .defineService("drive", {
      files: library.defineEntity("File", files, { fields: { ...VERSIONED.fields, ...fields } }),
    })
    .rules("files", { allow: WRITABLE });

const ours = { defineEntity, defineService };
const slowName = (zod) => ({ name: { schema: zod.string().refine(async (name) => name !== "taken") } });
const callerOf = ({ router }, headers = {}) => router.createCaller({ req: { headers } }).drive;

describe.each(dialects)("on $name", (d) => {
  const tables = tablesOn(d);

  describe("a server in a realm other than that of its driver, of Drizzle and of tRPC", () => {
    let library = {};
    beforeAll(async () => {
      const source = `export * from "ifmatch/server"; export { ${d.name}Store as store } from "ifmatch/server/${d.name}";`;
      const run = await bundleForRealm(source, ["drizzle-orm", "@trpc/server", "zod", "superjson"]);
      const platform = `Buffer process performance Headers Request Response FormData ReadableStream AbortController URL
        TextDecoder TextEncoder atob btoa setTimeout clearTimeout setInterval clearInterval setImmediate queueMicrotask structuredClone`;
      library = run(Object.fromEntries(platform.split(/\s+/).map((name) => [name, globalThis[name]])));
    });

    async function start(fields) {
      const database = await createDatabase(d, tables);
      const host = await library.hostService(serviceOf(library, tables, fields), library.store(database.db));
      const server = await listen("drive", host);
      onCleanup(() => host.close().then(server.close));
      return { ...database, ...server };
    }

    it("answers a unique violation with a 422", async () => {
      const app = await start();
      await app.sql("insert into files (name) values ('a')");
      expect(await http(app, "POST", "/files", { body: '{ "name": "a" }' })).toMatchObject({
        status: 422,
        body: { issues: [{ field: "name" }] },
      });
    });

    it("saves and loads dates and bytes", async () => {
      const client = await (await clientFactory(serviceOf(ours, tables)))({ url: (await start()).url });
      onCleanup(() => client.close());
      const values = { at: new Date(TIME), content: new Uint8Array([1, 2]) };
      client.files.add(values);
      await client.submit();
      expect((await client.files.load({ where: { at: values.at } })).rows).toMatchObject([values]);
    });

    it("waits for an async schema", async () => {
      const app = await start(slowName(z));
      await http(app, "POST", "/files", { body: '{ "name": "free" }' });
      expect((await http(app, "POST", "/files", { body: '{ "name": "taken" }' })).status).toBe(422);
      expect(await column(app, "select name from files")).toEqual(["free"]);
    });
  });

  describe("a date and bytes from another realm", () => {
    const foreign = () => runInNewContext(`({ at: new Date(${TIME}), content: new Uint8Array([1, 2]) })`);
    const stored = async (app) => (await app.plain().files.load.query()).rows;
    const SAME = [{ at: new Date(TIME), content: new Uint8Array([1, 2]) }];

    it("are saved, found and compared by a client", async () => {
      const app = await startApp(d, tables, serviceOf(ours, tables));
      const client = await app.client();
      client.files.add(foreign());
      await client.submit();
      expect(await stored(app)).toMatchObject(SAME);
      const where = { at: { gte: foreign().at } };
      const { rows } = await client.files.load({ where });
      expect([rows.length, client.files.list({ where }).length]).toEqual([1, 1]);
      client.files.update(rows[0], foreign());
      expect(client.hasChanges).toBe(false);
    });

    it("are saved through createCaller", async () => {
      const app = await startApp(d, tables, serviceOf(ours, tables));
      await callerOf(app).submit({ changes: [insert("files", foreign())] });
      expect(await stored(app)).toMatchObject(SAME);
    });
  });

  it("runs an async schema from the CommonJS build of zod", async () => {
    const app = await startApp(d, tables, serviceOf(ours, tables, slowName(createRequire(import.meta.url)("zod").z)));
    const save = (name) => callerOf(app).submit({ changes: [insert("files", { name })] });
    await save("free");
    expect((await failureOf(save("taken"))).code).toBe("UNPROCESSABLE_CONTENT");
  });

  it("reads request headers that are not of this runtime's own class", async () => {
    const seen = [];
    const service = serviceOf(ours, tables).intercept({
      downloadRequest: ({ requestHeaders }) => void seen.push(requestHeaders.get("x-team")),
    });
    const headers = runInNewContext(`new (class Headers { *[Symbol.iterator]() { yield ["x-team", "red"]; } })()`);
    await callerOf(await startApp(d, tables, service), headers).files.load();
    expect(seen).toEqual(["red"]);
  });
});
