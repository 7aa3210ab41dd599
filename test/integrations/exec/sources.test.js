import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { JOB, tool } from "../../support/exec.js";
import { createProject, temporaryFolder } from "../../support/project.js";
import { createSymlink, skipWithoutSymlinks } from "../../support/symlinks.js";

const REPEAT = "if (a) { f(); } repeat { g(); } // no line break follows";
const READ = 'const path = "src/job.js", text = fs.readFileSync(path, "utf8");';
const shell = (command) => `(await import("child_process")).execSync(${JSON.stringify(command)}, { input: text })`;
const until = (condition) => `while (!(${condition})) await new Promise((done) => setTimeout(done, 20));`;

/** Runs `before` in a tool, then `meanwhile` outside the run, then `after` in the tool. */
async function interleave(project, before, meanwhile, after) {
  const running = tool(project, `${before}; fs.writeFileSync("ready", ""); ${until('fs.existsSync("go")')} ${after}`);
  await expect.poll(() => existsSync(project.path("ready")), { timeout: 30_000 }).toBe(true);
  await meanwhile();
  project.write("go", "");
  return running;
}

function saveByRenaming(project, text) {
  project.write("saved", text);
  renameSync(project.path("saved"), project.path("src/job.js"));
}

test.each([
  'fs.writeFileSync("src/job.js", "")',
  'await fsp.appendFile("src/job.js", "x")',
  'await promisify(fs.truncate)("src/job.js")',
  'fs.writeSync(fs.openSync("src/job.js", fs.constants.O_RDWR), "x")',
  'await (await fsp.open("src/job.js", "r+")).write("x")',
  'await new Promise((done) => fs.createWriteStream("src/job.js").on("error", done).end("x", done))',
  'fs.writeFileSync("link.txt", "")',
  'fs.renameSync("other/job.js", "src/job.js")',
])("a write is refused, and the command fails even if the tool hides the error: %s", async (code) => {
  const project = createProject({ "src/job.js": JOB, "other/job.js": "" });
  if (code.includes("link.txt")) createSymlink("src/job.js", project.path("link.txt"));
  const { status, stderr } = await tool(project, `try { ${code} } catch {}`);
  expect([status, project.read("src/job.js")]).toEqual([1, JOB]);
  expect(stderr).toMatch(/^break-if: Stopped .* src\/job\.js,/);
});

describe("a source comes back, and the command fails", () => {
  const WAYS = [
    'fs.unlinkSync(path); fs.writeFileSync(path, "// licence\\n" + text)',
    'fs.renameSync(path, "old"); fs.writeFileSync(path, text.replaceAll(" ", "\\t"))',
    'fs.linkSync(path, "link.txt"); fs.writeFileSync("link.txt", text)',
    'fs.writeFileSync("new.js", text); await fsp.copyFile("new.js", path)',
    'fs.mkdirSync("new"); fs.writeFileSync("new/job.js", text); fs.cpSync("new", "src", { recursive: true })',
    'fs.renameSync("src", "old"); fs.mkdirSync("src"); fs.writeFileSync("new.js", text); fs.symlinkSync("../new.js", path)',
    shell("cat > src/job.js"),
    shell(`node -e "fs.unlinkSync('src/job.js')"`),
    'fs.unlinkSync(path); fs.writeFileSync(path, "minified()")',
    'fs.writeFileSync("moved.js", text); await fsp.rm("src", { recursive: true })',
    'fs.renameSync(path, "old"); fs.renameSync("old", "older"); fs.writeFileSync("moved.js", text); fs.unlinkSync("older")',
  ];
  test.each(WAYS.flatMap((way) => [JOB, REPEAT].map((source) => [way, source])))("after %s", async (way, source) => {
    if (way.includes("fs.symlinkSync")) skipWithoutSymlinks();
    const project = createProject({ "src/job.js": source });
    chmodSync(project.path("src/job.js"), 0o751);
    const { status, stderr } = await tool(project, `${READ} ${way}`);
    expect([status, project.read("src/job.js")]).toEqual([1, source]);
    expect(statSync(project.path("src/job.js")).mode & 0o777).toBe(0o751);
    expect(stderr).toMatch(/^break-if: A tool .* src\/job\.js, .* The source is back\.\n/);
  });

  test.each([JOB, "function f() { break if a { try b(); return; } on break { c(); } }"])(
    "after a compiler has changed the text and dropped its comments",
    async (source) => {
      const project = createProject({ "src/job.js": source });
      const code = `let text = (await import("esbuild")).transformSync(fs.readFileSync("src/job.js"), { minifyWhitespace: true }).code;`;
      const { status } = await tool(project, code + shell("cat > src/job.js"));
      expect([status, project.read("src/job.js")]).toEqual([1, source]);
    },
  );

  test("in its own encoding", async () => {
    const bytes = Buffer.from(`\uFEFF${JOB.replaceAll("\n", "\r\n")}`, "utf16le");
    const project = createProject({ "src/job.js": bytes });
    const code = 'const text = fs.readFileSync("src/job.js");' + shell("cat > src/job.js");
    expect((await tool(project, code)).status).toBe(1);
    expect(readFileSync(project.path("src/job.js"))).toEqual(bytes);
  });

  test("as an editor has saved it during the run", async () => {
    const [project, saved] = [createProject({ "src/job.js": JOB }), JOB.replace("ran", "saved")];
    const rewrite = `${READ} fs.unlinkSync(path); fs.writeFileSync(path, text)`;
    const first = 'fs.readFileSync("src/job.js")';
    const { status } = await interleave(project, first, () => saveByRenaming(project, saved), rewrite);
    expect([status, project.read("src/job.js")]).toEqual([1, saved]);
  });

  test("while the tool still runs, and later edits stay", async () => {
    const project = createProject({ "src/job.js": JOB });
    async function editOnceBack() {
      await expect.poll(() => project.read("src/job.js"), { timeout: 30_000 }).toBe(JOB);
      saveByRenaming(project, "plain()");
    }
    const rewrite = `${READ} fs.unlinkSync(path); fs.writeFileSync(path, text)`;
    const { status } = await interleave(project, rewrite, editOnceBack, "");
    expect([status, project.read("src/job.js")]).toEqual([1, "plain()"]);
  });

  test("or is saved elsewhere, if its place is taken", async () => {
    const project = createProject({ "src/job.js": JOB });
    const code = `${READ} fs.rmSync("src", { recursive: true }); fs.writeFileSync("src", "")`;
    const { status, stderr } = await tool(project, code, { env: { TMPDIR: temporaryFolder() } });
    expect([status, readFileSync(/Copy it from (.*)\.\n/.exec(stderr)[1], "utf8")]).toEqual([1, JOB]);
  });
});

