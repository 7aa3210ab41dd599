import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI } from "../../support/cli.js";
import { cleanEnvironment, outputOf } from "../../support/commands.js";
import { exec, JOB, tool } from "../../support/exec.js";
import { fixtures } from "../../support/fixtures.js";
import { hosts } from "../../support/hosts.js";
import { nodes } from "../../support/nodes.js";
import { positionsOf } from "../../support/positions.js";
import { createProject, temporaryFolder } from "../../support/project.js";
import { projectOn, STRICTEST } from "../../support/typescript.js";

const TSC = "node_modules/typescript/bin/tsc";

test("a later run needs no parser, and a new source is noticed", async () => {
  const [project, TMPDIR] = [createProject({ "job.js": JOB }), temporaryFolder()];
  const read = () => outputOf(tool(project, 'console.log(fs.readFileSync("job.js", "utf8"))', { env: { TMPDIR } }));
  const first = await read();
  expect(first).not.toContain("break if");
  project.write("job.js", JOB.replace("ran", "new"));
  expect(await read()).toBe(first.replace("ran", "new"));

  project.write("job.js", JOB);
  rmSync(project.path("node_modules/babel-plugin-break-if/dist/parser/babel-7.cjs"));
  expect(await read()).toBe(first);
  expect(readdirSync(TMPDIR), "only the cache stays").toEqual([expect.stringMatching(/^break-if-cache-/)]);
});

describe("passing through", () => {
  test("arguments, input, NODE_OPTIONS and the exit code", async () => {
    const project = createProject({ "first.cjs": "globalThis.first = 1;" });
    const code =
      "console.log(JSON.stringify([process.argv.slice(1), fs.readFileSync(0, 'utf8'), first])); process.exit(7)";
    const options = { input: "in", env: { NODE_OPTIONS: "--require ./first.cjs" } };
    const { status, stdout } = await exec(project, ["node", "-e", code, "--", "--help", "a b", "$HOME", ""], options);
    expect([status, JSON.parse(stdout)]).toEqual([7, [["--help", "a b", "$HOME", ""], "in", 1]]);
  });

  test.each([
    ["handles", "process.on('SIGTERM', () => process.exit(5));", [5, null]],
    ["dies of", "", [null, "SIGTERM"]],
  ])("a signal that the tool %s, and nothing stays behind", async (_title, handler, ending) => {
    const [project, TMPDIR] = [createProject({ "job.js": JOB }), temporaryFolder()];
    const code = `${handler} fs.readFileSync("job.js"); console.log("ready"); setInterval(() => {}, 1000)`;
    const child = spawn(process.execPath, [CLI, "exec", "node", "-e", code], {
      cwd: project.folder,
      env: cleanEnvironment({ TMPDIR, BREAK_IF_DISABLE_CACHE: "1" }),
    });
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual(ending);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test("a temporary folder that cannot be written is named", async () => {
    const project = createProject({});
    const { status, stderr } = await exec(project, ["node", "-e", "0"], { env: { TMPDIR: project.path("missing") } });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^break-if: Cannot write .*missing.* Set TMPDIR .*\n$/),
    ]);
  });

  test("a missing command is named", async () => {
    const project = createProject({});
    expect(await exec(project, ["no-such-tool"])).toMatchObject({
      status: 127,
      stderr: expect.stringContaining("no-such-tool"),
    });
    expect((await exec(project, [])).status).toBe(2);
  });
});

