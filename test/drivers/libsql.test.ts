import { createClient } from "@libsql/client";
import { TRPCError } from "@trpc/server";
import { drizzle } from "drizzle-orm/libsql";
import { defineEntity, defineService } from "ifmatch/server";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it, vi } from "vitest";
import { VERSIONED, WRITABLE } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { sqlite as d } from "../support/dialects.js";
import { answers } from "../support/until.js";

const notes = d.table("notes", {
  id: d.id(),
  body: d.text().unique(),
  size: d.integer(),
  version: d.integer().notNull().default(1),
});
const audit = d.table("audit", { id: d.id(), body: d.text().notNull() });
const pad = (rules) =>
  defineService("pad", { notes: defineEntity("Note", notes, VERSIONED) }).rules("notes", { allow: WRITABLE, ...rules });
const range = (length) => Array.from({ length }, (_, at) => at);

async function start(rules, config = {}) {
  const database = await createDatabase(d, { notes, audit });
  const statements = [];
  const open = async () => {
    const client = createClient({ url: `file:${database.address}`, ...config });
    onCleanup(() => client.close());
    const db = drizzle({ client, logger: { logQuery: (text) => statements.push(text) } });
    return { ...(await serve(pad(rules), sqliteStore(db))), libsql: client };
  };
  return { ...database, ...(await open()), statements, open };
}

describe("libSQL", () => {
  it("inserts, updates and deletes 2,000 rows in as many statements as two", async () => {
    const app = await start();
    const client = await app.client();
    const countFor = async (size) => {
      app.statements.length = 0;
      const drafts = range(size).map((at) => client.notes.add({ body: `n${at}` }));
      await client.submit();
      expect(drafts.map((draft) => client.notes.get(draft).body)).toEqual(drafts.map(({ body }) => body));
      for (const row of client.notes.list()) client.notes.update(row, { size: row.id });
      await client.submit();
      expect(await app.sql("select count(*) as n from notes where size = id")).toEqual([{ n: size }]);
      for (const row of client.notes.list()) client.notes.remove(row);
      await client.submit();
      return app.statements.length;
    };
    expect(await countFor(2000)).toBe(await countFor(2));
  });

  it("takes saves side by side, from two clients of one file, while their handlers wait", async () => {
    // Each handler keeps its transaction open until the server has answered another request.
    const app = await start({ onInsert: () => answers(app.url) });
    const other = await app.open();
    const clients = await Promise.all(range(12).map((at) => (at % 2 ? app : other).client()));
    await Promise.all(
      clients.map((client, at) => {
        client.notes.add({ body: `n${at}` });
        return Promise.all([client.submit(), client.notes.load()]);
      }),
    );
    expect(await app.sql("select count(*) as n from notes")).toEqual([{ n: 12 }]);
  });

  it.each([{}, { timeout: 40_000 }])(
    "with %j, waits for another's write and lets the process go on",
    async (config) => {
      const app = await start({}, config);
      const client = await app.client();
      const other = createClient({ url: `file:${app.address}` });
      onCleanup(() => other.close());
      const transaction = await other.transaction("write");
      client.notes.add({ body: "after" });
      const attempts = vi.spyOn(app.libsql, "transaction");
      const saving = client.submit();
      await expect.poll(() => attempts.mock.calls.length).toBeGreaterThan(2);
      expect(client.hasChanges).toBe(true);
      await transaction.commit();
      expect((await saving).saved).toHaveLength(1);
      expect((await app.libsql.execute("pragma busy_timeout")).rows[0][0]).toBe(config.timeout ?? 0);
    },
  );

  it("saves what a synchronous handler runs and does not await, and refuses the changeset if that fails", async () => {
    const app = await start({
      onInsert: ({ tx, values }) =>
        void tx
          .insert(audit)
          .values({ body: values.body ?? null })
          .run(),
    });
    const client = await app.client();
    client.notes.add({ body: "first" });
    await client.submit();
    client.notes.add({});
    expect((await failureOf(client.submit())).code).toBe("UNPROCESSABLE_CONTENT");
    for (const table of ["notes", "audit"])
      expect(await app.sql(`select body from ${table}`)).toEqual([{ body: "first" }]);
  });

  it("waits for a chain of statements that a handler does not await, however long it is", async () => {
    async function chain(tx, last) {
      for (const at of range(50)) await tx.insert(audit).values({ body: `step ${at}` });
      for (const _ of range(500)) await Promise.resolve();
      await tx.insert(audit).values({ body: last });
    }
    const app = await start({ onInsert: ({ tx, values }) => void chain(tx, values.body ?? null) });
    const client = await app.client();
    client.notes.add({ body: "last" });
    await client.submit();
    client.notes.add({});
    expect((await failureOf(client.submit())).code).toBe("UNPROCESSABLE_CONTENT");
    expect(await app.sql("select count(*) as n from audit")).toEqual([{ n: 51 }]);
  });

  it("leaves no rejection unhandled when a handler throws after statements that it has not awaited", async () => {
    const app = await start({
      onInsert({ tx }) {
        for (const at of range(20))
          tx.insert(audit)
            .values({ body: `step ${at}` })
            .run();
        throw new TRPCError({ code: "FORBIDDEN" });
      },
    });
    const unhandled = vi.fn();
    process.on("unhandledRejection", unhandled);
    onCleanup(() => process.off("unhandledRejection", unhandled));
    const client = await app.client();
    client.notes.add({ body: "first" });
    expect((await failureOf(client.submit())).code).toBe("FORBIDDEN");
    expect([unhandled.mock.calls, await app.sql("select body from audit")]).toEqual([[], []]);
  });

  it("refuses a text with a NUL, which it could not read back", async () => {
    const client = await (await start()).client();
    for (const body of ["sound", "cut\0off"]) client.notes.add({ body });
    expect((await failureOf(client.submit())).issues).toMatchObject([
      { change: 1, message: "The column cannot hold this value." },
    ]);
  });

  it("names the option when an integer is too large for the client, and refuses one that reads integers as text", async () => {
    const app = await start();
    await app.sql("insert into notes (size) values (9007199254740993)");
    expect((await failureOf((await app.client()).notes.load())).message).toContain('intMode: "bigint"');
    await expect(start({}, { intMode: "string" })).rejects.toThrow('With intMode: "string"');
  });
});
