import { createClient } from "@libsql/client";
import { drizzle } from "drizzle-orm/libsql";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it } from "vitest";
import { existingDatabase, openService, syncedClient, VERSION, versionedTable } from "../guest/existing.js";
import { column, insert, placesOf, range, refusal, rowsOf, save, series, update } from "../server/changes.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite as d } from "../support/dialects.js";
import { type ServerOptions, serveLibsql } from "./libsql-server.js";

const notes = versionedTable(d, "notes", {
  code: d.text(),
  size: d.integer(),
  folder: d.integer(),
  author: d.integer(),
  body: d.text(),
  file: d.bytes(),
});
const service = openService({ notes }).sync();
const TABLES = `create table folders (id integer primary key); create table authors (id integer primary key);
  insert into folders values (1); insert into authors values (1);
  create table notes (id integer primary key, code text unique, size integer not null default 0 check (size >= 0),
    folder integer references folders, author integer references authors, body text, file blob, ${VERSION});`;
const raising = (how) =>
  `create trigger closed before insert on notes when new.size = 13 begin select raise(${how}, 'The period is closed'); end;`;
const hundredNotes = `${series(100)} insert into notes (id, code) select i, 'c' || i from n;`;

async function start(script: string, options?: ServerOptions) {
  const database = await existingDatabase(d, TABLES + script);
  const server = await serveLibsql(database.address, options);
  const client = createClient({ url: server.url });
  onCleanup(() => client.close());
  const app = await serve(service, sqliteStore(drizzle({ client })));
  return { ...app, sql: database.sql, server, trpc: app.plain() };
}

describe("a libSQL server's limit on a reply", () => {
  const SMALL = { maxReplyBytes: 40_000 };

  it("does not stop a load, a pull or a save of rows that pass it together", async () => {
    const app = await start(`${hundredNotes} update notes set body = id || hex(zeroblob(700));`, SMALL);
    const stored = await app.sql("select id, body from notes order by id desc");
    expect(await rowsOf(app.trpc, "notes", { orderBy: { id: "desc" } })).toMatchObject(stored);
    const client = await syncedClient(app);
    for (const row of client.notes.list()) client.notes.update(row, { body: `${row.body}!` });
    await client.submit();
    expect(client.notes.list()).toMatchObject(await app.sql("select id, body from notes where body like '%!'"));
    expect(app.errors).toEqual([]);
  });

  it("does not stop one row that passes it alone, nor the retry of its save", async () => {
    const app = await start("", SMALL);
    const values = { id: 1, body: "aé😀".repeat(20_000), file: Uint8Array.from(range(70_000)) };
    const send = () => app.trpc.submit.mutate({ id: "retried", changes: [insert("notes", values)] });
    for (const { saved } of [await send(), await send()]) {
      expect(saved[0].row.body).toBe(values.body);
      expect(Buffer.compare(saved[0].row.file, values.file)).toBe(0);
    }
  });
});

describe.each([
  ["primary", {}],
  ["replica, which reports PROXY_ERROR,", { isProxy: true }],
])("a libSQL %s", (_, options) => {
  const faults = {
    "duplicate inserts": [(id) => insert("notes", { id: 1000 + id, code: `c${id}` }), "code"],
    "duplicate updates": [(id) => update("notes", { id, version: 1 }, { code: "taken" }), "code"],
    "failed checks": [(id) => insert("notes", { id: 1000 + id, size: -1 }), "size"],
    "dangling keys": [(id) => insert("notes", { id: 1000 + id, folder: 1, author: id + 1 }), "author"],
    "refusals by a trigger": [(id) => insert("notes", { id: 1000 + id, size: 13 }), null],
  };

  it.each(Object.keys(faults))("names each of 100 %s, in as many requests as for 10", async (name) => {
    const [faulty, field] = faults[name];
    const app = await start(
      `${hundredNotes} insert into notes (id, code) values (500, 'taken'); ${raising("abort")}`,
      options,
    );
    const before = await app.sql("select * from notes");
    const requestsFor = async (count) => {
      app.server.requests = 0;
      const error = await refusal(app.trpc, ...range(count).map(faulty), insert("notes", { id: 2000, code: "sound" }));
      expect(error.code).toBe("UNPROCESSABLE_CONTENT");
      const places = placesOf(error).toSorted(([a], [b]) => a - b);
      expect(places).toEqual(range(count).map((at) => [at - 1, field]));
      return app.server.requests;
    };
    const [few, many] = [await requestsFor(10), await requestsFor(100)];
    expect(many).toBeLessThanOrEqual(Math.min(few + 2, 30));
    expect(await app.sql("select * from notes")).toEqual(before);
  });

  it("commits none of the rows that are sent after one whose trigger rolls back", async () => {
    const app = await start(raising("rollback"), options);
    const sizes = [-1, 13, 1, 2];
    const error = await refusal(app.trpc, ...sizes.map((size, at) => insert("notes", { id: at + 1, size })));
    expect([error.code, await column(app, "select id from notes")]).toEqual(["UNPROCESSABLE_CONTENT", []]);
  });

  it("saves rows that each take the next one's unique value", async () => {
    const app = await start(hundredNotes, options);
    await save(
      app.trpc,
      ...range(100).map((id) => update("notes", { id, version: 1 }, { code: `c${(id % 100) + 1}` })),
    );
    expect(await column(app, "select code from notes where id in (1, 100) order by id")).toEqual(["c2", "c1"]);
  });
});
