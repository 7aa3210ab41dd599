import { spawn } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { cleanEnvironment, outputOf } from "../support/commands.js";
import { codeBlocks, snippet } from "../support/docs.js";
import { JOB, JOB_JS, mainFor, OUTPUT } from "../support/sample-app.js";
import { createStackProject, failureOf } from "../support/stacks.js";

const PRELOAD = "--preload babel-plugin-break-if/bun";
const BUNFIG = codeBlocks("docs/build-tools.md").find(({ language }) => language === "toml").code;
const APP = { "app.ts": mainFor("ts"), "job.ts": JOB };

function createApp(files) {
  const project = createStackProject("bun", files);
  return (command) => project.shell(command, { env: { DO_NOT_TRACK: "1" } });
}

test.each([
  ["TypeScript", APP],
  ["the entry itself", { "app.ts": `${JOB}console.log(job(2), job(0));\n` }],
  ["JavaScript", { "app.ts": mainFor("js"), "job.js": JOB_JS }],
  ["CommonJS", { "app.ts": mainFor("cjs"), "job.cjs": JOB_JS.replace("export", "exports.job =") }],
  ["a required file", { "app.ts": 'const { job } = require("./job");\nconsole.log(job(2), job(0));\n', "job.ts": JOB }],
  ["an import with a query", { ...APP, "app.ts": mainFor("ts?v=1") }],
  [
    "a worker that has the preload too",
    {
      ...APP,
      "app.ts": 'new Worker("./main.ts", { preload: "babel-plugin-break-if/bun" });\n',
      "main.ts": mainFor("ts"),
    },
  ],
  [
    "JSX, by the project's settings",
    {
      "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "text" } },
      "app.ts": mainFor("tsx"),
      "job.tsx": `${JOB.replace('"finished"', "<finished />")}const text = (tag: string) => tag;\n`,
    },
  ],
])("--preload runs %s", async (_, files) => {
  expect(await outputOf(createApp(files)(`bun ${PRELOAD} app.ts`))).toBe(OUTPUT);
});

test("bunfig.toml serves bun and bun test", async () => {
  const shell = createApp({
    ...APP,
    "bunfig.toml": BUNFIG,
    "job.test.ts": `import { expect, test } from "bun:test";
      import { job } from "./job";
      test("stops", () => {
        let outcome = "";
        break if outcome { try outcome = job(1); try outcome = job(0); }
        expect(outcome).toBe("failed at 1");
      });`,
  });
  expect(await outputOf(shell("bun app.ts"))).toBe(OUTPUT);
  expect(await outputOf(shell("bun test 2>&1"))).toContain(" 1 pass");
});

test.each(["", "--isolate"])("bun test --coverage %s counts what it counts without the syntax", async (flag) => {
  const testFile = 'import { test } from "bun:test"; import { job } from "./job"; test("runs", () => { job(0); });';
  async function coverageOf(job) {
    const unused = 'export function unused() {\n  console.log("never");\n  console.log("called");\n}\n';
    const shell = createApp({ "job.ts": job + unused, "a.test.ts": testFile, "b.test.ts": testFile });
    const [, functions, lines] = /job\.ts *\| *(\S+) *\| *\S+ *\|(.*)/.exec(
      await outputOf(shell(`bun test ${PRELOAD} --coverage ${flag} 2>&1`)),
    );
    return [functions, lines.trim()];
  }
  const byHand = JOB.replace("break if err !== null", "steps:").replaceAll(
    /try (.*)/g,
    "$1 if (err !== null) break steps;",
  );
  const ours = await coverageOf(JOB);
  expect(ours[0]).toBe("66.67");
  expect(ours).toEqual(await coverageOf(byHand));
});

test("a project without the syntax runs as without us, and a file imported with ?raw keeps its text", async () => {
  const shell = createApp({
    "app.ts": `import text from "./job.ts?raw";
      import old from "./old.js";
      // break if done { try step(); }
      console.log(text, old, import.meta.main);`,
    "job.ts": JOB,
    "old.js": 'module.exports = { isSloppy: (function () { return this !== undefined; })(), text: "repeat {" };\n',
  });
  expect(await outputOf(shell(`bun ${PRELOAD} app.ts`))).toBe(await outputOf(shell("bun app.ts")));
});

test("a thrown error keeps its line, and ours has its place", async () => {
  const failureWith = (job) => failureOf(createApp({ ...APP, "job.ts": job })(`bun ${PRELOAD} app.ts`));
  expect(await failureWith(JOB.replace('return "finished"', 'throw new Error("late")'))).toMatch(/job\.ts:7:/);
  expect(await failureWith(JOB.replaceAll("try ", ""))).toMatch(/never checks[^]*job\.ts:4:3/);
});

test.each(["--watch app.ts", "--hot app.ts", "test --watch ./app.ts"])(
  "bun %s follows edits, from an error on",
  async (args) => {
    const project = createStackProject("bun", { ...APP, "bunfig.toml": BUNFIG, "job.ts": JOB.replaceAll("try ", "") });
    const env = cleanEnvironment({ ...project.env, DO_NOT_TRACK: "1" });
    const bun = spawn("bun", args.split(" "), { cwd: project.folder, env });
    onTestFinished(() => bun.kill("SIGKILL"));
    let output = "";
    for (const stream of [bun.stdout, bun.stderr]) stream.on("data", (text) => (output += text));
    const printed = () => expect.poll(() => output, { timeout: 30_000 });

    await printed().toContain("never checks");
    for (const word of ["mended", "edited"]) {
      project.write("job.ts", JOB.replace("finished", word));
      await printed().toContain(word);
    }
  },
);

test("the pages of Bun.serve take the esbuild plugin", async () => {
  const shell = createApp({
    ...APP,
    "bunfig.toml": '[serve.static]\nplugins = ["./break-if.js"]\n',
    "break-if.js": snippet("docs/build-tools.md", "Bun", "break-if.js"),
    "index.html": '<script type="module" src="./app.ts"></script>\n',
    "serve.js": `import page from "./index.html";
      const server = Bun.serve({ hostname: "127.0.0.1", port: 0, development: false, routes: { "/": page } });
      const textAt = async (path) => (await fetch(new URL(path, server.url))).text();
      await Bun.write("served.js", await textAt(/src="(.*?)"/.exec(await textAt("/"))[1]));
      await server.stop(true);`,
  });
  expect(await outputOf(shell("bun serve.js >&2 && node served.js"))).toBe(OUTPUT);
});

test("Bun.build takes the esbuild plugin", async () => {
  const shell = createApp({
    ...APP,
    "build.js": `import breakIf from "babel-plugin-break-if/esbuild";
      await Bun.build({ entrypoints: ["app.ts"], outdir: "dist", plugins: [breakIf()] });`,
  });
  expect(await outputOf(shell("bun build.js && node dist/app.js"))).toBe(OUTPUT);
});

test("Node is sent to /register", async () => {
  const output = await failureOf(createApp({})("node --import babel-plugin-break-if/bun --eval 0"));
  expect(output).toContain("For Node, use babel-plugin-break-if/register");
});
