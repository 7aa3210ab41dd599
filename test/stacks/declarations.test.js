import { spawn } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { alter } from "../support/alter.js";
import { cleanEnvironment, outputOf } from "../support/commands.js";
import { snippet } from "../support/docs.js";
import { hosts } from "../support/hosts.js";
import { createStackProject, failureOf } from "../support/stacks.js";
import { createSymlink } from "../support/symlinks.js";

// Read as it is, the file gives `load` the type `string | undefined`.
const LOAD = `export function load(get: () => string | undefined) {
  let text: string | undefined;
  break if text === undefined {
    try text = get();
    return text;
  }
  return "none";
}
`;
// Without type hints, the result could also be `undefined`.
const HINTED = `const attempt = (): { error?: "busy" } => ({});
export function hinted() {
  break if try.result.error {
    try attempt();
  } on break {
    return try.result.error;
  }
  return 0;
}
`;
const OPTIONS = {
  strict: true,
  rootDir: "src",
  module: "esnext",
  moduleResolution: "bundler",
  target: "es2022",
  lib: ["es2022"],
  types: [],
  skipLibCheck: true,
};

const library = (compilerOptions) => ({
  "tsconfig.json": { compilerOptions: { ...OPTIONS, ...compilerOptions }, include: ["src"] },
  "src/index.ts": 'export { load } from "./load.js";\n',
  "src/load.ts": LOAD,
});

const config = (entry, imports, body) => `import breakIf from "babel-plugin-break-if/${entry}";\n${imports}\n${body}\n`;
const withTsdown = (options) => ({
  files: { "tsdown.config.js": config("rollup", "", `export default { plugins: [breakIf()], ${options} };`) },
  command: "tsdown",
});
const withUnpluginDts = (entry, bundler, loader) => ({
  files: {
    "build.js": config(
      entry,
      `import dts from "unplugin-dts/${entry}"; import bundle from "${bundler}";`,
      `bundle({
        entry: "./src/index.ts",
        output: { filename: "index.js", module: true, library: { type: "module" } },
        experiments: { outputModule: true },
        resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
        module: { rules: [{ test: /\\.ts$/, ${loader} }] },
        plugins: [breakIf(), dts()],
      }, (error, stats) => {
        console.log(error ?? stats.toString());
        process.exitCode = error || stats.hasErrors() ? 1 : 0;
      });`,
    ),
  },
  command: "node build.js",
  types: "load.d.ts",
});
const withRollup = (name, options) => ({
  files: {
    "rollup.config.js": config(
      "rollup",
      `import types from "${name}";`,
      `export default { input: "src/index.ts", output: { dir: "dist" }, plugins: [types(${options}), breakIf()] };`,
    ),
  },
  command: "rollup -c",
});

const setUps = {
  tsdown: {
    files: { "tsdown.config.js": snippet("docs/build-tools.md", "Declarations", "tsdown.config.js") },
    command: "tsdown",
    built: "index.mjs",
    types: "index.d.mts",
  },
  "tsdown for CommonJS": { ...withTsdown('dts: true, format: "cjs"'), built: "index.cjs", types: "index.d.cts" },
  "vite-plugin-dts": {
    files: {
      "vite.config.js": config(
        "vite",
        'import dts from "vite-plugin-dts";',
        'export default { plugins: [dts(), breakIf()], build: { lib: { entry: "src/index.ts", formats: ["es"], fileName: "index" } } };',
      ),
    },
    command: "vite build",
    types: "load.d.ts",
  },
  "unplugin-dts in esbuild": {
    files: {
      "build.js": config(
        "esbuild",
        'import dts from "unplugin-dts/esbuild"; import { build } from "esbuild";',
        'await build({ entryPoints: ["src/index.ts"], outdir: "dist", bundle: true, format: "esm", plugins: [breakIf(), dts()] });',
      ),
    },
    command: "node build.js",
    types: "load.d.ts",
  },
  "unplugin-dts in webpack": withUnpluginDts(
    "webpack",
    "webpack",
    'loader: "ts-loader", options: { transpileOnly: true }',
  ),
  "unplugin-dts in Rspack": withUnpluginDts("rspack", "@rspack/core", 'loader: "builtin:swc-loader"'),
  tsup: {
    files: {
      "tsup.config.js": config(
        "esbuild",
        "",
        'export default { entry: ["src/index.ts"], format: "esm", dts: true, esbuildPlugins: [breakIf()] };',
      ),
    },
    command: "tsup",
    types: "index.d.ts",
  },
  "@rollup/plugin-typescript": {
    ...withRollup("@rollup/plugin-typescript", '{ declaration: true, outDir: "dist" }'),
    types: "load.d.ts",
  },
  "rollup-plugin-typescript2": {
    ...withRollup("rollup-plugin-typescript2", "{ tsconfigOverride: { compilerOptions: { declaration: true } } }"),
    types: "load.d.ts",
  },
  "rollup-plugin-dts": { ...withRollup("rollup-plugin-dts", ""), built: null, types: "index.d.ts" },
};

