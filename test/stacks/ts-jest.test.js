import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { createStackProject } from "../support/stacks.js";

const SUM = `export function sum(texts: [string, string]): number | string {
  break if Number.isNaN(try.result) {
    try const left = Number(texts[0]);
    try const right = Number(texts[1]);
    return left + right;
  } on break {
    return "not a number";
  }
}
`;

const testOf = (texts, expected) =>
  `import { sum } from "./sum";\ntest("sum", () => expect(sum(${JSON.stringify(texts)})).toBe(${JSON.stringify(expected)}));\n`;

const FILES = {
  "package.json": { jest: { preset: "ts-jest", cacheDirectory: "<rootDir>/.cache" } },
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022", module: "commonjs", esModuleInterop: true } },
  "sum.ts": SUM,
  "adds.test.ts": testOf(["1", "2"], 3),
  "leaves.test.ts": testOf(["1", "x"], "not a number"),
};

const summaryOf = ({ status, stderr }) => [status, stderr.match(/^Tests:.*/m)?.[0]];

test("ts-jest runs the tests in its workers, as it does once ejected", async () => {
  const project = createStackProject("ts-jest", FILES);
  const ours = summaryOf(await project.shell("break-if exec jest --maxWorkers 2"));
  expect(ours).toEqual([0, expect.stringContaining("2 passed, 2 total")]);

  await outputOf(project.shell("break-if compile sum.ts --write"));
  expect(summaryOf(await project.shell("jest --maxWorkers 2"))).toEqual(ours);
});

test("ts-jest reports a type error in a step at its place", async () => {
  const project = createStackProject("ts-jest", { ...FILES, "sum.ts": SUM.replace("texts[1]", "texts[2]") });
  const { status, stderr } = await project.shell("break-if exec jest --runInBand");
  expect(status).toBe(1);
  // eslint-disable-next-line no-control-regex
  expect(stderr.replaceAll(/\u001b\[\d+m/g, "")).toContain("sum.ts:4:36 - error TS2493");
});

// Each block needs type hints: for a narrowed property, a literal, a variable that a getter could change, and a tuple.
const HINTED = `export type Reply = { ok: true; n: number } | { ok: false; why: string };

export function add(one: () => Reply, two: () => Reply): number | string {
  break if !try.result.ok {
    try const { n: a } = one();
    try const { n: b } = two();
    return a + b;
  } on break {
    return try.result.why;
  }
}

export function literal(get: () => "empty" | undefined): "empty" | "full" {
  break if try.result {
    try get();
    return "full";
  } on break {
    return try.result;
  }
}

let current: Reply | undefined;
export function shared(get: () => Reply): number | string {
  break if !try.result.ok {
    try current = get();
    return current.n;
  } on break {
    return current.why;
  }
}

export function tuple(error: string | undefined): number {
  break if try.result[1] {
    try const [size] = [1, error];
    return size;
  }
  return 0;
}
`;

const callsOf = (...calls) => `import * as m from "./hinted";
const good = (): m.Reply => ({ ok: true, n: 1 });
const bad = (): m.Reply => ({ ok: false, why: "no" });
test("paths", () => expect([${calls}, good, bad]).not.toContain(undefined));\n`;

const PASSING = ["m.add(good, good)", "m.literal(() => undefined)", "m.shared(good)", "m.tuple(undefined)"];
const FAILING = ["m.add(good, bad)", 'm.literal(() => "empty")', "m.shared(bad)", 'm.tuple("no")'];

test.each(["babel", "v8"])("coverage from the %s provider is that of the ejected guards", async (provider) => {
  const project = createStackProject("ts-jest", {
    "package.json": FILES["package.json"],
    "tsconfig.json": FILES["tsconfig.json"],
    "hinted.ts": HINTED,
    "every.test.ts": callsOf(...PASSING, ...FAILING, "m.add(bad, good)"),
    "most.test.ts": callsOf(...PASSING, ...FAILING),
  });
  async function coverageOf(jest) {
    const found = {};
    for (const name of ["every", "most"]) {
      await outputOf(
        project.shell(`${jest} -i ${name} --coverage --coverageProvider ${provider} --coverageReporters json-summary`),
      );
      const { total } = JSON.parse(project.read("coverage/coverage-summary.json"));
      found[name] = total;
    }
    return found;
  }
  const ours = await coverageOf("break-if exec jest");
  await outputOf(project.shell("break-if compile hinted.ts --write"));
  const twin = await coverageOf("jest");

  const missed = ({ total, covered }) => total - covered;
  for (const measure of ["statements", "branches", "functions", "lines"]) {
    expect([ours.every[measure].pct, twin.every[measure].pct], measure).toEqual([100, 100]);
  }
  // One check has never failed.
  expect([missed(ours.most.branches), missed(twin.most.branches)]).toEqual([1, 1]);
  expect(ours.most.functions).toEqual(twin.most.functions);
  // V8 lists only the ranges whose count differs from that around them, so its totals say little.
  if (provider === "babel") expect(ours.most.branches).toEqual(twin.most.branches);
});
