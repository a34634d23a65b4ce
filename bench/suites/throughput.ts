import { checked, type Seeded } from "../database.js";
import { enter } from "../entrant.js";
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
      );
      await entrant.stop();
    }
  }
}
