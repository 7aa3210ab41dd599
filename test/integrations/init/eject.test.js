// `break-if eject`. Each `init(project)` in this folder also checks that `eject` undoes it.
import { chmodSync, unlinkSync } from "node:fs";
import fc from "fast-check";
import { format } from "prettier";
import { expect, test } from "vitest";
import { alter } from "../../support/alter.js";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { createProject } from "../../support/project.js";
import { settings } from "../../support/random/settings.js";
import { createSymlink } from "../../support/symlinks.js";
import { BLOCK, expectEjectToRestore, init, snapshotOf, workspaceOf } from "./support.js";

const PROGRAM = `${BLOCK}console.log(first([]), first(["word"]));\n`;

async function createSetUpProject(files) {
  const project = createProject({
    "package.json": { type: "module", scripts: { build: "tsc && vite build" }, devDependencies: { prettier: "^3" } },
    "src/a.js": PROGRAM,
    ...files,
  });
  const before = snapshotOf(project);
  await init(project);
  return { project, before };
}

test("one command ejects the sources and undoes init, and --dry-run prints the same", async () => {
  const { project, before } = await createSetUpProject({ ".hidden/b.mjs": PROGRAM });
  const setUp = snapshotOf(project);
  const dryRun = await outputOf(breakIf(project, ["eject", "--dry-run"]));
  expect(snapshotOf(project)).toEqual(setUp);

  const { output, differing } = await expectEjectToRestore(project, before);
  expect(output).toBe(dryRun.replaceAll("Would rewrite", "Rewrote").replace("would change", "changed"));
  expect(output).toMatch(/\n8 files changed\.\nNext, run: npm uninstall babel-plugin-break-if\n$/);
  expect(differing).toEqual([".hidden/b.mjs", "src/a.js"]);
  for (const name of differing) expect(await outputOf(project.node([name]))).toBe("nothing at all word\n");
  expect(await outputOf(breakIf(project, ["eject"]))).toMatch(/^No file changed\./);
});

test("given paths, it ejects only those and leaves the set-up", async () => {
  const { project } = await createSetUpProject({ "lib/b.js": PROGRAM });
  const setUp = snapshotOf(project);
  expect(await outputOf(breakIf(project, ["eject", "src", "--dry-run"]))).toBe("Would rewrite src/a.js\n");
  expect((await breakIf(project, ["eject", ""])).status).toBe(2);
  expect((await breakIf(project, ["eject", "src", "missing"])).status).toBe(1);
  expect(snapshotOf(project)).toEqual(setUp);
  expect(await outputOf(breakIf(project, ["eject", "src"]))).toBe("Rewrote src/a.js\n");
  expect(snapshotOf(project)).toEqual({ ...setUp, "src/a.js": expect.not.stringContaining("break if") });
});

test.each([
  ["a source with an error", "src/b.js", (project) => project.write("src/b.js", "break if a { try return; }")],
  [
    "a broken config",
    "vite.config.js",
    (project) => project.write("vite.config.js", `${project.read("vite.config.js")}(`),
  ],
  ["a read-only config", "package.json", (project) => chmodSync(project.path("package.json"), 0o444)],
])("with %s, no file changes", async (_title, name, spoil) => {
  const { project } = await createSetUpProject();
  spoil(project);
  const spoiled = snapshotOf(project);
  const { status, stderr } = await breakIf(project, ["eject"]);
  expect(stderr).toMatch(new RegExp(`^${name}[^]*No file was changed`));
  expect(status).toBe(1);
  expect(snapshotOf(project)).toEqual(spoiled);
});

/** Makes a function of `node:fs` fail for one path, in the command's process. */
function failing(project, method, name) {
  const preload = `const fs = require("fs");
    const original = fs.${method};
    fs.${method} = (...args) => {
      if (args.some((arg) => String(arg).replace(/\\/$/, "").endsWith("/${name}"))) throw new Error("refused ${name}");
      return original(...args);
    };`;
  project.write("node_modules/failing.cjs", preload);
  return { env: { NODE_OPTIONS: `--require=${project.path("node_modules/failing.cjs")}` } };
}

