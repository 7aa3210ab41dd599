import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { fixtures } from "../../support/fixtures.js";
import { allTypeScripts, hosts } from "../../support/hosts.js";
import { positionsOf } from "../../support/positions.js";
import { createProject } from "../../support/project.js";
import { STRICTEST } from "../../support/typescript.js";

const CLEAN = { status: 0, stdout: "", stderr: "" };
const compilerOptions = { ...STRICTEST, exactOptionalPropertyTypes: true, noFallthroughCasesInSwitch: true };

const typed = (...names) =>
  Object.fromEntries([...names, "type-of.ts"].map((name) => [name, readFileSync(join(fixtures, "typed", name))]));
const projectOn = (host, files, options) =>
  createProject(
    { "tsconfig.json": { compilerOptions: { ...compilerOptions, ...options } }, ...files },
    { host, tools: ["typescript", "neverthrow", "zod"] },
  );

// Each line that ends in a code has that error, once, and no other line has one.
const FAULTY = `import { typeOf } from "./type-of.js";
type Reply = { data: number; error: null } | { data: null; error: string };
declare function reply(): Reply;
declare function plain(): { data: number };
declare function maybe(): Reply | undefined;
declare function loose(): any;

export function oneStepDoesNotFit() {
  break if try.result.error {
    try reply();
    try plain(); // TS2339
    try const named = plain(); // TS2339
    try const { data } = plain(); // TS2339
    let assigned;
    try assigned = plain(); // TS2339
    return [named, data, assigned];
  }
  return [];
}

export function oneStepMayBeMissing() {
  break if try.result.error {
    try reply();
    try const found = maybe(); // TS18048
    return found;
  }
  return undefined;
}

export function theConditionIsWrong() {
  break if try.result.eror { // TS2551
    try reply();
    try const second = reply();
    try const { data } = reply();
    return [second, data];
  }
  break if try.result.error || stopped { // TS2304
    try reply();
    try reply();
  }
  return [];
}

export function theHandlerIsWrong() {
  break if try.result.error !== null {
    try reply();
    try reply();
  } on break {
    try.result.data.toFixed(); // TS18047
  }
}

export function theAnnotationIsWrong() {
  break if try.result.error {
    try const { data }: Reply = plain(); // TS2322
    return data;
  }
  return null;
}

export function aWayOutHasNoValue(): number { // TS2366
  break if try.result.error !== null {
    try const { data } = reply();
    return data;
  } on break {
    reply();
  }
}

// The fixtures' assertions can fail.
typeOf(loose()).is<Reply>(true); // TS2345
typeOf(reply()).is<Reply | undefined>(true); // TS2345
`;

describe.each(allTypeScripts)("%s", (_name, host) => {
  test.each(["results.ts", "results-corners.ts"])("%s has exact types, before and after ejecting", async (name) => {
    const project = projectOn(host, typed(name));
    expect.soft(await breakIf(project, ["check"])).toEqual(CLEAN);
    await outputOf(breakIf(project, ["compile", ".", "--write"]));
    expect(await project.node(["node_modules/typescript/bin/tsc"])).toEqual(CLEAN);
  });

  test("types that need hints are exact, in TypeScript and in checked JavaScript", async () => {
    const project = projectOn(host, typed("results-exact.ts", "results-checked.js"), { allowJs: true });
    const result = await breakIf(project, ["check"]);
    if (host === hosts.typescript57) {
      // docs/check.md names this limit: a pattern does not make a tuple of a generic call's argument.
      expect(result.stdout).toMatch(/^results-exact\.ts\(44,\d+\): error TS2345.*\n$/);
      return;
    }
    expect(result).toEqual(CLEAN);
    if (host === hosts.newest) return;
    expect(await breakIf(project, ["exec", "node", "node_modules/typescript/bin/tsc"])).toEqual(CLEAN);
  });

  test("looking at a variable again is no error, nor is a handler without noImplicitAny", async () => {
    const source = `declare const job: { state: "busy" } | { state: "done" };
      export function poll(wait: () => void) {
        break if try.result.state === "done" { try job; wait(); try job; } on break { try.result.anything; }
      }`;
    expect(await breakIf(projectOn(host, { "a.ts": source }, { noImplicitAny: false }), ["check"])).toEqual(CLEAN);
  });

  test("an error stands at the step that causes it, or once in the condition", async () => {
    const { stdout } = await breakIf(projectOn(host, { ...typed(), "a.ts": FAULTY }), ["check"]);
    const lines = FAULTY.split("\n");
    const found = [...stdout.matchAll(/^a\.ts\((\d+),\d+\): error (TS\d+)/gm)];
    expect(found.map(([, line, code]) => `${lines[line - 1].split(" // ")[0]} // ${code}`)).toEqual(
      lines.filter((line) => /\/\/ TS\d+$/.test(line)),
    );
    const [{ line, column }] = positionsOf(FAULTY, "eror");
    expect(stdout).toContain(`a.ts(${line},${column + 1})`);
    expect(stdout, "A message names a generated variable.").not.toMatch(/'_\w+/);
  });
});

test("the ejected file is readable, and has no cast and no any", async () => {
  const project = projectOn(hosts.main, typed("results.ts"));
  await outputOf(breakIf(project, ["compile", ".", "--write"]));
  const ejected = project.read("results.ts");
  expect(ejected.replaceAll(/\/\/.*/g, "")).not.toMatch(/\b(as|any)\b/);
  await expect(ejected).toMatchFileSnapshot(join(fixtures, "typed/results.ejected.ts"));
});
