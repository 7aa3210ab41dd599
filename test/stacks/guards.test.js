// `prefer-break-if` and ejecting, on code that nobody here wrote.
import { cpSync, statSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { linterOf } from "../support/lint.js";
import { treeOf } from "../support/round-trip.js";
import { createStackProject } from "../support/stacks.js";

const { lint, fix } = linterOf("prefer-break-if");
const RULE = "break-if/prefer-break-if";

/** Fixes the files in place, and gives the sources that changed. It counts the findings and the new blocks. */
function convert(project, files, minChecks) {
  const outcome = { counts: { found: 0, blocks: 0, files: 0 }, reported: [], sources: new Map() };
  for (const file of files) {
    const source = project.read(file);
    const settings = { filename: project.path(file), cwd: project.folder, options: [{ minChecks }] };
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
    outcome.counts.blocks += output.match(/\bbreak if /g).length - (source.match(/\bbreak if /g)?.length ?? 0);
    outcome.counts.files++;
    outcome.sources.set(file, source);
    project.write(file, output);
  }
  return outcome;
}

/** Ejects with the real command, checks each tree, and puts the sources back. It counts those that were the same text. */
async function ejectAgain(project, sources) {
  if (sources.size > 0) await outputOf(project.shell(`break-if compile ${[...sources.keys()].join(" ")} --write`));
  let sameText = 0;
  for (const [file, source] of sources) {
    expect(treeOf(project.read(file), file) === treeOf(source, file), file).toBe(true);
    sameText += Number(project.read(file) === source);
    project.write(file, source);
  }
  return sameText;
}

function copyOf(folder, files = {}) {
  const project = createStackProject("guards", files);
  cpSync(project.path(`node_modules/${folder}`), project.path("src"), { recursive: true });
  // The larger ones are monaco-editor's copy of TypeScript, which would take minutes.
  const isSmall = (file) => statSync(project.path(file)).size < 1e6;
  const names = globSync("src/**/*.{js,ts}", { cwd: project.folder, ignore: "**/*.d.ts" });
  return { project, files: names.filter(isSmall).sort() };
}

test("the comparison tells one tree from another", () => {
  const source = "function f() { if (a) return { b }; c(); }";
  expect(treeOf("function f() { if (a) { return { b } }\n c() }", "a.js")).toBe(treeOf(source, "a.js"));
  for (const [from, to] of [
    ["c();", "{ c(); }"],
    ["{ b }", "{ b: b }"],
    ["c();", "c();;"],
  ]) {
    expect(treeOf(source.replace(from, to), "a.js")).not.toBe(treeOf(source, "a.js"));
  }
});

test.each([
  [
    "monaco-editor/esm",
    { found: 154, blocks: 147, files: 99, sameText: 78 },
    { found: 21, blocks: 21, files: 17, sameText: 16 },
  ],
  ["undici/lib", { found: 22, blocks: 17, files: 14, sameText: 8 }, { found: 7, blocks: 7, files: 5, sameText: 3 }],
])("%s ejects to the tree that it had, with minChecks 2 and 3", async (folder, ofTwo, ofThree) => {
  const { project, files } = copyOf(folder);
  const two = convert(project, files, 2);
  expect.soft({ ...two.counts, sameText: await ejectAgain(project, two.sources) }).toEqual(ofTwo);
  const three = convert(project, two.reported, 3);
  expect({ ...three.counts, sameText: await ejectAgain(project, three.sources) }).toEqual(ofThree);
});

test("so does hls.js, which gains no type error", async () => {
  const compilerOptions = { strict: true, noImplicitReturns: true, noEmit: true, skipLibCheck: true, types: [] };
  const { project, files } = copyOf("hls.js/src", {
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, target: "es2022", module: "preserve" },
      include: ["src"],
    },
  });
  // Without the places, since lines move.
  const errors = async () => (await project.shell("break-if check")).stdout.replace(/\(\d+,\d+\)/g, "").split("\n");

  const before = await errors();
  const two = convert(project, files, 2);
  expect(await errors()).toEqual(before);

  // Shows that the check sees the new blocks: without its mark, a step is not narrowed.
  const file = "src/controller/buffer-controller.ts";
  const converted = project.read(file);
  project.write(file, converted.replace("try const track", "const track"));
  expect((await errors()).length).toBeGreaterThan(before.length);
  project.write(file, converted);

  expect
    .soft({ ...two.counts, sameText: await ejectAgain(project, two.sources) })
    .toEqual({ found: 12, blocks: 12, files: 10, sameText: 9 });
  const three = convert(project, two.reported, 3);
  expect({ ...three.counts, sameText: await ejectAgain(project, three.sources) }).toEqual({
    found: 2,
    blocks: 2,
    files: 2,
    sameText: 2,
  });
});
