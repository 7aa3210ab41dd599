import { describe, expect, test } from "vitest";
import { lintersOf } from "../../support/lint.js";
import { ejectedTreeOf } from "../../support/round-trip.js";
import { asWindowsFile } from "../../support/run.js";

const inFunction = (body) => `async function f() { ${body} }`;
const TWICE = { options: [{ minChecks: 2 }] };

/** The body of a function, before and after. */
const FIXES = [
  // The exit
  ["a(); if (x) return 1; b(); if (x) return 1; c();", "break if x { try a(); try b(); } on break { return 1; } c();"],
  ["a(); if (x) return; b(); if ((x)) { return } c();", "break if x { try a(); try b(); c(); }"],
  ["a(); if (x) throw 'e'; b(); if (x) throw \"e\";", "break if x { try a(); try b(); } on break { throw 'e'; }"],
  ["a(); if (x) return y; b(); if (x) return y; c(); return y;", "break if x { try a(); try b(); c(); } return y;"],
  [
    "a(); if (await x) { await y; return; } b(); if (await x) { await y; return; }",
    "break if await x { try a(); try b(); } on break { await y; return; }",
  ],
  ["if (y) { a(); if (x) return; b(); if (x) return; }", "if (y) { break if x { try a(); try b(); } }"],
  [
    "if (y) { a(); if (x) return; b(); if (x) return; } c();",
    "if (y) { break if x { try a(); try b(); } on break { return; } } c();",
  ],
  [
    "try { c(); } finally { a(); if (x) return; b(); if (x) return; }",
    "try { c(); } finally { break if x { try a(); try b(); } on break { return; } }",
  ],
  // Jumps
  [
    "for (;;) { a(); if (x) continue; b(); if (x) continue; c(); }",
    "for (;;) { break if x { try a(); try b(); c(); } }",
  ],
  [
    "for (;;) { a(); if (x) break; b(); if (x) break; }",
    "for (;;) { break if x { try a(); try b(); } on break { break; } }",
  ],
  [
    "l: for (;;) for (;;) { a(); if (x) continue l; b(); if (x) continue l; }",
    "l: for (;;) for (;;) { break if x { try a(); try b(); } on break { continue l; } }",
  ],
  ["l: { a(); if (x) break l; b(); if (x) break l; c(); } d();", "l: { break if x { try a(); try b(); c(); } } d();"],
  [
    "switch (y) { case 1: a(); if (x) break; b(); if (x) break; c(); break; default: }",
    "switch (y) { case 1: break if x { try a(); try b(); c(); } break; default: }",
  ],
  [
    "switch (y) { case 1: a(); if (x) break; b(); if (x) break; default: c(); }",
    "switch (y) { case 1: break if x { try a(); try b(); } on break { break; } default: c(); }",
  ],
  // No step
  ["if (x) return; if (x) return; a(); if (x) return;", "break if x { try; try; try a(); }"],
  ["let x = a(); if (x) return; x = b(); if (x) return;", "let x = a(); break if x { try; try x = b(); }"],
  [
    "{ a(); } if (x) return; if (y) throw 1; if (x) return; function b() {} if (x) return;",
    "{ a(); } break if x { try; if (y) throw 1; try; function b() {} try; }",
  ],
  [
    "try { a(); } catch {} if (x) return; l: for (;;) continue l; if (x) return;",
    "break if x { try try { a(); } catch {} try l: for (;;) continue l; }",
  ],
  // try.result
  [
    "const a = b(); if (a.e) throw a.e; let c = d(a); if (c.e) throw c.e; return c;",
    "break if try.result.e { try const a = b(); try let c = d(a); return c; } on break { throw try.result.e; }",
  ],
  [
    "const a = b(); if (!a) return { a, b: (a) => a }; const c = d(); if (!c) return { a: c, b: (a) => a }; e();",
    "break if !try.result { try b(); try d(); } on break { return { a: try.result, b: (a) => a }; } e();",
  ],
  ["var r = a(); if (r) return; var r = b(); if (r) return;", "break if r { try var r = a(); try var r = b(); }"],
  [
    "let a = b(() => a++); if (a === null) return; let c = d(); if (c === null) return;",
    "break if try.result === null { try let a = b(() => a++); try d(); }",
  ],
  [
    "let a; a = b(); if (!a) return a; const c = d(); if (!c) return c; e();",
    "let a; break if !try.result { try a = b(); try d(); } on break { return try.result; } e();",
  ],
  // At any depth
  [
    "a(); if (x) return; for (const y of z) { b(y); if (x) return; } if (w) { if (x) return; } c();",
    "break if x { try a(); for (const y of z) { try b(y); } if (w) { try; } c(); }",
  ],
  [
    "if (y) { const a = b(); if (a.e) throw a.e; } else { while (z) { const a = c(); if (a.e) throw a.e; } } d();",
    "break if try.result.e { if (y) { try b(); } else { while (z) { try c(); } } } on break { throw try.result.e; } d();",
  ],
  [
    "a(); if (x) throw 1; try { b(); if (x) throw 1; c(); if (x) throw 1; } catch {} d(); if (x) throw 1;",
    "break if x { try a(); try { b(); if (x) throw 1; c(); if (x) throw 1; } catch {} try d(); } on break { throw 1; }",
  ],
  ["break if x { try a(); if (y) { b(); if (x) return; } c(); }", "break if x { try a(); if (y) { try b(); } c(); }"],
  [
    "a(); if (x) return 1; b(); if (x) return 1; break if y { try c(); } on break { d(); if (x) return 1; }",
    "break if x { try a(); try b(); } on break { return 1; } break if y { try c(); } on break { d(); if (x) return 1; }",
  ],
  // Declarations
  [
    "const a = b(); if (x) return 1; var c = d(); if (x) return 1; const e = a; f(e); g(c);",
    "break if x { try const a = b(); try var c = d(); const e = a; f(e); } on break { return 1; } g(c);",
  ],
  [
    "g((b) => b); a(); if (x) return; const b = c(); if (x) return; d(); function g() {}",
    "g((b) => b); break if x { try a(); try const b = c(); d(); } function g() {}",
  ],
  [
    "g(() => a); const a = b(); if (x) return; c(); if (x) return;",
    "g(() => a); const a = b(); break if x { try; try c(); }",
  ],
  [
    "a(); if (x) return 1; using b = c(); if (x) return 1; d();",
    "break if x { try a(); try using b = c(); d(); } on break { return 1; }",
  ],
  // Beside the syntax
  [
    "break if y { try c(); a(); if (x) return 1; b(); if (x) return 1; try d(); }",
    "break if y { try c(); break if x { try a(); try b(); } on break { return 1; } try d(); }",
  ],
  [
    "break if y { step: a(); if (x) return; b(); if (x) return; }",
    "break if y { step: break if x { try a(); try b(); } on break { return; } }",
  ],
  [
    "a(); if (x) return; if (y) { b(); if (z) throw 1; c(); if (z) throw 1; } if (x) return;",
    "break if x { try a(); try if (y) { break if z { try b(); try c(); } on break { throw 1; } } }",
  ],
];