// `cat` takes the input: a command that ends without reading it may cause EPIPE.
test.each([shell("cat > moved.js; rm src/job.js"), shell("cat > /dev/null; echo 'minified()' > src/job.js")])(
  "what looks like the user's change is named, and the source is kept elsewhere: %s",
  async (way) => {
    const project = createProject({ "src/job.js": JOB });
    const { status, stderr } = await tool(project, `${READ} ${way}`, { env: { TMPDIR: temporaryFolder() } });
    const [, folder] = /^break-if: During the run, src\/job\.js .* copies in (.*)\.\n$/.exec(stderr);
    expect([status, readFileSync(`${folder}/src/job.js`, "utf8")]).toEqual([0, JOB]);
  },
);

test("an edit during the run stays, without a word", async () => {
  const [project, edited] = [createProject({ "src/job.js": JOB }), JOB.replace("ran", "new")];
  const ending = await interleave(project, READ, () => saveByRenaming(project, edited), "");
  expect([ending.status, ending.stderr, project.read("src/job.js")]).toEqual([0, "", edited]);
});

test.each([
  ["writes guards by hand", (project) => saveByRenaming(project, "steps: { if (stop) break steps; }")],
  ["ejects", (project) => outputOf(breakIf(project, ["compile", "src", "--write"]))],
  ["removes", (project) => rmSync(project.path("src"), { recursive: true })],
])("the change stays if the user %s during the run", async (_title, change) => {
  const project = createProject({ "src/job.js": `${JOB}${REPEAT}\nfor (const a of b) { continue>; }` });
  const current = () => existsSync(project.path("src/job.js")) && project.read("src/job.js");
  let changed;
  const meanwhile = async () => (await change(project), (changed = current()));
  const notice = expect.stringMatching(/^break-if: During the run, src\/job\.js lost the syntax or went away\..*\n$/);
  expect(await interleave(project, READ, meanwhile, "")).toMatchObject({ status: 0, stderr: notice });
  expect(current()).toBe(changed);
});

test("other files can be written, and a build can copy a source, rename it and clean up", async () => {
  const project = createProject({ "job.js": JOB, "plain.js": "// break this up", "out/job.js": JOB });
  mkdirSync(project.path("new"));
  const code = `fs.readFileSync("job.js"); fs.writeFileSync("plain.js", "1");
    fs.copyFileSync("job.js", "out/job.js"); fs.rmSync("out", { recursive: true });
    fs.copyFileSync("job.js", "new/job.js"); fs.readFileSync("new/job.js"); fs.rmSync("new", { recursive: true });
    fs.renameSync("job.js", "renamed.js");`;
  await outputOf(tool(project, code));
  expect([project.read("plain.js"), project.read("renamed.js")]).toEqual(["1", JOB]);
  expect(["job.js", "out", "new"].filter((name) => existsSync(project.path(name)))).toEqual([]);
});

test("a copy ends although both folders have cyclic links", async () => {
  const project = createProject({ "app/job.js": JOB, "out/a.txt": "" });
  for (const link of ["app/self", "app/alias", "out/self", "out/alias"]) createSymlink(".", project.path(link));
  await outputOf(tool(project, 'fs.cpSync("app", "out", { recursive: true, filter: (a) => !/self|alias/.test(a) })'));
  expect(project.read("out/job.js")).toBe(JOB);
});
