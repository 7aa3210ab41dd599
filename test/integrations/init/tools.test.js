// Each config is loaded by its real tool, which must then read the syntax.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { createProject } from "../../support/project.js";
import { BLOCK, init, workspaceOf } from "./support.js";

/** Sets up all cases in one run, and then tries each with `probe`, a module that is run in the case's folder. */
function describeTool(name, tools, cases, probe, expected) {
  describe(name, () => {
    let project;
    const cleanUps = [];
    afterAll(() => cleanUps.forEach((cleanUp) => cleanUp()));
    beforeAll(async () => {
      const files = workspaceOf(Object.values(cases), (own) => ({
        "a.js": BLOCK,
        "probe.mjs": probe,
        ...own,
      }));
      project = createProject(files, { tools, onDone: (cleanUp) => cleanUps.push(cleanUp) });
      expect(await init(project)).not.toMatch(/left as it is/);
    });
    test.each(Object.keys(cases).map((title, index) => [title, index]))("%s", async (_title, index) => {
      expect(await outputOf(project.node(["probe.mjs"], { cwd: project.path(`cases/${index}`) }))).toMatch(expected);
    });
  });
}

const LOWERED = /if \(word === (undefined|void 0)\)[^]*nothing at all/;
const COMMON_JS = { "package.json": {} };

describeTool(
  "Babel",
  ["@babel/core"],
  {
    "JSON without plugins": { "babel.config.json": '{ "presets": [] }' },
    JSON5: { ".babelrc": "// ours\n{ presets: [], plugins: [], }\n// the end" },
    "package.json": { "package.json": { babel: { presets: [] }, devDependencies: { "babel-plugin-break-if": "*" } } },
    "a function with a variable": {
      "babel.config.cjs": `module.exports = function (api) {
        const plugins = [api.env("test") && (() => ({}))].filter(Boolean);
        if (api.env("none")) return {};
        return { plugins };
      };`,
    },
    "an ES module": { ".babelrc.mjs": "const config = {};\nexport { config as default };\n" },
  },
  `import { transformFileAsync } from "@babel/core";
   console.log((await transformFileAsync("a.js")).code);`,
  LOWERED,
);

const VITE = 'import { defineConfig, mergeConfig } from "vite";\n';
describeTool(
  "Vite",
  ["vite"],
  {
    "no config": { "package.json": { scripts: { build: "vite build" } } },
    "a function": { "vite.config.ts": `${VITE}export default defineConfig(({ mode }) => ({ base: mode }));` },
    "several returns": {
      "vite.config.js": `${VITE}export default defineConfig(async ({ command }) => {
        const inner = () => { return 1; };
        if (command === "serve") return { plugins: [] };
        return command ? { base: "/", ...(inner() && { mode: "x" }) } : {};
      });`,
    },
    "a variable with satisfies": {
      "vite.config.mts": `import type { UserConfig } from "vite";
        const config = { plugins: [{ name: "a" }] } satisfies UserConfig;
        export default config as UserConfig;`,
    },
    CommonJS: { ...COMMON_JS, "vite.config.js": '"use strict";\nmodule.exports = { plugins: [] };\n' },
    "a taken name": { "vite.config.js": 'const breakIf = { name: "a" };\nexport default { plugins: [breakIf] };' },
    "a merge": { "vite.config.js": `${VITE}export default mergeConfig({ plugins: [] }, defineConfig({}));` },
    "a comment that names us": { "vite.config.js": '// "babel-plugin-break-if/vite"\nexport default {};' },
  },
  `import { build } from "vite";
   const [{ output }] = await build({ build: { write: false, minify: false, lib: { entry: "a.js", formats: ["es"] } } });
   console.log(output[0].code);`,
  LOWERED,
);

const UNIT_TEST = `import { first } from "./a.js";\ntest("first", () => expect(first([])).toBe("nothing at all"));`;
const withProjects = (projects) => ({
  "vitest.config.js": `export default { test: { projects: [${projects}] } };`,
  "a.test.js": `import { expect, test } from "vitest";\n${UNIT_TEST}`,
});
const IN_FOLDER = { "libs/one/a.js": BLOCK, "libs/one/a.test.js": withProjects()["a.test.js"] };
describeTool(
  "Vitest 4",
  ["vitest"],
  {
    "a project of its own": withProjects('{ test: { name: "unit" } }'),
    "a project that extends a file": { ...withProjects('{ extends: "./base.js" }'), "base.js": "export default {};" },
    "a folder without a config": { ...withProjects('"libs/*"'), ...IN_FOLDER },
    "a config with any name": {
      ...withProjects('"libs/*/vitest.unit.config.js"'),
      ...IN_FOLDER,
      "libs/one/vitest.unit.config.js": "export default {};",
    },
  },
  `import { startVitest } from "vitest/node";
   await startVitest("test", [], { run: true, color: false });`,
  /1 passed/,
);

