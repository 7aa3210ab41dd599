import { chmodSync, lstatSync, rmSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { createProject } from "../../support/project.js";
import { init, snapshotOf } from "./support.js";

test("--dry-run prints the same changes, and writes nothing", async () => {
  const project = createProject({ "package.json": { scripts: { build: "tsc && vite build" } } });
  const before = snapshotOf(project);
  const { stdout } = await breakIf(project, ["init", "--dry-run"]);
  expect(snapshotOf(project)).toEqual(before);
  expect(stdout).toBe(`package.json
  -     "build": "tsc && vite build"
  +     "build": "break-if check && vite build"

vite.config.mjs (new)
  + import breakIf from "babel-plugin-break-if/vite";
  +
  + export default { plugins: [breakIf()] };

2 files would change.
Next, run: npm install -D babel-plugin-break-if
`);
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
  expect(snapshotOf(project)).toEqual({ ...before, ".babelrc": '{ "plugins": ["break-if"] }' });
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
  ["next.config.js", "export default function config() {}", "withBreakIf(config)"],
  ["eslint.config.js", "export default antfu({});", "breakIf.configs.recommended"],
  [".eslintrc", "root: true", "breakIf.configs.recommended"],
  [".eslintrc.cjs", "module.exports = {};", "only an eslint.config.js"],
  [".prettierrc", "semi: false", '"plugins": ["babel-plugin-break-if/prettier"]'],
  [".prettierrc.toml", "semi = false", 'plugins = ["babel-plugin-break-if/prettier"]'],
  ["package.json", { prettier: "shared" }, '"plugins": ["babel-plugin-break-if/prettier"]'],
  ["package.json", { devDependencies: { prettier: "^2.8.0" } }, "Prettier 2 is not supported"],
  ["package.json", { devDependencies: { "@biomejs/biome": "1.9.4" } }, "Upgrade to Biome 2"],
  ["package.json", {}, "no build tool was recognised"],
])("%s with %j stays, and the lines are printed", async (name, content, lines) => {
  const project = createProject({ [name]: content });
  const before = snapshotOf(project);
  expect(await init(project)).toContain(lines);
  expect(snapshotOf(project)).toEqual(before);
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

test("a config that a script names is set up", async () => {
  const project = createProject({
    "package.json": { scripts: { build: "vite build --config=build/app.js" } },
    "build/app.js": "export default {};",
  });
  expect(await init(project)).toContain("1 file changed.");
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
  symlinkSync("configs/babel.json", project.path(".babelrc"));
  symlinkSync(outside.path("shared.json"), project.path(".prettierrc"));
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
  symlinkSync("missing", project.path(".prettierrc"));
  expect(await breakIf(project, ["init"])).toMatchObject({ status: 1, stderr: expect.stringContaining(".prettierrc") });
  rmSync(project.path(".prettierrc"));
  expect(snapshotOf(project)).toEqual(before);
});

test.each([
  ["vitest.config.js", 'export default { test: { projects: [{ test: { name: "unit" } }] } };', "a test project"],
  [".prettierrc", '{ "overrides": [{ "files": "*.ts", "options": { "plugins": ["other"] } }] }', "an override"],
])("a config within %s that does not inherit the plugin is named", async (name, text, words) => {
  const project = createProject({ "package.json": {}, [name]: text });
  expect(await init(project)).toContain(`${name}: ${words}`);
  expect(project.read(name)).toContain("babel-plugin-break-if");
});