const typeFrom = (specifier) => ({
  "src/index.ts": `import type { load } from "${specifier}";\nexport const of = (get: typeof load) => get(() => "");\n`,
});

const createLibrary = (...files) => createStackProject("declarations", Object.assign({}, ...files));

async function expectRightOutput(project, { built = "index.js", types }) {
  expect(project.read(`dist/${types}`)).toContain("function load(get: () => string | undefined): string;");
  if (!built) return;
  const script = `import("./dist/${built}").then(({ load }) => console.log(load(() => "text"), load(() => {})))`;
  expect(await outputOf(project.node(["--eval", script]))).toBe("text none\n");
}

const { tsup, ...servedSetUps } = setUps;
const withRolldown = (options) => ({
  files: {
    "rolldown.config.js": config(
      "rollup",
      'import { dts } from "rolldown-plugin-dts";',
      `export default { input: "src/index.ts", plugins: [dts(${options}), breakIf()] };`,
    ),
  },
  command: "rolldown -c",
  types: "index.d.ts",
});
const parallelTsdown = { ...setUps.tsdown, ...withTsdown("dts: { tsc: { parallel: true } }") };
// Rolldown prints the message without its backticks.
const NEEDS_EXEC = /src\/load\.ts: .*Put `?break-if exec`? before/;

function declarationsIn(project) {
  const names = readdirSync(project.path("dist")).filter((name) => /\.d\.[cm]?ts(\.map)?$/.test(name));
  return Object.fromEntries(names.map((name) => [name, project.read(`dist/${name}`)]));
}

describe.each(Object.entries({ ...servedSetUps, "rolldown-plugin-dts": withRolldown("") }))("%s", (_, setUp) => {
  test("writes the right types without exec, and the same types and maps as with it", async () => {
    const project = createLibrary(library({ declaration: true, declarationMap: true }), setUp.files, {
      "src/index.ts": 'export { load } from "./load.js";\nexport { hinted } from "./hinted.js";\n',
      "src/hinted.ts": HINTED,
    });
    await outputOf(project.shell(setUp.command));
    await expectRightOutput(project, setUp);
    const declarations = declarationsIn(project);
    expect(Object.values(declarations).join()).toContain('function hinted(): "busy" | 0;');

    await outputOf(project.shell(`rm -rf dist node_modules/.cache && break-if exec ${setUp.command}`));
    await expectRightOutput(project, setUp);
    expect(declarationsIn(project)).toEqual(declarations);
  });

  test("fails for a mistake in a file that only gives a type", async () => {
    const project = createLibrary(library(), setUp.files, typeFrom("./load.js"), {
      "src/load.ts": LOAD.replace("try text", "text"),
    });
    const output = await failureOf(project.shell(setUp.command));
    expect(output).toContain("src/load.ts");
    expect(output).toContain("This block never checks its condition.");
  });

  test("fails if we crash on a file that only gives a type", async () => {
    const project = createLibrary(library(), setUp.files, typeFrom("./load.js"));
    const signature = "function lowerForm(context, blocks, form) {";
    alter(project, "babel-plugin-break-if", signature, `${signature} throw new TypeError("A planted fault.");`);
    expect(await failureOf(project.shell(setUp.command))).toContain("A planted fault.");
  });
});

