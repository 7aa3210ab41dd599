import fc from "fast-check";
import { expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { print } from "../../support/random/print.js";
import { programs } from "../../support/random/programs.js";
import { settings } from "../../support/random/settings.js";
import { breakIf } from "../../support/cli.js";
import { hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";

const WORLD = `
type State = "idle" | "open" | "done";
type Made = { part: number; tick(...args: unknown[]): boolean; log(...args: unknown[]): void; make(...args: unknown[]): Made } & [number];
declare function tick(...args: unknown[]): boolean;
declare function log(...args: unknown[]): void;
declare function make(...args: unknown[]): Made;
declare function later(read: () => unknown): unknown;
declare function items(...args: number[]): { n: number }[];
declare function keys(size: number): Record<string, number>;
declare function next(): State;
declare function fail(): never;
`;
const VARIABLES = `state: State, job: { kind: "a"; a: number } | { kind: "b" }, error: Error | null, value: string | number`;

/** Each narrows a variable, or is narrowed by one of the statements. */
const CONDITIONS = [
  `(state === "done")`,
  `(state !== "open")`,
  `(job.kind === "a")`,
  `(job.kind === "a" && job.a > 1)`,
  `(error instanceof TypeError)`,
  `(error && error.message)`,
  `(typeof value === "string")`,
  `(error === null || state === "idle")`,
];
const STATEMENTS = [`(state = "open")`, `(state = next())`, `(error = null)`, `(value = 1)`, `(job = { kind: "b" })`];

function typed(program, offset) {
  const pick = (list, plain, id) => [...list, plain, plain][(Number(id) * 7 + offset) % (list.length + 2)];
  return `export ${print(program)}`
    .replace("let shared;", "let shared: unknown;")
    .replace("main()", `main(${VARIABLES})`)
    .replaceAll(/\b((?:let|var) d\d+) =/g, "$1: Made | null =")
    .replaceAll(/(?<!\.)tick\((\d+)\)/g, (plain, id) => pick(CONDITIONS, plain, id))
    .replaceAll(/(?<!\.)log\((\d+), null\)/g, (plain, id) => pick([...STATEMENTS, "fail()"], plain, id));
}

function randomProject(host, options) {
  const sources = fc
    .sample(programs, { ...settings, numRuns: Math.ceil(settings.numRuns / 3) })
    .map((program, index) => {
      return [`p${index}.ts`, typed({ ...program, semicolons: true }, index)];
    });
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", lib: ["es2022"], types: [], ...options };
  const files = { ...Object.fromEntries(sources), "world.d.ts": WORLD, "tsconfig.json": { compilerOptions } };
  return { sources, files, project: createProject(files, { tools: ["typescript"], host }) };
}

const failingFiles = ({ stdout }) => new Set(stdout.match(/^p\d+\.ts/gm));

const codesByFile = ({ stdout }) =>
  new Set([...stdout.matchAll(/^(p\d+\.ts).*?error (TS\d+)/gm)].map(([, name, code]) => `${name} ${code}`));

function removeDirectives(project, sources) {
  for (const [name] of sources) project.write(name, project.read(name).replaceAll("@ts-expect-error", ""));
}

test.each([
  ["6", hosts.main, {}],
  ["6, with unreachable code as an error", hosts.main, { allowUnreachableCode: false }],
  ["7", hosts.newest, {}],
])("what passes check passes tsc once ejected: TypeScript %s", async (_name, host, options) => {
  const { sources, files, project } = randomProject(host, options);
  const before = await breakIf(project, ["check"]);
  const refused = failingFiles(before);
  expect(sources.length - refused.size).toBeGreaterThan(sources.length / 10);
  await outputOf(breakIf(project, ["compile", ".", "--write"]));
  const after = await project.node(["node_modules/typescript/bin/tsc"]);

  const broken = [...failingFiles(after)].filter((name) => !refused.has(name));
  const report = (name) => [files[name], project.read(name), ...after.stdout.match(new RegExp(`^${name}.*`, "gm"))];
  expect(broken.slice(0, 1).flatMap(report).join("\n")).toBe("");

  // No directive hides an error that is the user's own. TS2367 is left out, as the casts remove it too.
  removeDirectives(project, sources);
  const unhidden = codesByFile(await project.node(["node_modules/typescript/bin/tsc"]));
  const own = [...codesByFile(before)].filter((error) => unhidden.has(error) && !error.endsWith("TS2367"));
  expect(own.length).toBeGreaterThan(0);
  const kept = codesByFile(after);
  expect(own.filter((error) => !kept.has(error))).toEqual([]);
});

test("ejecting leaves a misspelling in a condition for tsc to report", async () => {
  const files = {
    "a.ts": "export function f(job: { done: boolean }) {\n  break if job.don {\n    try f(job);\n    f(job);\n  }\n}\n",
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, types: [] } },
  };
  const project = createProject(files, { tools: ["typescript"] });
  await outputOf(breakIf(project, ["compile", ".", "--write"]));
  expect((await project.node(["node_modules/typescript/bin/tsc"])).stdout).toContain("'don' does not exist");
});

