// Each test moves a detail of a real tool that we rely on. The stacks do the same for Next, Vue and declaration plugins.
import { describe, expect, test } from "vitest";
import { alter } from "../support/alter.js";
import { breakIf } from "../support/cli.js";
import { outputOf } from "../support/commands.js";
import { hosts, requireFrom } from "../support/hosts.js";
import { createProject } from "../support/project.js";
import { JOB, JOB_JS } from "../support/sample-app.js";
import { startServer } from "../support/tsserver.js";
import { projectOn, STRICTEST } from "../support/typescript.js";

const UNKNOWN = "babel-plugin-break-if does not know this version of";

test.each([
  ["a function that we replace", "getSourceFilesToEmit", "getEmittedSources"],
  ["its last statement", "executeCommandLine(sys, noop, sys.args);", "executeCommandLine(sys, noop, [...sys.args]);"],
  ["an internal method of its programs", "getBindAndCheckDiagnostics", "getCheckDiagnostics"],
])("check refuses a tsc that has moved %s", async (_name, from, to) => {
  const project = projectOn(hosts.main, { "job.ts": JOB });
  alter(project, "typescript", from, to);
  const stderr = expect.stringMatching(/^break-if check: the tsc of TypeScript 6.* is not one that it knows/);
  expect(await breakIf(project, ["check"])).toEqual({ status: 1, stdout: "", stderr });
});

test("a tsserver that tries a paste in a new way never gets to replace the source", async () => {
  const project = projectOn(hosts.main, { "job.ts": JOB, "lib.ts": "export const shared = 1;\n" });
  alter(project, "typescript", "runWithTemporaryFileUpdate", "withTemporaryText");
  const file = await startServer(project, { globalPlugin: "babel-plugin-break-if/typescript" }).open("job.ts");
  const start = file.find('"finished"');
  const pasted = await file.ask("getPasteEdits", {
    pastedText: ["shared + "],
    pasteLocations: [{ start, end: start }],
  });
  expect(pasted.edits).toEqual([]);
  expect(await file.errors()).toEqual([]);
});

test("a tsserver that lists its fixes in a new way still works", async () => {
  const project = projectOn(hosts.main, { "job.ts": "break if Date.now() { try; } else {}\n" });
  alter(project, "typescript", "registerCodeFix", "addCodeFix");
  const { open, request } = startServer(project, { globalPlugin: "babel-plugin-break-if/typescript" });
  expect(await (await open("job.ts")).errors()).toMatchObject([{ code: 27075 }]);
  expect(await request("getSupportedCodeFixes")).not.toContain("27075");
});