test.each([
  ["tsup", tsup],
  ["tsdown with `parallel`", parallelTsdown],
  ["rolldown-plugin-dts with `parallel`", withRolldown("{ tsc: { parallel: true } }")],
])("%s, which has a worker, stops without exec and is right with it", async (_, setUp) => {
  const project = createLibrary(library(), setUp.files);
  expect(await failureOf(project.shell(setUp.command))).toMatch(NEEDS_EXEC);

  await outputOf(project.shell(`rm -rf dist && break-if exec ${setUp.command}`));
  await expectRightOutput(project, setUp);
});

test.each([
  ["tsdown", "tsdown --watch"],
  ["vite-plugin-dts", "vite build --watch"],
  ["@rollup/plugin-typescript", "rollup -c --watch"],
  ["rollup-plugin-typescript2", "rollup -c --watch"],
  ["rollup-plugin-dts", "rollup -c --watch"],
])("%s follows edits in watch mode, also after a mistake", async (name, command) => {
  const { files, types } = setUps[name];
  const project = createLibrary(library(), files);
  const watcher = spawn("sh", ["-c", `exec ${command}`], { cwd: project.folder, env: cleanEnvironment(project.env) });
  onTestFinished(() => watcher.kill());
  let output = "";
  for (const stream of [watcher.stdout, watcher.stderr]) stream.on("data", (chunk) => (output += chunk));
  const eventually = (read) => expect.poll(read, { timeout: 60_000 });
  const declarations = () => project.read(`dist/${types}`);

  await eventually(declarations).toContain("undefined): string;");
  project.write("src/load.ts", LOAD.replace("try text", "text"));
  await eventually(() => output).toContain("never checks");
  project.write("src/load.ts", LOAD.replace('"none"', "0"));
  await eventually(declarations).toContain("undefined): string | 0;");
});

describe("a tool that no longer shows itself as it did", () => {
  test.each([
    ["vite-plugin-dts", "unplugin-dts", 'name: "unplugin-dts"'],
    ["@rollup/plugin-typescript", "@rollup/plugin-typescript", "name: 'typescript'"],
    ["rollup-plugin-typescript2", "rollup-plugin-typescript2", 'name: "rpt2"'],
    ["rollup-plugin-dts", "rollup-plugin-dts", 'name: "dts"'],
    ["tsdown", "rolldown-plugin-dts", 'name: "rolldown-plugin-dts:generate"'],
  ])("still gets lowered text: %s", async (name, tool, from) => {
    const project = createLibrary(library(), setUps[name].files);
    alter(project, tool, from, 'name: "renamed"');
    await outputOf(project.shell(setUps[name].command));
    await expectRightOutput(project, setUps[name]);
  });

  test("is still stopped: tsup", async () => {
    const project = createLibrary(library(), tsup.files);
    alter(project, "tsup", "TSUP_FORMAT", "OUTPUT_FORMAT");
    expect(await failureOf(project.shell("tsup"))).toMatch(NEEDS_EXEC);
  });

  test("is reported if it is a TypeScript whose reads cannot be hooked", async () => {
    const { files, command } = setUps["vite-plugin-dts"];
    const freeze =
      'import ts from "typescript"; const { readFile } = ts.sys;\nObject.defineProperty(ts.sys, "readFile", { get: () => readFile, set() {} });\n';
    const project = createLibrary(library(), { "vite.config.js": freeze + files["vite.config.js"] });
    const { stderr } = await project.shell(command);
    expect(stderr).toMatch(/does not know this version of TypeScript.*`break-if exec`/);
  });
});

test.each(["dts", "typescript"])("a plugin that is merely named %s is not refused", async (name) => {
  const strip = `{ name: "${name}", transform: (code) => transformSync(code, { loader: "ts" }).code }`;
  const body = `export default { input: "src/load.ts", output: { file: "dist/index.js" }, plugins: [${strip}, breakIf()] };`;
  const project = createLibrary(library(), {
    "rollup.config.js": config("rollup", 'import { transformSync } from "esbuild";', body),
  });
  const script = `import("./dist/index.js").then(({ load }) => console.log(load(() => {})))`;
  expect(await project.shell("rollup -c --silent")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await outputOf(project.node(["--eval", script]))).toBe("none\n");
});

