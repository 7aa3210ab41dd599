import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "../../src/syntax/parse.ts";
import { mayUseSyntax } from "../../src/syntax/pretest.ts";
import { requireFrom, root } from "../support/hosts.js";

function installed(folder, ending, plugins) {
  const base = join(root, "node_modules", folder);
  const names = readdirSync(base, { recursive: true }).filter((name) => name.endsWith(ending));
  return { folder, plugins, sources: names.map((name) => readFileSync(join(base, name), "utf8")) };
}

const lookalikes = `
  a: for (;;) { break a }
  b: for (;;) { break /*
    */ if (a) continue
    b > c }
  c: { break c
    { a.continue>b; a.continue>>1; a.break < b; } }
  if (a) {} repeat
  {}
  if (a) {} repeat: {}
  if (a) {} repeat(1)
  step: try /* */ {} finally {}
  class A { break() {} try() {} static continue = 1 > 0 }
  x = <try>break if a <try /> continue{">"}</try>;`;

const trees = [
  installed("acorn/dist", ".js", []),
  installed("terser/lib/utils", ".js", []),
  installed("eslint/lib/linter", ".js", ["estree", "flow", "jsx"]),
  installed("@jridgewell/trace-mapping/src", ".ts", ["typescript"]),
  installed("undici-types", ".ts", [["typescript", { dts: true }]]),
  { folder: "lookalikes", plugins: ["jsx"], sources: [lookalikes] },
];

describe.each([
  [7, "@babel/parser"],
  [8, "babel-parser-8"],
])("the fork of Babel %i", (major, upstream) => {
  test.each(trees)("gives Babel's own AST for $folder", ({ sources, plugins }) => {
    const options = { sourceType: "unambiguous", plugins, tokens: true };
    const text = (ast) => JSON.stringify(ast, (_key, value) => (typeof value === "bigint" ? `${value}n` : value));
    expect(sources.length).toBeGreaterThan(0);
    for (const source of sources) {
      const same = text(parse(source, options, major)) === text(requireFrom(root)(upstream).parse(source, options));
      expect(same, source.slice(0, 200)).toBe(true);
    }
  });
});

describe("the pre-test", () => {
  test.each([
    "break if a {",
    "\uFEFFbreak a {",
    "break if\na {",
    "case 1:break!a{",
    "else break(a)<try",
    "/* a */ break /* b */ a /* c */ {",
    "break é {",
    "break \\u0061 {",
    "break /a/.test(b) {",
    "break a / b {",
    "a\u2028break a.b\n{",
    "do break a {",
    "try break a {",
    "continue /* a */ >",
    "{ try f(); }",
    "\n  try [a, b] = f()",
    "}\nrepeat /* a */ {",
    "const x = try f();",
    "return try a",
    "if (a) throw try new Error()",
    "case 1: return try variable",
    "x = await try for$",
    "yield try 1",
    "() => try const a = 1",
    "() => try await a",
    "f(1, try g())",
  ])("finds %j", (source) => expect(mayUseSyntax(source)).toBe(true));

  const STARTS = [
    "this§.a",
    "null§?? a",
    "true§&& a",
    "false§|| a",
    "new§A",
    "typeof§a",
    "void§a",
    "delete§a.b",
    "function§() {}",
    "class§{}",
    "import§.meta",
    "super§.a",
    "try§.result",
    "1§+ a",
    "0x1§+ a",
    "1n§+ a",
    "if§a",
  ];
  test.each(STARTS)("finds a condition that wraps: %s", (condition) => {
    for (const gap of ["\n", "\r\n", " // why\n", "/* why */\n", "\u2028"]) {
      expect(mayUseSyntax(`break ${condition.replace("§", gap)} { step: a(); }`)).toBe(true);
    }
  });

  test.each([
    "break;",
    "break}",
    "break\nif (a) {",
    "break outer // if",
    "break outer\n{",
    "// break if there is no more",
    " * a line break if needed",
    "{ break: 1 }",
    "a.break(b)",
    "try {",
    "// try f() first",
    "'It failed; try again.'",
    "class A { break() {} }",
    "text.repeat(2)",
    "// If it fails, try again.",
    '"throw try var"',
    '"this throw try typeof var void"',
    "`\nthrow try catch\n`",
    '"async await try catch"',
  ])("passes over %j", (source) => expect(mayUseSyntax(source)).toBe(false));

  test("passes over acorn, which lists the keywords in strings", () => {
    const source = readFileSync(requireFrom(root).resolve("acorn"), "utf8");
    expect(source).toContain("throw try var");
    expect(mayUseSyntax(source)).toBe(false);
  });
});
