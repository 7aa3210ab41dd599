// Biome and oxfmt format our files under `exec`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { compile } from "babel-plugin-break-if/compile";
import fc from "fast-check";
import prettier from "prettier";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { shapeOf } from "../../src/analysis/shape.ts";
import { analyzeUnlessInvalid } from "../../src/text/editing/keeps-forms.ts";
import { outputOf } from "../support/commands.js";
import { commentedSources } from "../support/comments.js";
import { conformanceCases, fixtures } from "../support/fixtures.js";
import { files as randomFiles } from "../support/random/files.js";
import { traceOfCode, traceOfTree } from "../support/random/interpret.js";
import { commentsIn, layOut, layouts } from "../support/random/layout.js";
import { print } from "../support/random/print.js";
import { programs } from "../support/random/programs.js";
import { settings } from "../support/random/settings.js";
import { asWindowsFile, logsOf } from "../support/run.js";
import { CLEAN, findingsIn, linterProject, PLAIN, STACKS, WITH_PRETTIER } from "./linters.js";

/** Each formatter, with a config in Prettier's default style, or in that style without semicolons. */
const FORMATTERS = {
  biome: {
    write: "biome format --write",
    check: "biome format",
    config: (semi) => ({
      "biome.json": {
        formatter: { indentStyle: "space" },
        javascript: { formatter: { semicolons: semi ? "always" : "asNeeded" } },
      },
    }),
  },
  oxfmt: { write: "oxfmt", check: "oxfmt --check", config: (semi) => ({ ".oxfmtrc.json": { printWidth: 80, semi } }) },
};
const SET_UPS = [
  ...STACKS.flatMap((stack) => Object.keys(FORMATTERS).map((tool) => [tool, stack])),
  ["biome", "biome-2.2"],
];

const UNFORMATTED = CLEAN.replace("try await get();", "try await get(   );");
const prettierOn = (source, filepath) => prettier.format(source, { filepath, ...WITH_PRETTIER[".prettierrc"] });

/** Formats `sources`, checks that a second run changes nothing, and returns the texts of those that were not refused. */
async function formatAll(tool, stack, sources, semi = true) {
  const { write, check, config } = FORMATTERS[tool];
  const inFolder = Object.entries(sources).map(([name, source]) => [`src/${name}`, source]);
  const project = linterProject({ ...config(semi), ...Object.fromEntries(inFolder) }, stack);
  const { status, stderr } = await project.shell(`break-if exec ${write} src`);
  const refused = Array.from(stderr.matchAll(/^break-if: src\/(\S+) cannot be formatted/gm), (match) => match[1]);
  expect(status, stderr).toBe(refused.length > 0 ? 1 : 0);
  for (const name of refused) expect(project.read(`src/${name}`)).toBe(sources[name]);
  await outputOf(project.shell(`cd src && rm -f ${refused.join(" ")}`));

  const names = Object.keys(sources).filter((name) => !refused.includes(name));
  const readAll = () => Object.fromEntries(names.map((name) => [name, project.read(`src/${name}`)]));
  const formatted = readAll();
  await outputOf(project.shell(`break-if exec ${check} src && break-if exec ${write} src`));
  expect(readAll()).toEqual(formatted);
  return { formatted, refused };
}

/** Apart from JSX's children, and empty statements in a list. This is stricter than the product's comparison, and so cannot take any code. */
function treeOf(source, name) {
  const { program } = analyzeUnlessInvalid(source, name).source.file;
  const isKept = ({ type }) => type !== "EmptyStatement";
  return shapeOf(program, (node) => {
    if (node.type === "JSXElement") return shapeOf(node.openingElement);
    const key = ["body", "consequent"].find((field) => Array.isArray(node[field]));
    return key ? { ...node, [key]: node[key].filter(isKept) } : node;
  });
}

const fixtureSources = Object.fromEntries(
  globSync("**/*.{js,ts,tsx}", { cwd: fixtures })
    .map((path) => [path.replaceAll("/", "-"), readFileSync(join(fixtures, path), "utf8")])
    .filter(([name, source]) => analyzeUnlessInvalid(source, name)),
);

