import { describe, expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { snippet } from "../../support/docs.js";
import { hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { JOB, JOB_JS, mainFor, mappedLiteral, OUTPUT } from "../../support/sample-app.js";

const documented = (heading, filename) => ({ [filename]: snippet("docs/build-tools.md", heading, filename) });

const webpackScript = (name, config, settings = "{}") => `
  import bundler from "${name}";
  import config from "./${config}";
  const compiler = bundler({ mode: "production", devtool: "source-map", entry: "./src/main.ts", ...config, ...${settings} });
  compiler.run((error, stats) => {
    if (error || stats.hasErrors()) { console.error(error ?? stats.toString("errors-only")); process.exitCode = 1; }
    else console.log(JSON.stringify(stats.toJson({ all: false, modules: true, cachedModules: true }).modules.map((m) => m.built)));
    compiler.close(() => {});
  });`;

const babelWithTypeScript = {
  "babel.config.js": documented("Babel", "babel.config.js")["babel.config.js"].replace(
    "{",
    '{ presets: ["@babel/preset-typescript"],',
  ),
};

const vite = (host) => ({
  host,
  tools: ["vite"],
  files: {
    ...documented("Vite", "vite.config.js"),
    "build.js": `import { build } from "vite";
      await build({ build: { sourcemap: true, lib: { entry: "src/main.ts", formats: ["es"], fileName: "main" } } });`,
  },
});

const webpackWithBabel = {
  tools: ["webpack", "babel-loader", "@babel/core", "@babel/preset-typescript"],
  files: {
    ...babelWithTypeScript,
    ...documented("webpack with babel-loader", "webpack.config.js"),
    "build.js": webpackScript("webpack", "webpack.config.js"),
  },
};
const webpackWithTsLoader = {
  tools: ["webpack", "ts-loader", "typescript"],
  files: {
    "tsconfig.json": { compilerOptions: { target: "es2022", module: "preserve", sourceMap: true, rootDir: "src" } },
    ...documented("webpack with another loader", "webpack.config.js"),
    "build.js": webpackScript("webpack", "webpack.config.js"),
  },
};

const setUps = {
  "Vite 6": vite(hosts.vite6),
  "Vite 7": vite(hosts.oldest),
  "Vite 8": vite(hosts.main),
  "webpack with babel-loader": webpackWithBabel,
  "webpack with ts-loader": webpackWithTsLoader,
  Rspack: {
    tools: ["@rspack/core"],
    files: {
      ...documented("Rspack", "rspack.config.js"),
      "build.js": webpackScript("@rspack/core", "rspack.config.js"),
    },
  },
  Rollup: {
    ending: "js",
    tools: ["rollup"],
    files: documented("Rollup", "rollup.config.js"),
    command: ["node_modules/rollup/dist/bin/rollup", "--config"],
  },
  esbuild: { tools: ["esbuild"], files: documented("esbuild", "build.js") },
};

function projectFor({ files, ending = "ts", ...options }, job) {
  return createProject({ ...files, [`src/main.${ending}`]: mainFor(ending), [`src/job.${ending}`]: job }, options);
}

describe.each(Object.entries(setUps))("%s", (_name, setUp) => {
  const { command = ["build.js"], ending = "ts" } = setUp;
  const job = ending === "ts" ? JOB : JOB_JS;

  test("builds a program that runs, with a source map", async () => {
    const project = projectFor(setUp, job);
    await outputOf(project.node(command));
    expect(await outputOf(project.node(["dist/main.js"]))).toBe(OUTPUT);
    const { actual, expected } = mappedLiteral(project, "dist/main.js", job);
    expect(actual).toEqual(expected);
  });

  test("reports an error with its file and place", async () => {
    const { status, stderr } = await projectFor(setUp, job.replace('return "', 'try return "')).node(command);
    expect(status).not.toBe(0);
    expect(stderr).toContain("The check after `return` could never run");
    expect(stderr).toContain('try return "');
    expect(stderr).toMatch(new RegExp(`job\\.${ending}.*\\b7:4`));
  });
});

test.each([
  ["babel-loader", webpackWithBabel],
  ["ts-loader", webpackWithTsLoader],
])("webpack's warm cache notices an edit, with %s", async (_name, setUp) => {
  const settings = `{ mode: "development", cache: { type: "filesystem" } }`;
  const project = projectFor(
    { ...setUp, files: { ...setUp.files, "build.js": webpackScript("webpack", "webpack.config.js", settings) } },
    JOB,
  );
  await outputOf(project.node(["build.js"]));
  project.write("src/job.ts", JOB.replace("try err = attempt(2)", "err = attempt(2)"));
  expect(JSON.parse(await outputOf(project.node(["build.js"]))).slice(-2)).toEqual([false, true]);
  expect(await outputOf(project.node(["dist/main.js"]))).toBe("finished finished\n");
});

test("at the documented target, Rspack's swc keeps a block in a loop whose variable is captured", async () => {
  const job = `export function job(failAt: number) {
    const seen: (() => number)[] = [];
    for (const n of [1, 2]) {
      break if try.result {
        seen.push(() => n);
        try n === failAt;
        seen.push(() => -n);
      }
    }
    return seen.map((get) => get()).join();
  }`;
  const project = projectFor(setUps.Rspack, job);
  await outputOf(project.node(["build.js"]));
  expect(await outputOf(project.node(["dist/main.js"]))).toBe("1,-1,2 1,-1,2,-2\n");
});

describe("Rollup with TypeScript", () => {
  function projectWith(name, main) {
    const config = `import breakIf from "babel-plugin-break-if/rollup"; import types from "${name}";
      export default { input: "main.ts", output: { file: "main.js" }, plugins: [types(), breakIf()] };`;
    const files = { "rollup.config.js": config, "tsconfig.json": {}, "main.ts": main };
    return createProject(files, { tools: ["rollup", "typescript", "tslib", name] });
  }
  const CHAIN = 'let n: number = 2; if (n) { n--; } repeat { console.log("ran"); }';

  test.each([
    ["rollup-plugin-esbuild", CHAIN],
    ["@rollup/plugin-typescript", CHAIN],
    ["@rollup/plugin-typescript", 'const n: string = "ran"; console.log(n);'],
  ])("%s builds %s", async (name, main) => {
    const project = projectWith(name, main);
    await outputOf(project.node(setUps.Rollup.command));
    expect(await outputOf(project.node(["main.js"]))).toBe("ran\n");
  });
});

describe("options", () => {
  const build = (options, entry, extra = "") => `
    const breakIf = require("babel-plugin-break-if/esbuild");
    require("esbuild").build({ entryPoints: ["${entry}"], logLevel: "silent", write: false, plugins: [breakIf(${options})], ${extra} })
      .then(() => console.log("built"), () => console.log("failed"));`;

  test.each([
    ["", "src/a.js", "built"],
    ["", "node_modules/a/a.js", "failed"],
    ['{ include: "src/**" }', "src/a.js", "built"],
    ['{ include: "./lib/**" }', "src/a.js", "failed"],
    ["{ include: [/node_modules.a/] }", "node_modules/a/a.js", "built"],
    ['{ exclude: ["**/a.js"] }', "src/a.js", "failed"],
    [String.raw`{ exclude: "src\\*.js" }`, "src/a.js", "failed"],
  ])("breakIf(%s) on %s: %s", async (options, entry, outcome) => {
    const project = createProject({ [entry]: JOB_JS, "build.cjs": build(options, entry) });
    expect(await outputOf(project.node(["build.cjs"]))).toBe(`${outcome}\n`);
  });

  test("esbuild's own loader setting holds", async () => {
    const files = { "a.js": `${JOB_JS}<a />;`, "build.cjs": build("", "a.js", 'loader: { ".js": "jsx" }') };
    expect(await outputOf(createProject(files).node(["build.cjs"]))).toBe("built\n");
  });

  test("an unknown option is named", async () => {
    const { stderr } = await createProject({ "build.cjs": build("{ includes: [] }", "a.js") }).node(["build.cjs"]);
    expect(stderr).toContain('unknown option "includes"');
  });
});
