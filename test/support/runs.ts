/** fast-check's settings. Runs are seeded and quick; SEED and EFFORT (a multiplier) explore further. */
export const runs = (count) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: count * Number(process.env.EFFORT ?? 1),
});
