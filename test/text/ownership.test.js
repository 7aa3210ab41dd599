// A file that the pre-test matches and that has no form is never ours, whether or not our parser can read it.
import { describe, expect, test } from "vitest";
import { mayUseSyntax } from "../../src/syntax/pretest.ts";
import { lower, lowerTolerantly, usesSyntax } from "../../src/text/index.ts";
import { errorFrom } from "../support/run.js";

const PLAIN = [
  ["a.js", "type A = {| b: ?string |};"],
  ["a.js", "const a = b |> c(%);"],
  ["a.js", "class A { try(a: B) {} break(c) {} }"],
  ["a.js", "interface A { try(a): void }"],
  ["a.js", "let a; let a;"],
  ["a.ts", "function f( {"],
  ["a.ts", "'unterminated"],
  ["a.js", `a = ${"[".repeat(50_000)}${"]".repeat(50_000)};`],
];

describe.each(["// TODO: break this up", "/* continue> */", "'repeat {';"])("after %s", (bait) => {
  test.each(PLAIN.map(([name, code]) => ({ name, code, title: code.slice(0, 40) })))("$title", ({ name, code }) => {
    const source = `${bait}\n${code}`;
    expect(mayUseSyntax(source)).toBe(true);
    expect([lower(source, name, "run"), lowerTolerantly(source, name, "types")]).toEqual([undefined, undefined]);
    expect(usesSyntax(source, name)).toBe(false);
  });
});

test.each(["c(;\nbreak if a { try b(); }", "break a { try b(); }\nc(;", "c(;\nwhile (a) continue>;"])(
  "a broken file with a form is ours: %j",
  (source) => {
    expect(errorFrom(() => lower(source, "a.js", "run")).loc.column).toBe(2);
    expect(usesSyntax(source, "a.js")).toBe(true);
  },
);
