import { chmodSync, lstatSync, rmSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { createProject } from "../../support/project.js";
import { createSymlink } from "../../support/symlinks.js";
import { init, snapshotBesideVsCode, snapshotOf } from "./support.js";

test("--dry-run prints the same changes, and writes nothing", async () => {
  const project = createProject({ "package.json": { scripts: { build: "tsc && vite build" } } });
  const before = snapshotOf(project);
  const { stdout } = await breakIf(project, ["init", "--dry-run"]);
  expect(snapshotOf(project)).toEqual(before);
  expect(stdout).toContain(`package.json
  -     "build": "tsc && vite build"
  +     "build": "break-if check && vite build"

vite.config.mjs (new)
  + import breakIf from "babel-plugin-break-if/vite";
  +
  + export default { plugins: [breakIf()] };
`);
  expect(stdout).toMatch(/\n5 files would change\.\nNext, run: npm install -D babel-plugin-break-if\n$/);
  expect(await init(project)).toBe(stdout.replace("would change", "changed"));
});

test("wrong usage changes nothing", async () => {
  const project = createProject({ ".babelrc": "{}" });
  expect((await breakIf(project, ["init", "--dry"])).status).toBe(2);
  rmSync(project.path("package.json"));
  expect(await breakIf(project, ["init"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no package.json"),
  });
  expect(snapshotOf(project)).toEqual({ ".babelrc": "{}" });
});

test.each([
  ["vite.config.ts", "export default {\n  plugins: [a(,\n};", "line 2: Unexpected token"],
  ["tsconfig.json", '{\n  "a": 1\n  "b": 2\n}', "line 3: Unexpected token"],
  ["tsconfig.json", "{\n  compilerOptions: {}\n}", "line 2: this is not JSON"],
  ["biome.json", "{}) + ({}", "it is not JSON"],
  ["babel.config.json", Buffer.from('{\n"a": "\xE9"}', "latin1"), "line 2 is not valid UTF-8"],
  ["cases/a/package.json", '{\n  "scripts": { "a": "tsc", }\n}', "line 2: JSON has no comments or trailing commas"],
])("a broken %s is named and left whole, and the rest is set up", async (name, content, reason) => {
  const project = createProject({ "package.json": { workspaces: ["cases/*"] }, ".babelrc": "{}", [name]: content });
  const before = snapshotOf(project);
  expect(await init(project, { status: 1 })).toContain(`${name}: cannot be read (${reason}`);
  expect(snapshotBesideVsCode(project)).toEqual({ ...before, ".babelrc": '{ "plugins": ["break-if"] }' });
});

const VITE_LINES = 'import breakIf from "babel-plugin-break-if/vite";\n  plugins: [breakIf()]';

test.each([
  ["vite.config.js", "export default make();", VITE_LINES],
  ["vite.config.js", "export default { plugins: make() };", VITE_LINES],
  ["vite.config.js", "export default { plugins: [], ...base };", VITE_LINES],
  ["vite.config.js", "let config = {};\nconfig = other;\nexport default config;", VITE_LINES],
  ["vite.config.js", "const config = {};\nconfig.plugins = [];\nexport default config;", VITE_LINES],
  ["vite.config.js", "export default () => (a ? {} : make());", VITE_LINES],
  ["vite.config.js", "const a = b, b = a;\nexport default a;", VITE_LINES],
  ["vite.config.js", 'export { default } from "shared";', VITE_LINES],
  ["webpack.config.js", "module.exports = make();", 'const breakIf = require("babel-plugin-break-if/webpack");'],
  ["webpack.config.js", 'module.exports = require("lodash").merge({}, base, {});', "plugins: [breakIf()]"],
  ["webpack.config.js", "const a = { plugins: [b] };\na.plugins[0] = c;\nmodule.exports = a;", "plugins: [breakIf()]"],
  ["vite.config.js", "const a = {};\nObject.assign(a, { plugins: [] });\nexport default a;", "plugins: [breakIf()]"],
  ["vite.config.js", "const a = {};\nadjust(a);\nexport default a;", "line 2 may change the config"],
  ["vite.config.js", "const plugins = [b];\nplugins.shift();\nexport default { plugins };", "line 2 may change"],
  [
    "vite.config.js",
    "const none = [];\nexport default { plugins: none, css: { plugins: none } };",
    "line 2 may change",
  ],
  ["rollup.config.js", "const a = [];\nexport default { plugins: a, external: [...a] };", "line 2 may change"],
  ["vite.config.js", "export default { plugins: [a()].filter(isOurs) };", VITE_LINES],
  ["nuxt.config.ts", "export default {\n  nitro: make(),\n};", "line 2 is not recognised"],
  ["astro.config.mjs", "const a = {};\nif (b) a.vite = {};\nexport default a;", "vite: { plugins: [breakIf()] }"],
  ["webpack.config.js", "module.exports = {};\nif (a) module.exports = b;", "line 2 may change"],
  ["webpack.config.js", "const a = [{}];\na.forEach(adjust);\nmodule.exports = a;", "line 2 may change"],
  ["eslint.config.js", "const a = [b, c];\nif (d) a.pop();\nexport default a;", "line 2 may change"],
  ["next.config.js", 'const a = {};\nmodule.exports = a;\nif (b) a.output = "export";', "line 3 may change"],
  ["next.config.js", 'module.exports = {};\nmodule.exports.output = "export";', "line 2 may change"],
  ["tsconfig.json", "// ~~ Generated by projen.\n{}", "it is generated"],
  ["vite.config.js", "// Auto-generated by a tool.\nexport default {};", "it is generated"],
  [
    "biome.json",
    { linter: { rules: { recommended: false, style: { useImportType: { level: "on", fix: "safe" } } } } },
    '"fix": "unsafe"',
  ],
  ["next.config.js", "export default function config() {}", "withBreakIf(config)"],
  ["eslint.config.js", "export default antfu({});", "breakIf.configs.recommended"],
  [".eslintrc", "root: true", "breakIf.configs.recommended"],
  [".eslintrc.cjs", "module.exports = {};", "only an eslint.config.js"],
  [".prettierrc", "semi: false", '"plugins": ["babel-plugin-break-if/prettier"]'],
  [".prettierrc.toml", "semi = false", 'plugins = ["babel-plugin-break-if/prettier"]'],
  ["package.json", { prettier: "shared" }, '"plugins": ["babel-plugin-break-if/prettier"]'],
  ["package.json", { devDependencies: { prettier: "^2.8.0" } }, "Prettier 2 is not supported"],
  ["package.json", { devDependencies: { "@biomejs/biome": "1.9.4" } }, "Upgrade to Biome 2"],
])("%s with %j stays, and the lines are printed", async (name, content, lines) => {
  const project = createProject({ [name]: content });
  const before = snapshotOf(project);
  expect(await init(project)).toContain(lines);
  expect(snapshotBesideVsCode(project)).toEqual(before);
});

test.each([
  ["vite.config.js", 'const a = {};\na.base = "/";\na.server.port = 1;\nconsole.log(a);\nexport default a;'],
  ["vite.config.js", "const a = { plugins: [] };\nif (b) a.plugins.push(c);\nexport default a;"],
  ["next.config.js", 'const a = {};\nif (b) a.output = "export";\nmodule.exports = a;'],
  ["next.config.js", 'import { start } from "a";\nexport default {};\nstart();'],
])("%s with %j is set up, since its other changes still hold", async (name, content) => {
  const project = createProject({ [name]: content });
  expect(await init(project)).toContain("4 files changed.\n");
});

test("a tsconfig.json that Git ignores stays, and so do other ignored configs", async () => {
  const kept = { ".nuxt/tsconfig.app.json": "{}", "out/eslint.config.js": "export default [];", ".babelrc": "{}" };
  const project = createProject({
    ".gitignore": ".nuxt\r\nout/\r\n/.babelrc\r\n",
    "tsconfig.json": { files: [], references: [{ path: "./.nuxt/tsconfig.app.json" }] },
    ...kept,
  });
  const output = await init(project);
  expect(snapshotOf(project)).toMatchObject(kept);
  expect(output.match(/^\S+: left as it is.*/gm)).toEqual([".babelrc: left as it is, since Git ignores it. It needs:"]);
});

test("configs in subfolders are set up, and those of samples and of other packages are named", async () => {
  const config = "export default [];";
  const project = createProject({
    "server/eslint.config.js": config,
    "server/package.json": { type: "module", prettier: {} },
    "test/fixtures/a/eslint.config.js": config,
    "site/package.json": { name: "site" },
    "site/eslint.config.js": config,
  });
  expect(await init(project)).toMatch(
    /^Unknown to init: the folder site, the folder test\/fixtures\. .*\n5 files changed\.\n/m,
  );
  expect(project.read("server/eslint.config.js")).toContain("breakIf");
});

test("in a member, the workspace root is named until it is set up", async () => {
  const project = createProject({
    "package.json": { workspaces: ["one"], scripts: { lint: "oxlint" } },
    "one/package.json": { scripts: { build: "tsc" } },
  });
  const initMember = async () => (await breakIf(project, ["init"], { cwd: project.path("one") })).stdout;
  expect(await initMember()).toMatch(/^\.\.\/package\.json: .*workspace root.*Run init there/m);
  expect(project.read("package.json")).not.toContain("break-if");
  await init(project);
  expect(await initMember()).toMatch(/^No file changed\.\n/);
});

test.each([
  ["wrangler.jsonc", '{\n  // ours\n  "main": "src/index.ts",\n}', (lines) => `{${lines}}`],
  ["wrangler.toml", 'main = "index.js"', (lines) => lines],
  [".prettierrc.toml", "", (lines) => lines],
  ["eslint.config.js", "export default antfu();", (lines) => lines],
])("once the steps for %s are followed, a second run has nothing to say", async (name, content, toConfig) => {
  const project = createProject({ [name]: content });
  const lines = (await init(project)).match(/^ {2}(?!\+).*/gm).join("\n");
  project.write(name, toConfig(lines));
  expect(await init(project)).toMatch(/^No file changed\.\n/);
});

test("under Plug'n'Play, Prettier gets no plugin by name, which it would not find", async () => {
  const project = createProject({ ".pnp.cjs": "", ".prettierrc": "{}" });
  expect(await init(project)).toContain('plugins: [require.resolve("babel-plugin-break-if/prettier")]');
  expect(project.read(".prettierrc")).toBe("{}");
});

test("a config that builds on one that is set up stays, unless it has a list of its own", async () => {
  const base = 'import base from "./vite.config";\n';
  const kept = {
    "vitest.config.ts": `${base}export default mergeConfig(base, { plugins: [] });`,
    ".prettierrc.yaml": "plugins: [babel-plugin-break-if/prettier]",
  };
  const project = createProject({
    "vite.config.ts": "export default {};",
    "vitest.config.own.ts": `${base}export default { ...base, plugins: [] };`,
    ...kept,
  });
  expect(await init(project)).not.toContain("left to you");
  expect(snapshotOf(project)).toMatchObject(kept);
  expect(project.read("vitest.config.own.ts")).toContain("plugins: [breakIf()]");
});

test.each([
  ["vitest.config.js", 'import { alias } from "./vite.config.js";\nexport default { resolve: { alias } };'],
  ["vitest.config.js", 'import base from "./vite.config.js"; // no merge\nexport default { ...base, plugins: [] };'],
  ["eslint.config.js", 'import base from "./notes.js";\nexport default [base];'],
  [".babelrc", '{ "env": { "test": { "plugins": ["break-if"] } } }'],
])("%s with %j only seems to have the plugin, and gets it", async (name, content) => {
  const others = { "vite.config.js": "export default {};", "notes.js": '// "babel-plugin-break-if/eslint"' };
  const project = createProject({ ...others, [name]: content });
  expect(await init(project)).toContain("5 files changed.\n");
  expect(project.read(name)).not.toBe(content);
});

test("what Prettier checks with -c is no config", async () => {
  const project = createProject({
    "package.json": { scripts: { a: "prettier -c a.js" } },
    "a.js": "export default {};",
  });
  expect(await init(project)).toMatch(/^\.prettierrc \(new\)\n[^]*\n4 files changed/);
});

test("a config that a script names is set up", async () => {
  const project = createProject({
    "package.json": { scripts: { build: "vite build --config=build/app.js" } },
    "build/app.js": "export default {};",
  });
  expect(await init(project)).toContain("4 files changed.");
  expect(project.read("build/app.js")).toContain("plugins: [breakIf()]");
});

test("a read-only file stays", async () => {
  const project = createProject({ ".babelrc": "{}" });
  chmodSync(project.path(".babelrc"), 0o444);
  expect(await init(project)).toContain('read-only. It needs:\n  "plugins": ["break-if"]');
  expect(project.read(".babelrc")).toBe("{}");
});

test("a link stays a link, and its target changes only inside the project", async () => {
  const outside = createProject({ "shared.json": "{}" });
  const project = createProject({ "configs/babel.json": "{}" });
  chmodSync(project.path("configs/babel.json"), 0o640);
  createSymlink("configs/babel.json", project.path(".babelrc"));
  createSymlink(outside.path("shared.json"), project.path(".prettierrc"));
  expect(await init(project)).toContain(".prettierrc: left as it is, since it is outside this project");
  expect(outside.read("shared.json")).toBe("{}");
  expect(lstatSync(project.path(".babelrc")).isSymbolicLink()).toBe(true);
  expect(statSync(project.path(".babelrc")).mode & 0o777).toBe(0o640);
  expect(project.read(".babelrc")).toContain("break-if");
});

test("if one file cannot be saved, none is", async () => {
  const project = createProject({
    "package.json": { scripts: { build: "tsc && vite build" }, devDependencies: { prettier: "^3" } },
  });
  const before = snapshotOf(project);
  createSymlink("missing", project.path(".prettierrc"));
  expect(await breakIf(project, ["init"])).toMatchObject({ status: 1, stderr: expect.stringContaining(".prettierrc") });
  rmSync(project.path(".prettierrc"));
  expect(snapshotOf(project)).toEqual(before);
});

test("a Prettier override with plugins of its own is named", async () => {
  const project = createProject({ ".prettierrc": { overrides: [{ files: "*.ts", options: { plugins: ["other"] } }] } });
  expect(await init(project)).toContain(".prettierrc: an override");
  expect(project.read(".prettierrc")).toContain("babel-plugin-break-if");
});
