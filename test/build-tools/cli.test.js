import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { breakIf } from "../support/cli.js";
import { createProject, outputOf } from "../support/project.js";
import { JOB, mappedLiteral } from "../support/sample-app.js";

const BLOCK = "break if err {\n  try run();\n}\n";
const COMPILED = "_breakIf: {\n  run(); if (err) break _breakIf;\n}\n";
const EJECTED = "_breakIf: {\n  run();\n  if (err) break _breakIf;\n}\n";
const BROKEN = "\nbreak if err {}";
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

test("--help and --version", async () => {
  const project = createProject({});
  expect(await outputOf(breakIf(project, ["--help"]))).toContain("--out-dir");
  expect(await outputOf(breakIf(project, ["--version"]))).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test.each([
  ["", "Name a command"],
  ["build", '"build"'],
  ["compile", "needs a file"],
  ["compile a.js --fast", "--fast"],
  ["compile a.js --write --out-dir out", "--out-dir"],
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

describe("--write", () => {
  test("reports every failure and changes nothing", async () => {
    const project = createProject({ "a.js": BLOCK, "b.js": BROKEN, "c.js": BROKEN });
    const { status, stderr } = await breakIf(project, ["compile", ".", "gone.js", "*.tsx", "--write"]);
    expect(status).toBe(1);
    expect(stderr.match(/^[\w.*]+(?=: )/gm)).toEqual(["gone.js", "*.tsx", "b.js", "c.js"]);
    expect(project.read("a.js")).toBe(BLOCK);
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
    symlinkSync("a.js", project.path("link.js"));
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
