// A step of a release: the newest version of each starter takes the syntax with `init`, and leaves with `eject`.
// To run one: npm run test:starters -- -t '^nuxt$'
// Most need a newer Node than this package does. Run the suite on one, or name one in STACKS_NODE.
import { basename } from "node:path";
import { expect, inject, test } from "vitest";
import { createStarterProject } from "./project.js";
import { STARTERS } from "./starters.js";

/** Only a guard against hangs. A row installs a framework, and builds with it four times or more. */
const TIMEOUT = 20 * 60_000;

/** How the README installs the package with each manager. */
const ADD = {
  npm: "npm install --save-dev",
  pnpm: "pnpm add -D -w --allow-build=esbuild",
  bun: "bun add --dev",
};

/** The lockfiles, and the file where pnpm records `--allow-build`. */
const MANAGERS_FILES = ["package-lock.json", "bun.lock", "pnpm-lock.yaml", "pnpm-workspace.yaml"];

/** Each block of a starter has a result of its own, so that one cannot stand in for another. */
const resultOf = (index) => `nothing at all ${index + 1}`;

const blockWith = (result) => `export function first(words: string[]): string {
  break if try.result === undefined {
    try const word = words.shift();
    return word;
  } on break {
    return "${result}";
  }
}
`;

for (const [name, row] of Object.entries(STARTERS)) {
  test(name, { timeout: TIMEOUT }, async () => {
    const starter = { manager: "npm", regenerated: [], printedBy: [], ...row };
    const project = createStarterProject();
    await generate(project, starter);

    const passing = await passingCommands(project, starter);
    const ownFiles = await commit(project);
    const original = ownFiles();

    await init(project, starter, ownFiles);
    const afterInit = ownFiles();
    addBlocks(project, starter);
    await expectToWork(project, starter, passing);
    // A formatter that runs first would otherwise hide that `init` wrote something that fails the format check.
    expect(untouched(ownFiles(), starter), "the scripts rewrite nothing").toEqual(untouched(afterInit, starter));
    if (passing.includes(starter.typeCheck)) await expectTypeErrors(project, starter);

    const said = await eject(project, starter);
    expectNoTrace(ownFiles(), original, starter, said);
    await expectToWork(project, starter, passing);
  });
}

async function generate(project, starter) {
  if (starter.manager !== "npm") await project.installTool(starter.manager);
  await starter.generate(project);
  await project.shell(`${starter.manager} install`);
  await project.shell("git init");
}

function commandsOf({ scripts, server }) {
  return server ? [...scripts, server.command] : scripts;
}

function runCommand(project, { server }, command) {
  return command === server?.command ? project.serve(command, server.ready) : project.attempt(command);
}

/** A script that fails in a new starter is not ours to fix, so it is only reported. */
async function passingCommands(project, starter) {
  const passing = [];
  for (const command of commandsOf(starter)) {
    const { passed, output } = await runCommand(project, starter, command);
    if (passed) passing.push(command);
    else console.warn(`Left out, as it fails without the package: ${command}\n${output}`);
  }
  expect(passing, "the commands that pass without the package").not.toEqual([]);
  return passing;
}

/**
 * Commits the project as its own scripts have left it, and gives a function that reads its files.
 * That skips what Git ignores at this point, which is built output, but sees an ignored file that comes later.
 */
async function commit(project) {
  await project.shell("git add --all");
  await project.shell("git -c user.name=Test -c user.email=test@example.com commit --no-gpg-sign -m Start");
  const ignored = await project.shell("git ls-files --others --ignored --exclude-standard --directory");
  const built = ignored.split("\n").map((path) => path.replace(/\/$/, ""));
  return () => project.files({ skipped: [...built, ...MANAGERS_FILES] });
}

const breakIf = (project, command) => project.shell(`node_modules/.bin/break-if ${command} 2>&1`);
const nextCommandIn = (output) => output.match(/^Next, run: (.+)$/m)?.[1];

