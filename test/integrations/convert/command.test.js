import { existsSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { breakIf, CLI } from "../../support/cli.js";
import { outputOf, run } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { allTypeScripts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { asWindowsFile } from "../../support/run.js";

const [BEFORE, AFTER] = codeBlocks("docs/convert.md")
  .filter(({ language }) => language === "js")
  .map(({ code }) => code.replace(/^\/\/.*\n/, ""));
const WITH_DIRECTIVE = BEFORE.replace("  if (saved", "  // @ts-ignore\n  if (saved");
const TYPED = `declare function load(id: string): { data: number; error?: Error };
declare function save(from: number, to: number): { error?: Error };
export ${BEFORE.replaceAll("Id,", "Id: string,").replace("toId) {", "toId: string) {")}`;

const convert = (project, ...args) => breakIf(project, ["convert", ...args]);
const convertedIn = (project, names) => names.filter((name) => project.read(name).includes("break if"));

test("converts the docs' example, says what it has done and left, and then has nothing more to do", async () => {
  const sparse = BEFORE.replaceAll("  const toR", `${"  work();\n".repeat(40)}$&`);
  const project = createProject({ "a.js": BEFORE + WITH_DIRECTIVE.replace("move", "copy"), "b.js": sparse });
  const left = "Left a.js:12: 3 guards, since a comment would be lost, or would apply to other code.";
  expect(await outputOf(convert(project))).toBe(`Converted a.js: 3 guards, 1 new block, 1 line saved.
${left}
Skipped 1 series of guards that would need too long a block.

Converted 1 of 2 files: 3 guards, 1 new block, 1 line saved.
Your tools read the blocks once you have run: break-if init
`);
  expect(project.read("a.js")).toBe(AFTER + WITH_DIRECTIVE.replace("move", "copy"));
  expect(project.read("a.js").split("\n")[11]).toContain("if (fromResult.error)");
  expect(project.read("b.js")).toBe(sparse);
  expect(await outputOf(convert(project))).toMatch(/^Left a\.js:12.*Nothing to convert in 2 files\.\n$/s);
});

test("converting what eject has written gives the block again", async () => {
  const project = createProject({ "a.js": AFTER });
  await outputOf(breakIf(project, ["eject", "a.js"]));
  expect(project.read("a.js")).not.toContain("break if");
  await outputOf(convert(project));
  expect(project.read("a.js")).toBe(AFTER);
});

const NESTED = `function f() {
  a();
  if (x) return 1;
  if (y) {
    b();
    if (z) throw 2;

    c();
    if (z) throw 2;
    d();
    if (z) throw 2;
  }
  if (x) return 1;
  e();
  if (x) return 1;
}
`;

describe("--dry-run", () => {
  const files = {
    "plain.js": `${"one();\n".repeat(9)}${BEFORE}${"two();\n".repeat(9)}${NESTED}`,
    "with space/windows.js": asWindowsFile(BEFORE),
    "no-final-newline.js": BEFORE.trimEnd(),
    "left.js": NESTED + WITH_DIRECTIVE,
  };
  const textsOf = (project) => Object.keys(files).map(project.read);

  test("writes nothing, and prints a diff that gives what the real run gives", async () => {
    const project = createProject(files);
    const output = await outputOf(convert(project, "--dry-run"));
    expect(textsOf(project)).toEqual(Object.values(files));
    // The line is that of the file on disk.
    expect(output).toContain("Left left.js:19:");
    expect(output.match(/^@@/gm)).toHaveLength(5);
    expect(output).toMatch(/Would convert 4 of 4 files: 21 guards, 7 new blocks/);

    await outputOf(run("git", ["apply"], { cwd: project.folder, input: output }));
    const twin = createProject(files);
    await outputOf(convert(twin));
    expect(textsOf(project)).toEqual(textsOf(twin));
    expect(project.read("with space/windows.js")).toBe(asWindowsFile(AFTER));
    expect(project.read("plain.js").match(/break if/g)).toHaveLength(3);
  });

  test.each([
    ["no guards", "a();\n", "not worth it in this code: in 1 line of script files, no guard repeats"],
    [
      "few guards",
      BEFORE + "a();\n".repeat(4000),
      "not worth it in this code: in 4010 lines of script files, only 3 guards",
    ],
    ["no lines saved", NESTED, "not worth it in this code, unless"],
    ["only guards that are left", WITH_DIRECTIVE, "depends on the guards that are left"],
    ["a gain", BEFORE, "\nIn 10 lines of script files, 3 guards would fit a block."],
  ])("gives its verdict on %s", async (_name, text, verdict) => {
    expect(await outputOf(convert(createProject({ "a.js": text }), "--dry-run"))).toContain(verdict);
  });

  test("goes on after a broken file, but fails", async () => {
    const result = await convert(createProject({ "a.js": BEFORE, "b.js": "let = = 1" }), "--dry-run");
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("b.js: ") });
    expect(result.stdout).toContain("Would convert 1 of 1 file");
  });
});

