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
