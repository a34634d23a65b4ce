import { ROWS } from "./database.js";
import type { Edit } from "./tables.js";

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)] as number;
}

/** In milliseconds. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Each entrant's median. They take turns, and each round starts with another, so that a slow moment of the machine
 * falls on all alike. The first fifth of the rounds, and at least two, only warm up.
 */
export async function medians<T>(
  entrants: readonly T[],
  runs: number,
  run: (entrant: T, round: number) => Promise<number>,
): Promise<number[]> {
  const times = entrants.map((): number[] => []);
  const warmUp = Math.max(Math.floor(runs / 4), 2);
  for (let round = 0; round < warmUp + runs; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const at = (round + turn) % entrants.length;
      const time = await run(entrants[at] as T, round);
      if (round >= warmUp) times[at]?.push(time);
    }
  }
  return times.map((each) => quantile(each, 0.5));
}

let serial = 0;

/** Edits that no row has had. The same round gives the same ids. The stride is prime to the table's size. */
export function editsFor(
  count: number,
  round: number,
  ids: "consecutive" | "scattered" = "consecutive",
  rows: number = ROWS,
): Edit[] {
  const stride = ids === "scattered" ? 61_803 : 1;
  serial++;
  return Array.from({ length: count }, (_, at) => ({
    id: (((round * count + at) * stride) % rows) + 1,
    title: `Edited title ${serial}.${at}`,
    due: new Date(1_900_000_000_000 + serial * 1000 + at),
  }));
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
export const figure = (value: number): string => (value >= 100 ? whole(value) : value.toPrecision(value >= 10 ? 3 : 2));
export const verdict = (isMet: boolean, target: string): string => `${target}: ${isMet ? "met" : "**missed**"}`;

/** Prints the head of a Markdown table, and gives a function that prints a row. */
export function table(title: string, head: readonly string[]): (...cells: string[]) => void {
  const row = (...cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(...head);
  row(...head.map(() => "---"));
  return row;
}
