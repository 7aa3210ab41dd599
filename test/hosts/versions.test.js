import { readdirSync, readFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { HOSTS, refusalOf, warningOf } from "../../src/hosts/versions.ts";
import { renumber } from "../support/alter.js";
import { CLI } from "../support/cli.js";
import { readPage } from "../support/docs.js";
import { hosts, root } from "../support/hosts.js";
import { createProject } from "../support/project.js";
import { startServer } from "../support/tsserver.js";

const table = readPage("docs/versions.md")
  .split("\n## ")[0]
  .match(/^\|.*/gm)
  .slice(2)
  .map((row) => row.split(/ *\| */).slice(1, -1));
/** The product does not look at the versions of these tools. */
const isOnlyInDocs = ([tool]) => tool.endsWith("as the package manager") || ["Vitest", "oxfmt"].includes(tool);

test("the docs' table is the code's", () => {
  const rangeOf = ([from, to]) => `${from === "0" ? "" : `from ${from} and `}before ${to}`;
  expect(table.filter((row) => !isOnlyInDocs(row))).toEqual(
    Object.values(HOSTS).map(({ name, use, tested, refused = [] }) => [
      use ? `${name} ${use}` : name,
      tested.join(", "),
      refused.map(rangeOf).join("; "),
    ]),
  );
});

const PACKAGES = {
  babel: "@babel/core",
  tsc: "typescript",
  tsserver: "typescript",
  rspack: "@rspack/core",
  turbopack: "next",
  biome: "@biomejs/biome",
  yarn: ["yarn-1", "@yarnpkg/cli-dist"],
};
const stacks = readdirSync(join(root, "test/stacks")).map((name) => join(root, "test/stacks", name));
const installed = [root, ...stacks]
  .map((folder) => join(folder, "package-lock.json"))
  .filter(existsSync)
  .flatMap((path) => Object.entries(JSON.parse(readFileSync(path, "utf8")).packages));

test.each([
  ...Object.entries(HOSTS).map(([host, { tested }]) => [host, tested]),
  ...table.filter(isOnlyInDocs).map(([tool, tested]) => [tool.split(" ")[0].toLowerCase(), tested.split(", ")]),
])("the tests install each version of %s that is called tested", (host, allTested) => {
  const names = [PACKAGES[host] ?? host].flat();
  const versions =
    host === "node"
      ? ["20", ...readPage(".ci/run").match(/(?<=nodejs=|for version in (\S+ )*)\d+/g)]
      : installed.flatMap(([path, { version }]) =>
          names.some((name) => path.endsWith(`node_modules/${name}`)) ? version : [],
        );
  const isInstalled = (tested) => versions.some((version) => `${version}.`.startsWith(`${tested}.`));
  expect(allTested.filter((tested) => !isInstalled(tested))).toEqual([]);
});

test.each([
  ["tsc", "5.6.3", "refused"],
  ["tsc", "5.7.0-beta", "silent"],
  ["tsc", "5.10.0", "silent"],
  ["tsc", "7.0.2", "refused"],
  ["tsc", "7.1.0-dev.1", "silent"],
  ["tsc", "7.9.0", "silent"],
  ["tsc", "8.0.0-beta", "warned"],
  ["babel", "7.9.6", "refused"],
  ["bun", "1.4.9", "refused"],
  ["bun", "1.10.0", "silent"],
  ["eslint", "8.57.1", "silent"],
  ["esbuild", "0.29.0", "silent"],
  ["node", "100.0.0", "warned"],
  ["vite", "unknown", "silent"],
])("%s %s is %s", (host, version, verdict) => {
  expect(refusalOf(host, version) ? "refused" : warningOf(host, version) ? "warned" : "silent").toBe(verdict);
});

const withSources = (line) => ({ "a.js": `import "./b.js";\n${line}\n`, "b.js": `${line}\n` });
const [OURS, PLAIN] = ["break if globalThis.a { try console.log(1); }", "console.log(1); // continue>"].map(
  withSources,
);
const script = (entry, code) => ({ "run.js": `import breakIf from "babel-plugin-break-if${entry}";\n${code}` });
const bundlerScript = (entry, name) =>
  script(
    entry,
    `(await import("${name}")).default({ mode: "none", entry: "./a.js", plugins: [breakIf()] }, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
  });`,
  );
const VITE = script(
  "/vite",
  'await (await import("vite")).build({ plugins: [breakIf()], build: { lib: { entry: "a.js", formats: ["es"], fileName: "a" } } });',
);
const AS_NODE_99 = { "node-99.cjs": 'Object.defineProperty(process.versions, "node", { value: "99.0.0" });' };

/** Each real tool works on two files, while it claims to be its version 99. */
const NEWER = {
  Babel: {
    tool: "@babel/core",
    host: hosts.newest,
    files: script(
      "",
      'for (const file of ["a.js", "b.js"]) (await import("@babel/core")).transformFileSync(file, { plugins: [breakIf] });',
    ),
  },
  Vite: { tool: "vite", files: VITE },
  "Vite, which does not tell its version": { tool: "vite", host: hosts.vite6, files: VITE },
  Rollup: {
    tool: "rollup",
    files: script("/rollup", 'await (await import("rollup")).rollup({ input: "a.js", plugins: [breakIf()] });'),
  },
  Rolldown: {
    tool: "rolldown",
    files: script("/rollup", 'await (await import("rolldown")).build({ input: "a.js", plugins: [breakIf()] });'),
  },
  webpack: { tool: "webpack", files: bundlerScript("/webpack", "webpack") },
  Rspack: {
    tools: ["@rspack/core"],
    // Its native part insists on the true version, so only the plugins are told another.
    files: {
      "run.js": bundlerScript("/rspack", "@rspack/core")["run.js"].replace(
        "[breakIf()]",
        '[{ apply(compiler) { compiler.webpack = { ...compiler.webpack, rspackVersion: "99.0.0" }; } }, breakIf()]',
      ),
    },
  },
  esbuild: {
    files: script(
      "/esbuild",
      `const setup = (build) => breakIf().setup({ ...build, esbuild: { version: "99.0.0" } });
      await (await import("esbuild")).build({ entryPoints: ["a.js"], bundle: true, write: false, plugins: [{ name: "ours", setup }] });`,
    ),
  },
  ESLint: {
    tool: "eslint",
    files: {
      "eslint.config.js":
        'import breakIf from "babel-plugin-break-if/eslint"; export default [breakIf.configs.recommended];',
    },
    command: ["node_modules/eslint/bin/eslint.js", "a.js", "b.js"],
  },
  Prettier: {
    tool: "prettier",
    command: ["node_modules/prettier/bin/prettier.cjs", "--plugin", "babel-plugin-break-if/prettier", "a.js", "b.js"],
  },
  "Node, under exec": {
    files: { ...AS_NODE_99, "read.cjs": 'for (const file of ["a.js", "b.js"]) require("fs").readFileSync(file);' },
    command: ["--require", "./node-99.cjs", CLI, "exec", "node", "read.cjs"],
  },
  "Node, under /register": {
    // This Node would not have the hooks of a Node 99, so the number changes once they are in place.
    files: { ...AS_NODE_99, "run.cjs": 'require("./node-99.cjs"); require("./a.js");', "package.json": {} },
    command: ["--require", "babel-plugin-break-if/register", "run.cjs"],
  },
};

test.each(Object.entries(NEWER))(
  "a newer major of %s gets one warning, and only with the syntax",
  async (title, setUp) => {
    const { tool, tools = tool ? [tool] : [], host, files, command = ["run.js"] } = setUp;
    const project = createProject({ ...files, ...PLAIN }, { tools, host });
    if (tool) renumber(project, tool, "99.0.0");
    async function warnings() {
      const { status, stderr } = await project.node(command);
      expect(status, stderr).toBe(0);
      return stderr.match(/babel-plugin-break-if is tested.*/g) ?? [];
    }
    expect(await warnings()).toEqual([]);
    for (const [name, text] of Object.entries(OURS)) project.write(name, text);
    expect(await warnings()).toEqual([expect.stringMatching(`up to ${title.split(",")[0]} \\d+, and this is 99.0.0`)]);
  },
);

describe("TypeScript", () => {
  const TSCONFIG = {
    compilerOptions: { noEmit: true, allowJs: true, types: [], lib: ["es5", "dom"], skipLibCheck: true },
  };

  test("a newer major gets one warning in the editor", async () => {
    const project = createProject(
      { ...OURS, "c.js": PLAIN["b.js"], "tsconfig.json": TSCONFIG },
      { tools: ["typescript"] },
    );
    renumber(project, "typescript", "99.0.0");
    const { open } = startServer(project, { globalPlugin: "babel-plugin-break-if/typescript" });
    const found = [];
    for (const name of ["c.js", "a.js", "b.js"]) found.push(await (await open(name)).errors());
    expect(found).toMatchObject([[], [{ category: "warning", text: expect.stringContaining("this is 99.0.0") }], []]);
  });

  test.each([
    [
      "7.0.2",
      1,
      expect.stringMatching(
        /^break-if check: TypeScript 7\.0\.2 is not supported.*\nRun: npm install -D typescript@7\.1\n$/,
      ),
    ],
    ["99.0.0", 0, expect.stringMatching(/^[^\n]*tested up to TypeScript 7, and this is 99\.0\.0[^\n]*\n[^\n]*\n$/)],
  ])("check on %s", async (version, status, stderr) => {
    const project = createProject(
      { ...OURS, "tsconfig.json": TSCONFIG },
      { tools: ["typescript"], host: hosts.newest },
    );
    renumber(project, "typescript", version);
    expect(await project.node([CLI, "check"])).toEqual({ status, stdout: "", stderr });
  });
});
