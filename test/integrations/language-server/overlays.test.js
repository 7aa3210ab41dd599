// A plain file gets right types from our files that are not open. The editor here reports no changes on disk.
import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { COMPILER_OPTIONS, projectOnSeven, returning, serve, serveProject } from "./support.js";

const importing = (specifier) => `import { load } from "${specifier}";\nexport const value = load();\n`;

async function typeOfValue(file) {
  const { contents } = await file.ask("hover", file.before("value"));
  return /value: (.*)/.exec(contents.value)[1];
}

test("the bare server gets the type wrong", async () => {
  const client = await serve({ "a.ts": returning("[1]"), "main.ts": importing("./a") }, { bare: true });
  expect(await typeOfValue(client.open("main.ts"))).not.toBe("number[]");
});

test.each([
  ["directly", { "main.ts": importing("./lib/a.js") }],
  ["through a plain file", { "main.ts": importing("./lib"), "lib/index.ts": 'export * from "./a";' }],
  [
    "by an alias",
    {
      "main.ts": importing("@/a"),
      "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, paths: { "@/*": ["./lib/*"] } } },
    },
  ],
  [
    "by the name of its output",
    {
      "main.ts": importing("#a"),
      "package.json": { type: "module", imports: { "#a": "./dist/lib/a.js" } },
      "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, module: "nodenext", rootDir: ".", outDir: "dist" } },
    },
  ],
  ["as a global", { "main.ts": "export const value = load();", "lib/a.ts": returning("[1]").replace("export ", "") }],
  ["with a byte-order mark", { "main.ts": importing("./lib/a"), "lib/a.ts": `\uFEFF${returning("[1]")}` }],
  ["in UTF-16", { "main.ts": importing("./lib/a"), "lib/a.ts": Buffer.from(`\uFEFF${returning("[1]")}`, "utf16le") }],
])("one that is reached %s", async (_title, files) => {
  const client = await serve({ "lib/a.ts": returning("[1]"), ...files });
  expect(await typeOfValue(client.open("main.ts"))).toBe("number[]");
});

test("one in another package of the workspace, and one without any tsconfig.json", async () => {
  const project = projectOnSeven({
    "packages/lib/package.json": { name: "lib", exports: "./a.ts" },
    "packages/lib/a.ts": returning("[1]"),
    "main.ts": importing("lib"),
  });
  rmSync(project.path("tsconfig.json"));
  symlinkSync(project.path("packages/lib"), project.path("node_modules/lib"), "junction");
  expect(await typeOfValue((await serveProject(project)).open("main.ts"))).toBe("number[]");
});

test("one that is imported as the user types", async () => {
  const client = await serve({ "a.ts": returning("[1]"), "main.ts": "export const value = load();\n" });
  const main = client.open("main.ts");
  expect(await typeOfValue(main)).toBe("any");
  main.replace(0, 0, 'import { load } from "./a";\n');
  expect(await typeOfValue(main)).toBe("number[]");
});

test("one that changes on disk, in each way", async () => {
  const { project, open, serverRequests } = await serve({
    "lib/a.ts": returning("[1]"),
    "main.ts": importing("./lib/a"),
  });
  const main = open("main.ts");
  const becomes = (type) => vi.waitFor(async () => expect(await typeOfValue(main)).toBe(type), 60_000);
  await becomes("number[]");

  const refreshes = () => serverRequests.filter(({ method }) => method === "workspace/diagnostic/refresh").length;
  const refreshesBefore = refreshes();
  project.write("lib/a.ts", returning("['']"));
  await becomes("string[]");
  await vi.waitFor(() => expect(refreshes()).toBeGreaterThan(refreshesBefore), 60_000);

  project.write("lib/a.ts.tmp", returning("[true]"));
  renameSync(project.path("lib/a.ts.tmp"), project.path("lib/a.ts"));
  await becomes("boolean[]");
  project.write("lib/a.ts", "export const load = () => new Date();");
  await becomes("Date");
  project.write("lib/a.ts", returning("[1]"));
  await becomes("number[]");
  rmSync(project.path("lib"), { recursive: true });
  await becomes("any");
  // Only now has the server looked for the folder in vain.
  expect((await main.diagnostics()).map(({ code }) => code)).toEqual([2307]);
  mkdirSync(project.path("lib"));
  await main.diagnostics();
  project.write("lib/a.ts", returning("['']"));
  await becomes("string[]");
});

test("the editor's text counts while the file is open, and the disk's again afterwards", async () => {
  const client = await serve({ "a.ts": returning("[1]"), "main.ts": importing("./a") });
  const main = client.open("main.ts");
  expect(await typeOfValue(main)).toBe("number[]");
  const file = client.open("a.ts", returning("['']"));
  expect(await typeOfValue(main)).toBe("string[]");
  file.close();
  expect(await typeOfValue(main)).toBe("number[]");
});

test("references reach a project that refers to the open file's", async () => {
  const project = (references) => ({ compilerOptions: { ...COMPILER_OPTIONS, composite: true }, references });
  const client = await serve({
    "tsconfig.json": { files: [], references: [{ path: "lib" }, { path: "app" }] },
    "lib/tsconfig.json": project([]),
    "lib/size.ts": "export const size = 1;\n",
    "app/tsconfig.json": project([{ path: "../lib" }]),
    "app/a.ts": `import { size } from "../lib/size";\n${returning("[size]")}`,
  });
  const file = client.open("lib/size.ts");
  const edit = await file.ask("rename", { ...file.before("size"), newName: "count" });
  expect(client.textsAfter(edit)["app/a.ts"]).toBe(`import { count } from "../lib/size";\n${returning("[count]")}`);
});
