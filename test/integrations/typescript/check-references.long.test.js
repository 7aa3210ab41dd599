// `check` with references on TypeScript 7, beside tsc on the compiled twin.
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { BLOCK, compiledFiles, errorsIn, outputsIn, withoutTimes } from "./check-output.js";

const OPTIONS = { lib: ["es5"], types: [], skipLibCheck: true };
const WRONG = "export const wrong: string = 1;\n";

/** A composite project in `src/<name>`, which emits to `out/<name>`. */
function part(name, references, code, options) {
  return {
    [`src/${name}/tsconfig.json`]: {
      compilerOptions: { ...OPTIONS, composite: true, outDir: `../../out/${name}`, ...options },
      references: references.map((one) => (one.path ? one : { path: `../${one}` })),
    },
    [`src/${name}/index.ts`]: code + BLOCK,
  };
}
const base = (code = "", options = {}, references = []) => part("base", references, code, options);
const side = (name, code = "") =>
  part(name, ["base"], `import * as base from "../base";\n${code}export const ${name} = base.step(() => true);\n`);
const top = (code = "") => part("top", ["left", "right"], `import { left } from "../left";\n${code}export { left };\n`);

const DIAMOND = {
  "tsconfig.json": { files: [], references: [{ path: "src/top" }] },
  ...base(),
  ...side("left"),
  ...side("right"),
  ...top(),
};

const checkOnly = (name) => ({
  compilerOptions: { ...OPTIONS, noEmit: true, tsBuildInfoFile: `./node_modules/.tmp/${name}.tsbuildinfo` },
  include: [`src/${name}`],
});
const TEMPLATE = {
  "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "./tsconfig.node.json" }] },
  "tsconfig.app.json": checkOnly("app"),
  "tsconfig.node.json": checkOnly("node"),
  "src/app/main.tsx": BLOCK,
  "src/node/config.ts": "export {};",
};

/** Each command line runs on what those before it left. */
const CASES = {
  "a template with two projects": [TEMPLATE, "-b", "--build --force --noEmit", "-b -v"],
  "a template with errors in both": [
    { ...TEMPLATE, "src/app/main.tsx": WRONG + BLOCK, "src/node/config.ts": WRONG },
    "-b",
    "-b tsconfig.node.json tsconfig.app.json --pretty",
    "-b --noCheck",
    "-b --incremental --stopBuildOnErrors",
    "-p tsconfig.app.json --incremental --tsBuildInfoFile out/a.tsbuildinfo",
  ],
  "a file in two projects": [
    {
      ...TEMPLATE,
      "tsconfig.node.json": { ...checkOnly("node"), include: ["src"] },
      "src/app/main.tsx": WRONG + BLOCK,
    },
    "-b --pretty",
  ],
  "a diamond": [
    DIAMOND,
    "-b --dry",
    "-b --verbose --listEmittedFiles",
    "-b src/right/ src/left/tsconfig.json --listFiles --sourceMap --declarationMap --builders 2",
    "-b --clean -d",
    "-b --clean",
    "-b --emitDeclarationOnly --VERBOSE false",
    "-b --noEmit",
  ],
  "errors upstream and downstream": [
    { ...DIAMOND, ...base(WRONG), ...top("left.nope;\n") },
    "-b --stopBuildOnErrors -v --pretty",
    "-b",
    "-b --pretty --listEmittedFiles",
  ],
  "an upstream project that emits nothing": [{ ...DIAMOND, ...base(WRONG, { noEmitOnError: true }) }, "-b"],
  "built references, without -b": [
    {
      ...DIAMOND,
      ...base("/** @internal */\nexport const secret = 1;\n", { stripInternal: true }),
      ...side("left", "base.secret;\n"),
    },
    "-b",
    "-p src/left --listFiles",
    "-p src/top --noEmit",
  ],
  "a syntax error upstream": [{ ...DIAMOND, "src/base/broken.ts": "export const a = ;" }, "-b"],
  "an error in declarations upstream": [
    { ...DIAMOND, "src/base/hidden.ts": "export const a = class { private b = 1 };" },
    "-b",
    "-b src/base --noEmit",
  ],
  "declarations that differ from their source": [
    {
      ...DIAMOND,
      ...base("/** @internal */\nexport const secret = 1;\n", { stripInternal: true }),
      ...side("left", "base.secret;\n"),
    },
    "-b --pretty",
  ],
  "a cycle": [{ ...DIAMOND, ...base("", {}, ["top"]) }, "-b -v", "-b src/left --pretty"],
  "a cycle that is meant": [{ ...DIAMOND, ...base("", {}, [{ path: "../top", circular: true }]) }, "-b -v"],
  "missing projects": [
    { ...DIAMOND, ...base("", {}, ["nope"]) },
    "-b --stopBuildOnErrors -v",
    "-b",
    "-b nope other.json src/base/index.ts --pretty",
  ],
  "a reference that is not composite": [{ ...DIAMOND, ...base("", { composite: false }) }, "-b"],
  "broken configs": [
    {
      ...DIAMOND,
      "src/right/tsconfig.json": '{ "compilerOptions": { "outDir": "../../out/right", "nope": 1, ',
      "solution.json": { files: [], references: [{ path: "src/base" }], compilerOptions: { nope: 1 } },
      "none.json": { files: [], references: [] },
      "empty.json": { include: ["nope"] },
    },
    "-b",
    "-b solution.json",
    "-b none.json",
    "-b empty.json",
  ],
  "bad flags": [DIAMOND, "-b --nope", "-b --outDir x", "-b --clean -f", "-b -w --dry", "--noEmit -b", "-b --help"],
};

