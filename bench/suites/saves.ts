import assert from "node:assert/strict";
import type { Driver } from "../contender.js";
import { checked } from "../database.js";
import { type Entrant, enter, type Name } from "../entrant.js";
import { editsFor, figure, table, timed, verdict, whole } from "../measure.js";
import { pacedMedians } from "../turns.js";
import type { Race, Size } from "./races.js";

/** By the number of rows. A short run needs many repeats to outweigh the machine's noise. */
const ROUNDS: Readonly<Record<Size, number>> = { 1: 401, 100: 41, 1000: 15, 10000: 7 };
const LOADED = 10_000;
const LOAD_ROUNDS = 11;
const YARDSTICKS: readonly Name[] = ["hand-written", "lean", "lean, prepared"];

type Racer = Entrant & { readonly driver: Driver };

/** One line of the results: each contender's median, in milliseconds. */
interface Result {
  readonly work: string;
  readonly times: ReadonlyMap<Name, number>;
}

async function timeSave(racer: Racer, size: Size, round: number, ids: "consecutive" | "scattered"): Promise<number> {
  const edits = editsFor(size, round, ids);
  const save = await racer.driver.prepare(edits);
  return checked(racer.database, edits, () => timed(save));
}

async function timeLoad({ driver, database }: Racer): Promise<number> {
  const start = performance.now();
  const rows = await driver.load(LOADED);
  const time = performance.now() - start;
  const stored = await database.query(`select id, title, due from tasks order by id limit ${LOADED}`);
  assert.deepEqual(
    rows.map(({ id, title, due }) => [id, title, due.getTime()]),
    stored.map(([id, title, due]) => [id, title, Number(due)]),
  );
  return time;
}

function printRatios({ title, names, targets }: Race, results: readonly Result[]): void {
  const yardsticks = YARDSTICKS.filter((name) => names.includes(name));
  const head = ["Work", ...yardsticks.flatMap((name) => [`Than ${name}`, "With sync"])];
  const row = table(`${title} (times faster, and the target)`, head);
  for (const { work, times } of results) {
    const cells = yardsticks.flatMap((yardstick) =>
      (["ifmatch", "ifmatch with sync"] as const).map((ours) => {
        const ratio = (times.get(yardstick) as number) / (times.get(ours) as number);
        const target = ours === "ifmatch" && targets[yardstick]?.[work];
        return target ? `${figure(ratio)} (${verdict(ratio >= target, target.toPrecision(2))})` : figure(ratio);
      }),
    );
    row(work, ...cells);
  }
}

/** Prints each contender's times, and then how ifmatch compares with each form of hand-written code. */
export async function saves(race: Race): Promise<void> {
  const racers: Racer[] = await Promise.all(
    race.names.map(async (name) => {
      const entrant = await enter(name, await race.seed(), race.client);
      return { ...entrant, driver: await entrant.connect() };
    }),
  );
  const row = table(`${race.title} (milliseconds)`, ["Work", ...race.names]);
  const results: Result[] = [];
  async function measure(
    work: string,
    rounds: number,
    run: (racer: Racer, round: number) => Promise<number>,
  ): Promise<void> {
    const times = await pacedMedians(racers, rounds, run);
    row(work, ...times.map(figure));
    results.push({ work, times: new Map(race.names.map((name, at) => [name, times[at] as number])) });
  }

  for (const ids of ["consecutive", "scattered"] as const) {
    for (const size of race.sizes[ids]) {
      const work = `Save ${whole(size)}${ids === "scattered" ? ", scattered" : ""}`;
      await measure(work, ROUNDS[size], (racer, round) => timeSave(racer, size, round, ids));
    }
  }
  await measure(`Load ${whole(LOADED)}`, LOAD_ROUNDS, timeLoad);
  printRatios(race, results);
  for (const { driver } of racers) await driver.close?.();
  await Promise.all(racers.map((racer) => racer.stop()));
}
