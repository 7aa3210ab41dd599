import { chmodSync, existsSync, linkSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { compile } from "babel-plugin-break-if/compile";
import { describe, expect, test } from "vitest";
import { breakIf, CLI } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { createProject } from "../../support/project.js";
import { JOB, mappedLiteral } from "../../support/sample-app.js";
import { createSymlink } from "../../support/symlinks.js";

const BLOCK = "break if err {\n  try run();\n}\n";
const COMPILED = "_breakIf: {\n  run(); if (err) break _breakIf;\n}\n";
const EJECTED = "steps: {\n  run();\n  if (err) break steps;\n}\n";
const BROKEN = "\nbreak if err {}";
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

test("--help and --version", async () => {
  const project = createProject({});
  expect(await outputOf(breakIf(project, ["--help"]))).toContain("--out-dir");
  expect(await outputOf(breakIf(project, ["--version"]))).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test.each(["init", "convert", "check", "exec", "compile", "eject"])("%s has a --help of its own", async (command) => {
  const project = createProject({});
  expect(await outputOf(breakIf(project, ["--help"]))).toContain(`\n  ${command} `);
  for (const flag of ["--help", "-h"]) {
    expect(await outputOf(breakIf(project, [command, flag]))).toMatch(new RegExp(`^Usage: break-if ${command} `));
  }
});

test.each([
  ["", "Name a command"],
  ["build", '"build"'],
  ["compile", "needs a file"],
  ["compile a.js --fast", "--fast"],
  ["compile a.js --write --out-dir out", "--out-dir"],
  ["compile !a.js --write", "needs a file"],
  ["compile a.js --out-dir=", "empty"],
  ["compile a.js --exclude=", "empty"],
  ["compile - --write", "Standard input"],
  ["compile a.js --out-dir .", "overwrite"],
])("wrong usage: %s", async (line, message) => {
  const result = await breakIf(createProject({ "a.js": BLOCK }), line.split(" ").filter(Boolean));
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("prints files, globs and standard input", async () => {
  const project = createProject({ "[a].js": BLOCK, "src/b.js": BLOCK, "src/c.ts": "c" });
  expect(await outputOf(breakIf(project, ["compile", "[a].js", "src/*.js"]))).toBe(COMPILED + COMPILED);
  expect(await outputOf(breakIf(project, ["compile", "-"], { input: `let a: 1;${BLOCK}` }))).toBe(
    `let a: 1;${COMPILED}`,
  );
  expect(await outputOf(breakIf(project, ["compile", "src/b.js", "--source-maps"]))).toContain(
    "sourceMappingURL=data:",
  );
});

test("a last comment in standard input does not swallow the next file", async () => {
  const project = createProject({ "b.js": "b();\n" });
  const input = "a(); // end";
  expect(await outputOf(breakIf(project, ["compile", "-", "b.js"], { input }))).toBe(`${input}\nb();\n`);
  expect(await outputOf(breakIf(project, ["compile", "-"], { input }))).toBe(input);
});

test("--out-dir keeps the tree, and skips node_modules and its own output", async () => {
  const project = createProject({
    "src/deep/job.ts": JOB,
    "src/plain.js": "a",
    "src/notes.md": "",
    "src/node_modules/b.js": BROKEN,
  });
  for (let i = 0; i < 2; i++)
    await outputOf(breakIf(project, ["compile", "src", "--out-dir", "src/out", "--source-maps"]));
  expect(readdirSync(project.path("src/out"), { recursive: true }).sort()).toEqual([
    "deep",
    "deep/job.ts",
    "deep/job.ts.map",
    "plain.js",
    "plain.js.map",
  ]);
  const { actual, expected } = mappedLiteral(project, "src/out/deep/job.ts", JOB);
  expect(actual).toEqual(expected);
  expect(JSON.parse(project.read("src/out/deep/job.ts.map")).sources).toEqual(["../../deep/job.ts"]);
});

function contentsOf(project) {
  const names = readdirSync(project.folder, { recursive: true }).filter((name) => !name.startsWith("node_modules"));
  const files = names.filter((name) => lstatSync(project.path(name)).isFile());
  return Object.fromEntries(files.map((name) => [name, project.read(name)]));
}

describe("--out-dir spares the sources", () => {
  const files = {
    "src/a.js": BLOCK,
    "src/lib/z.js": "lib",
    "src/lib/own.js": "own",
    "src/z.js": BLOCK,
    "other/z.js": "other",
    "marked/z.js": BLOCK,
    "z.js": "top",
    "out/kept.txt": "",
  };

  test.each([
    ["src --out-dir link", [createSymlink, "src", "link"]],
    ["link --out-dir src/", [createSymlink, "src", "link"]],
    ["src --out-dir link/..", [createSymlink, "src/lib", "link"]],
    ["src --out-dir gone/../src"],
    ["src --out-dir out", [createSymlink, "other", "out/lib"]],
    ["src --out-dir out", [createSymlink, "other/z.js", "out/z.js"]],
    ["src --out-dir out", [createSymlink, "src/new.js", "out/z.js"]],
    ["src --out-dir out", [linkSync, "src/lib/z.js", "out/z.js"]],
    ["src !src/lib --out-dir out", [linkSync, "src/lib/z.js", "out/z.js"]],
    ["src --out-dir out --source-maps", [createSymlink, "other/z.js", "out/z.js.map"]],
    ["src --out-dir out --source-maps", [linkSync, "src/a.js", "out/z.js.map"]],
    ["src/z.js src/lib/z.js --out-dir src/lib"],
    ["src --out-dir src/lib"],
    ["src --out-dir marked"],
    ["src --out-dir ."],
  ])("%#: %s", async (line, [link, target, name] = []) => {
    const project = createProject(files);
    link?.(project.path(target), project.path(name));
    const before = contentsOf(project);
    const result = await breakIf(project, ["compile", ...line.split(" ")]);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("would overwrite") });
    expect(contentsOf(project)).toEqual(before);
  });

  test("earlier output is replaced, through a linked folder, and its hard link stays", async () => {
    const project = createProject(files);
    createSymlink("out", project.path("link"));
    linkSync(project.path("other/z.js"), project.path("out/z.js"));
    await outputOf(breakIf(project, ["compile", "src", "--out-dir", "link"]));
    expect([project.read("out/z.js"), project.read("other/z.js")]).toEqual([COMPILED, "other"]);
  });

  test("a folder inside the input is output only if it shows an earlier run", async () => {
    const project = createProject({ "src/index.js": "top", "src/a.js": "a", "src/utils/index.js": "mine" });
    const compileTo = (folder) => breakIf(project, ["compile", "src", "--out-dir", folder]);
    expect((await compileTo("src/utils")).status).toBe(2);
    expect(project.read("src/utils/index.js")).toBe("mine");

    await outputOf(compileTo("src/out"));
    project.write("src/index.js", "edited");
    project.write("src/new.js", "new");
    await outputOf(compileTo("src/out"));
    expect(project.read("src/out/index.js")).toBe("edited");
  });

  test("a map marks earlier output among the sources", async () => {
    const project = createProject({});
    for (const text of ["first", "second"]) {
      project.write("src/a.js", text);
      await outputOf(breakIf(project, ["compile", "src", "--out-dir", ".", "--source-maps"]));
      expect(project.read("a.js")).toContain(text);
    }
  });
});

test.each([
  ["src/*.js !**/*.test.js", "a"],
  ["!**/*.test.js src", "a b"],
  ["src/a.js src/a.test.js !./src/*.test.js", "a"],
  ["src !src/[id]", "a a.test"],
  ["src !src/*/", "a a.test"],
  ["link !src/*.js", "b"],
  ["src !link/a.js", "b a.test"],
  ["src/!(*.test).js", "a"],
  ["src --exclude **/*.test.js --exclude=src/[id]", "a"],
  [String.raw`src !src\*.test.js`, "a b"],
  [String.raw`src --exclude .\src\[id]\ --exclude **\a.js`, "a.test"],
  [String.raw`src\*.js !src\a.js`, "a.test"],
  [String.raw`src\[id]\b.js .\src\a.js`, "a b"],
  [String.raw`src/\[id\]/*.js`, "b"],
  [String.raw`src !src/\[id\]/*.js`, "a a.test"],
])("globs and exclusions: %s", async (line, expected) => {
  const project = createProject({ "src/a.js": "a", "src/a.test.js": "a.test", "src/[id]/b.js": "b", "c.test.js": "c" });
  if (line.includes("link")) createSymlink("src", project.path("link"));
  const printed = await outputOf(breakIf(project, ["compile", ...line.split(" ")]));
  expect(printed.trim().split("\n").sort()).toEqual(expected.split(" ").sort());
});

test("a glob may start in a folder with parentheses", async () => {
  const project = createProject({ "app/(shop)/a.js": "a", "app/b.js": "b" });
  const printed = async (...args) => (await outputOf(breakIf(project, ["compile", ...args]))).trim();
  expect(await printed("app/(shop)/*.js")).toBe("a");
  expect(await printed("app", "--exclude", "app/(shop)/**")).toBe("b");
});

test("nothing is ejected if an --exclude matches no file", async () => {
  const project = createProject({ "src/kept/a.js": BLOCK });
  const { status, stderr } = await breakIf(project, ["compile", "src", "--exclude", "kept", "--write"]);
  expect([status, project.read("src/kept/a.js")]).toEqual([2, BLOCK]);
  expect(stderr).toContain("--exclude kept matches none");
});

test("--out-dir and --write take backslashes", async () => {
  const project = createProject({ "src/a.js": BLOCK, "src/kept/b.js": BLOCK });
  await outputOf(breakIf(project, ["compile", "src", "--out-dir", "out\\js"]));
  expect(project.read("out/js/a.js")).toBe(COMPILED);
  await outputOf(breakIf(project, ["compile", ".\\src", "!src\\kept\\**", "--write"]));
  expect(["src/a.js", "src/kept/b.js"].map(project.read)).toEqual([EJECTED, BLOCK]);
});

test("Node finds the source of every map, whatever its name", async () => {
  const name = "c# ?/100%41 é.js";
  const source = BLOCK.replace("run()", "null.a");
  const project = createProject({ [`src/${name}`]: source });
  const print = (args, options) => outputOf(breakIf(project, ["compile", "--source-maps", ...args], options));
  await print(["src", "--out-dir", "out"]);
  project.write("saved/file.js", await print([`src/${name}`]));
  project.write("saved/stdin.js", await print(["-", "--filename", `src/${name}`], { input: source }));
  const { code, map } = compile(source, { filename: `src/${name}` });
  project.write("api.js", `${code}//# sourceMappingURL=api.map`);
  project.write("api.map", map);

  for (const file of [`out/${name}`, "saved/file.js", "saved/stdin.js", "api.js"]) {
    const { stderr } = await project.node(["--enable-source-maps", file]);
    expect(stderr, file).toContain(`${project.path(`src/${name}`)}:2:`);
  }
  expect(JSON.parse(project.read(`out/${name}.map`)).file).toBe("100%41 é.js");
});

describe("--write", () => {
  test("reports every failure and changes nothing", async () => {
    const project = createProject({ "a.js": BLOCK, "b.js": BROKEN, "c.js": BROKEN });
    const { status, stderr } = await breakIf(project, ["compile", ".", "gone.js", "*.tsx", "--write"]);
    expect(status).toBe(1);
    expect(stderr.match(/^[\w.*]+(?=: )/gm)).toEqual(["gone.js", "*.tsx", "b.js", "c.js"]);
    expect(project.read("a.js")).toBe(BLOCK);
  });

  /** Ejects three files, and runs `action` before the second call of a function of node:fs. */
  async function ejectDisturbed(name, action) {
    const preload = `const fs = require("fs"), real = fs.${name}; let calls = 0;
      fs.${name} = (...args) => { if (++calls === 2) ${action}; return real(...args); };`;
    const project = createProject({ "src/a.js": BLOCK, "src/b.js": BLOCK, "src/c.js": BLOCK, "preload.cjs": preload });
    const { status } = await project.node(["--require", "./preload.cjs", CLI, "compile", "src", "--write"]);
    return [status, ...readdirSync(project.path("src")).map((file) => project.read(`src/${file}`))];
  }

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s leaves all files or none ejected, and no other", async (signal) => {
    const kill = `process.kill(process.pid, "${signal}")`;
    expect(await ejectDisturbed("chmodSync", kill)).toEqual([signal, BLOCK, BLOCK, BLOCK]);
    expect(await ejectDisturbed("renameSync", kill)).toEqual([0, EJECTED, EJECTED, EJECTED]);
  });

  test("a file that cannot be swapped brings the others back", async () => {
    expect(await ejectDisturbed("renameSync", 'throw new Error("busy")')).toEqual([1, BLOCK, BLOCK, BLOCK]);
  });

  test.each([
    ["a shebang", (text) => `#!/usr/bin/env node\n${text}`],
    ["a byte-order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["tabs", (text) => text.replaceAll("  ", "\t")],
    ["UTF-16LE", utf16],
    ["UTF-16BE", (text) => utf16(text).swap16()],
  ])("keeps %s, and the mode", async (_name, saved) => {
    const project = createProject({ "a.js": saved(`// é🙂\n${BLOCK}`) });
    chmodSync(project.path("a.js"), 0o777);
    await outputOf(breakIf(project, ["compile", "a.js", "--write"]));
    expect(readFileSync(project.path("a.js"))).toEqual(Buffer.from(saved(`// é🙂\n${EJECTED}`)));
    expect(statSync(project.path("a.js")).mode & 0o777).toBe(0o777);
    expect(readdirSync(project.folder).sort()).toEqual(["a.js", "node_modules", "package.json"]);
  });

  test("writes through a link, and does not touch a plain file", async () => {
    const project = createProject({ "a.js": BLOCK, "plain.js": "a" });
    createSymlink("a.js", project.path("link.js"));
    const { ino } = statSync(project.path("plain.js"));
    await outputOf(breakIf(project, ["compile", "link.js", "plain.js", "--write"]));
    expect([project.read("a.js"), lstatSync(project.path("link.js")).isSymbolicLink()]).toEqual([EJECTED, true]);
    expect(statSync(project.path("plain.js")).ino).toBe(ino);
  });
});

test("bytes that are no UTF-8 are kept, or refused by name", async () => {
  const latin1 = (text) => Buffer.from(`\n// é\n${text}`, "latin1");
  const project = createProject({
    "plain.js": latin1("a"),
    "marked.js": latin1(BLOCK),
    "wide.js": Buffer.from(BLOCK, "utf16le"),
  });
  const { status, stderr } = await breakIf(project, ["compile", ".", "--out-dir", "out"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/marked\.js: line 2 is not valid UTF-8[^]*wide\.js: looks like UTF-16/);
  expect(readFileSync(project.path("out/plain.js"))).toEqual(latin1("a"));
  expect(existsSync(project.path("out/marked.js"))).toBe(false);
});
