// The main job of each command and of the language server, on Windows.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { returning } from "../integrations/language-server/support.js";
import { outputOf } from "../support/commands.js";
import { NEEDS_WORKAROUND } from "../support/objection.js";
import { JOB, JOB_JS, mainFor, OUTPUT } from "../support/sample-app.js";
import { failureOf } from "../support/stacks.js";
import { createWindowsProject } from "./project.js";
import { GUARDS, LOAD, TSCONFIG, TYPESCRIPTS } from "./samples.js";

test("compile writes what Node runs", async () => {
  const project = createWindowsProject({ "src/main.js": mainFor("js"), "src/job.js": JOB_JS });
  await outputOf(project.cmd('break-if compile "src\\*.js" --out-dir "my out" --source-maps'));
  expect(await outputOf(project.cmd('node "my out\\main.js"'))).toBe(OUTPUT);
  const map = JSON.parse(readFileSync(`${project.folder}/my out/job.js.map`, "utf8"));
  expect(map.sources).toEqual(["../src/job.js"]);
});

test("/register runs TypeScript", async () => {
  const project = createWindowsProject({ "main.ts": mainFor("ts"), "job.ts": JOB });
  expect(await outputOf(project.cmd("node --import babel-plugin-break-if/register main.ts"))).toBe(OUTPUT);
});

test("init makes the scripts read the syntax, and eject takes both back", async () => {
  const manifest = {
    scripts: { types: "tsc.cmd", lint: "node_modules\\.bin\\oxlint --deny-warnings src" },
    devDependencies: { "babel-plugin-break-if": "*", typescript: "~6.0.0", oxlint: "^1.0.0" },
  };
  const project = createWindowsProject({ "package.json": manifest, "tsconfig.json": TSCONFIG, "src/job.ts": JOB });
  const runScripts = () => project.cmd("npm run types && npm run lint");
  const tsconfig = project.read("tsconfig.json");
  expect((await runScripts()).stdout).toContain("error TS1");

  await outputOf(project.cmd("break-if init"));
  await outputOf(runScripts());

  await outputOf(project.cmd("break-if eject"));
  expect(project.read("src/job.ts")).not.toContain("break if");
  expect(project.read("tsconfig.json")).toBe(tsconfig);
  expect(JSON.parse(project.read("package.json")).scripts).toEqual(manifest.scripts);
  await outputOf(runScripts());
});

describe.each(TYPESCRIPTS)("on %s", (_name, stack) => {
  const createTypedProject = (files) => createWindowsProject({ "tsconfig.json": TSCONFIG, ...files }, stack);

  test("check reports a type error at its place in the source", async () => {
    const project = createTypedProject({ "src/job.ts": JOB.replace("attempt(2)", 'attempt("2")') });
    const { status, stdout } = await project.cmd("break-if check");
    expect(stdout).toMatch(/^src\/job\.ts\(6,23\): error TS2345: .*\n$/);
    expect(status).not.toBe(0);
  });

  test("convert writes a block that passes check", async () => {
    const project = createTypedProject({ "src/total.ts": GUARDS, "src/load.ts": LOAD });
    await outputOf(project.cmd("break-if convert"));
    expect(project.read("src/total.ts")).toContain("break if try.result.error {");
    await outputOf(project.cmd("break-if check"));
  });

  test("eject writes what passes tsc", async () => {
    const project = createTypedProject({ "src/a.ts": NEEDS_WORKAROUND });
    await outputOf(project.cmd("break-if eject"));
    await outputOf(project.cmd("tsc"));
  });
});

describe("exec", () => {
  test("gives lowered text to workers that read the same files at the same time", async () => {
    const files = Array.from({ length: 150 }, (_, n) => [`src/${n}.js`, `break if stop { try work(${n}); }\n`]);
    const project = createWindowsProject({
      ...Object.fromEntries(files),
      "tool.cjs": `const { readdirSync, readFileSync } = require("node:fs");
        const { Worker, isMainThread, workerData: waiting } = require("node:worker_threads");
        if (isMainThread) {
          const workerData = new Int32Array(new SharedArrayBuffer(4)).fill(4);
          for (let count = 0; count < 4; count++) new Worker(__filename, { workerData });
        } else {
          Atomics.sub(waiting, 0, 1);
          while (Atomics.load(waiting, 0) > 0);
          const texts = readdirSync("src").map((name) => readFileSync("src/" + name, "utf8"));
          console.log(texts.filter((text) => text.includes("break if")).length);
        }`,
    });
    expect(await outputOf(project.cmd("node tool.cjs"))).toBe("150\n".repeat(4));
    expect(await outputOf(project.cmd("break-if exec node tool.cjs"))).toBe("0\n".repeat(4));
  });

  test("keeps track of workers that remove files at the same time", async () => {
    const project = createWindowsProject({
      "job.js": JOB_JS,
      "tool.cjs": `const { readFileSync, rmSync } = require("node:fs");
        const { Worker, isMainThread } = require("node:worker_threads");
        readFileSync("job.js");
        if (isMainThread) for (let count = 0; count < 4; count++) new Worker(__filename);
        else for (let count = 0; count < 1500; count++) rmSync("x".repeat(1 + (count % 50)), { force: true });`,
    });
    expect(await project.cmd("break-if exec node tool.cjs")).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("formats with Biome, and fixes a plain file beside ours", async () => {
    const project = createWindowsProject({
      "biome.json": { formatter: { indentStyle: "space", lineEnding: "crlf" } },
      "src/a.ts": JOB.replace("try err = attempt(1)", "try   err=attempt( 1 )"),
      "src/plain.ts": "let n = 1;\nexport default n;\n",
    });
    await outputOf(project.cmd("break-if exec biome check --write src"));
    expect(project.read("src/a.ts")).toContain("    try err = attempt(1);\n");
    expect(project.read("src/plain.ts")).toBe("const n = 1;\nexport default n;\n");
  });

  test("serves TypeScript 7's language server, with the types of a file that is not open", async () => {
    const main = `import { load } from "./job";
export function run(stop: boolean) {
  break if stop {
    try const count: number = load();
    return count;
  }
}
`;
    const editor = readFileSync(new URL("editor.cjs", import.meta.url), "utf8");
    const job = returning('"done"');
    const files = { "tsconfig.json": TSCONFIG, "src/main.ts": main, "src/job.ts": job, "editor.cjs": editor };
    const project = createWindowsProject(files, "windows-native");
    expect(await outputOf(project.cmd("node editor.cjs break-if exec tsc --lsp --stdio"))).toBe(
      "4:15 Type 'string' is not assignable to type 'number'.\n",
    );
  });

  test("fails with the place of a syntax error", async () => {
    const project = createWindowsProject({ "src/a.ts": "break if stop {\n  work();\n}\n" });
    expect(await failureOf(project.cmd("break-if exec oxlint src"))).toMatch(/src.a\.ts:1:1/);
  });
});
