// A project with the syntax under `check`, beside its compiled twin under tsc.
import { rmSync } from "node:fs";
import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { breakIf, CLI } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { allTypeScripts, hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { asWindowsFile } from "../../support/run.js";
import { projectOn } from "../../support/typescript.js";
import { compiledFiles, outputsIn } from "./check-output.js";

// The unused parameters stand above the first form, where a file and its twin have the same lines to print.
const SOURCES = {
  "src/main.ts": `#!/usr/bin/env node
import { pairs, type Pair } from "./pairs.js";
export function first(unused: number, list: number[]): Pair | undefined {
  break if !try.result {
    try const pair = pairs(list)[0];
    return pair;
  } on break {
    return undefined;
  }
}
export const afterwards = first(0, [1, 2]);
`,
  "src/pairs.ts": asWindowsFile(`export type Pair = [number, number];
export function pairs(list: number[], spare?: 1) {
  const found: Pair[] = [];
  for (const item of list) {
    const left = item;
    continue>;
    found.push([left, item]);
  }
  return found;
}
export const afterwards = "🙂";
`),
  "src/plain.ts": "// TODO: break if this grows\nexport const plain = 1;\n",
};
const compilerOptions = {
  strict: true,
  module: "esnext",
  moduleResolution: "bundler",
  target: "es2022",
  lib: ["es2022"],
  types: [],
  skipLibCheck: true,
  rootDir: "src",
  outDir: "out",
};
const FILES = {
  ...SOURCES,
  "tsconfig.json": `{\n  "compilerOptions": ${JSON.stringify(compilerOptions)},\n  "include": ["src"], // }\n}\n`,
  "empty/tsconfig.json": "",
  "broken.json": '{ "extends": ["./tsconfig.json", "./nope.json"] "compilerOptions": { "noUnusedParameters": true',
  "lib.json": { extends: "./tsconfig.json", compilerOptions: { composite: true } },
  "app/app.ts": 'import { first } from "../src/main.js";\nexport const wrong: string = first(0, []);\n',
  "app/tsconfig.json": {
    compilerOptions: { ...compilerOptions, rootDir: ".", outDir: "../out/app" },
    references: [{ path: "../lib.json" }],
  },
};

/** Each row is a list of command lines, which run one after the other. */
const EVERYWHERE = [
  ["--declaration --listEmittedFiles --listFiles --emitBOM --newLine crlf"],
  ["--noUnusedParameters --pretty -t es2017 --lib es2020,es2021.string --removeComments"],
  [
    "--noUnusedParameters --noEmitOnError",
    "--noUnusedParameters --noEmit",
    "--noUnusedParameters --noEmit --noEmitOnError",
  ],
  [
    "--declaration --emitDeclarationOnly --outDir out/types",
    "--declaration --declarationMap --sourceMap --listEmittedFiles",
  ],
  ["--declaration --isolatedDeclarations", "--declaration --isolatedDeclarations --noEmit"],
  ["--noCheck --noUnusedParameters --module commonjs --moduleResolution null"],
  ["--emitDeclarationOnly --pretty", "--rootDir app --noEmit", "-p empty --inlineSources", "-p broken.json"],
  ["--showConfig", "--version", "--nope", "--target", "-p src/main.ts/nowhere", "-p . src/main.ts", "--listFilesOnly"],
];
const SINCE_6 = [
  [
    "src/main.ts",
    "nope.ts --ignoreConfig",
    "src/main.ts --ignoreConfig --lib es2022 --outDir out --noUnusedParameters",
  ],
];
const CLASSIC = [
  ["--noUnusedParameters --locale de --explainFiles --traceResolution"],
  [
    "-p lib.json --noUnusedParameters --pretty --listEmittedFiles",
    "-p lib.json --noUnusedParameters --pretty --listEmittedFiles",
  ],
  ["-b app --listEmittedFiles", "-b app --listEmittedFiles", "-b app --clean"],
];
const NATIVE = [
  [
    "--noEmit --incremental false --checkers 2 --noUnusedParameters",
    "--singleThreaded --composite false --tsBuildInfoFile null",
    "--watch --listFilesOnly",
  ],
];
const BUNDLE =
  "--outFile out/all.js --module amd --moduleResolution node10 --declaration --incremental --listEmittedFiles";

describe.each([
  ["TypeScript 5.9", hosts.oldest, [...EVERYWHERE.slice(0, 2), ...CLASSIC.slice(1), [BUNDLE, BUNDLE]]],
  ["TypeScript 6", hosts.main, [...EVERYWHERE, ...SINCE_6, ...CLASSIC]],
  ["TypeScript 7", hosts.newest, [...EVERYWHERE, ...SINCE_6, ...NATIVE]],
])("%s", (_name, host, rows) => {
  const cleanups = [];
  let ours, twin;
  beforeAll(() => {
    [ours, twin] = [FILES, compiledFiles(FILES)].map((files) =>
      createProject(files, { host, tools: ["typescript"], onDone: (f) => cleanups.push(f) }),
    );
  }, 60_000);
  afterAll(() => cleanups.forEach((cleanup) => cleanup()));

  const clean = (project) => {
    for (const name of ["out", "lib.tsbuildinfo"]) rmSync(project.path(name), { recursive: true, force: true });
  };
  async function outcome(project, command, line) {
    const { stdout, ...rest } = await project.node([...command, ...line.split(" ")]);
    // Compiling moves columns, so a place is compared by the text that stands there.
    function textAt(_place, name, row, column) {
      const lines = project.read(name).split("\n");
      return `${name}(${lines[row - 1].slice(column - 1).trim()})`;
    }
    const printed = stdout.replaceAll(project.folder, "").replace(/^(src\S+)\((\d+),(\d+)\)/gm, textAt);
    return { line, ...rest, stdout: printed, files: outputsIn(project.path("out")) };
  }

  test.each(rows.map((lines) => [lines.join(", then "), lines]))("%s", async (_title, lines) => {
    [ours, twin].forEach(clean);
    for (const line of lines) {
      const [actual, expected] = await Promise.all([
        outcome(ours, [CLI, "check"], line),
        outcome(twin, ["node_modules/typescript/bin/tsc"], line),
      ]);
      expect.soft(actual).toEqual(expected);
    }
  });

  test.each(["--sourceMap", "--inlineSourceMap"])("maps lead to the source: %s", async (flag) => {
    clean(ours);
    await outputOf(ours.node([CLI, "check", flag, "--inlineSources", "--declaration", "--declarationMap"]));
    for (const name of ["main", "pairs"]) {
      const source = SOURCES[`src/${name}.ts`].replace("\uFEFF", "");
      for (const output of [`out/${name}.js`, `out/${name}.d.ts`]) {
        const text = ours.read(output);
        const inline = /base64,(.*)/.exec(text)?.[1];
        const map = JSON.parse(inline ? Buffer.from(inline, "base64").toString() : ours.read(`${output}.map`));
        expect(map.sourcesContent).toEqual(output.endsWith(".js") ? [source] : undefined);

        const wordAt = (code, line, column) => /^\w*/.exec(code.split("\n")[line - 1].slice(column))[0];
        const words = [];
        eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
          const word = wordAt(text, generatedLine, generatedColumn);
          if (/^(afterwards|found|left|list)$/.test(word))
            words.push([word, wordAt(source, originalLine, originalColumn)]);
        });
        expect(words).toContainEqual(["afterwards", "afterwards"]);
        expect(words.filter(([emitted, written]) => emitted !== written)).toEqual([]);
      }
    }
  });
});

describe.each(allTypeScripts)("%s, beside the same file with its keywords blanked", (_name, host) => {
  // The same text without the keywords has the same errors at the same places.
  const marked =
    "export function f(a: boolean) {\n  break if a {\n    try const b: { c: string } = { c: 1 };\n    return b;\n  }\n  return nope;\n}";
  const blanked = marked.replace("break if a", "if (a)").replace("try ", "/**/");
  test.each([
    [{}, []],
    [{}, ["--pretty"]],
    [{ "b.ts": "export const b: 1 = 2;" }, ["--pretty", "true", "--noEmit"]],
    [{ "b.ts": "export const b = ;" }, ["--pretty"]],
    [{ "tsconfig.json": { compilerOptions: { nope: true } } }, []],
    [{}, ["-p", "nowhere"]],
  ])("output and exit code are tsc's: %j %j", async (files, args) => {
    const project = projectOn(host, { "a.ts": marked, ...files });
    const ours = await breakIf(project, ["check", ...args]);
    project.write("a.ts", blanked);
    const theirs = await project.node(["node_modules/typescript/bin/tsc", ...args]);
    expect(ours).toEqual({ ...theirs, stdout: theirs.stdout.replaceAll("/**/", "try ") });
  });
});
