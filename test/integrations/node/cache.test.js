import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { REGISTER, withSyntax } from "../../support/nodes.js";
import { createProject, temporaryFolder } from "../../support/project.js";

const mainWith = (word) =>
  withSyntax({ "main.ts": `// FORM\nclass A { field?: 1 }\nconsole.log("${word}", Object.keys(new A()).length);` });

function setUp() {
  const project = createProject({ ...mainWith("one"), "tsconfig.json": {} });
  const temporary = temporaryFolder();
  const folder = () => join(temporary, readdirSync(temporary)[0]);
  return {
    project,
    temporary,
    folder,
    print: (env) =>
      outputOf(project.node([...REGISTER, "main.ts"], { env: { TMPDIR: temporary, TEMP: temporary, ...env } })),
    entries: () =>
      readdirSync(folder())
        .filter((name) => name !== "swept")
        .map((name) => join(folder(), name)),
  };
}

test("a later run needs neither the parser nor esbuild", async () => {
  const { project, print } = setUp();
  const first = await print();
  const manifest = project.read("node_modules/esbuild/package.json");
  for (const name of ["esbuild", "babel-plugin-break-if/dist/parser/babel-7.cjs"])
    rmSync(project.path(`node_modules/${name}`));
  project.write("node_modules/esbuild/package.json", manifest);
  expect(await print()).toBe(first);

  project.write("node_modules/esbuild/package.json", { ...JSON.parse(manifest), version: "9.0.0" });
  await expect(print(), "another esbuild is asked anew").rejects.toThrow(/Cannot find module .*esbuild/);
});

test("a new source is noticed, even with the same size and time", async () => {
  const { project, print } = setUp();
  for (const word of ["one", "two"]) {
    project.write("main.ts", mainWith(word)["main.ts"]);
    utimesSync(project.path("main.ts"), 1, 1);
    expect(await print()).toBe(`${word} 1\n`);
  }
});

test("a new setting is noticed, even in a file that tsconfig.json extends", async () => {
  const { project, print } = setUp();
  project.write("tsconfig.json", { extends: "./base.json" });
  for (const useDefineForClassFields of [true, false]) {
    project.write("base.json", { compilerOptions: { useDefineForClassFields } });
    expect(await print()).toBe(`one ${Number(useDefineForClassFields)}\n`);
  }
});

test("a new version uses no entry of the old one", async () => {
  const { project, print, entries } = setUp();
  await print();
  const count = entries().length;
  const name = "node_modules/babel-plugin-break-if/package.json";
  project.write(name, { ...JSON.parse(project.read(name)), version: "9.0.0" });
  await print();
  expect(count).toBeGreaterThan(0);
  expect(entries()).toHaveLength(2 * count);
});

test.each([
  ["emptied", () => ""],
  ["cut short", (text) => text.slice(0, 100)],
  ["changed", (text) => text.replace('"one"', '"two"')],
  ["swapped for another", (_text, other) => other],
])("an entry that was %s is made again", async (_name, damage) => {
  const { print, entries } = setUp();
  await print();
  const contents = () => entries().map((path) => readFileSync(path, "utf8"));
  const sound = contents();
  entries().forEach((path, n) => writeFileSync(path, damage(sound[n], sound.at(n - 1))));
  expect(contents()).not.toEqual(sound);
  expect(await print()).toBe("one 1\n");
  expect(contents()).toEqual(sound);
});

test("a cache that cannot be written does no harm", async () => {
  const { print, entries, folder } = setUp();
  await print();
  for (const path of entries()) {
    rmSync(path);
    mkdirSync(path);
  }
  expect(await print()).toBe("one 1\n");

  const path = folder();
  rmSync(path, { recursive: true });
  writeFileSync(path, "");
  expect(await print()).toBe("one 1\n");
});

test.skipIf(process.platform === "win32")("the folder is private, or it is not used", async () => {
  const { print, entries, folder } = setUp();
  await print();
  expect(statSync(folder()).mode & 0o777).toBe(0o700);
  entries().forEach((path) => rmSync(path));
  chmodSync(folder(), 0o777);
  expect(await print()).toBe("one 1\n");
  expect(entries()).toEqual([]);
});

test("old entries go when a new one is written", async () => {
  const { project, print, entries, folder } = setUp();
  await print();
  const old = entries();
  for (const path of [...old, join(folder(), "swept")]) utimesSync(path, 1, 1);
  project.write("main.ts", mainWith("two")["main.ts"]);
  await print();
  expect(entries()).toHaveLength(old.length);
  expect(entries().filter((path) => old.includes(path))).toEqual([]);
});

test("BREAK_IF_DISABLE_CACHE turns it off", async () => {
  const { print, temporary } = setUp();
  expect(await print({ BREAK_IF_DISABLE_CACHE: "1" })).toBe("one 1\n");
  expect(readdirSync(temporary)).toEqual([]);
});