test.each([
  ["eject", "rmSync", ".prettierrc"],
  ["eject", "readdirSync", "locked"],
  ["eject src", "readdirSync", "locked"],
])("if `%s` meets a failing %s for %s, all files are as they were", async (command, method, name) => {
  const { project } = await createSetUpProject({ "src/locked/b.js": PROGRAM });
  const setUp = snapshotOf(project);
  const { status, stderr } = await breakIf(project, command.split(" "), failing(project, method, name));
  expect(stderr).toMatch(new RegExp(`refused ${name}[^]*No file was changed`));
  expect(status).toBe(1);
  expect(snapshotOf(project)).toEqual(setUp);
});

test("if init cannot save its last new file, it leaves none", async () => {
  const project = createProject({ "package.json": { scripts: { a: "tsc && vite && prettier ." } } });
  const before = snapshotOf(project);
  expect((await breakIf(project, ["init"], failing(project, "renameSync", ".prettierrc"))).status).toBe(1);
  expect(snapshotOf(project)).toEqual(before);
});

test("it names what it cannot take back", async () => {
  const outside = createProject({ "shared.js": PROGRAM });
  const kept = {
    ".gitignore": "local\n.env\n",
    ".env": "NODE_OPTIONS=--import babel-plugin-break-if/register",
    "local/b.js": PROGRAM,
    ".husky/pre-commit": "npm test\nnpx break-if check\n",
    "rollup.config.js":
      'import ours from "babel-plugin-break-if/rollup";\nexport default { plugins: [dev && ours()] };',
  };
  const devDependencies = { typescript: "~7.1.0", "babel-plugin-break-if": "*" };
  const project = createProject({
    ...kept,
    "package.json": { devDependencies },
    "package-lock.json": { devDependencies },
  });
  createSymlink(outside.path("shared.js"), project.path("link.js"));
  createSymlink(outside.folder, project.path("linked"));
  const output = await outputOf(breakIf(project, ["eject"]));
  unlinkSync(project.path("linked"));
  expect(output.match(/^\S+: \w+ \w+/gm).sort()).toEqual([
    ".env: still names",
    ".husky/pre-commit: still names",
    "link.js: uses the",
    "linked/shared.js: uses the",
    "local/b.js: uses the",
    "package.json: TypeScript stays",
    "rollup.config.js: left as",
    "rollup.config.js: still names",
  ]);
  expect(output).toContain("  2: npx break-if check\n");
  expect(output).toContain("left to you");
  expect(snapshotOf(project)).toMatchObject({ ...kept, "link.js": PROGRAM });
});

test("it warns of types that it could not check", async () => {
  const files = { "a.ts": BLOCK.replace("words", "words: string[]"), "tsconfig.json": { extends: "missing" } };
  expect((await breakIf(createProject(files), ["eject"])).stderr).toContain("no usable TypeScript is installed");
  const withTypeScript = createProject(files, { tools: ["typescript"] });
  expect((await breakIf(withTypeScript, ["eject"])).stderr).toContain("tsconfig.json, since it cannot be read");
});

test("it warns of a new type error that it could not mend", async () => {
  const source = `export function f(job: { state: "new" | "done" }, step: () => void) {
    break if job.state === "done" {
      try step();
      try step();
    }
  }`;
  const project = createProject(
    { "a.ts": source, "tsconfig.json": { compilerOptions: { types: [] } } },
    { tools: ["typescript"] },
  );
  // The real ejector leaves no such error. This one casts to a wrong type, and has no place for a directive.
  alter(project, "babel-plugin-break-if", " as unknown", " as symbol");
  alter(project, "babel-plugin-break-if", "return editToAddDirective(", "return void editToAddDirective(");
  expect((await breakIf(project, ["eject"])).stderr).toContain("a.ts gets a new type error. TS2352");
});

test("a config that uses the syntax loses both it and the plugin", async () => {
  const project = createProject({
    "vite.config.js": `import ours from "babel-plugin-break-if/vite";\n${BLOCK}export default { plugins: [ours()] };`,
  });
  expect(await outputOf(breakIf(project, ["eject"]))).toContain("\n1 file changed.\n");
  expect(project.read("vite.config.js")).not.toMatch(/break[- ]if/);
});

test("an exclusion alone keeps a file out of the whole ejection", async () => {
  const { project } = await createSetUpProject();
  project.write("fixtures/broken.js", "break if a { try return; }");
  const output = await outputOf(breakIf(project, ["eject", "!fixtures"]));
  expect(output).toContain("7 files changed.");
  expect(output).toContain("fixtures/broken.js: uses the syntax, but is excluded");
});

