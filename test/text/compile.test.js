import { compile } from "babel-plugin-break-if/compile";
import { expect, test } from "vitest";
import { conformanceCases, errorFixtures, fixturesWith } from "../support/fixtures.js";
import { originsOf } from "../support/positions.js";
import { errorFrom, execute, logsOf } from "../support/run.js";

const BLOCK = "break if err { try run(); }";
const LOWERED = "_breakIf: { run(); if (err) break _breakIf; }";

test.each([
  ["a.js", "const a = <b c={1} />;\t// kept"],
  ["a.js", "// @flow\ntype A = {| b: ?string |};"],
  ["a.js", "export @sealed class A { @log accessor b }"],
  ["a.mjs", 'import a from "a" with { type: "json" }; import b from "b" assert { type: "json" }; await using c = d;'],
  ["a.cjs", "#!/usr/bin/env node\nwith (a) { 010; } return;"],
  ["a.ts", "class A { constructor(@Inject() private b: B) {} } const c = <C>d; module E {}"],
  ["a.ts", "export @Injectable() class A { constructor(@Inject() private b: B) {} }"],
  ["a.cts", 'import a = require("a"); export = a;'],
  ["a.tsx", "const a = <T,>(b: T) => <c />;"],
])("in %s, only the new syntax changes: %s", (filename, rest) => {
  expect(compile(`${rest}\n${BLOCK}`, { filename }).code).toBe(`${rest}\n${LOWERED}`);
});

test.each(["\uFEFFlet a =  1\r\n", "`break if a { try b }`; /* continue> */", "not even JavaScript"])(
  "%j comes back as it is",
  (source) => {
    expect(compile(source).code).toBe(source);
  },
);

test("the map of a plain file leads each token to itself", () => {
  expect(originsOf(compile("a;\n  b.c;", { filename: "x.js" }), "c")).toEqual([{ line: 2, column: 4 }]);
});

test.each(conformanceCases.filter(({ outcome }) => outcome.startsWith("logs")))(
  "$name keeps its line numbers",
  ({ name, source }) => {
    expect(compile(source, { filename: name }).code.split("\n")).toHaveLength(source.split("\n").length);
  },
);

test.each(fixturesWith("exec.js"))("$name", ({ source }) => execute(compile(source).code, { expect }));

test.each(errorFixtures.filter(({ sourceType }) => sourceType))("$name", ({ source, reasonCode }) => {
  expect(errorFrom(() => compile(source, { filename: "a.cjs" })).reasonCode).toBe(reasonCode);
});

test("a condition over several lines keeps its meaning", async () => {
  const source = `
    break if log(\`a
 b\`, // note
      1
        .toFixed(1) /* more
      */, "//", (() => {
        let n = 1 // one
        n /*
        */ ++n
        return n
      })(), 1 -
      -1,
    ) && false {
      try 0
    }`;
  expect(await logsOf(compile(source).code)).toEqual(["a\n b", "1.0", "//", 2, 2]);
});

test("removing a keyword does not join two statements", async () => {
  const source = `let n = 0, a
    break if false {
      a = log
      try [n] = [1]
      a = log
      try (log)(n)
      for (; n < 3; [n] = [n + 1]) {
        a = log
        continue>
        (log)(n)
      }
    }`;
  expect(await logsOf(compile(source).code)).toEqual([1, 2]);
});

test("a source that is no string is refused", () => {
  expect(() => compile(Buffer.from(BLOCK))).toThrow(TypeError);
});

test("an error's stack shows the code frame once", () => {
  const { stack } = errorFrom(() => compile("break if a { b() }"));
  expect(stack.match(/> 1 \|/g)).toHaveLength(1);
});
