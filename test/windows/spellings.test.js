// Windows has many spellings of one path. Each must give the result that the disk's own spelling gives.
import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { NEEDS_WORKAROUND } from "../support/objection.js";
import { failureOf } from "../support/stacks.js";
import { createWindowsProject, wine } from "./project.js";
import { GUARDS, LOAD, TSCONFIG, TYPESCRIPTS, WITH_DEBUGGER } from "./samples.js";

/** Each returns the working directory to use for a project. */
const WORKING_FOLDERS = {
  "a lower-case drive": ({ windowsPath }) => windowsPath.replace("D:", "d:"),
  "another case": ({ windowsPath }) => windowsPath.toUpperCase(),
  // As after `subst`, the folder is on two drives. Wine takes the new one for the real one.
  "a second drive letter"({ folder, windowsPath }) {
    symlinkSync(dirname(folder), wine.driveLink("s"));
    onTestFinished(() => rmSync(wine.driveLink("s")));
    return windowsPath;
  },
};

describe.each(Object.entries(WORKING_FOLDERS))("in a working directory with %s", (_name, workingFolderOf) => {
  test("Node does see a second spelling", async () => {
    const project = createWindowsProject({});
    const line = `node -p "process.cwd() === fs.realpathSync.native('.')"`;
    expect(await outputOf(project.cmd(line, workingFolderOf(project)))).toBe("false\n");
  });

  test.each(["oxlint --deny-warnings --format unix", "biome lint --reporter=github"])("exec %s", async (tool) => {
    const project = createWindowsProject({ "src/a.ts": WITH_DEBUGGER, "src/plain.ts": "debugger;\nexport {};\n" });
    const output = await failureOf(project.cmd(`break-if exec ${tool} src`, workingFolderOf(project)));
    const findings = output.match(/\w+\.ts(:|,line=)\d+/g).map((finding) => finding.replace(",line=", ":"));
    expect(findings.sort(), output).toEqual(["a.ts:4", "plain.ts:1"]);
    expect(output).not.toContain("break-if-mirror");
  });

  test("exec oxfmt", async () => {
    const project = createWindowsProject({
      ".oxfmtrc.json": { endOfLine: "crlf" },
      "src/a.ts": WITH_DEBUGGER.replace("try get()", "try   get( )"),
    });
    await outputOf(project.cmd("break-if exec oxfmt src", workingFolderOf(project)));
    expect(project.read("src/a.ts")).toBe(WITH_DEBUGGER);
  });

  test("eject, with an exclusion", async () => {
    const files = { "tsconfig.json": TSCONFIG, "src/a.ts": NEEDS_WORKAROUND, "old/b.ts": NEEDS_WORKAROUND };
    const project = createWindowsProject(files);
    const output = await outputOf(project.cmd("break-if eject !OLD", workingFolderOf(project)));
    expect(output).toMatch(/^Rewrote src\\a\.ts$/m);
    expect(project.read("old/b.ts")).toBe(NEEDS_WORKAROUND);
    await outputOf(project.cmd("tsc"));
  });
});

describe.each(TYPESCRIPTS)("on %s", (_name, stack) => {
  test.each([
    ["SRC", "src"],
    ["Src\\A.ts", "src"],
    ["src", "SRC"],
  ])("compile %s --write hears tsc's objections, if tsconfig.json includes %s", async (typed, included) => {
    const files = { "tsconfig.json": { ...TSCONFIG, include: [included] }, "src/a.ts": NEEDS_WORKAROUND };
    const project = createWindowsProject(files, stack);
    await outputOf(project.cmd(`break-if compile ${typed} --write`));
    // This also shows that the file has kept its name.
    expect(project.read("src/a.ts")).not.toContain("break if");
    await outputOf(project.cmd("tsc"));
  });

  test("convert SRC does what convert src does", async () => {
    const files = { "tsconfig.json": TSCONFIG, "src/total.ts": GUARDS, "src/load.ts": LOAD };
    const texts = [];
    for (const typed of ["src", "SRC", "src SRC"]) {
      const project = createWindowsProject(files, stack);
      expect(await outputOf(project.cmd(`break-if convert ${typed}`))).toContain("Converted 1 of 2 files");
      texts.push(project.read("src/total.ts"));
    }
    expect(new Set(texts).size).toBe(1);
  });
});

test("compile takes a file that is named in two cases once", async () => {
  const project = createWindowsProject({ "src/a.ts": WITH_DEBUGGER });
  await outputOf(project.cmd("break-if compile SRC src\\a.ts --out-dir out"));
  expect(readdirSync(`${project.folder}/out`)).toEqual(["a.ts"]);
});

test("compile --out-dir refuses inputs on two drives, which have no common folder", async () => {
  const project = createWindowsProject({ "src/a.ts": WITH_DEBUGGER });
  const { stderr } = await project.cmd("break-if compile src C:\\wine-workarounds.cjs --out-dir out");
  expect(stderr).toContain("--out-dir needs all inputs on one drive");
  expect(readdirSync(project.folder)).not.toContain("out");
});

test("a command under exec still reads the sources, if it is started by another spelling", async () => {
  const project = createWindowsProject({ "a.js": "break if stop { try work(); }\n" });
  const cli = `${project.windowsPath.toLowerCase()}\\node_modules\\babel-plugin-break-if\\dist\\cli.cjs`;
  expect(await outputOf(project.cmd(`break-if exec node "${cli}" eject a.js --dry-run`))).toBe("Would rewrite a.js\n");
});

test("exec biome takes a target on another drive than the working directory", async () => {
  const project = createWindowsProject({ "src/a.ts": WITH_DEBUGGER });
  const bin = `${project.windowsPath}\\node_modules\\.bin`;
  const line = `"${bin}\\break-if" exec "${bin}\\biome" lint "${project.windowsPath}\\src"`;
  expect(await failureOf(project.cmd(line, "C:\\users\\Public"))).toMatch(/a\.ts:4:5 lint\/suspicious\/noDebugger/);
});
