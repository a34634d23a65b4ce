import { createHost, defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it, vi } from "vitest";
import { failureOf } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { createDatabase, ddlOf } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { listen } from "../support/listen.js";
import { needsServer } from "../support/needs.js";
import { freePort } from "../support/postgres-server.js";
import { VERSIONED, WRITABLE } from "./changes.js";

describe.each(dialects)("createHost on $name", (d) => {
  const tableOf = (name) => d.table(name, { id: d.id(), body: d.text(), version: d.integer().notNull().default(1) });
  const notes = tableOf("notes");
  const serviceOf = (tables) =>
    defineService(
      "pad",
      Object.fromEntries(
        Object.entries(tables).map(([set, table]) => [set, defineEntity(`Row${set}`, table, VERSIONED)]),
      ),
    )
      .rules("notes", { allow: WRITABLE })
      .sync();
  const pad = serviceOf({ notes });

  async function serveLazily(store) {
    const errors = [];
    const host = createHost(pad, store, { onError: (error) => errors.push(error) });
    const server = await listen("pad", host);
    const client = await (await clientFactory(pad))({ url: server.url });
    onCleanup(() => Promise.all([client.close(), host.close(), server.close()]));
    return { ...server, host, client, errors };
  }

  it("fails a call while a table is missing, keeps the edit, and installs at a later call", async () => {
    const database = await createDatabase(d, {});
    const { client, errors, api } = await serveLazily(database.store);
    client.notes.add({ body: "kept" });
    expect((await failureOf(client.submit())).code).toBe("INTERNAL_SERVER_ERROR");
    expect((await fetch(`${api}/notes`)).status).toBe(500);
    expect(errors[0].message).toContain("Run your migrations first");
    expect(client.pending).toMatchObject([{ state: "queued" }]);

    await database.sql(await ddlOf(d, { notes }));
    await Promise.all([client.submit(), client.notes.load(), fetch(`${api}/notes`)]);
    expect(await database.sql("select body from notes")).toEqual([{ body: "kept" }]);
  });

  it.runIf(d.name === "postgres")("needs no database, and fails retryably while that is away", async () => {
    needsServer();
    const away = connect(`postgres://nobody:none@127.0.0.1:${await freePort()}/none`);
    onCleanup(away.close);
    const { client, host } = await serveLazily(away.store);
    expect(await failureOf(client.notes.load())).toMatchObject({ code: "SERVICE_UNAVAILABLE", retryable: true });
    expect((await failureOf(host.ready())).retryable).toBe(true);
  });

  it("starts on an installed database while another connection holds the locks of a writer", async () => {
    needsServer(d);
    const database = await createDatabase(d, { notes });
    await (await serveLazily(database.store)).host.ready();
    const other = database.connect().client;
    if (d.name === "sqlite") other.exec("begin immediate");
    else {
      const session = await other.connect();
      onCleanup(() => session.release(true));
      await session.query(
        "begin; lock notes, _ifmatch_meta in exclusive mode; select pg_advisory_xact_lock(hashtextextended('_ifmatch', 0))",
      );
    }
    const { client } = await serveLazily(database.connect().store);
    expect((await client.notes.load()).rows).toEqual([]);
  });

  it.runIf(d.awaits)("starts on an installed database in as many statements for twenty sets as for one", async () => {
    const countFor = async (tables) => {
      let count = 0;
      const { store } = await createDatabase(d, tables, { logger: { logQuery: () => count++ } });
      for (const _ of ["installs", "starts"]) {
        count = 0;
        const host = createHost(serviceOf(tables), store);
        await host.ready();
        await host.close();
      }
      return count;
    };
    const many = Object.fromEntries(Array.from({ length: 19 }, (_, at) => [`t${at}`, tableOf(`t${at}`)]));
    const counts = [await countFor({ notes }), await countFor({ notes, ...many })];
    expect(counts[1]).toBe(counts[0]);
    expect(counts[0]).toBeLessThan(12);
  });

  it("leaves one timer and one listener after many hot reloads, and an old host that is still used prunes", async () => {
    const { store, db, sql } = await createDatabase(d, { notes });
    const listeners = () => db.$client.listenerCount?.("error") ?? 0;
    const before = listeners();
    await createHost(pad, store).ready();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    const pruneTimers = vi.spyOn(globalThis, "setTimeout");
    const cleared = vi.spyOn(globalThis, "clearTimeout");
    // The spies first: restored later, they would bring the fake timers back.
    const useRealTimers = () => vi.restoreAllMocks().useRealTimers();
    onCleanup(useRealTimers);
    const hosts = Array.from({ length: 15 }, () => createHost(pad, store));
    for (const host of hosts) await host.ready();
    const set = pruneTimers.mock.results
      .filter((_, at) => pruneTimers.mock.calls[at][1] === 300_000)
      .map(({ value }) => value);
    expect(set.filter((timer) => !cleared.mock.calls.flat().includes(timer))).toHaveLength(1);
    expect(listeners()).toBeLessThanOrEqual(before + 1);

    await hosts.pop().close();
    await sql("insert into _ifmatch_receipts values ('pad', '', 'old', 0, null, null)");
    vi.advanceTimersByTime(300_000);
    await hosts[0].ready();
    useRealTimers();
    await expect.poll(() => sql("select id from _ifmatch_receipts")).toEqual([]);
    await Promise.all(hosts.map((host) => host.close()));
  });
});