const TSC = "node_modules/typescript/bin/tsc";
const projectWith = (files) => createProject(files, { host: hosts.newest, tools: ["typescript"] });

describe.each(Object.entries(CASES))("%s", (_title, [files, ...lines]) => {
  async function outcome(project, run) {
    const { stdout, ...rest } = await run;
    const outputs = Object.entries(outputsIn(project.path("out"))).filter(([name]) => !name.endsWith(".tsbuildinfo"));
    const printed = withoutTimes(stdout)
      .replaceAll(project.folder, "")
      .replace(/^(TSFILE:| \*) .*\.tsbuildinfo\r?\n/gm, "");
    return { ...rest, stdout: printed.replaceAll("\r", ""), outputs: Object.fromEntries(outputs) };
  }

  test(lines.join(", then "), async () => {
    const [ours, twin] = [files, compiledFiles(files)].map(projectWith);
    for (const line of lines) {
      const args = line.split(" ");
      // `check` keeps no build info, so it always builds as tsc does when forced.
      const forced = line.startsWith("-b") && !line.includes("--clean") ? ["--force"] : [];
      const [actual, expected] = await Promise.all([
        outcome(ours, breakIf(ours, ["check", ...args])),
        outcome(twin, twin.node([TSC, ...args, ...forced])),
      ]);
      expect.soft(actual, line).toEqual(expected);
    }
  });
});