async function init(project, starter, ownFiles) {
  await project.shell(`${ADD[starter.manager]} "${inject("tarball")}"`);
  const said = await breakIf(project, "init");
  if (starter.followSteps) await starter.followSteps(project, said);
  else expect(said).not.toContain("left to you");

  const install = nextCommandIn(said);
  // By its name, the package would come from the registry.
  if (install) await project.shell(install.replace("babel-plugin-break-if", `"${inject("tarball")}"`));

  const before = ownFiles();
  await breakIf(project, "init");
  expect(ownFiles(), "a second init changes nothing").toEqual(before);
}

function addBlocks(project, { blocks, edits }) {
  for (const [index, file] of blocks.entries()) project.write(file, blockWith(resultOf(index)));
  for (const [file, change] of Object.entries(edits)) project.edit(file, change);
}

async function expectToWork(project, starter, commands) {
  const outputs = {};
  for (const command of commands) {
    const { passed, output } = await runCommand(project, starter, command);
    // Soft, so that one slow run shows every script that fails.
    expect.soft(passed, `${command}\n${output}`).toBe(true);
    outputs[command] = output;
  }

  const results = starter.blocks.map((_file, index) => resultOf(index));
  const missingFrom = (text = "") => results.filter((result) => !text.includes(result));
  for (const command of starter.printedBy)
    expect(missingFrom(outputs[command]), `not printed by ${command}`).toEqual([]);
  if (starter.builtTo) expect(missingFrom(builtText(project, starter)), `not in ${starter.builtTo}`).toEqual([]);
}

/** Without source maps, which would hold a result even if no built code did. */
function builtText(project, { builtTo }) {
  const files = Object.entries(project.files({ start: builtTo }));
  const code = files.filter(([name]) => /\.([cm]?js|html)$/.test(name));
  return code.map(([, text]) => text).join("\n");
}

async function expectTypeErrors(project, { blocks, typeCheck }) {
  for (const [index, file] of blocks.entries()) {
    const text = project.read(file);
    const result = new RegExp(`["']${resultOf(index)}["']`);
    const line = text.split("\n").findIndex((code) => result.test(code)) + 1;
    project.write(file, text.replace(result, "1"));
    const { passed, output } = await project.attempt(typeCheck);
    project.write(file, text);

    // The checkers write `first.ts(6,5)`, `first.ts:6:5` or `"first.ts" 6:5`.
    expect(output).toMatch(new RegExp(`${basename(file)}[(:" ]+${line}[,:]`));
    expect(output).toContain("not assignable");
    expect(passed, `${typeCheck} with a type error in ${file}`).toBe(false);
  }
}

/** Gives what `eject` has said. */
async function eject(project, starter) {
  await starter.undoSteps?.(project);
  const said = await breakIf(project, "eject");
  const remove = nextCommandIn(said.trimEnd().split("\n").at(-1));
  expect(remove, said).toBeDefined();
  await project.shell(remove);
  return said;
}

/** `files` without those that the test itself has changed, and without the `others`. */
function untouched(files, { blocks, edits, regenerated }, others = []) {
  const changed = [...blocks, ...Object.keys(edits), ...regenerated, ...others];
  return Object.fromEntries(Object.entries(files).filter(([name]) => !changed.includes(name)));
}

function expectNoTrace(files, original, starter, said) {
  const mentions = Object.keys(files).filter((name) => files[name].includes("break-if"));
  expect(mentions, "the files that still mention the package").toEqual([]);

  const named = namedIn(said);
  const comparable = (all) => untouched(withParsedManifest(all), starter, named);
  expect(comparable(files), said).toEqual(comparable(original));
}

/** Only a raised TypeScript excuses a file. Those that `eject` names as a guess must still be right in a starter. */
const namedIn = (said) => said.match(/^\S+(?=: TypeScript stays at)/gm) ?? [];

/** A package manager sorts and formats the package.json that it adds a package to. */
function withParsedManifest(files) {
  return { ...files, "package.json": JSON.parse(files["package.json"]) };
}
