// `prefer-break-if` on code that nobody here wrote.
import { cpSync, statSync } from "node:fs";
import { compile } from "babel-plugin-break-if/compile";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { linterOf } from "../support/lint.js";
import { createStackProject } from "../support/stacks.js";
import { outlineOf } from "./guards-outline.js";

const { lint, fix } = linterOf("prefer-break-if");
const RULE = "break-if/prefer-break-if";

/** Fixes the files and checks the outcome. It counts the findings and the new blocks. */
function convert(project, files, minChecks) {
  const outcome = { counts: { found: 0, fixed: 0 }, reported: [], outputs: {} };
  for (const file of files) {
    const source = project.read(file);
    const settings = { filename: file.replace(/.*\//, ""), options: [{ minChecks }] };
    const messages = lint(source, settings);
    expect(
      messages.filter(({ fatal }) => fatal),
      file,
    ).toEqual([]);
    const findings = messages.filter(({ ruleId }) => ruleId === RULE);
    outcome.counts.found += findings.length;
    if (findings.length > 0) outcome.reported.push(file);
    if (!messages.some((message) => message.fix)) continue;

    const { output, messages: left } = fix(source, settings);
    expect(
      left.filter((message) => message.fatal || message.fix),
      file,
    ).toEqual([]);
    expect(outlineOf(compile(output, { filename: file }).code, file), file).toEqual(outlineOf(source, file));
    outcome.counts.fixed += output.match(/\bbreak if /g).length - (source.match(/\bbreak if /g)?.length ?? 0);
    outcome.outputs[file] = output;
  }
  return outcome;
}

const filesIn = (project, pattern) => globSync(pattern, { cwd: project.folder }).sort();

test("the comparison tells a wrong conversion from a right one", () => {
  const source = "function f() { const a = b(); if (!a) return a; const c = d(); if (!c) return c; e(); }";
  const right =
    "function f() { break if !try.result { try const a = b(); try const c = d(); } on break { return try.result; } e(); }";
  const outline = (text) => outlineOf(compile(text).code, "a.js");
  expect(outline(right)).toEqual(outline(source));
  for (const [from, to] of [
    ["try const c", "const c"],
    ["!try", "try"],
    ["return try.result", "return"],
    [/on break.*?\}/, ""],
  ]) {
    expect(outline(right.replace(from, to))).not.toEqual(outline(source));
  }
});

test.each([
  ["monaco-editor/esm", { found: 90, fixed: 89 }, { found: 9, fixed: 9 }],
  ["undici/lib", { found: 6, fixed: 6 }, { found: 2, fixed: 2 }],
])("%s keeps its steps, tests and exits, with minChecks 2 and 3", (folder, ofTwo, ofThree) => {
  const project = createStackProject("guards", {});
  // The larger ones are monaco-editor's copy of TypeScript, which would take minutes.
  const isSmall = (file) => statSync(project.path(file)).size < 1e6;
  const outcome = convert(project, filesIn(project, `node_modules/${folder}/**/*.js`).filter(isSmall), 2);
  expect(outcome.counts).toEqual(ofTwo);
  expect(convert(project, outcome.reported, 3).counts).toEqual(ofThree);
});

test("hls.js keeps them too, and gains no type error", async () => {
  const compilerOptions = { strict: true, noImplicitReturns: true, noEmit: true, skipLibCheck: true, types: [] };
  const project = createStackProject("guards", {
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, target: "es2022", module: "preserve" },
      include: ["src"],
    },
  });
  cpSync(project.path("node_modules/hls.js/src"), project.path("src"), { recursive: true });
  // Without the places, since lines move.
  const errors = async () => (await project.shell("break-if check")).stdout.replace(/\(\d+,\d+\)/g, "").split("\n");

  const before = await errors();
  const { counts, reported, outputs } = convert(project, filesIn(project, "src/**/*.ts"), 2);
  expect(counts).toEqual({ found: 7, fixed: 7 });
  expect(convert(project, reported, 3).counts).toEqual({ found: 0, fixed: 0 });
  for (const [file, output] of Object.entries(outputs)) project.write(file, output);
  expect(await errors()).toEqual(before);

  // Shows that the check sees the new blocks: without its mark, a step is not narrowed.
  const file = "src/controller/buffer-controller.ts";
  project.write(file, outputs[file].replace("try const track", "const track"));
  expect((await errors()).length).toBeGreaterThan(before.length);
});