const WITHOUT_FIX = [
  "g(() => b); a(); if (x) return; const b = c(); if (x) return;",
  "g(); a(); if (x) return; const b = c(); if (x) return; function g() { b; }",
  "g(); a(); if (x) return; function g() {} b(); if (x) return;",
  "{ a(); if (x) return; function g() {} b(); if (x) return; } g();",
  "a(); if (x) return; let x = b(); if (x) return;",
  "a(); if (x) return y; class y {} if (x) return y;",
  "switch (y) { case 1: a(); if (x) break; let b = c(); if (x) break; case 2: b = 1; }",
  "a(); if (x) return; const b = c(); if (x) return; eval('b');",
  "a(); if (x) return d(); using b = c(); if (x) return d();",
  "a(); if (x) throw 1; await using b = c(); if (x) throw 1;",
  "break if y { step: a(); if (x) return; using b = c(); if (x) return; }",
  "let a = b(() => a++); if (e(a)) return a; let c = d(); if (e(c)) return c;",
  "let a = b(); if (a) return () => a; let c = d(); if (c) return () => c; c = 1;",
  "a(); if (x) throw 1; if (y) { break if x { try b(); } on break { throw 1; } } c(); if (x) throw 1;",
  "a(); if (x) throw 1;\n/** @typedef {1} One */\nb(); if (x) throw 1;",
  "a(); if (x) return; step: for (;;) break step; b(); if (x) return;",
  "break if y { a(); if (x) return; try b(); c(); if (x) return; }",
  "break if y { step: a(); if (x) return; step: c(); if (x) return; }",
  "break if y { try a(); } on break { a(); if (x) return; b(); if (x) return; }",
  "a(); if (() => { break if y { try b(); } }) return; a(); if (() => { break if y { try b(); } }) return;",
  "a(); if (x) return /* one */ 1; b(); if (x) return /* uno */ 1;",
  "a();\n// @ts-ignore\nif (x) return;\nb();\nif (x) return;\n",
  "a();\nif (x) return;\nb();\nif (x) return; // eslint-disable-line no-undef\n",
  "a();\nif (x) return;\n// eslint-disable-next-line no-undef\nb(); if (x) return;\n",
  "a();\nif (x) return;\nb();\n/* istanbul ignore if */\nif (x) return;\n",
];

