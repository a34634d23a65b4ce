import "fake-indexeddb/auto";
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ClientStorage, memoryStorage } from "ifmatch/client";
import { indexedDbStorage } from "ifmatch/client/indexeddb";
import { sqliteStorage } from "ifmatch/client/sqlite";
import { createBenchClient } from "../bench.gen.js";
import type { Seeded } from "../database.js";
import { type Entrant, enter } from "../entrant.js";
import { figure, quantile, table, timed, verdict, whole } from "../measure.js";

const [SMALL, LARGE] = [200, 2000];
const RUNS = 3;
/** Ten times the changesets may cost this many times as much. */
const MAX_RATIO = 13;
const MAX_REQUESTS = 100;

/** What queueing some changesets and draining them has cost. Times are in milliseconds. */
interface Cost {
  queueing: number;
  draining: number;
  requests: number;
  /** Records and notices that were written to the storage, in both phases, and their size. */
  records: number;
  bytes: number;
}

let serial = 0;

async function costOf({ url, database }: Entrant, inner: ClientStorage, count: number, rows: number): Promise<Cost> {
  const cost: Cost = { queueing: 0, draining: 0, requests: 0, records: 0, bytes: 0 };
  const storage: ClientStorage = {
    name: inner.name,
    async open() {
      const connection = await inner.open();
      return {
        ...connection,
        write(expected, batch) {
          const texts = [...batch.cache, ...batch.modifications].map(([key, text = ""]) => key + text);
          for (const text of [...texts, ...batch.notices]) {
            cost.records++;
            cost.bytes += text.length;
          }
          return connection.write(expected, batch);
        },
      };
    },
  };
  const counting: typeof fetch = (...request) => {
    cost.requests++;
    return fetch(...request);
  };
  const client = await createBenchClient({ url, storage, fetch: counting });
  await client.tasks.load({ orderBy: { id: "asc" }, take: rows });
  await client.flush();
  Object.assign(cost, { requests: 0, records: 0, bytes: 0 });

  const versions = async (): Promise<number> => Number((await database.query("select sum(version) from tasks"))[0]);
  const before = await versions();
  cost.queueing = await timed(async () => {
    for (let at = 0; at < count; at++) {
      const task = client.tasks.get((at % rows) + 1);
      assert(task);
      client.tasks.update(task, { title: `Queued ${++serial}` });
      await client.enqueue();
    }
  });
  cost.draining = await timed(client.submit);
  assert.equal(await versions(), before + count);
  await client.close();
  return cost;
}

/** Queues changesets of one edit each, and drains them, at two sizes in turns. */
export async function queue(seeds: Readonly<Record<string, (rows: number) => Promise<Seeded>>>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "ifmatch-bench-"));
  const storages: Readonly<Record<string, () => ClientStorage>> = {
    memory: memoryStorage,
    "IndexedDB (fake-indexeddb)": () => indexedDbStorage(randomUUID()),
    SQLite: () => sqliteStorage(join(folder, randomUUID())),
  };
  const row = table(`A queue of ${whole(SMALL)} and of ${whole(LARGE)} changesets`, [
    ...["Server", "Storage", "Rows", "Requests", "Records written", "kB written", "Queueing (ms)", "Draining (ms)"],
    "Target",
  ]);
  for (const [at, [server, seed]] of Object.entries(seeds).entries()) {
    const entrant = await enter("ifmatch", await seed(LARGE));
    await costOf(entrant, memoryStorage(), LARGE, LARGE);
    // A storage's work does not depend on the server, so only the first one meets them all.
    for (const [name, create] of Object.entries(storages).slice(0, at === 0 ? undefined : 1)) {
      for (const spread of ["many", "one"]) {
        const [small, large]: [Cost[], Cost[]] = [[], []];
        for (let run = 0; run < RUNS; run++) {
          small.push(await costOf(entrant, create(), SMALL, spread === "one" ? 1 : SMALL));
          large.push(await costOf(entrant, create(), LARGE, spread === "one" ? 1 : LARGE));
        }
        const median = (costs: Cost[], unit: keyof Cost): number =>
          quantile(
            costs.map((cost) => cost[unit]),
            0.5,
          );
        const ratio = (unit: keyof Cost): number => median(large, unit) / median(small, unit);
        const pair = (unit: keyof Cost, scale: number = 1): string =>
          `${whole(median(small, unit) / scale)} → ${whole(median(large, unit) / scale)}`;
        const growth = (unit: keyof Cost, scale?: number): string => `${pair(unit, scale)} (× ${figure(ratio(unit))})`;
        const isLinear = (["records", "bytes", "queueing", "draining"] as const).every(
          (unit) => ratio(unit) <= MAX_RATIO,
        );
        const isMet = isLinear && median(large, "requests") <= MAX_REQUESTS;
        row(
          ...[server, name, spread, pair("requests"), growth("records"), growth("bytes", 1000)],
          ...[growth("queueing"), growth("draining"), verdict(isMet, `${MAX_REQUESTS} requests, × ${MAX_RATIO}`)],
        );
      }
    }
    await entrant.stop();
  }
  rmSync(folder, { recursive: true });
}
