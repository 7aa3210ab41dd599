import { expect, test } from "vitest";
import { rootPath, pathsIn } from "../../src/analysis/paths.ts";
import { bindingOf, functionOf, isAssignedElsewhere } from "../../src/analysis/scope/bindings.ts";
import { readPlain } from "../../src/text/reading/plain.ts";

/** What `x` means where the source says `HERE`. */
function verdictIn(source) {
  const { program } = readPlain(source, "a.ts").file;
  const here = [...pathsIn(rootPath(program))].find(({ node }) => node.name === "HERE");
  const binding = bindingOf("x", here);
  if (!binding) return "foreign";
  return isAssignedElsewhere(binding, functionOf(here)) ? "assigned elsewhere" : "own";
}

test.each([
  ["HERE;", "foreign"],
  ['import x from "a"; HERE;', "foreign"],
  ["{ let x; } HERE;", "foreign"],
  ["function f() { var x; } HERE;", "foreign"],
  ["{ var x = 1; } x = 2; HERE;", "own"],
  ["export default function x() { HERE; }", "own"],
  ["let x = 1; function f() { HERE; }", "own"],
  ["function f(x) { x++; HERE; (x) => (x = 1); }", "own"],
  ["let x; { let x; () => (x = 1); } HERE;", "own"],
  ["let x; class A { static a = (x = 1); } HERE;", "own"],
  ["let x; class A { a = (x = 1); } HERE;", "assigned elsewhere"],
  ["function f(x, g = () => x++) { HERE; }", "assigned elsewhere"],
  ["switch (a) { case 1: let x; HERE; case 2: () => ([x] = a); }", "assigned elsewhere"],
  ["let x; function f() { x = 1; HERE; }", "assigned elsewhere"],
  ["function x() { HERE; } x = 1;", "assigned elsewhere"],
])("%s: %s", (source, verdict) => {
  expect(verdictIn(source)).toBe(verdict);
});
