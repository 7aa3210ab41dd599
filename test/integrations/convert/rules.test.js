// What the converter writes, and what it leaves. test/integrations/eslint/prefer-break-if.test.js has the general cases.
import { describe, expect, test } from "vitest";
import { linterOf } from "../../support/lint.js";
import { ejectedTreeOf } from "../../support/round-trip.js";

const { lint, fix } = linterOf("prefer-break-if");
const TWICE = { options: [{ minChecks: 2 }] };

describe("a temporary", () => {
  const GUARD = "if (r.error) throw r.error;";
  const inFunction = (body) => `async function f() {\n${body}\nconst last = z();\nif (last.error) throw last.error;\n}`;
  /** Returns the block's first statements, without their indentation. */
  function convertedStepOf(body, filename) {
    const { output, messages } = fix(inFunction(body), { ...TWICE, filename });
    expect(messages).toEqual([]);
    expect(ejectedTreeOf(output, filename)).toBe(ejectedTreeOf(inFunction(body), filename));
    return /error \{\n(.*)\ntry z\(\);/s.exec(output.replace(/^ +/gm, ""))[1];
  }

  test.each([
    ["const r = await g();", "", "try await g();"],
    ["let r = g();", "", "try g();"],
    ["const r = g();", "const x = r.value;", "try const { value: x } = g();"],
    ["const r = g();", "const value = r.value;", "try const { value } = g();"],
    ["const r = g();", "let x = r.default;\nx++;", "try let { default: x } = g();\nx++;"],
    ["let r = g;", "const x = r.value;", "try const { value: x } = g;"],
    ["const r = g();", "const { a, b = 1 } = r.value;", "try const { value: { a, b = 1 } } = g();"],
    ["const r = g();", "const [a] = r.value;", "try const { value: [a] } = g();"],
    ["const r = g();", "const { value: x, ...rest } = r;", "try const { value: x, ...rest } = g();"],
    ["const r = g();", "const [, x] = r;", "try const [, x] = g();"],
    ["const r = g();", "const a = r.a;\nconst x = r.b;\nh(a, x);", "try const { a, b: x } = g();\nh(a, x);"],
    ["const r = g();", "const x = r.value;\nif (!x) h();", "try const { value: x } = g();\nif (!x) h();"],
    ["const r = g();", "const x = r.value;\nh((r) => r);", "try const { value: x } = g();\nh((r) => r);"],
    ["// Loads.\nconst r = g();", "const x = r.value;", "// Loads.\ntry const { value: x } = g();"],
  ])("goes from %s %s", (step, after, expected) => {
    for (const filename of ["a.js", "a.ts"]) {
      expect(convertedStepOf(`${step}\n${GUARD}\n${after}`.trim(), filename)).toBe(expected);
    }
  });

  test.each([
    // A getter or a method could tell.
    ["const r = g();", "h();\nconst x = r.value;"],
    ["const r = g();", "const x = r.unwrap();"],
    ["const r = g();", "h(r.value, r.value);"],
    ["const r = g();", "const x = r.value;\nh(r);"],
    ["const r = g();", "const y = h(), x = r.value;"],
    ["const r = g();", "const x = r[0];"],
    ["const r = g();", "const x = r?.value;"],
    ["const r = g();", "const { a = r } = r.value;"],
    ["const r = g();", "const a = r.a;\nlet b = r.b;"],
    ["const r = g();", "var x = r.value;"],
    ["const r = g(() => r);", ""],
    ["var r = g();", ""],
    // A comment could.
    ["const r = g();", "// The value.\nconst x = r.value;"],
    ["const r = g();", "const x = r.value; // The value."],
    ["const r = /* cached */ g();", ""],
    ["/** @type {R} */\nconst r = g();", ""],
    ["// r is never null.\nconst r = g();", ""],
    ["const r = g(); // eslint-disable-line no-undef", ""],
    // A step could not start so, or would mean something else.
    ["const r = { error: g() };", ""],
    ["const r = () => 1;", ""],
    ["const r = g;", ""],
    // A type could.
    ["const r: R = g();", "", "a.ts"],
    ["const r = g();", "const x: X = r.value;", "a.ts"],
    ["const r = g();", "let x: typeof r;", "a.ts"],
  ])("stays in %s %s", (step, after, filename = "a.js") => {
    const expected = `${step.replace(/(const|var) r/, "try $&")}\n${after}`.trim();
    expect(convertedStepOf(`${step}\n${GUARD}\n${after}`.trim(), filename)).toBe(expected);
  });

  test("goes in code without semicolons", () => {
    const source = inFunction(`const r = g();\n${GUARD}\nconst x = r.value;\n¶[x].forEach(h);`);
    const { output } = fix(source.replaceAll(";", "").replace("¶", ";"), TWICE);
    expect(output).toMatch(/try const \{ value: x \} = g\(\)\n +;\[x\]/);
  });

  test("stays if its unwrapping is the next step", () => {
    const body = `const r = g();\n${GUARD}\nconst x = r.value;\nif (x.error) throw x.error;`;
    expect(convertedStepOf(body, "a.js")).toBe("try const r = g();\ntry r.value;");
  });

  test("stays if the guard does not test it", () => {
    const source = "function f() { const r = g(); if (stop) return; const x = r.value; h(x); if (stop) return; }";
    expect(fix(source, TWICE).output).toContain("try const r = g(); const x = r.value;");
  });

  test("goes where its guard joins a block", () => {
    const block = (step) => `function f() { break if try.result.error { try a(); ${step} h(x); } }`;
    const { output } = fix(block("const r = g(); if (r.error) return; const x = r.value;"), TWICE);
    expect(output).toBe(block("try const { value: x } = g();"));
  });
});

describe("a block must be dense", () => {
  const work = (count) => "  work();\n".repeat(count);
  const step = (name) => `  const ${name} = get();\n  if (${name}.error) throw ${name}.error;\n`;
  const steps = (names) => [...names].map(step).join("");
  const inFunction = (body) => `function f() {\n${body}}\n`;
  /** The number of checks and of lines in each block. Nothing may be reported in the end. */
  function blocksOf(body) {
    const { output, messages } = fix(inFunction(body));
    expect(messages).toEqual([]);
    const bodies = [...output.matchAll(/^( +)break if .*\n([^]*?)^\1\}/gm)].map(([, , text]) => text);
    return bodies.map((text) => [text.match(/\btry /g).length, text.split("\n").length - 1]);
  }

  test.each([
    ["ten lines for each guard", step("a") + work(13) + step("b") + work(14) + step("c"), []],
    ["exactly ten", `${step("a")}${work(9)}${step("b")}${work(9)}${step("c")}${work(8)}  use(c);\n`, [[3, 30]]],
    ["one line more", `${step("a")}${work(9)}${step("b")}${work(9)}${step("c")}${work(9)}  use(c);\n`, []],
    [
      "two runs",
      steps("abc") + work(40) + steps("defg"),
      [
        [3, 3],
        [4, 4],
      ],
    ],
    ["a run and a straggler", steps("abcdefgh") + work(30) + step("i"), [[8, 8]]],
    ["a variable that is used far below", `${steps("abc")}${work(40)}  use(a, b, c);\n`, []],
    ["the first variable used far below", `${steps("abcd")}${work(40)}  use(a);\n`, [[3, 3]]],
    ["the last variable used far below", `${steps("abcd")}${work(40)}  use(d);\n`, [[3, 3]]],
    ["a first guard deep in a long statement", `  if (x) {\n${work(90)}${step("a")}  }\n${steps("bcd")}`, [[3, 3]]],
  ])("%s", (_name, body, expected) => {
    expect(blocksOf(body)).toEqual(expected);
  });

  test("a handler is better than a long block", () => {
    const guards = "  a();\n  if (x) return;\n".repeat(3);
    expect(fix(inFunction(guards + work(2))).output).not.toContain("on break");
    expect(blocksOf(guards + work(40))).toEqual([[3, 3]]);
  });

  test("minified code is not dense", () => {
    const source = (count) => `function f(){${"a();if(x)return;".repeat(3)}}${"work();".repeat(count)}`;
    expect([lint(source(1)).length, lint(source(200)).length]).toEqual([1, 0]);
  });
});