const WEBPACK = 'mode: "none", entry: "./a.js", output: { library: "a" }';
const BABEL_LOADER = (options) => `module: { rules: [{ loader: "babel-loader", options: ${options} }] }`;
describeTool(
  "webpack",
  ["webpack", "babel-loader", "@babel/core"],
  {
    "no loader": { "webpack.config.cjs": `module.exports = (env) => ({ ${WEBPACK} });` },
    "a list of configs": { "webpack.config.cjs": `module.exports = [{ ${WEBPACK} }, { ${WEBPACK}, plugins: [] }];` },
    "babel-loader": {
      ".babelrc": "{}",
      "webpack.config.cjs": `module.exports = { ${WEBPACK}, ${BABEL_LOADER("{}")} };`,
    },
    "babel-loader that reads no config": {
      ".babelrc": "{}",
      "webpack.config.cjs": `module.exports = { ${WEBPACK}, ${BABEL_LOADER("{ babelrc: false }")} };`,
    },
    "rules in a file of their own": {
      "webpack.rules.cjs": "module.exports = [{ test: /x$/ }];",
      "webpack.config.cjs": `module.exports = { ${WEBPACK}, module: { rules: require("./webpack.rules.cjs") } };`,
    },
  },
  `import { readFileSync } from "node:fs";
   import webpack from "webpack";
   import config from "./webpack.config.cjs";
   webpack(typeof config === "function" ? config({}) : config, (error, stats) => {
     if (error || stats.hasErrors()) throw error ?? new Error(String(stats));
     console.log(readFileSync("dist/main.js", "utf8"));
   });`,
  LOWERED,
);

describeTool(
  "Rollup",
  ["rollup"],
  { "a list of configs": { "rollup.config.js": 'export default [{ input: "a.js" }];' } },
  `import { rollup } from "rollup";
   import configs from "./rollup.config.js";
   console.log((await (await rollup(configs[0])).generate({})).output[0].code);`,
  LOWERED,
);

const RULES = '{ rules: { "no-undefined": "error" } }';
const IMPORTING = 'import { list } from "./shared.js";\nexport default list;';
const DEFINE = 'import { defineConfig } from "eslint/config";\n';
describeTool(
  "ESLint",
  ["eslint", "typescript-eslint", "typescript"],
  {
    "an array": { "eslint.config.js": `export default [${RULES}];` },
    CommonJS: { "eslint.config.cjs": `module.exports = [\n  ${RULES} // last\n];` },
    "defineConfig with an array": {
      "eslint.config.js": `${DEFINE}const all = defineConfig([${RULES}]);\nexport default all;`,
    },
    "an imported list": { "shared.js": `export const list = [${RULES}];`, "eslint.config.js": IMPORTING },
    "an imported config": { "shared.js": `export const list = ${RULES};`, "eslint.config.js": IMPORTING },
    "an imported promise": {
      "shared.js": `export const list = Promise.resolve([${RULES}]);`,
      "eslint.config.js": IMPORTING,
    },
    "a required list": {
      "shared.cjs": `module.exports = [${RULES}];`,
      "eslint.config.cjs": 'module.exports = require("./shared.cjs");',
    },
    "what an earlier init has written": {
      "eslint.config.js": `import breakIf from "babel-plugin-break-if/eslint";\nexport default [${RULES}, breakIf.configs.recommended];`,
    },
    "defineConfig with one object": { "eslint.config.js": `${DEFINE}export default defineConfig(${RULES});` },
    "tseslint.config": {
      "eslint.config.js": `import tseslint from "typescript-eslint";\nexport default tseslint.config(\n  {},\n  ${RULES},\n);`,
    },
  },
  `import { ESLint } from "eslint";
   const eslint = new ESLint();
   const forgotten = "break if try.result.error {\\n  try save();\\n  save();\\n}";
   const results = [await eslint.lintFiles("a.js"), await eslint.lintText(forgotten, { filePath: "b.js" })].flat();
   console.log(results.flatMap(({ messages }) => messages).map(({ ruleId, line }) => ruleId + ":" + line).join());`,
  /^no-undefined:2,break-if\/no-unchecked-result:3\n$/,
);

describeTool(
  "Prettier",
  ["prettier"],
  {
    "no config": { "package.json": { devDependencies: { prettier: "^3" } } },
    "an empty file": { ".prettierrc": "" },
    JSON: { ".prettierrc.json": { semi: true } },
    "package.json": { "package.json": { prettier: { semi: true } } },
    "a script": {
      "prettier.config.js": "/** @type {object} */\nconst config = { plugins: [] };\nexport default config;",
    },
  },
  `import { readFileSync } from "node:fs";
   import { format, resolveConfig } from "prettier";
   const messy = readFileSync("a.js", "utf8").replaceAll("  ", " ");
   console.log(await format(messy, { ...(await resolveConfig("a.js")), filepath: "a.js" }));`,
  BLOCK,
);

describeTool(
  "Next.js",
  [],
  {
    "an object": { "next.config.mjs": "const config = {\n  /* options */\n};\n\nexport default config;\n" },
    "another wrapper": { "next.config.mjs": "const wrap = (config) => config;\nexport default wrap({});" },
    "no config": { "package.json": { scripts: { dev: "next dev" } } },
  },
  `import config from "./next.config.mjs";
   console.log(JSON.stringify(config.turbopack.rules));`,
  /next-loader/,
);

const tsconfig = (compilerOptions, rest) => ({ compilerOptions, include: ["*.js"], ...rest });
describeTool(
  "tsconfig.json, with the plugin last",
  ["typescript"],
  {
    "its own plugins": { "tsconfig.json": tsconfig({ plugins: [{ name: "other" }] }) },
    "inherited plugins": {
      "base.json": tsconfig({ plugins: [{ name: "other" }] }),
      "tsconfig.json": '{\n  // no options\n  "extends": "./base.json",\n}',
    },
    "a solution": {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": tsconfig({ plugins: [{ name: "other" }] }),
    },
  },
  `import ts from "typescript";
   const read = (path) => ts.getParsedCommandLineOfConfigFile(path, {}, ts.sys);
   const root = read("tsconfig.json");
   const { options } = root.projectReferences ? read(root.projectReferences[0].path) : root;
   console.log(options.plugins.map(({ name }) => name).join());`,
  /^other,babel-plugin-break-if\/typescript\n$/,
);
