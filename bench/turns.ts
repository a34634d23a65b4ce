import { quantile } from "./measure.js";

/** A run of several seconds averages the machine's noise by itself, so this much timed work is enough for a figure. */
const ENOUGH_MS = 8000;
const FEWEST_RUNS = 3;
/** After this much work, the code has been compiled and the caches are full. */
const WARM_MS = 2000;

/** How many runs of this length a figure needs. The number is odd, so that the median is one of them. */
function runsNeeded(milliseconds: number, most: number): number {
  const runs = Math.max(Math.ceil(ENOUGH_MS / milliseconds), FEWEST_RUNS);
  return Math.min(runs % 2 === 0 ? runs + 1 : runs, most);
}

/** Spreads `runs` evenly over `rounds`: three runs in seven rounds fall in the second, the fourth and the sixth. */
const isDue = (round: number, runs: number, rounds: number): boolean =>
  Math.round(((round + 1) * runs) / rounds) > Math.round((round * runs) / rounds);

/**
 * Like `medians`, for entrants whose speeds are far apart. A slow one warms up in fewer runs, and sits out some of the
 * rounds. Its runs still lie between those of the others, so a slow minute of the machine falls on all alike.
 */
export async function pacedMedians<T>(
  entrants: readonly T[],
  rounds: number,
  run: (entrant: T, round: number) => Promise<number>,
): Promise<number[]> {
  const lanes = entrants.map((entrant) => ({ entrant, warmUps: [] as number[], times: [] as number[] }));
  const inTurn = (round: number): typeof lanes => [
    ...lanes.slice(round % lanes.length),
    ...lanes.slice(0, round % lanes.length),
  ];

  const warmUpRounds = Math.max(Math.floor(rounds / 4), 2);
  for (let round = 0; round < warmUpRounds; round++) {
    for (const { entrant, warmUps } of inTurn(round)) {
      if (warmUps.reduce((sum, time) => sum + time, 0) < WARM_MS) warmUps.push(await run(entrant, round));
    }
  }
  for (let round = 0; round < rounds; round++) {
    for (const { entrant, warmUps, times } of inTurn(round)) {
      const runs = runsNeeded(Math.min(...warmUps), rounds);
      if (isDue(round, runs, rounds)) times.push(await run(entrant, warmUpRounds + round));
    }
  }
  return lanes.map(({ times }) => quantile(times, 0.5));
}
