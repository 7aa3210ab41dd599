import { format } from "prettier";
import { expect, test } from "vitest";
import { createProject } from "../../support/project.js";
import { init, workspaceOf } from "./support.js";

const CONFIGS = [
  [
    "vite.config.ts",
    'import a from "a"; import { defineConfig } from "vite";\n\nexport default defineConfig({ plugins: [a()] });',
  ],
  [
    "vite.config.ts",
    'import a from "a";\n\nexport default defineConfig({ plugins: [a(), second(), third()], base: "/" });',
  ],
  ["vite.config.js", "export default {\nplugins: [firstOfThePlugins(), secondOfThePlugins(), thirdOfThePlugins()] };"],
  ["vite.config.js", 'import a from "a";\n\nexport default {\nplugins: [a({\nb: 1 })] };'],
  ["vite.config.js", "export default defineConfig(({ mode }) => ({\nbase: mode }));"],
  ["vite.config.js", "export default {};"],
  ["webpack.config.cjs", 'const path = require("path");\n\nmodule.exports = {\nentry: path.join("a") };'],
  ["eslint.config.js", 'import ts from "typescript-eslint";\n\nexport default ts.config({\nrules: {} });'],
  [
    "eslint.config.js",
    'import ts from "typescript-eslint";\n\nexport default ts.config(ts.configs.recommended, ts.configs.stylistic);',
  ],
  ["eslint.config.js", "export default [{\nrules: {} }];"],
  ["eslint.config.js", 'import { config } from "shared";\n\nexport default config;'],
  ["eslint.config.cjs", 'module.exports = require("shared");'],
  ["astro.config.mjs", "export default defineConfig({});"],
  ["nuxt.config.ts", 'export default defineNuxtConfig({\nnitro: { preset: "node" }, devtools: { enabled: true } });'],
  ["rsbuild.config.ts", "export default defineConfig({ plugins: [pluginReact()] });"],
  ["tsdown.config.ts", 'export default defineConfig({\ndts: { generator: "tsgo" } });'],
  ["next.config.js", "module.exports = withFirstWrapper(withSecondWrapper(withThird(nextConfig)));"],
  ["next.config.js", "export default {\nreactStrictMode: true };"],
  [
    "babel.config.js",
    'module.exports = {\npresets: ["a"], plugins: ["@babel/plugin-transform-runtime", "babel-plugin-styled-comp"] };',
  ],
  ["babel.config.json", '{ "presets": ["@babel/preset-env", "@babel/preset-typescript"] }'],
  ["tsconfig.json", '{\n"compilerOptions": {\n"plugins": [{ "name": "next" }] } }'],
  ["tsconfig.json", '{\n"include": ["src"] }'],
  ["tsconfig.json", '{\n"compilerOptions": {} }'],
  ["package.json", '{ "babel": { "presets": ["a"], "plugins": [] }, "prettier": {}, "scripts": { "a": "tsc" } }'],
];

test.each([
  {},
  { semi: false, singleQuote: true, trailingComma: "none" },
  { useTabs: true, endOfLine: "crlf", trailingComma: "es5" },
  { tabWidth: 4, printWidth: 120, bracketSpacing: false },
])("files that passed Prettier with %o still do", async (options) => {
  const formatted = (name, text) => format(text, { ...options, filepath: name });
  const before = await Promise.all(CONFIGS.map(async ([name, text]) => ({ [name]: await formatted(name, text) })));
  const manifest = await formatted("package.json", '{ "private": true }');
  const project = createProject({
    ...workspaceOf(before, (files) => ({ "package.json": manifest, ...files })),
    ".prettierrc": options,
  });
  await init(project);
  for (const [index, [name]] of CONFIGS.entries()) {
    const text = project.read(`cases/${index}/${name}`);
    expect.soft(text).toContain("break-if");
    expect.soft(text).toBe(await formatted(name, text));
  }
});

test("comments stay with what they describe, and the import goes where a sorter wants it", async () => {
  const project = createProject({
    "vite.config.js": `// @ts-check
import path from 'node:path' // built in

// @ts-expect-error no types
import other from 'other'
import local from './local.js'

export default {
  plugins: [ // in order
    // the first
    other() // needed
  ]
}
`,
    "eslint.config.cjs": `#!/usr/bin/env node
/* Copyright */
/** @type {object[]} */
module.exports = [
    first // needed
    // second
];
`,
  });
  await init(project);
  expect(project.read("vite.config.js")).toBe(`// @ts-check
import path from 'node:path' // built in

import breakIf from 'babel-plugin-break-if/vite'
// @ts-expect-error no types
import other from 'other'
import local from './local.js'

export default {
  plugins: [ // in order
    breakIf(),
    // the first
    other() // needed
  ]
}
`);
  expect(project.read("eslint.config.cjs")).toBe(`#!/usr/bin/env node
/* Copyright */
const breakIf = require("babel-plugin-break-if/eslint");

/** @type {object[]} */
module.exports = [
    first, // needed
    // second
    breakIf.configs.recommended,
    {
        ...breakIf.configs.recommended,
        rules: { "break-if/no-unchecked-result": "error" }
    }
];
`);
});

test.each(["utf8", "utf16le"])("a byte-order mark in %s stays", async (encoding) => {
  const bytes = (options) => Buffer.from(`\uFEFF{\r\n\t"a": "é"${options}\r\n}`, encoding);
  const project = createProject({ ".babelrc": bytes("") });
  await init(project);
  expect(project.read(".babelrc")).toBe(bytes(',\r\n\t"plugins": ["break-if"]').toString());
});

test("a line that was long already is not spread", async () => {
  const config = (ours) => `{ "plugins": [${'"a-long-name", '.repeat(9)}"last"${ours}] }\n`;
  const project = createProject({ ".babelrc": config("") });
  await init(project);
  expect(project.read(".babelrc")).toBe(config(', "break-if"'));
});
