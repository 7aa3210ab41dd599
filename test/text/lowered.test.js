// What lowered text says of itself.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lower, lowerTolerantly } from "../../src/text/index.ts";
import { print } from "../support/random/print.js";
import { programs } from "../support/random/programs.js";
import { settings } from "../support/random/settings.js";

const spanOf = (text, part) => ({ start: text.indexOf(part), end: text.indexOf(part) + part.length });

test.each(["types", "lint"])("each call of a random program is found in the %s text, and leads back", (style) => {
  fc.assert(
    fc.property(programs, (program) => {
      const source = print(program);
      const { code, toLowered, toSource } = lower(source, "a.js", style);
      const calls = [...source.matchAll(/\b(log|tick|make)\(\d+/g)];
      const trips = calls.map(({ 0: call, index }) => {
        const there = toLowered.span({ start: index, end: index + call.length });
        return [code.slice(there.start, there.end), toSource.exact(there).start];
      });
      expect(trips).toEqual(calls.map(({ 0: call, index }) => [call, index]));
    }),
    settings,
  );
});

const SOURCE = `const _result = 1;
break if try.result.error {
  try one();
  try var two = three();
} on break {
  report(try.result);
}`;

describe("names", () => {
  const { names, code } = lower(SOURCE, "a.ts", "types");

  test("all that the source lacks are generated, and none that it has", () => {
    const words = [...new Set(code.match(/\b_\w+/g))];
    expect(words.filter((word) => !names.has(word))).toEqual(["_result"]);
    expect([names.occurIn("a._failure"), names.occurIn("a_failure _result _repeat")]).toEqual([true, false]);
  });

  test("only those of a step's value read as try.result", () => {
    expect(names.inSourceTerms("_result _result2 _failure _failed")).toBe("_result try.result try.result _failed");
  });
});

test("a check is known as a statement of ours, also in the middle of a line", () => {
  const lowered = lower("break if a { try b(); c(); }", "a.ts", "eject");
  const [check, call] = ["if (a)", "b()"].map((part) => lowered.code.indexOf(part));
  expect([check + 4, call].map((offset) => lowered.generatedStatementUpTo(offset))).toEqual([check, undefined]);
});

describe.each([lower, lowerTolerantly])("keepsForms, after %o", (lowerWith) => {
  const source = "break if a {\n  try var b, c;\n  if (d) try e(); else f();\nstep:\n  g();\n  throw 1;\n}\nh();";
  const lowered = lowerWith(source, "a.js", "types");

  test.each([
    ["renames", "e()", "other()", true, true],
    ["changes code far from any form", "h()", "h(", true, true],
    ["splits a marked statement", ", c", "; var c", false, false],
    ["leaves a syntax error", "f();", "f(;", false, false],
    ["turns a step marker into a label", "f();", "", false, false],
    ["closes the block early", "g();", "} {", false, false],
    ["adds a mark", "g()", "try g()", false, true],
    ["deletes a marked statement", "try var b, c;", "", false, true],
    ["gives a step a check", "throw 1;", "", false, true],
  ])("an edit that %s", (_name, from, text, strictly, leniently) => {
    const edits = [{ ...spanOf(lowered.source, from), text }];
    expect([lowered.keepsForms(edits, "none"), lowered.keepsForms(edits, "mayAddOrRemove")]).toEqual([
      strictly,
      leniently,
    ]);
  });
});

test.each([
  ["a = b.a", "{ a } = b", false],
  ["c = d()", "void (c = d())", false],
  ["c = d()", "e = f(c)", false],
  ["b.a", "await b.a", true],
  ["a = b", "renamed = b", true],
  ["const a = ", "", true],
])("a step keeps its value if %j becomes %j: %s", (from, text, keeps) => {
  const source = "break if !try.result { try const a = b.a; try c = d(); } let c, e;";
  expect(lower(source, "a.js", "types").keepsForms([{ ...spanOf(source, from), text }], "mayAddOrRemove")).toBe(keeps);
});

test("an edit may move try.result only within its own handler", () => {
  const source = "break if a { try b(); } on break { c(try.result, X); break if d { try e(); } on break { f(Y); } }";
  const lowered = lowerTolerantly(source, "a.ts", "types");
  const resultOwners = lowered.handlerResultsIn(spanOf(source, "c(try.result")).map(({ owner }) => owner);
  const keeps = (place) =>
    lowered.keepsForms([{ ...spanOf(source, place), text: "try.result", resultOwners }], "mayAddOrRemove");
  expect([keeps("X"), keeps("Y")]).toEqual([true, false]);
});
