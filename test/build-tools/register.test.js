import { describe, expect, test } from "vitest";
import { createProject, outputOf, run } from "../support/project.js";
import { JOB, JOB_JS, mainFor, OUTPUT } from "../support/sample-app.js";

// CI names a second Node here.
const nodes = [process.execPath, process.env.OTHER_NODE].filter(Boolean);

const asCommonJs = (job) => job.replace("export ", "exports.job = ");
const requiring = (path) =>
  `const { job } = require("${path}");\nconsole.log(job(2), job(0), require.main === module);`;
const REQUIRED = OUTPUT.replace("\n", " true\n");

describe.each(nodes)("%s", (node) => {
  const start = (files, entry) =>
    run(node, ["--enable-source-maps", "--import", "babel-plugin-break-if/register", entry], {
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
    ["a shebang", { "main.ts": `#!/usr/bin/env node\n${JOB}console.log(job(2), job(0));` }, OUTPUT],
  ])("%s", async (_name, files, output) => {
    expect(await outputOf(start(files, Object.keys(files)[0]))).toBe(output);
  });

  test.each(["mjs", "cjs", "mts", "cts"])("a stack trace in .%s names the original place", async (ending) => {
    const source = `${ending.endsWith("ts") ? "type A = {\n};" : "\n"}\nbreak if false {\n  try 1; try (() => { throw new Error("boom"); })();\n}`;
    const { stderr } = await start({ [`main.${ending}`]: source }, `main.${ending}`);
    expect(stderr).toMatch(new RegExp(`at .*main\\.${ending}:4:29`));
  });

  test("a compile error names its place", async () => {
    const { status, stderr } = await start({ "main.ts": "\nbreak if a {}" }, "main.ts");
    expect(status).toBe(1);
    expect(stderr).toMatch(/main\.ts: This block never checks .*\(2:0\)/);
  });
});
