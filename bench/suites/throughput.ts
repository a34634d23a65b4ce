import { countTrips } from "../../test/support/trip-counter.js";
import { checked, isPostgres, type Seeded } from "../database.js";
import { type Entrant, enter } from "../entrant.js";
import { editsFor, figure, quantile, table, timed, whole } from "../measure.js";
import type { Edit } from "../tables.js";

const CLIENTS = 64;
const SAVES_EACH = 25;
const RUNS = 7;

/** Each client saves one row at a time, each save as soon as the last has ended. No two share a row. */
export async function throughput(seeds: Readonly<Record<string, () => Promise<Seeded>>>): Promise<void> {
  const row = table(`${CLIENTS} clients at once`, [
    "Database",
    "Contender",
    "Saves a second",
    "Median (ms)",
    "p99 (ms)",
    "Round trips",
  ]);
  for (const [database, seed] of Object.entries(seeds)) {
    const racers = [];
    for (const name of ["hand-written", "ifmatch", "ifmatch with sync"] as const) {
      const entrant = await enter(name, await seed());
      const drivers = await Promise.all(Array.from({ length: CLIENTS }, entrant.connect));
      racers.push({ entrant, drivers, rates: [] as number[], waits: [] as number[] });
    }
    for (let round = -1; round < RUNS; round++) {
      for (const { entrant, drivers, rates, waits } of racers) {
        const edits = editsFor(CLIENTS * SAVES_EACH, round + 1, "scattered");
        const work = await Promise.all(
          drivers.map(async (driver, client) => {
            const queue: (() => Promise<unknown>)[] = [];
            for (let at = 0; at < SAVES_EACH; at++)
              queue.push(await driver.prepare([edits[client * SAVES_EACH + at] as Edit]));
            return queue;
          }),
        );
        const seen: number[] = [];
        const drain = async (queue: (typeof work)[number]): Promise<void> => {
          for (const save of queue) seen.push(await timed(save));
        };
        const time = await checked(entrant.database, edits, () => timed(() => Promise.all(work.map(drain))));
        if (round < 0) continue;
        rates.push((edits.length / time) * 1000);
        waits.push(...seen);
      }
    }
    for (const { entrant, rates, waits } of racers) {
      row(
        database,
        entrant.name,
        whole(quantile(rates, 0.5)),
        figure(quantile(waits, 0.5)),
        figure(quantile(waits, 0.99)),
        isPostgres(entrant.database.address) ? String(await tripsOfOneSave(entrant)) : "",
      );
      await entrant.stop();
    }
  }
}

/** Counted on a second server, which reaches the same database through a relay. The timed one has no relay. */
async function tripsOfOneSave({ name, database }: Entrant): Promise<number> {
  const counter = await countTrips(database.address);
  const relayed = await enter(name, { ...database, address: counter.url, remove: async () => {} });
  const driver = await relayed.connect();
  const counts: number[] = [];
  for (let round = 0; round < 5; round++) counts.push(await counter.during(await driver.prepare(editsFor(1, round))));
  await relayed.stop();
  counter.close();
  // A save that opens a connection takes more.
  return Math.min(...counts);
}