const NOT_REPEATED = [
  "a(); if (x) return 1; b(); if (x) return 2;",
  "a(); if (x) return; b(); if (y) return;",
  "a(); if (x) return; g(() => { b(); if (x) return; });",
  "a(); if (x) throw 1; try { b(); if (x) throw 1; } catch {}",
  "a(); if (x) throw 1; for (const y of z) { b(); if (x) throw 1; }",
  "a(); if (x) return; { let x = b(); c(); if (x) return; }",
  "for (;;) { a(); if (x) continue; for (;;) { b(); if (x) continue; } }",
  "break if x { try a(); try { b(); if (x) throw 1; c(); if (x) throw 1; } catch {} } on break { throw 1; }",
  "let a = b(); if (a++) return; let c = d(); if (c++) return;",
  "const { e: a } = b(); if (a) return a(); const { e: c } = d(); if (c) return c();",
  "break if y { try a(); } on break { a(); if (try.result) return; b(); if (try.result) return; }",
  "a(); if (x) c(); b(); if (x) c();",
  "a(); if (x) return; else c(); b(); if (x) return; else c();",
  "const a = b(); if (!a) return a; const c = d(); if (!c) return a;",
  "const a = b(); if (!a) return { a }; const c = d(); if (!c) return { c };",
  "const { a } = b(); if (!a) return; const { c } = d(); if (!c) return;",
  "break if x { try a(); try b(); try c(); } break if !try.result { try const a = b(); try const c = d(); }",
  "if (x) { a(); } repeat { b(); } repeat { c(); } while (x) { continue>; continue>; continue>; }",
];

