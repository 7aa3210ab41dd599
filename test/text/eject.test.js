// What blocks eject to. eject-random.test.js runs such code.
import { expect, test } from "vitest";
import { lower, withCommentEdits } from "../../src/text/index.ts";
import { asWindowsFile } from "../support/run.js";

const inFunction = (body) => `async function f(list: string[], items) { ${body} }`;
const ejected = (source) => lower(source, "a.ts", "eject").code;
const EXCUSE = /\/\/ biome-ignore.*\s*/;

test.each([
  // The way out
  ["break if x { try a(); b(); }", "a(); if (x) return; b();"],
  ["break if x { try; try a(); } on break { throw 1; } b();", "if (x) throw 1; a(); if (x) throw 1; b();"],
  ["break if x { try a(); } on break { b(); }", "a(); if (x) { b(); return; }"],
  ["while (y) { break if x { try a(); b(); } }", "while (y) { a(); if (x) continue; b(); }"],
  ["while (y) break if x { try a(); b(); }", "while (y) { a(); if (x) continue; b(); }"],
  ["if (y) { break if x { try a(); } } throw z;", "if (y) { a(); if (x) throw z; } throw z;"],
  ["break if x { try a(); return 1; } return 2;", "a(); if (x) return 2; return 1; "],
  ["try { break if x { try a(); b(); } } finally { c(); }", "try { a(); if (x) return; b(); } finally { c(); }"],
  ["l: { break if x { try a(); b(); } } c();", "l: { a(); if (x) break l; b(); } c();"],
  ["switch (y) { case 1: break if x { try a(); b(); } } c();", "switch (y) { case 1: a(); if (x) break; b(); } c();"],
  ["break if x { step: a(); step: b(); }", "a(); if (x) return; b(); if (x) return;"],
  ["break if (x = y) { try a(); }", "a(); if ((x = y)) return;"],
  [
    "l: break if x { try a(); if (y) break l; return 1; } return 2;",
    "l: { a(); if (x) return 2; if (y) break l; return 1; } return 2;",
  ],
  [
    "l: { if (y) { break if x { try a(); return 1; } break l; } break if x { try b(); return 2; } } return 3;",
    "l: { if (y) { a(); if (x) break l; return 1;  } b(); if (x) return 3; return 2; } return 3;",
  ],
  ["break /* why */ if /* when */ x { try a(); }", "/* why */ a(); if (/* when */ x) return;"],
  // What lies between
  [
    "break if x { for (const y of items) { try a(); } } on break { return null; }",
    "for (const y of items) { a(); if (x) return null; }",
  ],
  [
    "break if x { for (const y of list) { try a(); } } on break { throw z; }",
    "for (const y of list) { a(); if (x) throw z; }",
  ],
  [
    "const all = [1]; break if x { for (const y of all.filter(b)) { try a(); } } on break { throw z; }",
    "const all = [1]; for (const y of all.filter(b)) { a(); if (x) throw z; }",
  ],
  [
    "break if x { for (const y of items) { try a(); } return; } on break { throw z; }",
    "steps: { for (const y of items) { a(); if (x) break steps; } return; } throw z;",
  ],
  [
    "break if !try.result { try { try a(); } catch {} } on break { throw try.result; }",
    "done: { let failure; steps: { try { const aResult = a(); if (!aResult) { failure = aResult; break steps; } } catch {} break done; } throw failure; }",
  ],
  [
    "for (;;) { break if x { for (;;) { try a(); } } }",
    "for (;;) { steps: { for (;;) { a(); if (x) break steps; } } }",
  ],
  ["break if x { try const y = a(); } return y;", "steps: { const y = a(); if (x) break steps; } return y;"],
  ["break if x { try a(); } on break { b(); } c();", "steps: { a(); if (x) { b(); break steps; } } c();"],
  // Braces
  ["break if x { try const y = a(); } on break { return; } b(y);", "{ const y = a(); if (x) return; } b(y);"],
  ["break if x { try const list = a(); }", "{ const list = a(); if (x) return; }"],
  ["break if x { try using y = a(); } on break { return; } b();", "{ using y = a(); if (x) return; } b();"],
  ["/* v8 ignore next */ break if x { try a(); }", "/* v8 ignore next */ { a(); if (x) return; }"],
  ['break if x { "use strict"; try a(); }', '{ "use strict"; a(); if (x) return; }'],
  [
    "break if x { try const y = a(); } on break { return; } break if x { try const y = b(); }",
    "const y = a(); if (x) return; { const y = b(); if (x) return; }",
  ],
  // Values
  ["break if try.result { try auth._2fa(); }", "const _2faResult = auth._2fa(); if (_2faResult) return;"],
  [
    "break if try.result { try const error = a(); try error; } on break { return { error: try.result }; }",
    "const error = a(); if (error) return { error }; if (error) return { error };",
  ],
  [
    "break if !try.result { try const { data: user } = a(); try const { id } = db.find(); try userResult(); }",
    "const userResult2 = a(); if (!userResult2) return; const { data: user } = userResult2; const findResult = db.find(); if (!findResult) return; const { id } = findResult; const userResultResult = userResult(); if (!userResultResult) return;",
  ],
  [
    "let y; break if try.result { try y = a(); } on break { y = 0; return try.result; }",
    "let y; y = a(); const yResult = y; if (yResult) { y = 0; return yResult; }",
  ],
])("%s", (before, after) => {
  expect(ejected(inFunction(before)).replace(EXCUSE, "")).toBe(inFunction(after));
});

