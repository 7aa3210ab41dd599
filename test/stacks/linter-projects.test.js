// The mirror that `exec` makes for oxlint, Biome and oxfmt: what they see in it, and what comes back from it.
import { mkdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { temporaryFolder } from "../support/project.js";
import { createSymlink } from "../support/symlinks.js";
import {
  besideTwin,
  BIOME,
  BLOCK,
  CLEAN,
  findingsIn,
  linterProject,
  OXLINT,
  PLAIN,
  STACKS,
  WITH_PRETTIER,
  withoutSyntax,
} from "./linters.js";

const EVERY_FORM = `${CLEAN}import { unused } from "./plain.ts";
export function walk(items: string[]) {
  let text = "";
  if (text.length < 9) { text += "a"; } repeat { debugger; }
  for (const item of items) { continue> ; text += [...[item]]; }
  return text;
}
`;
const NOTICE = /Prettier formats those/g;

test.each([
  "oxlint --fix --fix-dangerously",
  "biome lint --write --unsafe",
  "biome lint --suppress --reason=old",
  "biome check --write --unsafe",
  "biome format --write --format-with-errors=true",
  "oxfmt",
])("`%s` changes the other files as it would, and none that is Prettier's", async (command) => {
  const compare = besideTwin({ ...WITH_PRETTIER, "src/plain.ts": PLAIN, "src/data.json": '{"a":  1}' });
  const { project, twin } = compare;
  for (const name of ["src/a.ts", "src/deep/b.ts"]) project.write(name, EVERY_FORM);
  await compare(`${command} src`);
  for (const name of ["src/plain.ts", "src/data.json"]) expect(project.read(name)).toBe(twin.read(name));
  expect(project.read("src/plain.ts")).not.toBe(PLAIN);

  const { stdout, stderr, status } = await project.shell(`break-if exec ${command} src`);
  expect([project.read("src/a.ts"), project.read("src/deep/b.ts")]).toEqual([EVERY_FORM, EVERY_FORM]);
  expect((stdout + stderr).match(NOTICE)?.length).toBe(/lint/.test(command) ? undefined : 1);
  // What a fix would have mended is still reported.
  if (/lint|check/.test(command)) expect(stdout + stderr).toMatch(/src\/a\.ts:13:50/);
  else expect(status).toBe(0);
});

test.each(STACKS)("%s: Biome cannot reach a source by a script, a link, a path or an ignored folder", async (stack) => {
  const outside = linterProject({ "linked/a.ts": CLEAN, "named/a.ts": CLEAN });
  const project = linterProject(
    {
      "package.json": { scripts: { fix: "biome lint --write ." } },
      ".gitignore": "node_modules\ngenerated/\n",
      "generated/a.ts": CLEAN,
      "plain.ts": PLAIN,
    },
    stack,
  );
  createSymlink(outside.path("linked"), project.path("linked"));
  createSymlink(outside.path("named/a.ts"), project.path("alias.ts"));
  await outputOf(project.shell("git init --quiet"));
  const sources = () => [project.read("generated/a.ts"), outside.read("linked/a.ts"), outside.read("named/a.ts")];
  for (const command of [
    "npm run fix",
    "node_modules/.bin/biome lint --write",
    `biome lint --write . ${outside.path("named")}`,
  ]) {
    project.write("plain.ts", PLAIN);
    const { stderr } = await project.shell(`break-if exec ${command}`);
    expect(stderr, command).not.toContain("parse");
    expect(sources()).toEqual([CLEAN, CLEAN, CLEAN]);
    expect(project.read("plain.ts")).toContain("const count");
  }
  // Shows that there is something to prevent.
  await project.shell("npm run fix");
  expect(sources().filter((text) => text === CLEAN)).toEqual([]);
});

test.each(STACKS)("%s: configs and ignore files apply, from the root and from a folder", async (stack) => {
  const compare = besideTwin(
    {
      ".gitignore": "node_modules\nbuilt/\nsrc/local.ts\n",
      ".eslintignore": "src/legacy",
      "other-ignore": "src/a.ts\n",
      ".oxlintrc.json": {
        ignorePatterns: ["src/vendor/**"],
        overrides: [{ files: ["src/b.ts"], rules: { "no-debugger": "off" } }],
      },
      "src/nested/.oxlintrc.json": { rules: { "no-dupe-keys": "off" } },
      "base.json": { linter: { rules: { suspicious: { noExplicitAny: "off" } } } },
      "biome.json": {
        extends: ["./base.json"],
        vcs: { enabled: true, clientKind: "git", useIgnoreFile: true },
        files: { includes: ["**", "!src/vendor"] },
        overrides: [{ includes: ["src/b.ts"], linter: { rules: { suspicious: { noDebugger: "off" } } } }],
      },
      "src/nested/biome.json": { root: false, linter: { rules: { suspicious: { noDebugger: "off" } } } },
      ...Object.fromEntries(
        ["a", "b", "local", "legacy/c", "vendor/d", "nested/e", "../built/f"].map((name) => [`src/${name}.ts`, BLOCK]),
      ),
      "src/plain.ts": PLAIN,
    },
    stack,
  );
  await compare("true", { before: "git init --quiet && " });
  await compare("true", { before: "git add src/a.ts src/plain.ts && " });
  for (const [command, before] of [
    [OXLINT],
    [OXLINT, "cd src && "],
    [`${OXLINT} --ignore-path other-ignore --ignore-pattern /src/b.ts`],
    [`${OXLINT} --ignore-path=../other-ignore`, "cd src && "],
    [`${OXLINT} --ignore-path ./other-ignore`],
    [`${OXLINT} --ignore-path "$PWD/other-ignore" src`],
    ...(stack === "linters" ? [[`${OXLINT} --no-ignore=vcs,config src built`]] : []),
    [`${BIOME} --vcs-use-ignore-file=false`],
    [`${OXLINT} -c "$PWD/.oxlintrc.json" "$PWD/src/a.ts" ./src/b.ts src/plain.ts`],
    [BIOME],
    [BIOME, "cd src/nested && "],
    [`${BIOME} --staged`],
    [`${BIOME} --error-on-warnings src/nested missing src/plain.ts`],
    [`${BIOME} --config-path biome.json src/nested`],
    [`${BIOME} --config-path="$PWD/biome.json" "$PWD/src/a.ts" src/b.ts`],
    [`${BIOME} src/b.ts`, 'BIOME_CONFIG_PATH="$PWD" '],
    [`${BIOME} ../a.ts`, "cd src/nested && "],
  ]) {
    const { ours, theirs } = await compare(command, { before });
    expect.soft(findingsIn(ours), command).toEqual(findingsIn(theirs));
    expect.soft(findingsIn(ours).length, command).toBeGreaterThan(0);
    expect.soft(ours.status, command).toBe(theirs.status);
  }
});

test.each([
  [`${OXLINT} --type-aware`, "no-floating-promises"],
  [BIOME, "noFloatingPromises"],
])("%s: types come from files with the syntax, also in a workspace", async (command, rule) => {
  const use = (name) => `import { load } from "${name}";\nexport function start(get: never) {\n  load(get);\n}\n`;
  const project = linterProject({
    "biome.json": { linter: { rules: { nursery: { noFloatingPromises: "error" } } } },
    "app/tsconfig.json": {
      compilerOptions: { strict: true, module: "preserve", allowImportingTsExtensions: true, noEmit: true },
    },
    "app/package.json": { name: "app" },
    "app/near.ts": CLEAN,
    "app/plain.ts": use("./near.ts"),
    "app/far.ts": use("@team/lib"),
    "app/both.ts": use("@team/lib").replace("  load(get);", "  break if get { try load(get); }"),
    "lib/package.json": { name: "@team/lib", exports: "./index.ts" },
    "lib/index.ts": 'export { load } from "./load.ts";\n',
    "lib/load.ts": CLEAN.replace(
      "async function load(",
      "function other(stop: boolean) { break if stop { try other(stop); } }\nexport async function load(",
    ),
  });
  mkdirSync(project.path("app/node_modules/@team"), { recursive: true });
  createSymlink("../../../lib", project.path("app/node_modules/@team/lib"));
  const output = await project.shell(`cd app && break-if exec ${command}`);
  const floating = findingsIn(output).filter((one) => one.endsWith(rule));
  expect(floating.map((one) => one.replace("app/", ""))).toEqual(
    ["both.ts:3:22", "far.ts:3:3", "plain.ts:3:3"].map((place) => `${place} ${rule}`),
  );

  // A file that is misread still has some types, so this asks for one that only the block can give.
  if (command === BIOME) return;
  project.write("app/far.ts", 'import { load } from "@team/lib";\nexport const text: Promise<string> = load(null!);\n');
  const { stdout } = await project.shell(`cd app && break-if exec ${command} --type-check far.ts`);
  expect(stdout.match(/^::.*/gm)).toEqual([expect.stringContaining("'Promise<number>' is not assignable")]);
});

test.each([OXLINT, BIOME])("%s: a later run needs no parser, and a new source is noticed", async (command) => {
  const [project, env] = [linterProject({ "a.ts": BLOCK }), { TMPDIR: temporaryFolder() }];
  const found = async () => findingsIn(await project.shell(`break-if exec ${command}`, { env }));
  const first = await found();
  expect(first.join()).toMatch(/a\.ts:4:\d+ no-?debugger/i);
  const parser = "node_modules/babel-plugin-break-if/dist/parser/babel-7.cjs";
  renameSync(project.path(parser), project.path("parser"));
  expect(await found()).toEqual(first);
  renameSync(project.path("parser"), project.path(parser));
  project.write("a.ts", `\n${BLOCK}`);
  expect((await found()).join()).toMatch(/a\.ts:5:\d+ no-?debugger/i);
});

test("--type-aware sees what no target imports: global types, and the sources of a referenced project", async () => {
  const compilerOptions = { strict: true, module: "preserve", composite: true, outDir: "dist" };
  const project = linterProject({
    ".oxlintrc.json": { options: { typeAware: true, typeCheck: true } },
    "lib/package.json": { name: "lib", types: "dist/index.d.ts" },
    "lib/tsconfig.json": { compilerOptions: { ...compilerOptions, rootDir: "src" }, include: ["src"] },
    "lib/src/index.ts": CLEAN,
    "app/tsconfig.json": { compilerOptions, references: [{ path: "../lib" }] },
    "app/deep/load.ts": CLEAN,
    "app/deep/globals.d.ts": 'declare const loadGlobally: typeof import("./load").load;\n',
    "app/unrelated.ts": BLOCK,
    "app/global.ts": "export const text: Promise<string> = loadGlobally(null!);\n",
    "app/far.ts": 'import { load } from "lib";\nexport const text: Promise<string> = load(null!);\n',
  });
  createSymlink("../lib", project.path("node_modules/lib"));
  for (const target of ["app/global.ts", "app/far.ts"]) {
    const { stdout } = await project.shell(`break-if exec ${OXLINT} ${target}`);
    expect(stdout.match(/^::.*/gm), target).toEqual([expect.stringContaining("'Promise<number>' is not assignable")]);
  }
});

test.each([
  [`${OXLINT} --import-plugin -D import/no-cycle`, "no-cycle"],
  [BIOME, "noImportCycles"],
])("%s follows each kind of import through our files", async (command, rule) => {
  const specifiers = ["../far/b.js", "../far", "@/far/b", "#far/b", "app/far", "../linked/b.ts"];
  const compare = besideTwin({
    "package.json": { name: "app", imports: { "#far/*": "./src/far/*.ts" }, exports: { "./far": "./src/far/b.ts" } },
    "biome.json": { linter: { rules: { suspicious: { noImportCycles: "error" } } } },
    "configs/base.json": { compilerOptions: { paths: { "@/*": ["../src/*"] } } },
    "tsconfig.json": { extends: "./configs/base.json" },
    "src/far/index.ts": 'export { load } from "./b.ts";\n',
    "src/far/b.ts": `${BLOCK}import "../near/a.ts";\n`,
  });
  await compare("true", { before: "ln -s far src/linked && " });
  let cycleCount = 0;
  for (const specifier of specifiers) {
    const text = `import { load } from "${specifier}";\nexport const run = load;\n`;
    for (const one of [compare.project, compare.twin]) one.write("src/near/a.ts", text);
    const { ours, theirs } = await compare(`${command} src/near/a.ts`);
    expect.soft(findingsIn(ours), specifier).toEqual(findingsIn(theirs));
    if (findingsIn(ours).join().includes(rule)) cycleCount++;
  }
  expect(cycleCount).toBeGreaterThanOrEqual(specifiers.length - 2);
});

test.each(STACKS)("%s: a folder that is named like a subcommand changes nothing", async (stack) => {
  const folders = Object.fromEntries(["ci", "lint", "check", "format"].map((name) => [`${name}/run.sh`, ""]));
  const compare = besideTwin({ ...folders, "src/a.ts": BLOCK, "src/plain.ts": PLAIN }, stack);
  for (const subcommand of ["ci", "lint", "check", "format"]) {
    const { ours, theirs } = await compare(`biome ${subcommand} --reporter=github`);
    expect([ours.status, findingsIn(ours)], subcommand).toEqual([1, findingsIn(theirs)]);
  }
});

test.each(STACKS)("%s: Git picks the files in a submodule, in a work tree and in a hook", async (stack) => {
  const compare = besideTwin({}, stack);
  const git = "git -c user.name=t -c user.email=t@example.invalid -c protocol.file.allow=always";
  const setUp = `git init -q origin && ${git} -C origin commit -q --allow-empty -m first && git init -q app &&
    ${git} -C app submodule add -q ../origin lib && git -C origin worktree add -q ../tree`;
  await compare("true", { before: `${setUp} && rm biome.json && ` });
  for (const root of ["app/lib", "tree"]) {
    for (const one of [compare.project, compare.twin]) {
      one.write(`${root}/biome.json`, { vcs: { enabled: true, clientKind: "git" } });
      one.write(`${root}/pkg/plain.ts`, PLAIN);
      for (const name of ["a.ts", "unstaged.ts"]) {
        one.write(`${root}/pkg/${name}`, one === compare.twin ? withoutSyntax(BLOCK) : BLOCK);
      }
    }
    for (const hook of ["", 'GIT_INDEX_FILE="$(git rev-parse --absolute-git-dir)/index" ']) {
      const before = `cd ${root}/pkg && git add a.ts plain.ts && ${hook}`;
      const { ours, theirs } = await compare(`${BIOME} --staged --no-errors-on-unmatched`, { before });
      expect([ours.status, findingsIn(ours)], root).toEqual([1, findingsIn(theirs)]);
      expect(findingsIn(ours).join()).toMatch(/\ba\.ts:4:\d+ noDebugger.*plain\.ts/);
    }
  }
});

test.each(STACKS)("%s: a folder that only the user's own Git config ignores is checked", async (stack) => {
  const compare = besideTwin({ ignored: "local/\n", "local/a.ts": BLOCK, "local/plain.ts": PLAIN }, stack);
  await compare("true", { before: 'git init -q && git config core.excludesFile "$PWD/ignored" && ' });
  for (const command of [OXLINT, BIOME]) {
    const { ours, theirs } = await compare(command);
    expect(findingsIn(ours), command).toEqual(findingsIn(theirs));
    expect(findingsIn(ours).join()).toContain("local/a.ts:4");
  }
  const { ours, theirs } = await compare("oxfmt --list-different");
  expect(ours.stdout.split("\n").sort()).toEqual(theirs.stdout.split("\n").sort());
  expect(ours.stdout).toContain("local/a.ts");
});

test.each([
  [
    "oxlint.config.ts",
    'const plugin = "./tools/plugin.js";\nexport default { jsPlugins: [plugin], rules: { "local/near": "error" } };',
  ],
  [".oxlintrc.json", { jsPlugins: ["./tools/plugin.js"], rules: { "local/near": "error" } }],
])("a plugin of %s finds the targets where it expects them", async (name, config) => {
  const compare = besideTwin({
    [name]: config,
    "tools/root.js": 'export const root = new URL("..", import.meta.url).pathname;\n',
    "tools/plugin.js": `import { root } from "./root.js";
      const create = ({ filename, report }) => ({
        DebuggerStatement: (node) => filename.startsWith(root) && report({ node, message: "In the project" }),
      });
      export default { meta: { name: "local" }, rules: { near: { create } } };`,
    "src/a.ts": BLOCK,
    "src/plain.ts": PLAIN,
  });
  const { ours, theirs } = await compare(`${OXLINT} src`);
  expect([ours.status, findingsIn(ours)]).toEqual([1, findingsIn(theirs)]);
});

test("--type-aware follows `rootDirs` and `moduleSuffixes`", async () => {
  const compilerOptions = {
    strict: true,
    module: "preserve",
    rootDirs: [".", "generated"],
    moduleSuffixes: [".ios", ""],
  };
  const project = linterProject({
    "tsconfig.json": { compilerOptions },
    "generated/app/types.ts": 'export { load } from "../../lib/load";\n',
    "lib/load.ios.ts": CLEAN,
    "app/page.ts": 'import { load } from "./types";\nexport const text: Promise<string> = load(null!);\n',
  });
  const { stdout } = await project.shell(`break-if exec ${OXLINT} --type-aware --type-check app`);
  expect(stdout.match(/^::.*/gm)).toEqual([expect.stringContaining("'Promise<number>' is not assignable")]);
});

test("Biome's rules that look at a file's importers find them", async () => {
  const compare = besideTwin({
    "biome.json": { linter: { rules: { nursery: { noUndeclaredClasses: "error", noUnusedClasses: "error" } } } },
    "a.ts": BLOCK,
    "style.css": ".used { color: red; }\n",
    "app/App.tsx": 'import "../style.css";\nimport { Part } from "../Part";\nexport const App = () => <Part />;\n',
    "Part.tsx": 'export const Part = () => <p className="used missing" />;\n',
  });
  const { ours, theirs } = await compare(`${BIOME} a.ts style.css Part.tsx`);
  expect(findingsIn(ours)).toEqual(findingsIn(theirs));
  expect(findingsIn(ours).join()).toContain("noUndeclaredClasses");
});

test("a file whose name Biome prints otherwise is fixed, and no other in its place", async () => {
  const project = linterProject({ "⚠.ts": PLAIN, "a.ts": CLEAN, "b.ts": CLEAN });
  await project.shell("break-if exec biome check --write a.ts ⚠.ts");
  expect([project.read("⚠.ts"), project.read("b.ts")]).toEqual([expect.stringContaining("const count"), CLEAN]);
});