test("tsup without declarations needs no exec", async () => {
  const project = createLibrary(library(), setUps.tsup.files);
  const script = `import("./dist/index.js").then(({ load }) => console.log(load(() => {})))`;
  await outputOf(project.shell("tsup --no-dts"));
  expect(await outputOf(project.node(["--eval", script]))).toBe("none\n");
});

const ISOLATED = {
  ...library({ isolatedDeclarations: true, declaration: true }),
  "src/load.ts": LOAD.replace("undefined) {", "undefined): string {"),
};

test("Rolldown gives isolated declarations, with our plugin listed last", async () => {
  const project = createLibrary(ISOLATED, withRolldown("").files);
  expect(await failureOf(project.shell("rolldown -c"))).toContain("break-if exec");
  await outputOf(project.shell("break-if exec rolldown -c"));
  await expectRightOutput(project, { types: "index.d.ts" });
});

test.each(["tsdown", "break-if exec tsdown"])("%s gives isolated declarations in both formats", async (command) => {
  const { files } = withTsdown('dts: true, format: ["esm", "cjs"], inputOptions: (options) => options');
  const project = createLibrary(ISOLATED, files, {
    "src/index.ts": 'export { load } from "./load.js";\nexport type { Other } from "./other.js";\n',
    "src/other.ts": ISOLATED["src/load.ts"].replace("load", "other") + "export type Other = typeof other;\n",
  });
  await outputOf(project.shell(command));
  await expectRightOutput(project, setUps.tsdown);
  await expectRightOutput(project, setUps["tsdown for CommonJS"]);
  expect(project.read("dist/index.d.mts")).toContain("function other(get: () => string | undefined): string;");
});

test("tsdown keeps its own options beside an object in `inputOptions`", async () => {
  const marking = '{ name: "marking", transform: (code) => code.replace("MARK", "marked") }';
  const inputOptions = `{ transform: { define: { FLAG: "1" } }, plugins: [${marking}] }`;
  const { files } = withTsdown(`dts: true, format: "cjs", define: { OTHER: "2" }, inputOptions: ${inputOptions}`);
  const project = createLibrary(library(), files, {
    "src/index.ts": `export { load } from "./load.js";
      declare const FLAG: number, OTHER: number;
      export const values = [FLAG, OTHER, "MARK"];`,
  });
  await outputOf(project.shell("tsdown"));
  await expectRightOutput(project, setUps["tsdown for CommonJS"]);
  expect(await outputOf(project.node(["--print", 'require("./dist/index.cjs").values.join()']))).toBe("1,2,marked\n");
});

test("isolatedDeclarations in a tsconfig that tsdown does not use is no pass", async () => {
  const project = createLibrary(library(), parallelTsdown.files, { "tsconfig.other.json": ISOLATED["tsconfig.json"] });
  expect(await failureOf(project.shell("tsdown"))).toMatch(NEEDS_EXEC);
});

test("webpack in development needs no exec, since unplugin-dts rests", async () => {
  const script = setUps["unplugin-dts in webpack"].files["build.js"].replace("entry:", 'mode: "development", entry:');
  const project = createLibrary(library(), { "build.js": script });
  await outputOf(project.shell("node build.js"));
  expect(readdirSync(project.path("dist"))).toEqual(["index.js"]);
});