describe("the choice of files", () => {
  const skipped = ["dist/a.js", ".github/a.js", ".eslintrc.js", "vite.config.js", "src/a.min.js", "node_modules/a.js"];
  const names = ["a.js", "src/b.mjs", "src/b.test.js", ...skipped];

  test.each([
    ["", ["a.js", "src/b.mjs", "src/b.test.js"]],
    ["src", ["src/b.mjs", "src/b.test.js"]],
    [". --exclude **/*.test.js --exclude dist/** --exclude node_modules", ["a.js", "src/b.mjs"]],
    ["!src", ["a.js"]],
    ["dist vite.config.js", ["dist/a.js", "vite.config.js"]],
  ])("convert %s", async (line, expected) => {
    const project = createProject({
      ".gitignore": "dist\n",
      ...Object.fromEntries(names.map((name) => [name, BEFORE])),
    });
    await outputOf(convert(project, ...line.split(" ").filter(Boolean)));
    expect(convertedIn(project, names)).toEqual(expected);
  });
});

test("--min-checks", async () => {
  const project = createProject({ "a.js": BEFORE });
  expect(await outputOf(convert(project, "--min-checks", "4"))).toContain("Nothing to convert");
  project.write("a.js", BEFORE.replace(/.*saved.*\n/g, ""));
  expect(await outputOf(convert(project))).toContain("Nothing to convert");
  expect(await outputOf(convert(project, "--min-checks=2"))).toContain("2 guards, 1 new block");
});

test.each([
  [["--min-checks", "1"], "at least 2"],
  [["--min-checks", "2.5"], '"2.5"'],
  [["--exclude", "scr"], "matches none"],
  [["--exclude", "scr/**"], "matches none"],
  [[""], "empty path"],
  [["--write"], "--write"],
])("wrong usage: %j", async (args, message) => {
  const project = createProject({ "src/a.js": BEFORE });
  const result = await convert(project, ...args);
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).toContain("See break-if convert --help.");
  expect(project.read("src/a.js")).toBe(BEFORE);
});

describe("it changes all files or none", () => {
  test.each([
    ["a syntax error", "\nlet = = 1", /^b\.js: .*\(2:\d+\)/],
    ["a broken block", "\nbreak if x {}", /^b\.js: .*\(2:0\)/],
    ["invalid UTF-8", Buffer.from(`${BEFORE}// caf\xe9\n`, "latin1"), /^b\.js: line 11 is not valid UTF-8/],
  ])("after %s", async (_name, content, message) => {
    const project = createProject({ "a.js": BEFORE, "b.js": content });
    const result = await convert(project);
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
    expect(result.stderr).toContain("No file was changed.");
    expect(project.read("a.js")).toBe(BEFORE);
  });

  test.each([
    ["missing.js", "no such file"],
    ["package.json", "only JavaScript and TypeScript"],
  ])("after the path %s", async (path, message) => {
    const project = createProject({ "a.js": BEFORE });
    expect(await convert(project, "a.js", path)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(project.read("a.js")).toBe(BEFORE);
  });

  /** Runs `code` in place of the first call of `fs[method]` that names b.js. */
  async function convertWithHook(project, method, code) {
    const hook = `const fs = require("fs"), real = fs.${method};
fs.${method} = (...args) => {
  if (!args.some((one) => String(one).endsWith("b.js"))) return real(...args);
  fs.${method} = real;
  ${code}
};`;
    project.write("node_modules/hook.cjs", hook);
    return project.node(["--require", "./node_modules/hook.cjs", CLI, "convert"]);
  }

  test("if a file cannot be replaced", async () => {
    const project = createProject({ "a.js": BEFORE, "b.js": BEFORE });
    const result = await convertWithHook(project, "renameSync", "throw new Error('locked');");
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("locked") });
    expect(convertedIn(project, ["a.js", "b.js"])).toEqual([]);
  });

  test("if someone saves a file meanwhile", async () => {
    const project = createProject({ "a.js": BEFORE, "b.js": BEFORE });
    const save = "fs.appendFileSync('a.js', '// new'); return real(...args);";
    const result = await convertWithHook(project, "readFileSync", save);
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("a.js: has changed") });
    expect([project.read("a.js"), project.read("b.js")]).toEqual([`${BEFORE}// new`, BEFORE]);
  });
});

