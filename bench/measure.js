import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const timed = (action) => () => {
  const start = performance.now();
  action();
  return performance.now() - start;
};

/** Times an action that gets an environment. Caches are in the temporary folder, so a first run is one with it empty. */
export function timedWithCache(cache, isFirst, action) {
  const env = { ...process.env, TMPDIR: cache, TEMP: cache, NO_COLOR: "1" };
  return () => {
    if (isFirst) rmSync(cache, { recursive: true, force: true });
    mkdirSync(cache, { recursive: true });
    return timed(() => action(env))();
  };
}

/**
 * Lets two sides take turns, swapping who goes first, so that drift hits both alike. Each side returns its cost.
 * The ratio is the median of the rounds' ratios.
 */
export function compare(ours, theirs, { rounds = 21, warmUps = 3 } = {}) {
  const samples = [];
  for (let round = -warmUps; round < rounds; round++) {
    const sample = round % 2 ? { ours: ours(), theirs: theirs() } : { theirs: theirs(), ours: ours() };
    if (round >= 0) samples.push(sample);
  }
  return summaryOf(samples);
}

export const timedAsync = (action) => async () => {
  const start = performance.now();
  await action();
  return performance.now() - start;
};

export async function compareAsync(ours, theirs, { rounds = 21, warmUps = 3 } = {}) {
  const samples = [];
  for (let round = -warmUps; round < rounds; round++) {
    const sample =
      round % 2 ? { ours: await ours(), theirs: await theirs() } : { theirs: await theirs(), ours: await ours() };
    if (round >= 0) samples.push(sample);
  }
  return summaryOf(samples);
}

const summaryOf = (samples) => ({
  ratio: median(samples.map((sample) => sample.ours / sample.theirs)),
  ours: median(samples.map((sample) => sample.ours)),
  theirs: median(samples.map((sample) => sample.theirs)),
});

export const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** The standard output of a Node process that must succeed. */
export function node(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", ...options });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}
