// Conversions with the real tsc, by the rule and by the command:
// a file has no error before or after, and its declarations stay the same.
import { expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { allTypeScripts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { STRICTEST } from "../../support/typescript.js";

const GIVEN = `
type Reply<T, E = Error> = { data: T; error: null } | { data: null; error: E };
type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };
declare function reply(): Reply<string>;
declare function count(text: string): Reply<number>;
declare function loose(): { data: string; error?: Error };
declare function first(): Result<string, "first">;
declare function second(text: string): Result<number, { code: 2 }>;
declare function text(): string | undefined;
declare function number(): number | undefined;
declare function stop(): boolean;
declare function work(...values: unknown[]): void;
declare function overloaded(value: string): 1;
declare function overloaded(value: number): 2;
declare function boxed<T>(value: T): { value: T };
declare function failure<E>(error: E): { ok: false; error: E };
declare function record(value: string): void;
declare function record(value: number): void;
declare function assertText(value: unknown): asserts value is string;
declare function show(value: string): "text";
declare function show(value: unknown): "other";
declare function fail(error: Error): never[];
`;

const pair = (one, other, guard, end = "") =>
  `const a = ${one}; ${guard.replaceAll("§", "a")} const b = ${other}; ${guard.replaceAll("§", "b")} ${end}`;
const twice = (guard, end = "") => `work(); ${guard} work(); ${guard} ${end}`;

const assigning = (target, other = "number()") => pair("text()", other, `if (§) { ${target} = Array.of(§); return; }`);

const EITHER = `(): Result<number, "first" | { code: 2 }>`;

/** Whether it is fixed "always" or "never"; a function's head; and its body. Without a head, it is a whole file. */
const CASES = [
  // Types that are inferred outside the function
  ["never", "", `export class A { errors; constructor() { ${assigning("this.errors")} } }`],
  ["always", "", `export class A { errors; constructor() { ${assigning("this.errors", "text()")} } }`],
  // Temporaries and patterns
  [
    "always",
    "()",
    "const a = reply(); if (a.error) throw a.error; let c = a.data; const b = count(c); if (b.error) throw b.error; const d = b.data; c += d; return { c, d };",
  ],
  [
    "always",
    "()",
    "const { data, error } = reply(); if (error) throw error; const { data: b, error: c } = count(data); if (c) throw c; return { data, b };",
  ],
  ["never", "(a: () => Iterable<string>)", "const [b] = a(); if (b) throw b; const [c] = a(); if (c) throw c;"],
  [
    "never",
    "(a: () => { get b(): string })",
    "const { b } = a(); if (b) throw b; const { b: c } = a(); if (c) throw c;",
  ],
  ["always", "<T extends [1] | [0]>(a: () => T)", "const [b] = a(); if (b) throw b; const [c] = a(); if (c) throw c;"],
  [
    "always",
    "(a: () => [Error | null, 1])",
    "const [b, c] = a(); if (b) throw b; const [d, e] = a(); if (d) throw d; return [c, e];",
  ],
  // As a pattern on the step, `[c]` would make TypeScript infer a tuple.
  [
    "always",
    "(run: <T>(f: () => T) => T)",
    "const a = run(() => [1, 'a']); if (!a.length) throw 0; const [c] = a; const b = run(() => [1]); if (!b.length) throw 0; return c;",
  ],
  // The exit
  ["never", "(a: unknown)", "if (stop()) return show(a); assertText(a); if (stop()) return show(a); return null;"],
  [
    "always",
    "()",
    pair(
      "(() => (stop() ? undefined : 'a'))()",
      "(() => (stop() ? undefined : 'b'))()",
      "if (§) return §;",
      "return 'c';",
    ),
  ],
  ["always", "()", pair("text()", "number()", "if (!§) return null;", "return a.length + b;")],
  ["always", "()", pair("text()", "number()", "if (§) return §;", "return null;")],
  ["always", "()", pair("reply()", "count(a.data)", "if (§.error) throw §.error;", "return b.data;")],
  ["always", "()", pair("reply()", "count(a.data)", "if (§.error) return §;", "return b.data;")],
  ["always", "()", pair("first()", "second(a.value)", "if (!§.ok) return §.error;", "return b.value;")],
  ["always", "()", pair("first()", "second(a.value)", "if (!§.ok) throw new Error(`${§.error}`);")],
  ["always", "()", pair("text()", "text()", "if (§) throw new Error(§);")],
  ["always", "(done: (a: string | number) => void)", pair("text()", "number()", "if (§) return done(§);")],
  ["always", "(a: string | undefined)", twice("if (!a) return 0;", "return () => a.length;")],
  ["always", "()", "let a = text(); if (!a) return 0; a = text(); if (!a) return 0; return () => a.length;"],
  ["always", "()", "let a: string; a = ''; if (stop()) return a; a = 'b'; if (stop()) return a; return 1;"],
  [
    "always",
    "(a: { b?: Error })",
    "a.b = new Error(); if (!a.b) return; a.b = loose().error; if (!a.b) return; fail(a.b);",
  ],
  ["always", "(a: number)", "a++; if (stop()) return { a }; a += 2; if (stop()) return { a }; return null;"],
  ["always", "(): void", twice("if (stop()) return;", "work();")],
  ["always", "(): number | undefined", twice("if (stop()) return;", "return 1;")],
  ["always", "(): unknown", twice("if (stop()) return;", "throw 1;")],
  ["always", "()", twice("if (stop()) return;", "return 1;")],
  ["always", "(a: unknown): asserts a", twice("if (a) return;", "throw a;")],
  [
    "always",
    "(d: 1 | 2): number",
    `const c = 1; ${pair("text()", "text()", "if (!§) return c;")} switch (d) { case 1: return 1; case 2: return a.length + b.length; }`,
  ],
  [
    "always",
    "()",
    "work(); if (stop()) return 0; interface A { a: 1 } if (stop()) return 0; const a: A = { a: 1 }; return a.a;",
  ],
  ["always", "()", pair("reply()", "count(a.data)", "if (§.error) return fail(§.error);", "return b.data;")],
  ["always", "()", pair("reply()", "count(a.data)", "if (§.error) return { error: §.error };", "return null;")],
  ["always", "()", pair("text()", "text()", "if (§) return boxed(§);", "return null;")],
  ["always", EITHER, pair("first()", "second(a.value)", "if (!§.ok) return failure(§.error);", "return b;")],
  [
    "always",
    EITHER,
    pair("first()", "second(a.value)", "if (!§.ok) return { ok: false, error: §.error };", "return b;"),
  ],
  ["always", "()", pair("text()", "number()", "if (§) throw new Error('', { cause: § });")],
  ["never", "()", pair("first()", "second(a.value)", "if (!§.ok) return failure(§.error);", "return b;")],
  [
    "never",
    "(): { value: string } | { value: number } | null",
    pair("text()", "number()", "if (§) return boxed(§);", "return null;"),
  ],
  ["never", "(): void", pair("text()", "number()", "if (§) return record((§));")],
  [
    "always",
    "(): Error | null",
    pair("loose()", "loose()", "if (§.error) return fail(§.error)[0] ?? null;", "return null;"),
  ],
  ["never", "()", `let c; d: { ${pair("text()", "number()", "if (§) { c = boxed(§); break d; }")} } return c;`],
  ["always", "()", pair("loose()", "loose()", "if (§.error) return §.error;", "return null;")],
  ["always", "()", pair("loose()", "loose()", "if (§.error) throw §.error.message;")],
  ["never", "()", pair("text()", "number()", "if (§) return overloaded(§);", "return null;")],
  ["never", "()", pair("text()", "number()", "if (§) return boxed(§);", "return null;")],
  ["never", "()", pair("text()", "number()", "if (§) return { value: § };", "return null;")],
  ["always", "()", pair("text()", "text()", "if (§ && [1].some((one) => §.length > one)) return;")],
  ["always", "(): 'a' | 'b'", pair("stop() ? 'a' : null", "stop() ? 'b' : null", "if (§) return §;", "return 'a';")],
  [
    "always",
    "<T extends Result<1, 2>>(c: T)",
    pair("c", "c as T | Result<3, 4>", "if (!§.ok) return §.error;", "return 0;"),
  ],
  [
    "never",
    "(a: string | number)",
    "a = ''; if (stop()) return overloaded(a); a = 1; if (stop()) return overloaded(a); return 0;",
  ],
  [
    "never",
    "(c: string | number | null)",
    pair("typeof c === 'string'", "typeof c === 'number'", "if (§) return overloaded(c);", "return 0;"),
  ],
];

const configWith = (parserOptions) => `import breakIf from "babel-plugin-break-if/eslint";
import typescript from "typescript-eslint";
export default [
  breakIf.configs.strict,
  {
    files: ["src/*.{js,ts}"],
    languageOptions: { parser: typescript.parser, parserOptions: ${JSON.stringify(parserOptions)} },
    rules: { "break-if/prefer-break-if": ["warn", { minChecks: 2 }] },
  },
];`;

const EMIT = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: "src", outDir: "out" };
const byRule = (parserOptions) => ({
  tools: ["eslint", "typescript", "typescript-eslint"],
  files: { "eslint.config.js": configWith(parserOptions) },
  convert: (project) => project.node(["node_modules/eslint/bin/eslint.js", "--fix", "src"]),
});
const byCommand = (host) => ({
  tools: ["typescript"],
  host,
  convert: (project) => breakIf(project, ["convert", "--min-checks", "2"]),
});
const MODES = [
  ["without typed linting", byRule({})],
  ["with typed linting", byRule({ projectService: true })],
  ...allTypeScripts.map(([name, host]) => [`by the command on ${name}`, byCommand(host)]),
];

/** The options are in a project that tsconfig.json refers to, as in Vite's templates. */
async function expectFixes(cases, mode, options, files = {}) {
  const sources = Object.fromEntries(
    cases.map(([, head, body, ending = "ts"], index) => [
      `src/case${index}.${ending}`,
      head ? `export function f${head} { ${body} }\n` : body,
    ]),
  );
  const project = createProject(
    {
      ...sources,
      ...files,
      "src/given.d.ts": GIVEN,
      ...mode.files,
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": { compilerOptions: { ...STRICTEST, ...EMIT, ...options }, include: ["src"] },
    },
    mode,
  );
  const names = Object.keys(sources);
  async function declarations() {
    await outputOf(breakIf(project, ["check", "-p", "tsconfig.app.json"]));
    return names.map((name) => project.read(name.replace(/src(.*)[jt]s/, "out$1d.ts")));
  }

  const before = await declarations();
  await outputOf(mode.convert(project));
  expect(names.filter((name) => project.read(name).includes("break if")).map((name) => sources[name])).toEqual(
    names.filter((_name, index) => cases[index][0] === "always").map((name) => sources[name]),
  );
  expect(await declarations()).toEqual(before);
}

test.each(MODES)("%s, the fix changes no type", (_name, mode) => expectFixes(CASES, mode));

test.each(MODES)("%s, it minds the options of the project", (_name, mode) => {
  const cases = [
    ["always", "()", pair("reply()", "count(a.data)", "if (§.error) throw §.error;", "return b.data;")],
    ["always", "()", pair("text()", "number()", "if (§) { work(§); return null; }", "return 1;")],
    ["always", EITHER, pair("first()", "second(a.value)", "if (!§.ok) return §;", "return b;")],
    ["never", "()", pair("first()", "second(a.value)", "if (!§.ok) return §;", "return b;")],
    ["never", "()", pair("text()", "text()", "if (§) { const c = §; return c; }", "return null;")],
  ];
  return expectFixes(cases, mode, { noImplicitAny: false });
});

test.each(MODES)("%s, it compares the types of checked JavaScript", (_name, mode) => {
  const cases = [
    ["always", "()", pair("text()", "number()", "if (§) return §;", "return null;"), "js"],
    ["never", "()", pair("text()", "number()", "if (§) return overloaded(§);", "return null;"), "js"],
    ["never", "", `export class A { load() { ${assigning("this.errors")} } }`, "js"],
    ["never", "", `export class A { constructor() { ${assigning('this["errors"]')} } }`, "js"],
    ["always", "", `export class A { load() { ${assigning("this.errors", "text()")} } }`, "js"],
  ];
  return expectFixes(cases, mode, { allowJs: true, checkJs: true });
});

test.each(MODES)("%s, it reads imports that have the syntax, and the globals of other files", (_name, mode) => {
  const imported = "(await import('./other.ts')).other()";
  const cases = [
    ["always", "()", `return async () => { ${pair(imported, "text()", "if (§) return boxed(§);", "return null;")} };`],
    ["never", "()", pair("hidden.text", "hidden.number", "if (§) return overloaded(§);", "return null;")],
    // Without the augmentation, which nothing imports, both steps would give a string and no name would be missing.
    [
      "never",
      "(c: <K>(key: K) => import('./keys.ts').ValueOf<K>)",
      pair("c('n' as const)", "c('a' as const)", "if (§) return boxed(§);", "return null;"),
    ],
  ];
  return expectFixes(
    cases,
    mode,
    { allowImportingTsExtensions: true },
    {
      "src/other.ts": "export function other() { break if stop() { try work(); } return text(); }",
      "src/keys.ts": "export interface Keys {} export type ValueOf<K> = K extends keyof Keys ? Keys[K] : string;",
      "src/more-keys.ts": "export {}; declare module './keys.ts' { interface Keys { a: number } }",
      "src/globals.ts": "export {}; declare global { const hidden: { text?: string; number?: number } }",
    },
  );
});

test.each(MODES)("%s, a wrong type in one file holds up no file that imports it", (_name, mode) => {
  const user = `import { f as g } from "./case0.ts"; export function f(): unknown { ${pair("g()", "g()", "if (!§) return 0;", "return [a, b];")} }`;
  const cases = [
    ["never", "()", pair("text()", "number()", "if (§) return boxed(§);", "return null;")],
    ["always", "", user],
  ];
  return expectFixes(cases, mode, { allowImportingTsExtensions: true });
});

test.each(MODES)("%s, a destructured error needs strictNullChecks", (_name, mode) => {
  const body =
    "const { data: { length }, error } = loose(); if (error) return 0; const { error: b } = loose(); if (b) return 0; return length;";
  return expectFixes([["never", "()", body]], mode, { strictNullChecks: false, exactOptionalPropertyTypes: false });
});

test.each(allTypeScripts)("on %s, a script that the project only imports keeps its types", async (_name, host) => {
  const classWith = (other) => `export class A { load() { ${assigning("this.errors", other)} } }`;
  const given = "const text = () => String(1), number = () => Number(1);\n";
  const files = {
    "tsconfig.json": { compilerOptions: { strict: true, allowJs: true, target: "es2022" }, include: ["src"] },
    "src/user.ts": 'import "../lib/a.js";',
    "lib/a.js": given + classWith("number()"),
    "lib/b.js": given + classWith("text()"),
  };
  const project = createProject(files, { tools: ["typescript"], host });
  expect(await outputOf(breakIf(project, ["convert", "--min-checks", "2"]))).toMatch(
    /^Converted lib.b\.js.*\nLeft lib.a\.js/,
  );
});
