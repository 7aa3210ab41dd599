import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, inject, test } from "vitest";
import { outputOf, run } from "./support/commands.js";
import { linksIn, snippet } from "./support/docs.js";
import { root } from "./support/hosts.js";
import { installAndCompile } from "./support/install.js";
import { createProject } from "./support/project.js";

const tool = (name, ...args) => outputOf(run(join(root, "node_modules/.bin", name), args, { cwd: root }));

test("installed from the tarball, it compiles a file", async () => {
  expect(await installAndCompile(inject("tarball"), "@babel/core@8")).toContain("if (a) break _breakIf;");
});

test("publint finds nothing", async () => {
  expect(await tool("publint", "run", "--strict", inject("tarball"))).toContain("All good");
});

test("arethetypeswrong finds nothing", async () => {
  expect(await tool("attw", inject("tarball"))).toContain("No problems found");
});

test("it carries the manual, and each link in that leads to a packed file", () => {
  const cwd = inject("unpacked");
  const pages = globSync("**/*.md", { cwd });
  expect(pages).toEqual(expect.arrayContaining(["README.md", "docs/language.md"]));
  const targets = pages.flatMap((page) => linksIn(page).map((target) => join(dirname(page), target)));
  expect(targets.filter((target) => !existsSync(join(cwd, target)))).toEqual([]);
});

test("the fork carries Babel's licence", () => {
  const licence = createProject({}).read("node_modules/babel-plugin-break-if/dist/parser/LICENSE");
  expect(licence).toBe(readFileSync(join(root, "node_modules/@babel/parser/LICENSE"), "utf8"));
});

test("the plugin loads no other package, and no fork until a file needs one", async () => {
  const project = createProject({
    "load.cjs": `
      const plugin = require("babel-plugin-break-if")({ version: "7.29.0", assertVersion() {} });
      const loaded = () => Object.keys(require.cache).filter((path) => /babel-\\d|node_modules.(?!babel-plugin-break-if)/.test(path));
      plugin.parserOverride("for (;;) break;", {});
      console.log(loaded().length);
      plugin.parserOverride("'continue>'", {});
      console.log(loaded().map((path) => path.split("/").at(-1)).join());
      import("babel-plugin-break-if").then((module) => console.log(typeof module.default));`,
  });
  expect(await outputOf(project.node(["load.cjs"]))).toBe("0\nbabel-7.cjs\nfunction\n");
});

test("the documented call of compile() works without Babel installed", async () => {
  const project = createProject({ "lower.js": snippet("docs/build-tools.md", "`compile()`", "lower.js") });
  expect(await outputOf(project.node(["lower.js"]))).toBe(
    "_breakIf: { run(); if (err) break _breakIf; } [ 'job.ts' ]\n",
  );
});

test("the README's example runs", async () => {
  expect(await outputOf(run("npm", ["run", "--silent", "example"], { cwd: root }))).toMatchInlineSnapshot(`
    "in time:        guest has 3 messages
    wrong password: stopped: wrong password
    50 ms deadline: stopped: out of time
    "
  `);
});