const LAYOUTS = [
  [
    `function f() {
  if (y) {
    a();
    if (x) {
      log(
        1,
      );
      return 1;
    }
  }
  b();
  if (x) {
    log(1);
    return 1;
  }
  c();
  if (x) { log(1); return 1; }
}`,
    `function f() {
  break if x {
    if (y) {
      try a();
    }
    try b();
    try c();
  } on break {
    log(
      1,
    );
    return 1;
  }
}`,
  ],
  [
    `function f() {
  // Not about the step.

  // About the step.
  // eslint-disable-next-line no-undef
  const a = b(\`one
  two\`, \`\${[
    1,
  ]}\`); // beside the step
  if (x) {
    // Shared.
    return 1;
  }

  /**
   * Documented.
   */
  const c = <p title="one
    two">
    text
  </p>;

  if (x) {
    // Shared.
    return 1;
  } // beside the guard
  d(a, c);
  // Above the guard.
  if (x) {
    // Shared.
    return 1;
  }
  // About what follows.
  e();
}`,
    `function f() {
  // Not about the step.

  break if x {
    // About the step.
    // eslint-disable-next-line no-undef
    try const a = b(\`one
  two\`, \`\${[
      1,
    ]}\`); // beside the step

    /**
     * Documented.
     */
    try const c = <p title="one
    two">
      text
    </p>; // beside the guard
    // Above the guard.
    try d(a, c);
  } on break {
    // Shared.
    return 1;
  }
  // About what follows.
  e();
}`,
  ],
  [
    `function f() {
  // On entry.
  if (x) {
    return 1; // first
  }
  // @ts-expect-error
  a();
  // Late.
  if (x) return 1;
  b();
  if (x) {
    // third
    return 1;
  }
}`,
    `function f() {
  break if x {
    // On entry.
    // first
    try;
    // @ts-expect-error
    a();
    // Late.
    try;
    // third
    try b();
  } on break {
    return 1;
  }
}`,
  ],
  [
    `function f() {
  g()
  ;[a] = b()
  if (x) return
  ;[c] = d()
  if (x) return
  ;(e)()
  h()
  if (x) { return }
  (i)()
}`,
    `function f() {
  g()
  break if x {
    try [a] = b()
    try [c] = d()
    ;(e)()
    try h()
    ;(i)()
  }
}`,
  ],
  [
    `function f() {
  a()
  if (
    x ||
    y
  ) throw new Error(
    z,
  )
  b()
  if (x || y) throw new Error(z)
  c()
  if (x || y)
    throw new Error(z)
  ;[d] = e
}`,
    `function f() {
  break if (
    x ||
    y
  ) {
    try a()
    try b()
    try c()
  } on break {
    throw new Error(
      z,
    )
  }
  ;[d] = e
}`,
  ],
  [
    `#!/usr/bin/env node
import x from "x";
const a = b();
if (!a) throw x;
const c = d(a);
if (!c) throw x;
const e = f(c);
if (!e) throw x;
export const g = () => {
  return 1;
};`,
    `#!/usr/bin/env node
import x from "x";
break if !try.result {
  try const a = b();
  try const c = d(a);
  try f(c);
} on break {
  throw x;
}
export const g = () => {
  return 1;
};`,
  ],
];