describe("without -b", () => {
  // Read with the options of `app`, `release` gives `any`, and `first` may give `undefined`.
  const LIBRARY = {
    ...base(`export const release = () => RELEASE;\nexport const first = (all: string[]) => all[0];\n`),
    "src/base/globals.d.ts": "declare const RELEASE: string;",
    "package.json": { name: "@scope/base", type: "module", exports: "./out/base/index.js" },
  };
  const app = (from, references = ["base"]) => ({
    ...part(
      "app",
      references,
      `import { first, release } from "${from}";\nexport const label = release();\n` +
        "export const length = first([]).length;\nexport const wrong: number = release();\n",
      { noUncheckedIndexedAccess: true },
    ),
    "src/app/package.json": {},
  });

  function linkedProjectWith(files) {
    const project = projectWith(files);
    mkdirSync(project.path("node_modules/@scope"));
    symlinkSync(project.folder, project.path("node_modules/@scope/base"), "junction");
    return project;
  }

  test.each([
    ["by its path", app("../base")],
    ["as a linked package", app("@scope/base")],
    ["through another", { ...part("middle", ["base"], 'export * from "../base";\n'), ...app("../middle", ["middle"]) }],
    [
      "with a folder for declarations",
      {
        ...app("../base"),
        "src/base/tsconfig.json": base("", { declarationDir: "../../out/types" })["src/base/tsconfig.json"],
      },
    ],
  ])("a reference gives the types that tsc gets from its build, built or not: %s", async (_title, files) => {
    const ours = linkedProjectWith({ ...LIBRARY, ...files });
    const twin = linkedProjectWith(compiledFiles({ ...LIBRARY, ...files }));
    async function outcome(project, run) {
      const { status, stdout } = await run;
      return { status, stdout, declarations: project.read("out/app/index.d.ts") };
    }
    await twin.node([TSC, "-b", "src/app"]);
    const expected = await outcome(twin, twin.node([TSC, "-p", "src/app", "--tsBuildInfoFile", "fresh.tsbuildinfo"]));
    expect(errorsIn(expected)).toEqual(["src/app/index.ts(4,14): error TS2322"]);
    expect(expected.declarations).toContain("label: string");

    expect(await outcome(ours, breakIf(ours, ["check", "-p", "src/app"]))).toEqual(expected);
    expect(existsSync(ours.path("out/base"))).toBe(false);
    await breakIf(ours, ["check", "-b", "src/app"]);
    expect(await outcome(ours, breakIf(ours, ["check", "-p", "src/app"]))).toEqual(expected);
  });

  test("a JSON file of a reference that is not built is found under its output's name", async () => {
    const project = linkedProjectWith({
      ...app("../base"),
      "package.json": { name: "@scope/base", exports: "./out/base/data.json" },
      "src/base/tsconfig.json": { ...base()["src/base/tsconfig.json"], files: ["data.json"] },
      "src/base/data.json": { size: 1 },
      "src/app/index.ts": 'import data from "@scope/base";\nexport const wrong: string = data.size;\n',
    });
    expect(errorsIn(await breakIf(project, ["check", "-p", "src/app"]))).toEqual([
      "src/app/index.ts(2,14): error TS2322",
    ]);
  });

  test("a built reference counts as it was built", async () => {
    const project = projectWith({ ...base("export const old = 1;"), ...side("left", "base.old;\n") });
    await outputOf(breakIf(project, ["check", "-p", "src/base"]));
    project.write("src/base/index.ts", BLOCK);
    await outputOf(breakIf(project, ["check", "-p", "src/left"]));
  });

  test.each([
    ["a type error", { "src/base/index.ts": WRONG + BLOCK }, []],
    ["an error in declarations", base("export const a = class { private b = 1 };"), []],
    ["types that its options ask to spell out", base("", { isolatedDeclarations: true }), []],
    ["a syntax error in a file that is not imported", { "src/base/other.ts": "export const a = ;" }, []],
    ["a syntax error", base("export const a = ;"), ["src/base/index.ts(1,18): error TS1109"]],
    ["one of our errors", base("break if 1 {}"), ["src/base/index.ts(1,1): error TS27075"]],
  ])("a reference that is not built, and has %s", async (_title, files, errors) => {
    const project = projectWith({ ...base(), ...side("left"), ...files });
    const result = await breakIf(project, ["check", "-p", "src/left"]);
    expect(errorsIn(result)).toEqual(errors);
    expect(result.status === 0).toBe(errors.length === 0);
    expect(project.read("out/left/index.d.ts")).toContain('left: "stopped" | 1');
  });
});
