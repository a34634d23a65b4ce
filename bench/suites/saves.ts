import assert from "node:assert/strict";
import type { Driver } from "../contender.js";
import { checked, type Seeded } from "../database.js";
import { type Entrant, enter, type Name } from "../entrant.js";
import { editsFor, figure, medians, table, timed, verdict, whole } from "../measure.js";

/** How many times faster than hand-written code, without and with `.sync()`, for consecutive ids. */
export type Targets = Readonly<Record<string, readonly [plain: number, synced?: number]>>;

/** By the number of rows. A short run needs many repeats to outweigh the machine's noise. */
const RUNS = { 1: 401, 100: 41, 1000: 15, 10000: 7 };
const LOADED = 10_000;

type Racer = Entrant & { readonly driver: Driver };

export async function saves(
  title: string,
  names: readonly Name[],
  seed: () => Promise<Seeded>,
  targets: Targets,
): Promise<void> {
  const racers: Racer[] = [];
  for (const name of names) {
    const entrant = await enter(name, await seed());
    racers.push({ ...entrant, driver: await entrant.connect() });
  }
  const row = table(`${title} (milliseconds)`, [
    "Work",
    ...names,
    "Times faster than hand-written",
    "With sync",
    "Target",
  ]);
  const report = (work: string, times: readonly number[]): void => {
    const of = (name: Name): number => times[names.indexOf(name)] as number;
    const [plain, synced] = [of("hand-written") / of("ifmatch"), of("hand-written") / of("ifmatch with sync")];
    const [wanted, wantedSynced] = targets[work] ?? [];
    const text = `${wanted?.toPrecision(2)}${wantedSynced ? ` and ${wantedSynced.toPrecision(2)}` : ""}`;
    const target = wanted ? verdict(plain >= wanted && synced >= (wantedSynced ?? 0), text) : "";
    row(work, ...times.map(figure), figure(plain), figure(synced), target);
  };

  for (const ids of ["consecutive", "scattered"] as const) {
    for (const [size, runs] of Object.entries(RUNS)) {
      if (size === "1" && ids === "scattered") continue;
      const times = await medians(racers, runs, async ({ driver, database }, round) => {
        const edits = editsFor(Number(size), round, ids);
        const save = await driver.prepare(edits);
        return checked(database, edits, () => timed(save));
      });
      report(`Save ${whole(Number(size))}${ids === "scattered" ? ", scattered" : ""}`, times);
    }
  }

  const times = await medians(racers, 11, async ({ driver, database }) => {
    const start = performance.now();
    const rows = await driver.load(LOADED);
    const time = performance.now() - start;
    const stored = await database.query(`select id, title, due from tasks order by id limit ${LOADED}`);
    assert.deepEqual(
      rows.map(({ id, title, due }) => [id, title, due.getTime()]),
      stored.map(([id, title, due]) => [id, title, Number(due)]),
    );
    return time;
  });
  report(`Load ${whole(LOADED)}`, times);
  for (const racer of racers) await racer.stop();
}
