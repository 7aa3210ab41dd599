// The real releases at the edges of docs/versions.md.
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { JOB, JOB_JS, mainFor, OUTPUT } from "../support/sample-app.js";
import { createStackProject, failureOf } from "../support/stacks.js";
import { startServer } from "../support/tsserver.js";
import { snippet } from "../support/docs.js";

const SOURCES = { "src/main.js": mainFor("js"), "src/job.js": JOB_JS };
const PLAIN = "export const job = (n) => n; // continue>\n";

test.each([
  [
    "Vite 5",
    `import breakIf from "babel-plugin-break-if/vite";
     await (await import("vite")).build({ plugins: [breakIf()], build: { ssr: "src/main.js" } });`,
    /Vite 5\.4\.\d+ is not supported\. Install a tested one: Vite 6, 7 or 8\./,
  ],
  [
    "Babel 7.11",
    '(await import("@babel/core")).default.transformFileSync("src/job.js", { plugins: ["break-if"] });',
    /Babel 7\.11\.\d+ is not supported/,
  ],
])("%s is refused by name, but only for a file with the syntax", async (_name, script, message) => {
  const project = createStackProject("versions", { ...SOURCES, "run.js": script });
  expect(await failureOf(project.shell("node run.js"))).toMatch(message);
  project.write("src/job.js", PLAIN);
  await outputOf(project.shell("node run.js"));
});

test("Prettier 2 and the tsc of TypeScript 5.4 are refused by name", async () => {
  const project = createStackProject("versions", SOURCES);
  const { stderr } = await project.shell(
    "prettier --plugin ./node_modules/babel-plugin-break-if/dist/prettier.cjs src/job.js",
  );
  expect(stderr).toMatch(/Prettier 2\.8\.\d+ is not supported/);
  expect(await failureOf(project.shell("break-if check"))).toMatch(/TypeScript 5\.4\.\d+ is not supported/);
});

test("Rollup 5 builds without a warning", async () => {
  const config = snippet("docs/build-tools.md", "Rollup", "rollup.config.js");
  const project = createStackProject("versions", { ...SOURCES, "rollup.config.js": config });
  expect(await project.shell("rollup -c --silent && node dist/main.js")).toEqual({
    status: 0,
    stdout: OUTPUT,
    stderr: "",
  });
});

test.each([
  ["tsdown-0.20", "has a Rolldown that hides its plugins from `buildStart`"],
  ["tsdown-0.21", "lets the plugins of `inputOptions` replace its own"],
])("%s, which %s, writes right types", async (stack) => {
  const project = createStackProject(stack, {
    "tsconfig.json": { compilerOptions: { strict: true, types: [] } },
    "src/index.ts": "export function f(a?: string) {\n  break if !a {\n    try;\n    return a;\n  }\n  return 0;\n}\n",
    "tsdown.config.js":
      'import breakIf from "babel-plugin-break-if/rollup"; export default { dts: true, plugins: [breakIf()] };',
  });
  for (const command of ["tsdown", "break-if exec tsdown"]) {
    await outputOf(project.shell(`rm -rf dist && ${command}`));
    expect(project.read("dist/index.d.mts")).toContain("function f(a?: string): string | 0;");
  }
});

test("the tsserver of TypeScript 5.4 takes the plugin by its bare name", async () => {
  const compilerOptions = { strict: true, types: [], plugins: [{ name: "babel-plugin-break-if" }] };
  const source = JOB.replace("attempt(2)", 'attempt("2")');
  const project = createStackProject("versions", { "tsconfig.json": { compilerOptions }, "job.ts": source });
  const file = await startServer(project).open("job.ts");
  expect(await file.errors()).toMatchObject([{ code: 2345, start: file.find('"2"') }]);
  expect(await file.ask("quickinfo", file.find("err;"))).toMatchObject({ displayString: "let err: string" });
});

test("the workers of Next 16.0 start under exec beside another --require", async () => {
  const project = createStackProject("next-16.0", {
    "tracer.cjs": 'globalThis.word = "traced";',
    "worker.cjs": "exports.run = async () => { break if !try.result { try word; return word; } };",
    // As `next build` starts them.
    "build.cjs": `const { Worker } = require("next/dist/lib/worker");
      const settings = { numWorkers: 1, maxRetries: 0, exposedMethods: ["run"], debuggerPortOffset: -1 };
      new Worker(require.resolve("./worker.cjs"), settings).run().then((word) => (console.log(word), process.exit()));`,
  });
  const env = { NODE_OPTIONS: `--require ${project.path("tracer.cjs")}` };
  expect(await outputOf(project.shell("break-if exec node build.cjs", { env }))).toBe("traced\n");
});
