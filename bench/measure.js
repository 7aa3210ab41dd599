import { spawnSync } from "node:child_process";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const timed = (action) => () => {
  const start = performance.now();
  action();
  return performance.now() - start;
};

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
  return {
    ratio: median(samples.map((sample) => sample.ours / sample.theirs)),
    ours: median(samples.map((sample) => sample.ours)),
    theirs: median(samples.map((sample) => sample.theirs)),
  };
}

/** The standard output of a Node process that must succeed. */
export function node(args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", ...options });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}