test("tsc under exec finds errors where it does in the same checks written out, and nowhere else", async () => {
  const { sources, project } = randomProject(hosts.main, {});
  const tsc = "node_modules/typescript/bin/tsc";
  const underExec = failingFiles(await breakIf(project, ["exec", "node", tsc]));
  expect(sources.length - underExec.size).toBeGreaterThan(sources.length / 10);

  await outputOf(breakIf(project, ["compile", ".", "--write"]));
  removeDirectives(project, sources);
  expect(underExec).toEqual(failingFiles(await project.node([tsc])));
});

const JUDGED_DIFFERENTLY = `declare function text(): { error: string } | { error?: undefined };
declare function count(): { error: number } | { error?: undefined };
declare function loose(): { error?: Error };
declare function show(value: string): "text";
declare function show(value: unknown): "other";
declare const items: Iterable<number>;
const empty = () => (items ? undefined : "empty");

export function plain() {
  break if try.result.error {
    try loose();
  } on break {
    return try.result.error.message;
  }
}

export function branches() {
  break if try.result.error !== undefined {
    try text();
    try count();
  } on break {
    return typeof try.result.error === "string" ? try.result.error.length : try.result.error.toFixed();
  }
}

export function overload() {
  break if try.result.error !== undefined {
    try text();
    try count();
    return null;
  } on break {
    return show(try.result.error);
  }
}

export function literal() {
  break if try.result {
    try { try empty(); } catch {}
    return null;
  } on break {
    items[Symbol.iterator]();
    return try.result;
  }
}

export function property() {
  break if try.result.error {
    for (const _item of items) try loose();
  } on break {
    throw try.result.error.message;
  }
}

export function tuples(settle: <T>(value: T) => T) {
  break if try.result[1] {
    try const [size] = [1, loose().error];
    try const [name] = settle(["a", loose().error]);
    return { size, name };
  }
  return null;
}
`;

const CHECKED_JAVASCRIPT = `/** @type {() => { error: Error | null }} */
const step = () => ({ error: null });
/** @param {Iterable<number>} items */
export function checked(items) {
  break if try.result.error {
    for (const _item of items) try step();
  } on break {
    return try.result.error;
  }
  return new Error();
}
`;

test.each([
  ["6", hosts.main],
  ["7", hosts.newest],
])("a block keeps its label where tsc needs that, even in another file: TypeScript %s", async (_name, host) => {
  const files = {
    "a.ts": JUDGED_DIFFERENTLY,
    "b.js": CHECKED_JAVASCRIPT,
    "user.ts": `import { literal, overload, tuples } from "./a.js";
      import { checked } from "./b.js";
      export const error: Error = checked([]);
      export const parts: { size: number; name: string } | null = tuples((value) => value);
      export const one: "other" | null = overload();
      export const two: "empty" | null = literal();`,
    "tsconfig.json": {
      compilerOptions: { strict: true, noEmit: true, target: "es2022", module: "nodenext", checkJs: true, types: [] },
    },
  };
  const project = createProject(files, { tools: ["typescript"], host });
  await outputOf(breakIf(project, ["check"]));
  await outputOf(breakIf(project, ["compile", "a.ts", "b.js", "--write"]));
  expect(await outputOf(project.node(["node_modules/typescript/bin/tsc"]))).toBe("");
  const functions = project.read("a.ts").split("export function ").slice(1);
  expect(
    functions.map((text) => [/steps:/, /as typeof/, /@ts-/].map((part) => Number(part.test(text))).join("")),
  ).toEqual(["000", "100", "100", "110", "110", "000"]);
});
