// A jump over a handler or an `else` is written exactly where the block before it can reach its end.
import { describe, expect, test } from "vitest";
import { lower } from "../../src/text/index.ts";
import { emitters, otherStyles } from "../support/emitters.js";
import { babel7 } from "../support/hosts.js";
import { logsOf } from "../support/run.js";

/** With `a` true and `b` false, each of these gets to its end. */
const COMPLETING = [
  "if (b) return;",
  "if (b) return; else a;",
  "l: { if (a) break l; return; }",
  "l: try { return; } finally { break l; }",
  "while (true) { if (a) break; }",
  "l: for (;;) for (;;) break l;",
  "do { if (a) continue; return; } while (b);",
  "do { continue>; return; } while (b);",
  "for (const item of []) return;",
  "switch (b) { case true: return; }",
  "switch (b) { default: break; case true: return; }",
  "try { throw 1; } catch {}",
  "break if a { try; return; }",
  "break if a { try { return; } finally { try; } }",
  "break if a { l: try for (;;) break l; return; }",
  "break if a { step: a; step: return; } on break {}",
  "if (b) { return; } repeat { return; }",
];
const LEAVING = [
  "if (b) return; else return;",
  "{ return; } function hoisted() {}",
  "while (true) { for (;;) break; return; }",
  "l: { return; break l; }",
  "do { while (b) continue; return; } while (b);",
  "switch (b) { case true: a; default: return; }",
  "try { return; } finally { for (;;) break; }",
  "try { a; } finally { return; }",
  "try { throw 1; } catch { return; }",
  "break if a { try; return; } on break { return; }",
  "if (a) { return; } repeat { a; } else { return; }",
];

const inChain = (body) => `if (true) {} repeat { ${body} } else { log("else"); } log("end");`;
const inBlock = (body) => `break if false { try; ${body} } on break { log("handler"); } log("end");`;

describe.each([...emitters, ...otherStyles])("$name", ({ name, build }) => {
  test.each(COMPLETING)("gets to its end: %s", async (body) => {
    for (const around of [inChain, inBlock]) {
      const { code } = build(`(() => { ${around(body)} })();`);
      expect(await logsOf(code, { a: true, b: false }), code).toEqual(["end"]);
    }
  });

  test.each(LEAVING)("has no dead jump after: %s", (body) => {
    const jumpsIn = (around, text) => build(`() => { ${around(text)} };`).code.match(/break _(repeat|breakIf)\b/g);
    // An ejected handler stands at its check, so nothing jumps over it.
    for (const around of name.includes("eject") ? [inChain] : [inChain, inBlock]) {
      expect(jumpsIn(around, "a;")).toHaveLength(1);
      // An inner block with a handler is labeled `_onBreak`.
      expect(jumpsIn(around, body)).toBeNull();
    }
  });
});

test("a check inside a `do` expression counts", () => {
  const source = `() => { ${inBlock("break if a { const x = do { try; }; return; }")} };`;
  expect(babel7.transform(source, { parserOpts: { plugins: ["doExpressions"] } }).code).toContain("break _breakIf;");
});

// Following each `finally` once for each way into it would take 2 ** 60 steps.
test("sixty `finally` blocks, each inside the last, are followed", () => {
  const nested = "try { a; } finally { ".repeat(60) + "return;" + " }".repeat(60);
  expect(lower(`() => { ${inBlock(nested)} };`, "a.js", "run").code).not.toContain("break _breakIf");
});

test.each([
  ["a loop", "while (poll()) { try poll(); break; }", 0],
  ["a `do` loop", "do { try poll(); } while (poll());", 1],
  ["both arms of a switch", "switch (n) { case 0: try poll(); break; default: try poll(); }", 1],
  ["an assignment in a `finally`", "l: try { try poll(); break l; } finally { state = next(); }", 0],
])("after %s, a check is cast only if TypeScript has settled it", (_name, before, casts) => {
  const { code } = lower(`break if state === "done" { ${before}\ntry last(); }`, "a.ts", "eject");
  expect(code.slice(code.indexOf("last()")).match(/as unknown/g) ?? []).toHaveLength(casts);
});