describe.each(lintersOf("prefer-break-if"))("$name", ({ lint, fix }) => {
  const FILES = ["a.js", "a.tsx"];
  const outcomeOf = (source, settings) => {
    const { output, messages } = fix(source, settings);
    return [output, messages.map(({ ruleId, message }) => ruleId ?? message)];
  };

  test.each(FIXES)("fixes %s", (before, after) => {
    expect(outcomeOf(inFunction(before), TWICE)).toEqual([inFunction(after), []]);
    expect(ejectedTreeOf(inFunction(after), "a.js")).toBe(ejectedTreeOf(inFunction(before), "a.js"));
    expect(outcomeOf(inFunction(before), { ...TWICE, filename: "a.ts" })).toEqual([inFunction(after), []]);
  });

  test.each(WITHOUT_FIX)("only reports %s", (body) => {
    for (const filename of FILES) {
      const source = inFunction(body);
      expect(outcomeOf(source, { ...TWICE, filename })).toEqual([source, ["break-if/prefer-break-if"]]);
    }
  });

  test.each([
    ["a.js", "a(); if (x) throw 1; const b = c(); if (x) throw 1;"],
    ["a.js", "a(); if (x) throw 1; export const b = c(); if (x) throw 1;"],
    ["a.js", "a(); if (x) throw 1; const b = c(); if (x) throw 1; export { b };"],
    ["a.js", "function f() { /** @type {B} */ let y; a(); if (x) throw 1; class B {} if (x) throw 1; }"],
    ["a.ts", "function f() { let y: B; a(); if (x) throw 1; type B = 1; if (x) throw 1; }"],
    ["a.ts", "function f() { let y: typeof b; a(); if (x) throw 1; const b = c(); if (x) throw 1; }"],
  ])("only reports, in %s: %s", (filename, source) => {
    expect(outcomeOf(source, { ...TWICE, filename })).toEqual([source, ["break-if/prefer-break-if"]]);
  });

  test.each(NOT_REPEATED)("does not report %s", (body) => {
    for (const filename of FILES) expect(lint(inFunction(body), { ...TWICE, filename })).toEqual([]);
  });

  test.each(LAYOUTS)("keeps the layout and the comments: %#", (before, after) => {
    const withTabs = (text) => text.replace(/^( {2})+(?!two)/gm, (blanks) => "\t".repeat(blanks.length / 2));
    for (const style of [String, withTabs, (text) => asWindowsFile(text.replace(/^#!.*\n/, ""))]) {
      for (const filename of FILES) expect(outcomeOf(style(before), { filename })).toEqual([style(after), []]);
    }
  });

  test("a condition that would run into the brace keeps its parentheses", () => {
    const { output } = fix("function* f() { a(); if (yield) return; b(); if (yield) return; }", TWICE);
    expect(output).toBe("function* f() { break if (yield) { try a(); try b(); } }");
  });

  test("it takes three guards, and reports the first, also beside the syntax", () => {
    const guards = (count) => "\n  a();\n  if (x.y) return;".repeat(count);
    for (const start of ["", "break if z { try 1; try 2; }"]) {
      expect(lint(inFunction(start + guards(2)))).toEqual([]);
      expect(lint(inFunction(start + guards(3)))).toMatchObject([
        { severity: 1, line: 3, column: 3, endLine: 3, endColumn: 11, message: expect.stringContaining("3 times") },
      ]);
    }
    expect(() => lint("", { options: [{ minChecks: 1 }] })).toThrow("should be >= 2");
  });

  test("a warning without a fix says why", () => {
    const [{ message }] = lint(inFunction("a();\n// @ts-ignore\nif (x) return;\nb();\nif (x) return;\n"), TWICE);
    expect(message).toMatch(/would state it once\. There is no fix, since a comment .*\.$/);
  });

  test("a disable comment keeps the guards", () => {
    const body = "\n// eslint-disable-next-line break-if/prefer-break-if\nif (x) return;\na();\nif (x) return;";
    for (const source of [inFunction(body), inFunction(`break if z { try 1; } ${body}`)]) {
      expect(outcomeOf(source, TWICE)).toEqual([source, []]);
    }
  });

  test("a nested copy that must stay holds up no others", () => {
    const nested = "if (y) {\nif (x) return 1; // eslint-disable-line no-undef\n}";
    const { output } = fix(inFunction(`a(); if (x) return 1; b(); if (x) return 1; ${nested}`), TWICE);
    expect(output).toBe(inFunction(`break if x { try a(); try b(); } on break { return 1; } ${nested}`));
  });

  test("a fix that does not compile holds up no other in its file", () => {
    const [good, bad] = [FIXES[0], WITHOUT_FIX.find((body) => body.includes("if (() =>"))];
    const file = (body) => [body, body, bad, body, bad].map((one) => `(${inFunction(one)});`).join("\n");
    expect(fix(file(good[0]), TWICE).output).toBe(file(good[1]));
  });

  test("its fixes mix with those of other rules", () => {
    const source = inFunction("let a = b(); if (!!x) return; let c = d(a); if (!!x) return; e(c);");
    const { output } = fix(source, { ...TWICE, rules: { "prefer-const": 2, "no-extra-boolean-cast": 2 } });
    expect(output).toBe(inFunction("break if x { try const a = b(); try const c = d(a); e(c); }"));
  });
});