describe("a guard on a destructured error", () => {
  const TYPES = `declare function b(..._: unknown[]): { a: 1; e?: Error; data: { a: 1 }; error?: Error; r(): void };
declare function t(..._: unknown[]): [unknown, unknown];
declare function g(..._: unknown[]): void;
declare function stop(): boolean;
declare class Lazy { e?: Error; get a(): 1 }
declare const lazy: () => Lazy, mapped: () => Readonly<Lazy>, either: () => Lazy | ReturnType<typeof b>;
declare const untyped: () => any, orNull: () => { e?: Error; data: { a: 1 } | null };
declare const shared: { e?: Error }, items: () => Iterable<unknown>, list: () => unknown[];
`;
  const inFunction = (body) => `${TYPES}export function f() { ${body} }`;
  const settings = { ...TWICE, filename: "a.ts" };

  test.each([
    [
      "const { a, e } = b(); if (e) { g(); return { e }; } const { e: c } = b(a); if (c) { g(); return { e: c }; }",
      "break if try.result.e { try const { a } = b(); try b(a); } on break { const e = try.result.e; g(); return { e }; }",
    ],
    [
      "const { data: a, error: e } = b(); if (e) throw e; const { error, data: c } = b(a); if (error) throw error; return c;",
      "break if try.result.error { try const { data: a } = b(); try const { data: c } = b(a); return c; } on break { throw try.result.error; }",
    ],
    [
      "const [a, e] = t(); if (e) return { e }; const [, e2] = t(a); if (e2) return { e: e2 }; g();",
      "break if try.result[1] { try const [a] = t(); try t(a); } on break { return { e: try.result[1] }; } g();",
    ],
    [
      "const [e, a] = list(); if (e) return; const r = t(a); if (r[0]) return;",
      "break if try.result[0] { try const [, a] = list(); try t(a); }",
    ],
    [
      "const { e, ...a } = b(); if (e) return; const { e: c } = b(a); if (c) return; g(c);",
      "break if try.result.e { try const { e, ...a } = b(); try const { e: c } = b(a); g(c); }",
    ],
    [
      "const { data: { a }, e } = b(); if (e) return; const { e: c } = lazy(); if (c) return; g(a);",
      "break if try.result.e { try const { data: { a } } = b(); try lazy(); g(a); }",
    ],
    [
      "break if try.result.e { try b(); const { a, e } = b(); if (e) throw e; g(a); } on break { throw try.result.e; }",
      "break if try.result.e { try b(); try const { a } = b(); g(a); } on break { throw try.result.e; }",
    ],
  ])("is fixed in %s", (before, after) => {
    expect(fix(inFunction(before), settings)).toMatchObject({ output: inFunction(after), messages: [] });
  });

  function reasonFor(body, filename = "a.ts") {
    const source = filename === "a.ts" ? inFunction(body) : `function f() { ${body} }`;
    const [{ fix, suggestions, message }, ...others] = lint(source, { ...TWICE, filename });
    expect([fix, suggestions, others]).toEqual([undefined, undefined, []]);
    return message;
  }
  const SECOND = "if (e) return; const { e: c } = b(); if (c) return;";

  test.each([
    `const { a, e } = lazy(); ${SECOND}`,
    `const { a, e } = mapped(); ${SECOND}`,
    `const { a, e } = either(); ${SECOND}`,
    `const { e, ...a } = lazy(); ${SECOND}`,
    `const { a, e } = untyped(); ${SECOND}`,
    `const { ["a"]: a, e } = b(); ${SECOND}`,
    `const { data: { a }, e } = orNull(); ${SECOND}`,
    "const [e] = items(); if (e) return; const [c] = t(); if (c) return;",
  ])("needs plain data: %s", (body) => {
    expect(reasonFor(body)).toContain("plain data");
  });

  test("needs types", () => {
    expect(reasonFor(`const { a, e } = b(); ${SECOND}`, "a.js")).toContain("plain data");
  });

  test.each([
    `var { a, e } = b(); ${SECOND}`,
    `const { a, e } = b(() => a); ${SECOND}`,
    `const { a = g(), e } = b(); ${SECOND}`,
    `g(() => a); const { a, e } = b(); ${SECOND}`,
    `const { a, e } = b(); ${SECOND} function hoisted() { return a; }`,
    "const { a, e } = b(); if (e || stop()) return; const { e: c } = b(a); if (c || stop()) return;",
  ])("is left where code could notice the later destructuring: %s", (body) => {
    expect(reasonFor(body)).toContain("taken apart after its check");
  });

  test.each(["for (const one of [1, 2]) g(e);", "delete shared.e; g(e);", "g(...items(), e);", "g(() => e);"])(
    "has its part read first, before the exit `%s` can change it",
    (exit) => {
      const step = `{ const { e } = b(); if (e) { ${exit} return; } }`;
      expect(fix(inFunction(step + step), settings).output).toContain(`on break { const e = try.result.e; ${exit}`);
    },
  );

  test.each([
    ["throw { cause: § };", "const e = try.result.e; g(); throw { cause: e };"],
    ["throw [§, e];", "const userError = try.result.e; g(); throw [userError, e];"],
  ])("gives the handler a name for all steps, unless `%s` uses that", (exit, handler) => {
    const step = (name) => `const { e: ${name} } = b(); if (${name}) { g(); ${exit.replace("§", name)} }`;
    const source = `declare const e: 1;\n${inFunction(step("userError") + step("teamError"))}`;
    expect(fix(source, settings).output).toContain(`on break { ${handler} }`);
  });

  test.each(["r()", "r!()", "(r)()", "(r as () => void)()", "r``"])("does not give `%s` a `this`", (call) => {
    const step = `{ const { e, r } = b(); if (e) return ${call}; }`;
    expect(fix(inFunction(step + step), settings).output).not.toContain("break if");
  });

  test("holds up no other guards", () => {
    const others = "const p = b(); if (p.e) return 1; const q = b(); if (q.e) return 1;";
    const { output } = fix(`function f() { ${others} const { e } = b(); if (e) return 1; }`, TWICE);
    expect(output).toContain("{ try b(); try b(); } on break { return 1; } const { e } = b(); if (e) return 1;");
  });
});