describe("reading", () => {
  test("every way to read gives the same lowered text, in workers and children too", async () => {
    const project = createProject({ "job.js": JOB });
    const running = tool(
      project,
      `import { readFileSync } from "node:fs";
      import { execFile, execFileSync } from "node:child_process";
      import { once } from "node:events";
      import { text } from "node:stream/consumers";
      import { Worker } from "node:worker_threads";
      const read = 'require("fs").readFileSync("job.js", "utf8")';
      const inWorker = async (options) =>
        (await once(new Worker('require("worker_threads").parentPort.postMessage(' + read + ")", { eval: true, ...options }), "message"))[0];
      const child = ["-e", "process.stdout.write(" + read + ")"];
      const sized = Buffer.alloc(fs.statSync("job.js").size);
      fs.readSync(fs.openSync("job.js"), sized);
      const all = [
        readFileSync("job.js"), fs.readFileSync(new URL("job.js", import.meta.url), "utf8"), fs.readFileSync(Buffer.from("job.js")),
        await promisify(fs.readFile)("job.js"), await fsp.readFile("job.js"), await (await fsp.open("job.js")).readFile(),
        await text(fs.createReadStream("job.js")), sized, await inWorker(), await inWorker({ env: {}, execArgv: [] }),
        execFileSync(process.execPath, child, { env: {} }), (await promisify(execFile)(process.execPath, child, { env: {} })).stdout,
      ];
      console.log(JSON.stringify(all.map(String)));`,
    );
    const [first, ...others] = JSON.parse(await outputOf(running));
    expect(others).toEqual(others.map(() => first));
    const { job } = await import(`data:text/javascript,${encodeURIComponent(first)}`);
    expect([job(true), job(false)]).toEqual(["stopped", "ran"]);
  });

  test("other files are read as they are, but a linked package is the project's", async () => {
    const plain = "// TODO: break this up\nconst a = <<broken;\n";
    const project = createProject({
      "plain.js": plain,
      "notes.txt": JOB,
      "node_modules/x/job.js": JOB,
      "packages/y/job.js": JOB,
    });
    symlinkSync(project.path("packages/y"), project.path("node_modules/y"), "junction");
    const names = ["plain.js", "notes.txt", "node_modules/x/job.js", "node_modules/y/job.js"];
    const code = `console.log(JSON.stringify(${JSON.stringify(names)}.map((name) => fs.readFileSync(name, "utf8"))))`;
    expect(JSON.parse(await outputOf(tool(project, code)))).toEqual([
      plain,
      JOB,
      JOB,
      expect.not.stringContaining("break if"),
    ]);
  });

  test.each(nodes)("the loaders of Node $version read lowered text", async ({ node }) => {
    const project = createProject({ "job.js": JOB, "job.cjs": JOB.replace("export", "exports.job =") });
    const code = 'for (const name of ["./job.js", "./job.cjs"]) console.log((await import(name)).job(true));';
    project.write("main.js", code);
    expect(await outputOf(exec(project, [node, "main.js"]))).toBe("stopped\nstopped\n");
  });

  test("our error has its place and fails the command, unless it is mended while the tool runs", async () => {
    const project = createProject({ "job.js": "let a;\nbreak if a { try a(); }\n  try a();\n" });
    const failed = await tool(project, 'fs.readFileSync("job.js"); fs.readFileSync("job.js");');
    expect(failed.status).toBe(1);
    expect(failed.stderr.match(/job\.js:\d+:\d+/g)).toEqual(["job.js:3:3"]);
    const mend = 'fs.readFileSync("job.js"); (await import("child_process")).execSync("echo > job.js");';
    expect((await tool(project, mend)).status).toBe(0);
  });

  test("our own command, Prettier and ESLint with our plugins still see the syntax", async () => {
    const job = JOB.replaceAll("'", '"');
    const project = createProject(
      {
        "job.js": job,
        ".prettierrc": { plugins: ["babel-plugin-break-if/prettier"] },
        "eslint.config.js": `import breakIf from "babel-plugin-break-if/eslint";
          export default [breakIf.configs.recommended, { rules: { "no-labels": "error", "no-extra-semi": "error" } }];`,
      },
      { tools: ["prettier", "eslint"] },
    );
    expect(await outputOf(exec(project, ["node", "node_modules/prettier/bin/prettier.cjs", "job.js"]))).toBe(job);
    await outputOf(exec(project, ["node", "node_modules/eslint/bin/eslint.js", "job.js"]));
    project.write("job.js", `${job}f( );;`);
    await outputOf(exec(project, ["node", "node_modules/eslint/bin/eslint.js", "--fix", "job.js"]));
    expect(project.read("job.js")).toBe(`${job}f( );`);
    await outputOf(exec(project, ["node", "node_modules/prettier/bin/prettier.cjs", "--write", "job.js"]));
    expect(project.read("job.js")).toBe(`${job}f();\n`);
    await outputOf(exec(project, ["node", CLI, "compile", "job.js", "--write"]));
    expect(project.read("job.js")).not.toContain("break if");
  });

  test.each([
    [["eslint/bin/eslint.js", "--concurrency", "2"], "require-checkpoint"],
    [["prettier/bin/prettier.cjs", "--experimental-cli", "--no-cache", "--parallel-workers", "2"], "break if"],
    [["prettier/bin/prettier.cjs", "--experimental-cli", "--no-cache", "--no-parallel"], "break if"],
  ])("%j gives what it gives without exec", async ([script, ...flags], sign) => {
    const job = "let e;\nbreak if e { try e = f(); e = g(); h(); }\n";
    const project = createProject(
      {
        "a.js": job,
        "b.js": job,
        ".prettierrc": { plugins: ["babel-plugin-break-if/prettier"] },
        "eslint.config.js":
          'import breakIf from "babel-plugin-break-if/eslint"; export default [breakIf.configs.recommended];',
      },
      { tools: ["prettier", "eslint"] },
    );
    const args = [`node_modules/${script}`, ...flags, "a.js", "b.js"];
    const { stdout } = await project.node(args);
    expect(stdout.split(sign)).toHaveLength(3);
    expect((await exec(project, ["node", ...args])).stdout).toBe(stdout);
  });
});

