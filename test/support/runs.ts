/** How many cases or rows a test takes in this run. EFFORT is a multiplier: the quick run lowers it. */
export const scaled = (count: number): number => Math.ceil(count * Number(process.env.EFFORT ?? 1));

/** fast-check's settings. Runs are seeded and quick; SEED and EFFORT explore further. */
export const runs = (count: number) => ({ seed: Number(process.env.SEED ?? 1), numRuns: scaled(count) });