test.each(["", "if (y) { return; } if (y) { return; } z(); z();"])(
  "a leading semicolon is no empty statement beside %j",
  (habits) => {
    const code = ejected(
      inFunction(`${habits}\nbreak if x {\n  try a()\n  ;[b] = c\n  try d()\n} on break {\n  return\n}\n;[e] = f`),
    );
    expect(code.match(/if \(x\) return\n;\[/g)).toHaveLength(2);
  },
);

test.each([
  ["", "new Set()", false],
  ['import { Set } from "./set.js";', "new Set()", true],
  ['import Object from "./object.js";', "Object.keys(y)", true],
  ["declare const all: Set<1>;", "all", false],
  ['import type { Set } from "./set.js"; declare const all: Set<1>;', "all", true],
  ["interface Map<T> extends Iterable<T> {} declare const all: Map<1>;", "all", true],
])("only a built-in collection has no iterator to close: %s %s", (declarations, items, keepsLabel) => {
  const block = `break if x { for (const y of ${items}) try a(); } on break { throw b(); }`;
  expect(ejected(declarations + inFunction(block)).includes("steps:")).toBe(keepsLabel);
});

test.each([
  ["a.cjs", "", true],
  ["a.js", "", true],
  ["a.ts", "export {};", true],
  ["a.mjs", "", false],
])("%s %s may be CommonJS, whose top level cannot declare `module`: %s", (filename, start, keepsBraces) => {
  const { code } = lower(`${start}break if x { try const module = a(); } on break { throw 1; }`, filename, "eject");
  expect(code.includes("{ const module")).toBe(keepsBraces);
});

test.each([
  ["break if x {\n  try a()\n} on break { return } b()", "a()\nif (x) return\nb()"],
  [
    "break if x { // eslint-disable-line\n  try; a()\n} on break { return }",
    "\nif (x) return; // eslint-disable-line\n a()",
  ],
  ["break if x { // eslint-disable-line\n  step:\n}", "{ // eslint-disable-line\n}"],
])("a line break or a comment stays where it is needed: %j", (before, after) => {
  expect(ejected(`function f() {\n${before}\n}`)).toBe(`function f() {\n${after}\n}`);
});

test("a handler that is too long to repeat stays behind its block", () => {
  const block = (count) => inFunction(`break if x { try a(); try b(); } on break { ${"c(1);".repeat(count)} return; }`);
  expect([5, 50].map((count) => ejected(block(count)).match(/return/g).length)).toEqual([2, 1]);
});

test.each([
  [
    `function f() {
  break if (
    // Either.
    x === 1 /* one */ ||
    y
  ) {
    if (z) {
      try a();
    }
  }
}`,
    `function f() {
  if (z) {
    a();
    if (
      // Either.
      x === 1 /* one */ ||
      y
    ) return;
  }
}`,
  ],
  [
    `function f() {
  break if x { // why
    try const a = b(\`one
  two\`); // beside
    if (a) {
      try c();
    }
  } on break {
    // Shared.
    throw new Error(
      "no",
    );
  }
  d();
}`,
    `function f() {
  // why
  const a = b(\`one
  two\`); // beside
  if (x) {
    // Shared.
    throw new Error(
      "no",
    );
  }
  if (a) {
    c();
    if (x) {
      // Shared.
      throw new Error(
        "no",
      );
    }
  }
  d();
}`,
  ],
  [
    `function f() {
  break if !try.result {
    try const { a } = b()
    try c()
    ;[d] = e
  }
}`,
    `function f() {
  const bResult = b()
  if (!bResult) return
  const { a } = bResult
  const cResult = c()
  if (!cResult) return
  ;[d] = e
}`,
  ],
  [
    `function f() {
  if (y) {
    return;
  }
  break if try.result {
    switch (z) {
      case 1:
        try a();
    }
  }
}`,
    `function f() {
  if (y) {
    return;
  }
  switch (z) {
    case 1:
      {
        const aResult = a();
        if (aResult) {
          return;
        }
      }
  }
}`,
  ],
])("the layout is the file's own: %#", (before, after) => {
  const withTabs = (text) => text.replace(/^( {2})+(?!two)/gm, (blanks) => "\t".repeat(blanks.length / 2));
  for (const style of [String, withTabs, (text) => asWindowsFile(text).slice(1)])
    expect(ejected(style(before))).toBe(style(after));
});

test.each([
  ["a.ts", "const a = `one\n${b}`;\nconst c = 1;\n"],
  ["a.tsx", "const a = <p>\n{b}</p>;\nconst c = 1;\n"],
])("a directive for tsc is left out where it would become text: %s", (filename, code) => {
  const before = (start) => ({ start, end: start, text: "// @ts-expect-error\n" });
  const edits = [before(code.indexOf("\n") + 1), before(code.indexOf("const c"))];
  expect(withCommentEdits(code, filename, edits)).toBe(code.replace("const c", "// @ts-expect-error\nconst c"));
});
