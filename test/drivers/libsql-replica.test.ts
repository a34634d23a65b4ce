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

async function hostOnReplica({ hasInfo, offline }) {
  const primary = await existingDatabase(d, `create table notes (id integer primary key, ${VERSION})`);
  await primary.sql("pragma wal_checkpoint(truncate)");
  const worker = new Worker(PRIMARY, { eval: true, workerData: { file: primary.address, hasInfo } });
  onCleanup(() => worker.terminate());
  const [port] = await once(worker, "message");
  const url = `file:${join(scratchFolder(), "replica.sqlite")}`;
  const client = createClient({ url, syncUrl: `http://127.0.0.1:${port}`, offline });
  onCleanup(() => client.close());
  return serve(service, sqliteStore(drizzle({ client })));
}

describe("a libSQL embedded replica", () => {
  it.each([
    ["gRPC", false],
    ["HTTP", true],
  ])("that sends its writes by %s is refused by name", async (_, hasInfo) => {
    expect(await failureOf(hostOnReplica({ hasInfo, offline: false }))).toMatchObject({
      code: "SETUP",
      message: expect.stringMatching(/embedded replica.*syncUrl/),
    });
  });

  it("that keeps its writes until it syncs is hosted, with a warning", async () => {
    const { warnings } = await hostOnReplica({ hasInfo: true, offline: true });
    expect(warnings).toContainEqual(expect.stringContaining("embedded replica"));
  });
});
