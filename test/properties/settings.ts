import fc from "fast-check";

// README.md describes the variables.
const SEED = Number(process.env.DESCANT_SEED ?? 1);
const RUNS = Number(process.env.DESCANT_RUNS ?? 1);

export const TIMEOUT = RUNS * 600_000;
export const SECONDS_TO_REDUCE = Number(process.env.DESCANT_REDUCE_SECONDS ?? 45);

/** The seed of each run. `DESCANT_SEED=n` alone repeats the run with that seed. */
export const SEEDS = Array.from({ length: RUNS }, (_, run) => SEED + run);

export const sample = (arbitrary, seed, numRuns) => fc.sample(arbitrary, { seed, numRuns });
