// The check on a formatter's result. test/stacks/formatters.test.js runs the real formatters.
import { expect, test } from "vitest";
import { analyzeFile, disguise, undoDisguise } from "../../src/text/tree.ts";

const BLOCK = "break if stop {\n  try load();\n}\n";

/** Whether a formatter may turn the plain code `before` into `after`, beside a block. */
function isAccepted(before, after) {
  const source = BLOCK + before;
  const disguised = disguise(analyzeFile(source, "a.tsx"));
  const restored = undoDisguise(
    disguised.text.replace(before, () => after),
    disguised,
    source,
    "a.tsx",
  );
  if (restored !== undefined) expect(restored).toBe(BLOCK + after);
  return restored !== undefined;
}

test.each([
  ["f('a',0XAB,0XABn,/a/gi);;", 'f("a", 0xab, 0xabn, /a/ig);'],
  ["x = { 'a': 1, 2: b }; enum E { 'a' }", 'x = { a: 1, "2": b }; enum E { a }'],
  ["x = a && (b && c)", "x = a && b && c"],
  ["type T = | (A)", "type T = A"],
  ["x = <p>a   b <b /></p>", 'x = <p>\n  a\n  b{" "}\n  <b />\n</p>'],
  ["x = css`a{COLOR:red}`", "x = css`\n  a {\n    color: red;\n  }\n`"],
  ['x = <p className="b a" />', 'x = <p className="a b" />'],
  ['import "b"; import "a";', 'import "a"; import "b";'],
  ["f() // a\n// b\n; /* c\n     */", "f(); // a // b\n/* c\n */"],
])("a formatter may turn %j into %j", (before, after) => {
  expect(isAccepted(before, after)).toBe(true);
});

test.each([
  ["f(a);", "f(b);"],
  ["f(); g();", "g(); f();"],
  ['f("a  b");', 'f("a b");'],
  ["f(`a b`);", "f(`a\nb`);"],
  ["x = css`a{top:${a}}`", "x = css`a{top:${b}}`"],
  ["x = a && (b || c)", "x = a && b || c"],
  ["x = { [a]: 1 }", "x = { a: 1 }"],
  ["x = <p>a <b /></p>", "x = <p>a\n<b /></p>"],
  ["if (a); f();", "if (a) f();"],
  ["f(); // a", "f();"],
  ["f(); // a", "f(); // b"],
  ["f();", "f("],
])("a formatter may not turn %j into %j", (before, after) => {
  expect(isAccepted(before, after)).toBe(false);
});

test("a file that uses the placeholders' letters keeps them", () => {
  const source = `ᐁᐁ: break if ᐁᐂ________ {\n  try ᐁᐃ();\n}\n`;
  const disguised = disguise(analyzeFile(source, "a.js"));
  expect(undoDisguise(disguised.text, disguised, source, "a.js")).toBe(source);
});