describe.each(SET_UPS)("%s of %s", (tool, stack) => {
  const { write, check, config } = FORMATTERS[tool];

  test("formats the fixtures, nearly all as Prettier does", async () => {
    const { formatted, refused } = await formatAll(tool, stack, fixtureSources);
    // Biome cannot parse `with`, nor the older oxfmt some uses of `await` outside a function.
    expect(refused.filter((name) => !/\bwith \(|for await/.test(fixtureSources[name]))).toEqual([]);
    const unlikePrettier = [];
    for (const [name, text] of Object.entries(formatted)) {
      expect(treeOf(text, name), name).toBe(treeOf(fixtureSources[name], name));
      if (text !== (await prettierOn(fixtureSources[name], name))) unlikePrettier.push(name);
    }
    expect(unlikePrettier.length, unlikePrettier.join()).toBeLessThan(Object.keys(formatted).length / 10);

    for (const { name, outcome } of conformanceCases) {
      const text = formatted[`conformance-${name}`];
      if (!text || !outcome.startsWith("logs") || !name.endsWith(".js")) continue;
      expect(`logs: ${(await logsOf(compile(text).code)).map(String).join(" ")}`, name).toBe(outcome);
    }
  });

  test.each(stack === "linters" ? [true, false] : [false])(
    "formats random programs, with semicolons: %s",
    async (semi) => {
      const samples = fc.sample(programs, { ...settings, numRuns: Math.ceil(settings.numRuns / 3) });
      // Biome cannot parse a `return` outside a function.
      const inFunctions = randomFiles.filter(({ source }) => !source.endsWith("void require;\n"));
      const laidOut = fc.sample(fc.tuple(inFunctions, layouts), { ...settings, numRuns: samples.length });
      const entries = [
        ...samples.map((program, index) => [`program-${index}.js`, print(program)]),
        ...laidOut.map(([file, layout], index) => [`file-${index}-${file.filename}`, layOut(file.source, layout)]),
      ];
      const sources = Object.fromEntries(entries.filter(([name, source]) => analyzeUnlessInvalid(source, name)));
      const { formatted, refused } = await formatAll(tool, stack, sources, semi);

      for (const [name, text] of Object.entries(formatted)) {
        expect(treeOf(text, name), text).toBe(treeOf(sources[name], name));
        expect(commentsIn(text), text).toEqual(commentsIn(sources[name]));
        const program = samples[/^program-(\d+)/.exec(name)?.[1]];
        if (program) expect(await traceOfCode(compile(text).code, program.tape), text).toEqual(traceOfTree(program));
      }
      // Given a comment in any gap, each tool now and then moves a `//` comment into a `/* */` comment.
      expect(refused.filter((name) => name.startsWith("program"))).toEqual([]);
      expect(refused.length).toBeLessThan(laidOut.length / 10);
    },
  );

  test("keeps a comment in any gap of a form", async () => {
    const sources = Object.fromEntries(commentedSources.map((source, index) => [`${index}.js`, source]));
    const { formatted, refused } = await formatAll(tool, stack, sources);
    for (const [name, text] of Object.entries(formatted)) {
      expect(text.match(/\bc\d+/g).sort()).toEqual(sources[name].match(/\bc\d+/g).sort());
    }
    expect(refused.map((name) => sources[name])).toEqual([]);
  });

  test("wraps a line with a form where Prettier does", async () => {
    const sources = {};
    for (let length = 50; length < 72; length++) {
      const name = "x".repeat(length);
      sources[`${length}.ts`] = `break if try.result.a || ${name} {
        try const a = f(${name}, b); try let b = f(${name}, b); try f(${name}, b, c);
        try await using c = f(${name}); outer: try f(${name}); }
        break if ${name} || other { step: f(${name}, b); }`;
    }
    const { formatted } = await formatAll(tool, stack, sources);
    for (const [name, source] of Object.entries(sources)) expect(formatted[name]).toBe(await prettierOn(source, name));
  });

  test("takes files as people save them", async () => {
    const sources = {
      "clean.ts": UNFORMATTED,
      "windows.ts": asWindowsFile(UNFORMATTED),
      "script.ts": `#!/usr/bin/env node\n${UNFORMATTED}`,
      "[id]/-é,%41.ts": UNFORMATTED.trimEnd(),
    };
    const { formatted } = await formatAll(tool, stack, sources);
    const texts = Object.values(formatted).map((text) => text.replace(/^\uFEFF|^#!.*\n/, ""));
    expect(texts).toEqual(Array(4).fill(await prettierOn(CLEAN, "a.ts")));
  });

  test("a check fails until the file is formatted, and changes nothing", async () => {
    const source = `export const limit = 1;\n\n${UNFORMATTED}`;
    const project = linterProject({ ...config(true), "src/a.ts": source }, stack);
    const checks = tool === "biome" ? [check, "biome check", "biome ci"] : [check, "oxfmt --list-different"];
    for (const command of checks) {
      const { status, stdout, stderr } = await project.shell(`break-if exec ${command} src`);
      expect([status, project.read("src/a.ts")], command).toEqual([1, source]);
      expect(stdout + stderr).toContain("src/a.ts");
      expect(stdout + stderr).not.toMatch(/hidden|_breakIf|\p{Script=Canadian_Aboriginal}/u);
      if (tool === "biome") expect(stderr).toContain("3 │ + export·async·function·load(\n");
    }
    await outputOf(project.shell(`break-if exec ${tool === "biome" ? "biome check --write" : write} src`));
    for (const command of checks) await outputOf(project.shell(`break-if exec ${command} src`));
  });
});

test.each(STACKS)("%s: each file gets the project's settings for it", async (stack) => {
  const source = "export function f(a) {\n  break if a.stop {\n    try a(   'b');\n  }\n}\n";
  const sources = { "src/a.js": source, "src/wide/a.js": source, "src/off/a.js": source, "src/skipped/a.js": source };
  const project = linterProject(
    {
      ".editorconfig": "[*]\nindent_style = tab\n",
      "biome.json": {
        files: { includes: ["**", "!src/skipped"] },
        javascript: { formatter: { quoteStyle: "single" } },
        overrides: [{ includes: ["src/off/**"], formatter: { enabled: false } }],
      },
      "src/wide/biome.json": { root: false, extends: "//", formatter: { indentStyle: "space", indentWidth: 8 } },
      ".prettierignore": "src/off\n",
      ".oxfmtrc.json": {
        singleQuote: true,
        ignorePatterns: ["src/skipped"],
        overrides: [{ files: ["src/wide/**"], options: { useTabs: false, tabWidth: 8 } }],
      },
    },
    stack,
  );
  const indented = (indent) => source.replace("(   ", "(").replaceAll("  ", indent);
  // The older oxfmt takes no absolute glob.
  const glob = stack === "linters" ? "$PWD/src/**/*.js" : "src/**/*.js";
  for (const command of ["biome format --write src", "biome check --write src", "oxfmt", `oxfmt "${glob}"`]) {
    for (const [name, text] of Object.entries(sources)) project.write(name, text);
    await outputOf(project.shell(`break-if exec ${command}`));
    expect(Object.keys(sources).map(project.read), command).toEqual([
      indented("\t"),
      indented(" ".repeat(8)),
      source,
      source,
    ]);
  }

  project.write("src/a.js", source);
  await outputOf(project.shell("break-if exec biome check --write --formatter-enabled=false src/a.js"));
  expect(project.read("src/a.js")).toBe(source);
  await outputOf(project.shell("break-if exec biome check --write --line-ending crlf --linter-enabled false src/a.js"));
  expect(project.read("src/a.js")).toBe(indented("\t").replaceAll("\n", "\r\n"));
});

test("oxfmt's sorting and its embedded languages apply to our files", async () => {
  const plain = `import b from "b";\nimport a from "a";\nexport const style = css\`a{COLOR:red;margin:.5em}\`;\n`;
  const project = linterProject({ ".oxfmtrc.json": { sortImports: {} }, "a.ts": plain + CLEAN, "plain.ts": plain });
  await outputOf(project.shell("break-if exec oxfmt"));
  expect(project.read("plain.ts")).toMatch(/^import a[^]*0\.5em/);
  expect(project.read("a.ts")).toBe(project.read("plain.ts") + CLEAN);
});

test("a statement or a file that a comment exempts stays as it is", async () => {
  const block = "break if a   {\n  step:   try const b  = 1 ; // c\n  step: f( )\n}\n";
  const sources = {
    "a.js": `// biome-ignore format: table\n${block}`,
    "all.js": `// biome-ignore-all format: table\n\n${block}`,
    "b.js": `// oxfmt-ignore\n${block}`,
  };
  const project = linterProject(sources);
  await outputOf(project.shell("break-if exec biome format --write a.js all.js && break-if exec oxfmt b.js"));
  expect(Object.keys(sources).map(project.read)).toEqual(Object.values(sources));
});

test("`biome check --write` formats our file, and reports what it would fix there", async () => {
  const project = linterProject({ "a.ts": `${UNFORMATTED}${PLAIN}`, "plain.ts": PLAIN });
  const output = await project.shell("break-if exec biome check --write --reporter=github a.ts plain.ts");
  const lines = project.read("a.ts").split("\n");
  expect(lines).toContain("\t\ttry await get();");
  expect([lines.includes("let count = 1;"), project.read("plain.ts").includes("const count")]).toEqual([true, true]);
  // The place is that in the file as it is now.
  expect(findingsIn(output)).toContain(`a.ts:${lines.indexOf("let count = 1;") + 1}:1 useConst`);
});

test.each([
  ["a changed name", "s/return data/return other/"],
  ["a lost comment", "s|// why||"],
  ["a lost mark", "s/[^ ]*: await get/await get/"],
  ["a lost handler", "s/} else {/} {/"],
])("a formatter's result with %s is not kept", async (_name, script) => {
  const source = `// why\n${UNFORMATTED}`;
  const project = linterProject({
    "a.ts": source,
    "b.js": "break if a { try f( ) }",
    "tools/oxfmt": `#!/bin/sh\noxfmt "$@"; status=$?\ncase $PWD in *break-if-mirror*) sed -i '${script}' a.ts ;; esac\nexit $status\n`,
  });
  const { status, stderr } = await project.shell("chmod +x tools/oxfmt && break-if exec tools/oxfmt a.ts b.js");
  expect([status, project.read("a.ts"), project.read("b.js")]).toEqual([1, source, "break if a {\n  try f();\n}\n"]);
  expect(stderr).toContain("a.ts cannot be formatted, and is left as it is");
});

test.each(["biome format", "oxfmt --check"])(
  "`%s` fails on an error in the syntax, with its place",
  async (command) => {
    const project = linterProject({ "a.ts": CLEAN.replace("try const { data } =", "const { data } = try") });
    const { status, stdout, stderr } = await project.shell(`break-if exec ${command} a.ts`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/a\.ts cannot be formatted.*\(3:22\)/)]);
    expect(stripVTControlCharacters(stdout + stderr)).toMatch(/^a\.ts (format|\(\d+ms\))/m);
  },
);

const PLUGIN = "babel-plugin-break-if/prettier";

test.each([
  [true, WITH_PRETTIER],
  [true, { "package.json": { prettier: { plugins: [PLUGIN] } } }],
  [true, { "package.json": { scripts: { format: `prettier --plugin ${PLUGIN} .` } } }],
  [true, { "package.json": { prettier: "./team/prettier.json" }, "team/prettier.json": { plugins: [PLUGIN] } }],
  [true, { "src/prettier.config.js": `import * as ours from "${PLUGIN}";\nexport default { plugins: [ours] };\n` }],
  [false, { ".prettierrc": `# plugins: [${PLUGIN}]\nsemi: true\n` }],
  [false, { "prettier.config.js": `export default { /* plugins: ["${PLUGIN}"] */ };\n` }],
  [false, { ...WITH_PRETTIER, "src/.prettierrc": {} }],
])("our file is Prettier's: %s, with %j", async (isPrettiers, configs) => {
  const project = linterProject({ ...configs, "src/a.ts": UNFORMATTED });
  for (const command of ["biome format", "biome ci", "oxfmt --check"]) {
    const { status, stderr } = await project.shell(`break-if exec ${command} src/a.ts`);
    expect([status, stderr.includes("Prettier formats those")], command).toEqual([isPrettiers ? 0 : 1, isPrettiers]);
  }
});

test("before Biome 2.5, the lowered text of a file that is Prettier's fails no format check", async () => {
  for (const stack of ["biome-2.2", "starter-linters"]) {
    const project = linterProject({ ...WITH_PRETTIER, "a.ts": `export const limit = 1;\n${UNFORMATTED}` }, stack);
    await outputOf(project.shell("break-if exec biome ci a.ts && break-if exec biome check --line-ending=crlf a.ts"));
  }
});
