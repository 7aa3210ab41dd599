import { describe, expect, test } from "vitest";
import { outputOf, run } from "../../support/commands.js";
import { nodes, REGISTER } from "../../support/nodes.js";
import { createProject } from "../../support/project.js";
import { JOB, JOB_JS, mainFor, OUTPUT } from "../../support/sample-app.js";

const asCommonJs = (job) => job.replace("export ", "exports.job = ");
const requiring = (path) =>
  `const { job } = require("${path}");\nconsole.log(job(2), job(0), require.main === module);`;
const REQUIRED = OUTPUT.replace("\n", " true\n");

describe.each(nodes)("Node $version", ({ node }) => {
  const start = (files, entry) =>
    run(node, ["--enable-source-maps", ...REGISTER, entry], {
      cwd: createProject(files).folder,
    });

  test.each([
    ["JavaScript modules", { "main.js": mainFor("js"), "job.js": JOB_JS }, OUTPUT],
    ["TypeScript modules", { "main.ts": `enum E { A }\n${mainFor("ts")}`, "job.ts": JOB }, OUTPUT],
    ["./job.js for job.ts", { "main.mts": mainFor("js"), "job.ts": JOB }, OUTPUT],
    ["CommonJS", { "main.cjs": requiring("./job.cjs"), "job.cjs": asCommonJs(JOB_JS) }, REQUIRED],
    [
      "CommonJS TypeScript",
      { "main.ts": requiring("./job.js"), "job.ts": JOB, "package.json": { type: "commonjs" } },
      REQUIRED,
    ],
    [
      "CommonJS without a package type",
      { "main.ts": requiring("./job"), "job.js": asCommonJs(JOB_JS), "package.json": {} },
      REQUIRED,
    ],
    [
      "modules without a package type",
      { "main.ts": mainFor("js"), "job.js": `break 0 { try 0 }\n${JOB_JS}`, "package.json": {} },
      OUTPUT,
    ],
    ["CommonJS from a module", { "main.js": mainFor("cjs"), "job.cjs": asCommonJs(JOB_JS) }, OUTPUT],
    ["a module from CommonJS", { "main.cjs": requiring("./job.mts"), "job.mts": JOB }, REQUIRED],
    ["JSON beside it", { "main.cts": 'console.log(require("./a.json") as number);', "a.json": "1" }, "1\n"],
    ["UTF-16", { "main.ts": mainFor("ts"), "job.ts": Buffer.from(`\uFEFF${JOB}`, "utf16le") }, OUTPUT],
    ["a shebang", { "main.ts": `#!/usr/bin/env node\n${JOB}console.log(job(2), job(0));` }, OUTPUT],
  ])("%s", async (_name, files, output) => {
    expect(await outputOf(start(files, Object.keys(files)[0]))).toBe(output);
  });

  test.each(["mjs", "cjs", "mts", "cts"])("a stack trace in .%s names the original place", async (ending) => {
    const source = `${ending.endsWith("ts") ? "type A = {\n};" : "\n"}\nbreak if false {\n  try 1; try (() => { throw new Error("boom"); })();\n}`;
    const { stderr } = await start({ [`main.${ending}`]: source }, `main.${ending}`);
    expect(stderr).toMatch(new RegExp(`at .*main\\.${ending}:4:29`));
  });

  test.each(["cts", "mts"])("a stack trace in .%s names a file whose path is no URL", async (ending) => {
    const name = `c# 100%41 é/a#b%41.${ending}`;
    for (const firstLine of ["\n", "break 0 { try 0 }\n"]) {
      const { stderr } = await start({ [name]: `${firstLine}type A = {\n};\n  throw new Error("boom");` }, name);
      expect(stderr).toContain(`/${name}:4:9`);
    }
  });

  test("in a file that becomes CommonJS, import.meta has what Node gives an ES module", async () => {
    const report = `const { url, filename, dirname, main, resolve } = import.meta;
      const own = [url, filename].map((name) => name.replace(/m[jt]s$|c?ts$/, ""));
      console.log(Object.keys(import.meta), own, dirname, main, ["./x.js", "fs", "dual"].map((name) => resolve(name)));`;
    const shadowing = "const module = 1, require = 2, Symbol = 3;\nexport { module, require, Symbol };";
    const project = createProject({
      "node_modules/dual/package.json": { exports: { import: "./a.mjs", require: "./a.cjs" } },
      "node_modules/dual/a.mjs": "",
      "main.mjs": `import "./other.mjs";\n${report}`,
      "other.mjs": report,
      "main.cts": `#!/usr/bin/env node\n"use strict";\nimport "./other.cts";\n${report}`,
      "other.cts": `${shadowing}\n${report}`,
    });
    const print = (...args) => outputOf(run(node, args, { cwd: project.folder }));
    expect(await print(...REGISTER, "main.cts")).toBe(await print("main.mjs"));
  });

  test("a file that becomes CommonJS may declare __filename and __dirname, and keeps its exports", async () => {
    const files = {
      "main.mjs": 'import { name, isSame } from "./here.cts"; console.log(name, isSame());',
      "here.cts": `import { basename, dirname } from "node:path";
        import { fileURLToPath } from "node:url";
        const __filename = fileURLToPath(import.meta.url), __dirname = dirname(__filename);
        export const name = basename(__filename);
        export function isSame() { return __dirname === import.meta.dirname; }`,
    };
    expect(await outputOf(start(files, "main.mjs"))).toBe("here.cts true\n");
  });

  test("a required module imports others", async () => {
    const files = {
      "main.cjs": requiring("./all.mjs"),
      "all.mjs": 'export * from "./job.js";\nbreak 0 { try 0 }',
      "job.js": JOB_JS,
    };
    expect(await outputOf(start(files, "main.cjs"))).toBe(REQUIRED);
  });

  test("without a tsconfig.json, the defaults hold", async () => {
    const files = {
      "package.json": {},
      "main.tsx": `import { which } from "./twin.js";
        import { Unused } from "./missing.js";
        class A { @((_: unknown, key: unknown) => console.log(typeof key)) run() {} }
        console.log(which, <b />, typeof require);`,
      "twin.js": 'export const which = "js";',
      "twin.ts": 'export const which = "ts";',
      "node_modules/react/jsx-runtime.js": 'exports.jsx = () => "automatic";',
      "node_modules/react/package.json": { exports: { "./jsx-runtime": "./jsx-runtime.js" } },
    };
    expect(await outputOf(start(files, "main.tsx"))).toBe("object\njs automatic undefined\n");
  });

  test("a program that reads its own file gets the source", async () => {
    const source = 'break 0 { try 0 }\nconsole.log(require("fs").readFileSync(__filename, "utf8"));';
    expect(await outputOf(start({ "main.cjs": source }, "main.cjs"))).toBe(`${source}\n`);
  });

  test("a broken tsconfig.json is named, and stops only what needs it", async () => {
    const files = { "tsconfig.json": { extends: "./gone.json" }, "a.ts": "", "a.js": 'import "fs"; console.log(1);' };
    expect((await start(files, "a.ts")).stderr).toMatch(/tsconfig\.json: .*gone\.json/);
    expect(await outputOf(start(files, "a.js"))).toBe("1\n");
  });

  test("a compile error names its place", async () => {
    const { status, stderr } = await start({ "main.ts": "\nbreak if a {}" }, "main.ts");
    expect(status).toBe(1);
    expect(stderr).toMatch(/main\.ts: This block never checks .*\(2:0\)/);
  });
});
