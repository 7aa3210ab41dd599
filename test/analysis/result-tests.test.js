import { expect, test } from "vitest";
import { testedParts } from "../../src/analysis/result-tests.ts";
import { analyzeFile } from "../../src/text/tree.ts";

const LONG = Array.from({ length: 200 }, (_, n) => `@.code === ${n}`).join(" || ");

test.each([
  ["@.a", '["a"]', '["a"]'],
  ["stop || @.a", "", '["a"]'],
  ["@.a || @.b", "", '["a"] ["b"]'],
  ["!@ || @.a", "", '["a"]'],
  ["!(@.a && @.a.b)", '["a"]', '["a"] ["a"]["b"]'],
  ["@?.a || @!.a || @.a", '?.["a"]', '?.["a"]'],
  ["@.isErr() && is(@[0], @[Key.A], @[f()], () => @.b)", "[0] [Key.A]", ""],
  ["stop ? @.a : @.b", "", ""],
  [LONG, '["code"]', '["code"]'],
])("the parts that are tested on every way to true and to false: %#", (condition, ...expected) => {
  const [{ node }] = analyzeFile(`break if ${condition.replaceAll("@", "try.result")} { try f(); }`, "a.ts").analysis
    .forms;
  expect([true, false].map((outcome) => testedParts(node.test, outcome).join(" "))).toEqual(expected);
});
