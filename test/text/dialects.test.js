import { describe, expect, test } from "vitest";
import { emitters } from "../support/emitters.js";
import { errorFrom, logsOf } from "../support/run.js";

const React = { createElement: (tag) => tag };

describe.each(emitters)("$name", ({ build }) => {
  test.each([
    ["a type before the opener", "input.ts", "break if (0 as any) as Boolean < try log(1) >"],
    ["a type before the closer", "input.ts", "break if false < try log(1) as void >"],
    [
      "type arguments at the end of the opener's line",
      "input.ts",
      "break if false < try let a: Array<number>\n try log(1)\n>",
    ],
    ["a non-null assertion before the opener", "input.tsx", "const a = 0; break if a! < try log(1) >"],
    [
      "a form in a generic arrow",
      "input.tsx",
      "(<T,>(a: T) => { break if false < try log(f(a) >\n 0 ? 1 : 2); >\n})(1); function f(a) { return a }",
    ],
    [
      "a form in a speculative arrow",
      "input.ts",
      "true ? (() => { break if false { try log(1); } })() : (a): void => {};",
    ],
    ["an element named try", "input.jsx", "break if <try /> === 0 { try log(1); }"],
    ["elements in an angle block", "input.jsx", "break if false < try <a\n></a>; try log(1); >"],
    ["a type of the same name", "input.ts", "let a; break if a as T { type T = 1; interface a {} try log(1); }"],
    [
      "a type that mentions a loop constant",
      "input.ts",
      "for (const n of [0, 1]) { (a: typeof n) => a; continue>; log(n); }",
    ],
    ["a tag that is no variable", "input.jsx", "break if !<b c='' /> { const b = 1, c = 2; try log(b); }"],
  ])("%s", async (_name, filename, source) => {
    expect(await logsOf(build(source, filename).code, { React })).toEqual([1]);
  });

  test.each([
    ["ShadowedCondition", "input.jsx", "break if <Busy /> { const Busy = 1; try a(); }"],
    ["ShadowedCondition", "input.ts", "break if state === State.Done { enum State { Done } try a(); }"],
    ["AssignedLoopConstant", "input.ts", "for (const n of list) { continue>; (n as any) = 1; }"],
  ])("%s in %s", (reasonCode, filename, source) => {
    expect(errorFrom(() => build(source, filename)).reasonCode).toBe(reasonCode);
  });
});