describe("a file that the bundler never gets", () => {
  test("is served lowered if a type comes from it", async () => {
    const project = createLibrary(library(), setUps.tsdown.files, typeFrom("./load.js"));
    await outputOf(project.shell("tsdown"));
    expect(project.read("dist/index.d.mts")).toContain("of: (get: typeof load) => string;");
  });

  test("stops a worker if a type comes from it, even by an alias", async () => {
    const project = createLibrary(library({ paths: { "~/*": ["./src/*"] } }), parallelTsdown.files, {
      "src/index.ts": 'import type { load } from "~/load";\nexport const of = (get: typeof load) => get(() => "");\n',
    });
    expect(await failureOf(project.shell("tsdown"))).toMatch(NEEDS_EXEC);
    expect(existsSync(project.path("dist/index.d.mts"))).toBe(false);
  });

  test.each([
    [
      "an alias of another tsconfig",
      { ...typeFrom("~/load"), "tsconfig.lib.json": library({ paths: { "~/*": ["./src/*"] } })["tsconfig.json"] },
      "tsdown --tsconfig tsconfig.lib.json",
    ],
    [
      "a custom condition",
      {
        ...library({ customConditions: ["source"] }),
        ...typeFrom("#load"),
        "package.json": { type: "module", imports: { "#load": { source: "./src/load.ts" } } },
      },
      "tsdown",
    ],
    [
      "a declaration file",
      { ...typeFrom("./types.js"), "src/types.d.ts": 'export type { load } from "./load.js";\n' },
      "tsdown",
    ],
    [
      "a declaration file named without its extension",
      { ...typeFrom("./types"), "src/types.d.ts": 'export type { load } from "./load.js";\n' },
      "tsdown",
    ],
    [
      "the declaration file of a folder",
      { ...typeFrom("./types"), "src/types/index.d.ts": 'export type { load } from "../load.js";\n' },
      "tsdown",
    ],
    [
      "an alias of a declaration file",
      {
        ...library({ paths: { "~/*": ["./src/*"] } }),
        ...typeFrom("~/types"),
        "src/types.d.ts": 'export type { load } from "./load.js";\n',
      },
      "tsdown",
    ],
    ["a reference", { "src/index.ts": '/// <reference path="load.ts" />\nexport const one = 1;\n' }, "tsdown"],
    [
      "an import, and saved as UTF-16",
      { ...typeFrom("./load.js"), "src/load.ts": Buffer.from(`\uFEFF${LOAD}`, "utf16le") },
      "tsdown",
    ],
    [
      "a component",
      { ...typeFrom("./Load.vue"), "src/Load.vue": '<script lang="ts">\nexport * from "./load";\n</script>\n' },
      "tsdown",
    ],
  ])("stops a worker if it is reached through %s", async (_, files, command) => {
    const project = createLibrary(library(), parallelTsdown.files, files);
    expect(await failureOf(project.shell(command))).toMatch(NEEDS_EXEC);
  });

  const unused = { "src/index.ts": '// export * from "./load.js";\nexport const one = () => 1;\n' };

  test("does not stop a worker if nothing imports it", async () => {
    const project = createLibrary(library(), parallelTsdown.files, unused);
    await outputOf(project.shell("tsdown"));
    expect(project.read("dist/index.d.mts")).toContain("one: () => number");
  });

  test("is served lowered if only tsconfig.json includes it", async () => {
    const project = createLibrary(library(), setUps["vite-plugin-dts"].files, unused);
    await outputOf(project.shell("vite build"));
    await expectRightOutput(project, { types: "load.d.ts", built: null });
  });
});

describe("tsdown with TypeScript 7", () => {
  function createWithNative({ files }) {
    const project = createLibrary(library(), files);
    rmSync(project.path("node_modules/typescript"), { recursive: true });
    createSymlink(join(hosts.newest, "node_modules/typescript"), project.path("node_modules/typescript"));
    return project;
  }

  test("stops under exec too", async () => {
    const output = await failureOf(createWithNative(setUps.tsdown).shell("break-if exec tsdown"));
    expect(output).toMatch(/src\/load\.ts: .*vfs: true/);
  });

  test("is not taken for Oxc because of Oxc's options", async () => {
    const project = createWithNative(withTsdown("dts: { oxc: { stripInternal: true } }"));
    expect(await failureOf(project.shell("break-if exec tsdown"))).toMatch(/src\/load\.ts: .*vfs: true/);
  });

  test("is right with the option that the message names", async () => {
    const project = createWithNative(withTsdown('dts: { tsgo: { vfs: true } }, format: ["esm", "cjs"]'));
    expect(await failureOf(project.shell("tsdown"))).toMatch(NEEDS_EXEC);
    await outputOf(project.shell("break-if exec tsdown"));
    await expectRightOutput(project, setUps.tsdown);
    await expectRightOutput(project, setUps["tsdown for CommonJS"]);
  });
});