test("it says so if it cannot search an ignored folder", async () => {
  const project = createProject({ ".gitignore": "local", "local/a.js": PROGRAM, "local/locked/b.js": "" });
  const output = await outputOf(breakIf(project, ["eject"], failing(project, "readdirSync", "locked")));
  expect(output).toContain("local: was not searched for the syntax (refused locked)");
});

test("a file that init has made stays if it holds more", async () => {
  const { project } = await createSetUpProject();
  project.write("vite.config.js", project.read("vite.config.js").replace("{ plugins", '{ base: "/", plugins'));
  await outputOf(breakIf(project, ["eject"]));
  expect(project.read("vite.config.js")).toBe('export default { base: "/" };\n');
});

test("Biome's settings stay where init has not run", async () => {
  const config = { linter: { rules: { style: { useImportType: { level: "error", fix: "unsafe" } } } } };
  expect(await outputOf(breakIf(createProject({ "biome.json": config }), ["eject"]))).toMatch(/^No file changed/);
});

const DEPENDENT = { devDependencies: { "babel-plugin-break-if": "*" } };

test.each([
  ["pnpm remove -w babel-plugin-break-if", { "pnpm-workspace.yaml": "packages: []", "package.json": DEPENDENT }],
  [
    `npm --workspace='$(a)' uninstall babel-plugin-break-if && npm --workspace="b c" uninstall babel-plugin-break-if`,
    { "package.json": { workspaces: ["*"] }, "$(a)/package.json": DEPENDENT, "b c/package.json": DEPENDENT },
  ],
])("it ends with %s", async (command, files) => {
  const output = await outputOf(breakIf(createProject(files), ["eject"]));
  expect(output.split("\n").at(-2)).toBe(`Next, run: ${command}`);
});

const uses = (name, range = "*") => ({ "package.json": { devDependencies: { [name]: range } } });
const runs = (script) => ({ "package.json": { scripts: { a: script } } });
const biome = (rules, rest) => ({ "biome.json": { linter: { rules }, ...rest } });

/** `eject` may name these files, but must still get them right. */
const EXACT_CASES = [
  uses("expo"),
  uses("@types/bun"),
  runs("astro build && rsbuild && next dev"),
  { ...runs("bun check && bun tsc --noEmit"), "tsconfig.json": { include: ["."] } },
  { ...uses("prettier"), ".prettierrc": "{}\n" },
  { ...runs("vite"), "vite.config.mjs": "export default {};\n" },
  { ...runs("bun a.ts"), "bunfig.toml": "# ours\r\n[install]\r\nexact = true" },
  { ...runs("bun test"), "bunfig.toml": 'preload = ["./a.ts"]\n\n[test]\npreload = [\n  "./b.ts",\n]\n' },
  { ...runs("bun test"), "bunfig.toml": "[test]\ncoverage = true\n" },
  {
    ...uses("typescript", "^6"),
    "tsdown.config.js": "export default { dts: { tsgo: true } };",
    "node_modules/tsdown/package.json": { version: "0.21.0" },
  },
  {
    ...uses("typescript", "^7.2.0"),
    "tsdown.config.js": "export default [{ dts: true }, { dts: { sourcemap: true } }];",
  },
  {
    "package.json": { types: "a.d.ts", devDependencies: { typescript: "^7.2.0" } },
    "tsdown.config.js": "export default {};",
  },
  { ...uses("typescript", "^6"), "tsdown.config.js": "export default { dts: { tsgo: true } };" },
  { ...uses("@biomejs/biome"), "biome.json": "{}\n" },
  { ...runs("nuxt dev"), "nuxt.config.ts": "export default {};\n" },
  { "eslint.config.js": 'import a from "a";\nexport default [a].flat();' },
  { "eslint.config.js": 'import a from "a";\nexport default [...a].flat();' },
  { "vite.config.js": 'export default { plugins: [], base: "/" };' },
  { "vite.config.js": 'import base from "base";\nexport default { ...base, plugins: [] };' },
  { "tsconfig.json": '{ "compilerOptions": { "strict": true, "target": "es2022" } }' },
  { "base.json": { compilerOptions: { plugins: [{ name: "a" }] } }, "tsconfig.json": { extends: "./base" } },
  {
    "base.json": { compilerOptions: { plugins: [{ name: "a" }] } },
    "tsconfig.json": { extends: "./base", compilerOptions: { plugins: [] } },
  },
  { "tsconfig.json": { include: ["src"] }, "test/tsconfig.json": { extends: "../tsconfig.json" } },
  biome({ recommended: true }, { formatter: { enabled: true } }),
  biome({
    style: { useImportType: "error", noUselessElse: "on" },
    complexity: { noUselessContinue: { level: "warn" } },
  }),
  biome({ recommended: false }, { overrides: [{ linter: { rules: { correctness: { noUnusedLabels: "error" } } } }] }),
  { ...biome({ style: { useImportType: "warn" } }), "sub/biome.json": { root: false, extends: ["../biome.json"] } },
];

