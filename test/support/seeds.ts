/** Property tests are seeded. `FUZZ_SEED` and `FUZZ_FACTOR` try other and more cases. */
export const runs = (count: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: count * Number(process.env.FUZZ_FACTOR ?? 1),
});