test("a file keeps its encoding, and one that has nothing to convert may have any", async () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const project = createProject({ "a.js": utf16(BEFORE), "b.js": Buffer.from("// caf\xe9\n", "latin1") });
  await outputOf(convert(project));
  expect(readFileSync(project.path("a.js"))).toEqual(utf16(AFTER));
});

describe.each(allTypeScripts)("on %s", (_name, host) => {
  test.each([
    ["a tsconfig.json", { "tsconfig.json": { compilerOptions: { strict: true } } }],
    ["no tsconfig.json", {}],
  ])("it converts a project with %s and no ESLint", async (_layout, config) => {
    const project = createProject(
      { ...config, "a.ts": asWindowsFile(`// 😀\n${TYPED}`) },
      { tools: ["typescript"], host },
    );
    expect(existsSync(project.path("node_modules/eslint"))).toBe(false);
    await outputOf(convert(project));
    expect(project.read("a.ts")).toContain("try const { data: from } = load(fromId);\r\n");
  });

  test.each([true, false])("a jsconfig.json with checkJs %s", async (checkJs) => {
    const step = "{ const { error } = JSON.parse('') ? { error: 1 } : { error: 0 }; if (error) throw error; }\n";
    const files = {
      "jsconfig.json": { compilerOptions: { checkJs, strict: true } },
      "a.js": `export function f() {\n${step.repeat(3)}}`,
    };
    const output = await outputOf(convert(createProject(files, { tools: ["typescript"], host })));
    expect(output).toMatch(checkJs ? /^Converted a\.js/ : /^Left a\.js.*plain data/);
  });
});

test.each([
  ["no usable TypeScript", { "a.ts": TYPED }, []],
  ["tsconfig.json cannot be read", { "a.ts": TYPED, "tsconfig.json": { extends: "./gone.json" } }, ["typescript"]],
  ["jsconfig.json", { "a.js": BEFORE, "jsconfig.json": { extends: "./gone.json" } }, ["typescript"]],
  ["Flow", { "a.js": `// @flow\n${BEFORE}` }, ["typescript"]],
])("it leaves a file whose types it cannot compare: %s", async (reason, files, tools) => {
  const output = await outputOf(convert(createProject(files, { tools }), "--dry-run"));
  expect(output).toMatch(new RegExp(`^Left a\\.[jt]s:\\d+: 3 guards, since .*${reason}`));
  expect(output).not.toContain("not worth it");
});

test("old type errors hold nothing up, in whichever order the files are checked", async () => {
  const destructured = "{ const { error } = save(1, 2); if (error) throw error; }\n".repeat(3);
  const files = { "a.ts": TYPED + "loadd;\n".repeat(12), "b.ts": `${TYPED}function g() {\n${destructured}}\nloadd;\n` };
  const output = await outputOf(convert(createProject(files, { tools: ["typescript"] })));
  expect(output).toContain("Converted 2 of 2 files: 9 guards");
});

test("it needs no package.json", async () => {
  const project = createProject({ "a.js": BEFORE });
  rmSync(project.path("package.json"));
  expect(await outputOf(convert(project, "--dry-run"))).toContain("Would convert 1 of 1 file");
});

test.skipIf(process.platform !== "linux")("it shows progress on a terminal, and only there", async () => {
  const project = createProject({ "a.js": BEFORE, "b.js": BEFORE });
  expect((await convert(project, "--dry-run")).stderr).toBe("");
  const command = `"${process.execPath}" ${CLI} convert`;
  const screen = await outputOf(run("script", ["-qec", command, "/dev/null"], { cwd: project.folder }));
  expect(screen).toContain("Reading: file 1 of 2");
  expect(screen).toContain("Converting: file 1 of 2");
  // The line is erased before the report starts.
  expect(screen).toContain("\x1b[2KConverted a.js");
});