describe("a checker", () => {
  const check = (files) =>
    exec(createProject({ "tsconfig.json": { compilerOptions: STRICTEST }, ...files }, { tools: ["typescript"] }), [
      "node",
      TSC,
    ]);

  test("that is TypeScript 7 gets a pointer to check", async () => {
    const project = projectOn(hosts.newest, { "a.ts": JOB });
    const { status, stderr } = await exec(project, ["node", TSC]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^break-if: .* Run "break-if check" in its place/)]);
  });

  test("that is TypeScript 7, started as Next starts it, is replaced by check", async () => {
    const project = projectOn(hosts.newest, { "a.ts": JOB });
    const { stdout } = await exec(project, ["node", "node_modules/typescript/lib/tsc.js", "--noEmit"]);
    expect(stdout).toMatch(/^a\.ts\(1,21\): error TS7006: [^\n]*\n$/);
  });

  test("sees no error in any form", async () => {
    expect(await check({ "a.ts": readFileSync(join(fixtures, "typed/forms.ts")) })).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
  });

  test.each(["\n", "\r\n"])("reports the user's errors at their lines and columns, with %j", async (lineEnd) => {
    const source = `declare function get(id: number): { data: number; error?: Error };
export function run(job: { state: "on" | "off" }, list: number[]) {
  break if try.result.error || job.state === "off" {
    try const first = get(wrong);
    try const { data } = get(first.data + wrong); // a note;  
    try const last = get(data + wrong);
    try get(last.data + wrong)
    try get(wrong);
  } on break {
    return [try.result.error, wrong];
  }
  // @ts-expect-error
  break if job.silenced {
  step: get(1);
  step:
    get(2);
    get(3);
  }
  for (const item of list.concat(wrong)) {
    continue>;
    if (item) { get(wrong); } repeat {
      get(wrong);
    }
  }
  return wrong;
}
`;
    const { stdout } = await check({ "a.ts": source.replaceAll("\n", lineEnd) });
    const places = positionsOf(source, "wrong").map(({ line, column }) => `a.ts(${line},${column + 1})`);
    expect(stdout.match(/^a\.ts\(.*?\)/gm), stdout).toEqual(places);
  });
});
