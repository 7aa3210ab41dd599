/** Fixed by default. `SEED=7 RUNS=5000 npx vitest run test/language` searches further. */
export const settings = { seed: Number(process.env.SEED ?? 27075), numRuns: Number(process.env.RUNS ?? 300) };