test("the usual configs come back byte for byte", async () => {
  const project = createProject(workspaceOf(EXACT_CASES, (files) => files));
  const before = snapshotOf(project);
  expect(await init(project)).not.toContain("left to you");
  const setUp = snapshotOf(project);
  const changed = Object.keys(setUp).filter((name) => name.startsWith("cases/") && setUp[name] !== before[name]);
  expect(new Set(changed.map((name) => name.split("/")[1])).size).toBe(EXACT_CASES.length);
  await outputOf(breakIf(project, ["eject"]));
  expect(snapshotOf(project)).toEqual(before);
});

test("a new biome.json is deleted", async () => {
  const project = createProject(uses("@biomejs/biome"));
  const before = snapshotOf(project);
  expect(await init(project)).toContain("biome.json (new)");
  expect((await expectEjectToRestore(project, before)).differing).toEqual([]);
});

const gap = fc.constantFrom("", " ", "\n  ", "\n\t", " /* note */ ", " // note\n  ", "\n\n  // note\n  ");

/** Prints a list with random white space and comments around its items, and perhaps a trailing comma. */
function randomList(open, items, close) {
  const padded = items.chain((texts) => fc.tuple(...texts.map((text) => gap.map((space) => space + text))));
  return fc.tuple(padded, fc.boolean(), gap).map(([texts, hasComma, end]) => {
    const comma = hasComma && texts.length > 0 ? "," : "";
    return open + texts.join(",") + comma + end + close;
  });
}

const randomItems = fc.subarray([
  "a()",
  "second({ b: 1 })",
  "aPluginWithAVeryLongName(andItsOptions)",
  "c({\n  d: 1,\n})",
]);
const randomArray = randomList("[", randomItems, "]");
const randomProperties = randomArray.chain((array) =>
  fc.shuffledSubarray([`plugins: ${array}`, "base: 1", "mode: 'a long name'"]),
);
const randomObject = randomList("{", randomProperties, "}");
const randomHead = fc.constantFrom(
  "",
  "// header\n",
  "import a from 'a'\n",
  'import z from "z"; // z\n\n',
  "import fs from 'node:fs'; import z from 'z'\n",
);
const randomConfig = fc
  .oneof(
    fc.tuple(fc.constantFrom("vite.config.js", "next.config.js", "babel.config.js", "nuxt.config.ts"), randomObject),
    fc.tuple(fc.constant("eslint.config.js"), fc.oneof(randomArray, randomList("defineConfig(", randomItems, ")"))),
  )
  .chain(([name, value]) => randomHead.map((head) => [name, `${head}export default ${value}\n`]));

test.each([
  ["as written", false, (text) => text],
  ["as written, with CRLF and a formatter", true, (text) => text.replaceAll("\n", "\r\n")],
  ["formatted", true, (text) => format(text, { parser: "typescript" })],
])("random layouts, %s, come back byte for byte or are named", async (_title, hasFormatter, prepare) => {
  const samples = fc.sample(randomConfig, settings);
  const cases = await Promise.all(samples.map(async ([name, text]) => ({ [name]: await prepare(text) })));
  const project = createProject({
    ...workspaceOf(cases, (files) => files),
    ...(hasFormatter && { ".prettierrc": "{}" }),
  });
  const before = snapshotOf(project);
  expect(await outputOf(breakIf(project, ["init"]))).toContain(
    `${cases.length + Number(hasFormatter) + 3} files changed.\n`,
  );
  const { differing } = await expectEjectToRestore(project, before);
  // Naming a file is for the few cases that two originals share.
  expect(differing.length).toBeLessThan(cases.length / 4);
});
