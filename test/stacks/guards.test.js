// `break-if convert` and ejecting, on code that nobody here wrote.
import { cpSync, rmSync, statSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { readPage } from "../support/docs.js";
import { linterOf } from "../support/lint.js";
import { treeOf } from "../support/round-trip.js";
import { createStackProject } from "../support/stacks.js";

const { fix } = linterOf("prefer-break-if");
const OPTIONS = { strict: true, noImplicitReturns: true, noEmit: true, skipLibCheck: true, types: [] };
const TSCONFIG = { compilerOptions: { ...OPTIONS, target: "esnext", module: "preserve" }, include: ["src"] };

/** Returns the project, and the text of each of its sources. */
function copyOf(folder, files = {}) {
  const project = createStackProject("guards", files);
  cpSync(project.path(`node_modules/${folder}`), project.path("src"), { recursive: true });
  const sources = new Map();
  for (const name of globSync("src/**/*.{js,ts}", { cwd: project.folder, ignore: "**/*.d.ts" }).sort()) {
    // The larger ones are monaco-editor's copy of TypeScript.
    if (statSync(project.path(name)).size < 1e6) sources.set(name, project.read(name));
    else rmSync(project.path(name));
  }
  return { project, sources };
}

/** Returns the number of lines of each block, from its head to the end of its handler. */
const blockLengthsIn = (text) =>
  [...text.matchAll(/^([ \t]*)break if /gm)].map(({ index, 1: indent }) => {
    const lines = text.slice(index).split("\n");
    return lines.findIndex((line) => line.startsWith(`${indent}}`) && !line.includes("on break")) + 1;
  });

/** Converts the project. Returns the sources that have changed, and the figures of docs/convert.md. */
async function convert(project, sources, minChecks) {
  await outputOf(project.shell("git init --quiet && git add src"));
  const report = await outputOf(project.shell(`break-if convert src --min-checks ${minChecks}`));
  const changed = new Map([...sources].filter(([name, source]) => project.read(name) !== source));
  const [, guards = 0] = /^Converted \d+ of .*: (\d+) guards/m.exec(report) ?? [];
  const diffStat = await outputOf(project.shell("git diff --shortstat"));
  const [added, removed] = [/(\d+) insertion/, /(\d+) deletion/].map((count) => Number(count.exec(diffStat)?.[1] ?? 0));
  const lengths = [...changed.keys()].flatMap((name) => blockLengthsIn(project.read(name)));
  return { changed, figures: [Number(guards), lengths.length, removed, removed - added, Math.max(0, ...lengths)] };
}

/** The rule must write the same. Then the real command ejects, each tree is compared, and the sources are put back. */
async function expectRoundTrip(project, changed, minChecks) {
  for (const [name, source] of changed) {
    const settings = { filename: project.path(name), cwd: project.folder, options: [{ minChecks }] };
    expect(fix(source, settings).output === project.read(name), name).toBe(true);
  }
  if (changed.size > 0) await outputOf(project.shell("break-if eject src"));
  for (const [name, source] of changed) {
    expect(treeOf(project.read(name), name) === treeOf(source, name), name).toBe(true);
    project.write(name, source);
  }
}

/** Returns the figures in the row of docs/convert.md for a package. */
function documentedFiguresOf(name, minChecks) {
  const rows = readPage("docs/convert.md").split("\n");
  const row = rows.find((line) => line.startsWith(`| ${name} `));
  const cells = row.split("|").slice(2, -1);
  return cells.map((cell) => Number(cell.replace(",", "").replaceAll("−", "-").split("/")[minChecks === 3 ? 0 : 1]));
}

test("the comparison tells one tree from another", () => {
  const source = "function f() { const r = g(), s = g(); const a = h(); if (a) return { b }; const x = r.x; c(); }";
  const respelled = source.replace("return { b };", "{ return { b } }").replace("x = r.x", "{ x } = r");
  expect(treeOf(respelled.replaceAll(/\ba\b/g, "other"), "a.js")).toBe(treeOf(source, "a.js"));
  for (const [from, to] of [
    ["c();", "{ c(); }"],
    ["c();", "c();;"],
    ["if (a)", "if (r)"],
    ["r.x", "s.x"],
    ["x = r.x", "{ y: x } = r"],
  ]) {
    expect(treeOf(source.replace(from, to), "a.js")).not.toBe(treeOf(source, "a.js"));
  }
});

test.each([
  ["monaco-editor", "esm"],
  ["undici", "lib"],
])("%s ejects to the tree that it had, with --min-checks 2 and 3", async (name, folder) => {
  const { project, sources } = copyOf(`${name}/${folder}`);
  for (const minChecks of [2, 3]) {
    const { changed, figures } = await convert(project, sources, minChecks);
    expect.soft(figures).toEqual(documentedFiguresOf(name, minChecks));
    await expectRoundTrip(project, changed, minChecks);
  }
});

test.each(["hls.js", "@evolu/common"])("so does %s, which gains no type error", async (name) => {
  const { project, sources } = copyOf(`${name}/src`, { "tsconfig.json": TSCONFIG });
  // Without the places, since lines move.
  const errors = async () => (await project.shell("break-if check")).stdout.replace(/\(\d+,\d+\)/g, "").split("\n");
  const before = await errors();

  const two = await convert(project, sources, 2);
  expect.soft(two.figures).toEqual(documentedFiguresOf(name, 2));
  expect(await errors()).toEqual(before);
  // Shows that the check sees the new blocks: without its mark, a step is not narrowed.
  const converted = [...two.changed.keys()].map((file) => [file, project.read(file)]);
  for (const [file, text] of converted) project.write(file, text.replace("try const", "const"));
  expect((await errors()).length).toBeGreaterThan(before.length);
  for (const [file, text] of converted) project.write(file, text);
  await expectRoundTrip(project, two.changed, 2);

  const three = await convert(project, sources, 3);
  expect.soft(three.figures).toEqual(documentedFiguresOf(name, 3));
  await expectRoundTrip(project, three.changed, 3);
});
