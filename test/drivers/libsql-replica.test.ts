import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { createClient } from "@libsql/client";
import { drizzle } from "drizzle-orm/libsql";
import { sqliteStore } from "ifmatch/server/sqlite";
import { describe, expect, it } from "vitest";
import { existingDatabase, openService, VERSION, versionedTable } from "../guest/existing.js";
import { failureOf, serve } from "../support/app.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { sqlite as d } from "../support/dialects.js";

const service = openService({ notes: versionedTable(d, "notes", {}) });

/**
 * As much of a primary as a replica needs to open. One with `/info` hands out its file, and one without would replicate
 * by gRPC. It has a thread of its own, because the client stops this one while it waits.
 */
const PRIMARY = `
  const { parentPort, workerData: { file, hasInfo } } = require("node:worker_threads");
  const server = require("node:http").createServer(({ url }, response) => {
    if (hasInfo && url === "/info") response.end('{"current_generation":1}');
    else if (hasInfo && url === "/export/1") response.end(require("node:fs").readFileSync(file));
    else response.writeHead(404).end();
  });
  server.listen(0, "127.0.0.1", () => parentPort.postMessage(server.address().port));`;

async function hostOnReplica({ hasInfo, offline }, host) {
  const primary = await existingDatabase(d, `create table notes (id integer primary key, ${VERSION})`);
  await primary.sql("pragma wal_checkpoint(truncate)");
  const worker = new Worker(PRIMARY, { eval: true, workerData: { file: primary.address, hasInfo } });
  onCleanup(() => worker.terminate());
  const [port] = await once(worker, "message");
  const url = `file:${join(scratchFolder(), "replica.sqlite")}`;
  const client = createClient({ url, syncUrl: `http://127.0.0.1:${port}`, offline });
  onCleanup(() => client.close());
  return serve(service, sqliteStore(drizzle({ client })), { host });
}

describe("a libSQL embedded replica", () => {
  it.each([
    ["gRPC", false],
    ["HTTP", true],
  ])("that sends its writes by %s is named before its first transaction", async (_, hasInfo) => {
    const warnings = [];
    // That transaction goes to the primary, and this one runs no SQL.
    await failureOf(hostOnReplica({ hasInfo, offline: false }, { onWarning: (text) => warnings.push(text) }));
    expect(warnings).toEqual([expect.stringMatching(/embedded replica.*syncUrl/)]);
  });

  it("serves loads, and refuses a save by name", async () => {
    const database = await existingDatabase(d, `create table notes (id integer primary key, ${VERSION})`);
    await database.sql("insert into notes (id) values (1)");
    const client = createClient({ url: `file:${database.address}` });
    onCleanup(() => client.close());
    // A file that answers as those replicas do.
    const execute = client.execute.bind(client);
    client.execute = (sql) => (/^create temp/.test(sql) ? Promise.reject(new Error("Replication")) : execute(sql));
    const app = await serve(service, sqliteStore(drizzle({ client })));
    const user = await app.client();
    expect((await user.notes.load()).rows).toMatchObject([{ id: 1 }]);
    user.notes.add({ id: 2 });
    await failureOf(user.submit());
    expect(app.errors[0].error.message).toMatch(/embedded replica.*syncUrl/);
    expect(user.notes.get(2)).toBeDefined();
    expect(await database.sql("select id from notes")).toEqual([{ id: 1 }]);
  });

  it("that keeps its writes until it syncs is hosted, with a warning", async () => {
    const { warnings } = await hostOnReplica({ hasInfo: true, offline: true });
    expect(warnings).toContainEqual(expect.stringContaining("embedded replica"));
  });
});
