import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { alter } from "../support/alter.js";
import { outputOf } from "../support/commands.js";
import { snippet } from "../support/docs.js";
import { hosts } from "../support/hosts.js";
import { createStackProject, failureOf } from "../support/stacks.js";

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

const createLibrary = (...files) => createStackProject("declarations", Object.assign({}, ...files));

async function expectRightOutput(project, { built = "index.js", types }) {
  expect(project.read(`dist/${types}`)).toContain("function load(get: () => string | undefined): string;");
  if (!built) return;
  const script = `import("./dist/${built}").then(({ load }) => console.log(load(() => "text"), load(() => {})))`;
  expect(await outputOf(project.node(["--eval", script]))).toBe("text none\n");
}

test.each(Object.entries(setUps))("%s stops without exec, and is right with it", async (_, setUp) => {
  const project = createLibrary(library(), setUp.files);
  const output = await failureOf(project.shell(setUp.command));
  expect(output).toContain("src/load.ts");
  expect(output).toContain("`break-if exec");

  await outputOf(project.shell(`rm -rf dist && break-if exec ${setUp.command}`));
  await expectRightOutput(project, setUp);
});

describe("a tool that no longer shows itself as it did", () => {
  test.each([
    ["vite-plugin-dts", "unplugin-dts", 'name: "unplugin-dts"'],
    ["@rollup/plugin-typescript", "@rollup/plugin-typescript", "name: 'typescript'"],
    ["rollup-plugin-typescript2", "rollup-plugin-typescript2", 'name: "rpt2"'],
    ["rollup-plugin-dts", "rollup-plugin-dts", 'name: "dts"'],
    ["tsdown", "rolldown-plugin-dts", 'name: "rolldown-plugin-dts:generate"'],
    ["tsup", "tsup", "TSUP_FORMAT", "OUTPUT_FORMAT"],
  ])("is known by its code, and stopped: %s", async (name, tool, from, to = 'name: "renamed"') => {
    const project = createLibrary(library(), setUps[name].files);
    alter(project, tool, from, to);
    expect(await failureOf(project.shell(setUps[name].command))).toMatch(/src\/load\.ts: .*`break-if exec`/);
  });

  test.each(["unplugin-dts in webpack", "unplugin-dts in esbuild"])(
    "is reported where its code is hidden: %s",
    async (name) => {
      const project = createLibrary(library(), setUps[name].files);
      alter(project, "unplugin-dts", 'name: "unplugin-dts"', 'name: "renamed"');
      const { stdout, stderr } = await project.shell(setUps[name].command);
      expect(stdout + stderr).toMatch(/does not know this version of .*src\/load\.ts: .*`break-if exec`/);
    },
  );

  test("is stopped for all that its tsconfig includes, if we cannot watch TypeScript read", async () => {
    const { files, command } = setUps["vite-plugin-dts"];
    const config = files["vite.config.js"].replace("dts()", 'dts({ exclude: ["src/load.ts"] })');
    const unwatchable =
      'import ts from "typescript"; const { readFile } = ts.sys;\nObject.defineProperty(ts.sys, "readFile", { get: () => readFile, set() {} });\n';
    const project = createLibrary(library(), {
      "vite.config.js": unwatchable + config,
      "src/index.ts": "export const one = 1;\n",
    });
    expect(await failureOf(project.shell(command))).toMatch(/src\/load\.ts: .*`break-if exec`/);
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
  const body = 'export default { input: "src/index.ts", plugins: [dts(), breakIf()] };';
  const project = createLibrary(ISOLATED, {
    "rolldown.config.js": config("rollup", 'import { dts } from "rolldown-plugin-dts";', body),
  });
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

test("isolatedDeclarations in a tsconfig that tsdown does not use is no pass", async () => {
  const project = createLibrary(library(), setUps.tsdown.files, { "tsconfig.other.json": ISOLATED["tsconfig.json"] });
  expect(await failureOf(project.shell("tsdown"))).toMatch(/src\/load\.ts: .*`break-if exec`/);
});

test("webpack in development needs no exec, since unplugin-dts rests", async () => {
  const script = setUps["unplugin-dts in webpack"].files["build.js"].replace("entry:", 'mode: "development", entry:');
  const project = createLibrary(library(), { "build.js": script });
  await outputOf(project.shell("node build.js"));
  expect(readdirSync(project.path("dist"))).toEqual(["index.js"]);
});

describe("a file that the bundler never gets", () => {
  test("stops tsdown if a type comes from it, even by an alias", async () => {
    const project = createLibrary(library({ paths: { "~/*": ["./src/*"] } }), setUps.tsdown.files, {
      "src/index.ts": 'import type { load } from "~/load";\nexport const of = (get: typeof load) => get(() => "");\n',
    });
    expect(await failureOf(project.shell("tsdown"))).toMatch(/src\/load\.ts: .*`break-if exec`/);
    expect(existsSync(project.path("dist/index.d.mts"))).toBe(false);
  });

  const typeFrom = (specifier) => ({
    "src/index.ts": `import type { load } from "${specifier}";\nexport const of = (get: typeof load) => get(() => "");\n`,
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
      "a component",
      { ...typeFrom("./Load.vue"), "src/Load.vue": '<script lang="ts">\nexport * from "./load";\n</script>\n' },
      "tsdown",
    ],
  ])("stops tsdown if it is reached through %s", async (_, files, command) => {
    const project = createLibrary(library(), setUps.tsdown.files, files);
    expect(await failureOf(project.shell(command))).toMatch(/src\/load\.ts: .*`break-if exec`/);
  });

  const unused = { "src/index.ts": '// export * from "./load.js";\nexport const one = () => 1;\n' };

  test("does not stop tsdown if nothing imports it", async () => {
    const project = createLibrary(library(), setUps.tsdown.files, unused);
    await outputOf(project.shell("tsdown"));
    expect(project.read("dist/index.d.mts")).toContain("one: () => number");
  });

  test("stops vite-plugin-dts only if tsconfig.json includes it", async () => {
    const project = createLibrary(library(), setUps["vite-plugin-dts"].files, unused);
    expect(await failureOf(project.shell("vite build"))).toMatch(/src\/load\.ts: .*`break-if exec`/);
    await outputOf(project.shell("mv src/load.ts . && vite build"));
    expect(project.read("dist/index.d.ts")).toContain("one: () => number");
  });

  test.each([
    ["vite-plugin-dts", "dts()", 'dts({ exclude: ["src/load.ts"] })'],
    ["vite-plugin-dts", "dts()", 'dts({ tsconfigPath: "tsconfig.build.json" })'],
    ["@rollup/plugin-typescript", "({ declaration", '({ tsconfig: "tsconfig.build.json", declaration'],
    ["rollup-plugin-typescript2", "({ tsconfigO", '({ tsconfig: "tsconfig.build.json", tsconfigO'],
  ])("stops %s until %s becomes %s", async (name, from, to) => {
    const { files, command } = setUps[name];
    const project = createLibrary(library(), files, unused, {
      "tsconfig.build.json": { extends: "./tsconfig.json", exclude: ["src/load.ts"] },
    });
    expect(await failureOf(project.shell(command))).toMatch(/src\/load\.ts: .*`break-if exec`/);
    expect(existsSync(project.path("dist/load.d.ts"))).toBe(false);

    for (const [file, text] of Object.entries(files)) project.write(file, text.replace(from, to));
    await outputOf(project.shell(command));
    expect(readdirSync(project.path("dist")).sort()).toEqual(["index.d.ts", "index.js"]);
  });
});

describe("tsdown with TypeScript 7", () => {
  function createWithNative({ files }) {
    const project = createLibrary(library(), files);
    rmSync(project.path("node_modules/typescript"), { recursive: true });
    symlinkSync(join(hosts.newest, "node_modules/typescript"), project.path("node_modules/typescript"));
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
    await outputOf(project.shell("break-if exec tsdown"));
    await expectRightOutput(project, setUps.tsdown);
    await expectRightOutput(project, setUps["tsdown for CommonJS"]);
  });
});
