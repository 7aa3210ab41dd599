import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { renumber } from "../../support/alter.js";
import { breakIf, CLI } from "../../support/cli.js";
import { copyExample } from "../../support/examples.js";
import { fixtures } from "../../support/fixtures.js";
import { allTypeScripts, hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { asWindowsFile } from "../../support/run.js";
import { projectOn, STRICTEST } from "../../support/typescript.js";
import { createSymlink } from "../../support/symlinks.js";
import { errorAt, errorsIn } from "./check-output.js";

const FAULTY = `declare function poll(a?: number): void;
export function f(job: { kind: "a" | "b" }, list: number[] | undefined, next?: { done: boolean }) {
  /* 🙂 */ break if job.knd {
    try poll("one");
    try poll();
  }
  break if job.kind === "c" { try poll(); try poll(); }
  break if next.done { try next = { done: true }; try next = [next].pop(); }
  // @ts-expect-error
  break if missing {
    // @ts-expect-error
    try poll("expected");
    try poll();
  }
  // @ts-expect-error: unused
  break if job.kind {
    try poll();
  }
  for (const n of list) { continue>; poll(n.length); }
  for (const _ of [1]) continue>;
  while (stop) { continue>; continue>; }
  let state = "open" as "open" | "done";
  state = "open";
  break if state === "done" { try poll(); try state = job.kind === "a" ? "open" : "done"; }
  return;
  break if job { try poll(); }
}
`;

describe.each(allTypeScripts)("%s", (_name, host) => {
  test("generated code causes no error under the strictest settings", async () => {
    const project = projectOn(host, { "forms.ts": readFileSync(join(fixtures, "typed/forms.ts")) });
    expect(await breakIf(project, ["check"])).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("each error appears once, in place", async () => {
    const result = await breakIf(projectOn(host, { "a.ts": asWindowsFile(FAULTY) }), ["check", "-p", "."]);
    const expected = [
      ["knd", 2551],
      ['"one"', 2345],
      ['job.kind === "c"', 2367],
      ["next.done", 18048],
      ["// @ts-expect-error: unused", 2578],
      ["list) {", 18048],
      ["length", 2339],
      ["stop", 2304],
      ["break if job {", 7027],
    ];
    expect(errorsIn(result)).toEqual(expected.map(([needle, code]) => errorAt("a.ts", FAULTY, needle, code)));
    expect(result.stdout).toContain("'list' is possibly 'undefined'");
  });

  test("files that are only imported are checked too", async () => {
    const files = {
      "tsconfig.json": { compilerOptions: STRICTEST, files: ["a.ts"] },
      "a.ts": 'import "./b";',
      "b.ts": 'export let b = 1;\nbreak if b {\n  try b = (await import("./c")).c;\n}',
      "c.ts": 'export let c = "";\nbreak if c {\n  try c = 1;\n}',
    };
    const result = await breakIf(projectOn(host, files), ["check"]);
    expect(errorsIn(result)).toEqual(["b.ts(3,7): error TS2322", "c.ts(3,7): error TS2322"]);
  });

  test("our own errors are diagnostics, and other files are still checked", async () => {
    const files = {
      "a.ts": "export let a = 1;\nbreak if a {\n  a = 'x';\n}",
      "b.ts": "export let b = 1;\nbreak if b\n  try b++;",
      "c.js": "break if false {\n  try (1).nope;\n}",
      "d.tsx": "export const d: string = 1;",
      "e.ts": "export const e = try Math.random();",
    };
    const result = await breakIf(projectOn(host, files, { checkJs: true }), ["check"]);
    expect(errorsIn(result)).toEqual([
      "a.ts(2,1): error TS27075",
      "a.ts(3,3): error TS2322",
      "b.ts(2,11): error TS27075",
      "b.ts(3,3): error TS27075",
      "c.js(2,11): error TS2339",
      "d.tsx(1,14): error TS2322",
      "e.ts(1,18): error TS27075",
    ]);
    expect(result).toMatchObject({ status: 2, stdout: expect.stringContaining("(NoCheckpoint)") });
  });
});

test.each([
  [["--locale", "de"], "--locale", "It only changes what is printed, so remove it."],
  [["-b", "--explainFiles"], "--explainFiles", "It only changes what is printed, so remove it."],
  [["--runExternalCode"], "--runExternalCode", "Files that need a content mapper cannot be checked."],
  [["-b", "@flags"], "@flags", "Put that file's arguments on the command line."],
])("TypeScript 7 refuses %j by name", async (args, name, hint) => {
  expect(await breakIf(projectOn(hosts.newest, { flags: "--noEmit" }), ["check", ...args])).toEqual({
    status: 1,
    stdout: "",
    stderr: `break-if check: "${name}" is not supported with TypeScript 7. ${hint}\n`,
  });
});

test("on TypeScript 7, -b finds the error in a solution's project, also in cached text", async () => {
  const source =
    'export function f(stop: boolean) {\n  break if stop {\n    try const n: number = "";\n    return n;\n  }\n}';
  const project = projectOn(hosts.newest, {
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: { noEmit: true, lib: ["es5"] }, include: ["src"] },
    "src/a.ts": source,
  });
  for (let run = 0; run < 2; run++)
    expect(errorsIn(await breakIf(project, ["check", "-b"]))).toEqual([errorAt("src/a.ts", source, "n: number", 2322)]);
  project.write("src/a.ts", source.replace('""', "10"));
  expect(await breakIf(project, ["check", "-b"])).toEqual({ status: 0, stdout: "", stderr: "" });
});

test.each([
  ["package-lock.json", "npm install -D"],
  ["pnpm-lock.yaml", "pnpm add -D"],
])("without TypeScript, it says what to install beside a %s", async (lockfile, command) => {
  expect(await breakIf(createProject({ [lockfile]: "" }), ["check"])).toMatchObject({
    status: 1,
    stderr: `break-if check: TypeScript is not installed here.\nRun: ${command} typescript@6\n`,
  });
});

describe("with TypeScript 7 under an alias beside 6", () => {
  const SCRIPT = "../@typescript/native/bin/tsc";
  const asLink = (project) => createSymlink(SCRIPT, project.path("node_modules/.bin/tsc"));
  const asShellScript = (project) => project.write("node_modules/.bin/tsc", `exec node  "$basedir/${SCRIPT}" "$@"\n`);

  function projectWithAlias(addCommand) {
    const project = projectOn(hosts.main, { "inner/a.ts": "export {};" });
    for (const folder of [".bin", "@typescript"]) mkdirSync(project.path(`node_modules/${folder}`));
    symlinkSync(
      join(hosts.newest, "node_modules/typescript"),
      project.path("node_modules/@typescript/native"),
      "junction",
    );
    addCommand(project);
    return project;
  }

  test.each([
    ["a link", asLink, "Version 7"],
    ["a shell script", asShellScript, "Version 7"],
    ["missing", () => {}, "Version 6"],
  ])("it runs what tsc runs, if that command is %s", async (_title, addCommand, version) => {
    const project = projectWithAlias(addCommand);
    const { stdout } = await project.node([project.path(CLI), "check", "-v"], { cwd: project.path("inner") });
    expect(stdout).toContain(version);
  });

  test("7.0 has no API, so 6 serves, and it says so", async () => {
    const project = projectWithAlias(asLink);
    renumber(project, "@typescript/native", "7.0.2");
    const { stdout, stderr } = await breakIf(project, ["check", "-v"]);
    expect(stdout).toContain("Version 6");
    expect(stderr).toMatch(/Using TypeScript 6.*not the one that tsc runs.*7\.0\.2/);
  });
});

test("the Vite example passes", async () => {
  expect(await breakIf(copyExample("vite"), ["check"])).toEqual({ status: 0, stdout: "", stderr: "" });
});