test("/register refuses a CommonJS loader that has changed", async () => {
  // The first import loads our CommonJS files while that still works.
  const script = `import Module from "node:module"; import "babel-plugin-break-if/compile";
    delete Module.prototype._compile;
    await import("babel-plugin-break-if/register");`;
  const { status, stderr } = await createProject({ "moved.js": script }).node(["moved.js"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${UNKNOWN} Node`)]);
});

test("webpack is reported if it hides a module's type from loaders", async () => {
  const build = `import breakIf from "babel-plugin-break-if/webpack"; import webpack from "webpack";
    webpack({ mode: "none", entry: "./job.js", plugins: [breakIf()] }, (error, stats) => console.log(stats.hasErrors()));`;
  const project = createProject({ "job.js": JOB_JS, "build.js": build }, { tools: ["webpack"] });
  expect(await project.node(["build.js"])).toMatchObject({ stdout: "false\n", stderr: "" });
  alter(project, "webpack", /\b_module\b/g, "ownModule");
  expect(await project.node(["build.js"])).toMatchObject({
    stdout: "false\n",
    stderr: expect.stringContaining(`${UNKNOWN} webpack`),
  });
});

test("Next's routes are guarded while either trace of Next is left", async () => {
  const build = `import breakIf from "babel-plugin-break-if/webpack"; import webpack from "webpack";
    const alias = { [process.argv[2]]: process.cwd() };
    webpack({ mode: "none", entry: "./pages/a.js", resolve: { alias }, plugins: [breakIf()] },
      (error, stats) => console.log(stats.toString("errors-only").includes("would lose")));`;
  const files = { "pages/a.js": `${JOB_JS}export const config = {};\n`, "build.js": build };
  const project = createProject(files, { tools: ["webpack"] });
  const isRefused = async (alias, env) => JSON.parse(await outputOf(project.node(["build.js", alias], { env })));
  expect(await isRefused("private-next-root-dir")).toBe(true);
  expect(await isRefused("moved", { NEXT_RUNTIME: "nodejs" })).toBe(true);
  expect(await isRefused("moved")).toBe(false);
});

test("a Prettier that keeps its printer from a parser formats no file with the syntax", async () => {
  const files = { "job.js": JOB_JS.replace("let err", "let  err"), "plain.js": "a( )" };
  const project = createProject(files, { tools: ["prettier"] });
  alter(project, "prettier", /\.parse\((\w+),(\w+),\2\)/g, ".parse($1,{...$2},{...$2})");
  const flags = ["--plugin", "babel-plugin-break-if/prettier", "--write"];
  const { stderr } = await project.node(["node_modules/prettier/bin/prettier.cjs", ...flags, ...Object.keys(files)]);
  expect(stderr).toContain(`${UNKNOWN} Prettier`);
  expect(Object.keys(files).map(project.read)).toEqual([files["job.js"], "a();\n"]);
});

describe("ESLint", () => {
  const configWith = (more) => `import breakIf from "babel-plugin-break-if/eslint";
    export default [breakIf.configs.recommended, ${more}];`;
  async function messagesOf(project, ...files) {
    const { stdout, stderr } = await project.node(["node_modules/eslint/bin/eslint.js", "--format", "json", ...files]);
    expect(stderr).toBe("");
    return JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ message }) => message));
  }

  test.each([
    [
      "reports no unknown rule in a disable comment",
      /if \(ruleId === null \|\| !!ruleMapper\(ruleId\)\)/g,
      "if (true)",
    ],
    ["words an unused comment anew", "Unused eslint-disable directive", "Needless eslint-disable comment"],
    ["names a rule anew in that message", "no problems were reported from ${description}", "nothing came from it"],
  ])("is reported if it %s", async (_name, from, to) => {
    const files = {
      "eslint.config.js": configWith('{ rules: { eqeqeq: "error" } }'),
      "a.js": "// eslint-disable-next-line eqeqeq\nbreak if a == 1 {\n  try b();\n}\n",
      "plain.js": "// eslint-disable-next-line eqeqeq\na == 1;\n",
    };
    const project = createProject(files, { tools: ["eslint"] });
    expect(await messagesOf(project, "a.js")).toEqual([]);
    alter(project, "eslint", from, to);
    expect(await messagesOf(project, "a.js")).toContainEqual(expect.stringContaining(`${UNKNOWN} ESLint`));
    expect(await messagesOf(project, "plain.js")).toEqual([]);
    await messagesOf(project, "--fix", "a.js");
    expect(project.read("a.js")).toBe(files["a.js"]);
  });

  test("the copy that runs is judged, and not another that the project has", async () => {
    const files = {
      "eslint.config.js": configWith('{ rules: { eqeqeq: "error" } }'),
      "a.js": "// eslint-disable-next-line eqeqeq\nbreak if a == 1 {\n  try b();\n}\n",
      "lint.cjs": `const { ESLint } = require(process.argv[2]);
        new ESLint().lintFiles("a.js").then(([{ messages }]) => console.log(messages.length));`,
    };
    const project = createProject(files, { tools: ["eslint"] });
    alter(project, "eslint", "Unused eslint-disable directive", "Needless eslint-disable comment");
    const countWith = async (eslint) => Number(await outputOf(project.node(["lint.cjs", eslint])));
    expect(await countWith("eslint")).toBeGreaterThan(0);
    expect(await countWith(requireFrom(hosts.oldest).resolve("eslint"))).toBe(0);
  });

  test("typed linting reads lowered imports if the first file is one that we do not process", async () => {
    const typed = `tseslint.configs.base, { files: ["*.ts", "*.vue"], rules: { "@typescript-eslint/no-floating-promises": 2 },
      languageOptions: { parserOptions: { projectService: true, extraFileExtensions: [".vue"] } } }`;
    const files = {
      "eslint.config.js": configWith(typed).replace("\n", '\nimport tseslint from "typescript-eslint";'),
      "tsconfig.json": { compilerOptions: STRICTEST, include: ["*"] },
      "main.vue": 'import { late } from "./late.js";\nlate(1);\n',
      "late.ts": `export function late(n: number) {
        break if !try.result { try n; } on break { return try.result; }
        return Promise.resolve(n);
      }`,
    };
    const project = createProject(files, { tools: ["eslint", "typescript", "typescript-eslint"] });
    expect(await messagesOf(project, "main.vue")).toEqual([expect.stringContaining("Promises must be awaited")]);
  });

  test.each([
    ["`ts.sys` cannot be changed", "Object.freeze(ts.sys)"],
    ["TypeScript reads past `ts.sys`", 'Object.defineProperty(ts.sys, "readFile", { get: () => readFile, set() {} })'],
  ])("typed linting is reported if %s", async (_name, move) => {
    const typed = `(await import("typescript-eslint")).configs.base,
      { files: ["*.ts"], languageOptions: { parserOptions: { project: true } } }`;
    const files = {
      "eslint.config.js": configWith(typed),
      "tsconfig.json": { compilerOptions: STRICTEST },
      "main.ts": 'export { job } from "./job";\n',
      "job.ts": JOB,
    };
    const project = createProject(files, { tools: ["eslint", "typescript", "typescript-eslint"] });
    expect(await messagesOf(project, "main.ts")).toEqual([]);
    project.write(
      "eslint.config.js",
      `import ts from "typescript"; const { readFile } = ts.sys; ${move};\n${configWith(typed)}`,
    );
    expect(await messagesOf(project, "main.ts")).toEqual([
      expect.stringContaining("TypeScript has read job.ts without"),
    ]);
  });
});
