import breakIf from "babel-plugin-break-if/eslint";
import { describe, expect, test } from "vitest";
import { lintersOf } from "../../support/lint.js";

const inFunction = (body) => `async function* f(signal) { ${body} }`;
const inBlock = (body) => inFunction(`break if signal.aborted { try; ${body} }`);

/** ▸ marks a finding whose suggestion puts `try` there, and ▹ one without a suggestion. */
const STATEMENTS = [
  "▸await a(); ▸const b = await c(); ▸yield b; ▸yield* d; ▸e(await f(), await g()); h();",
  "try await a(); try const b = await c(); l: try await d(); e();",
  "await a(); try; b(); await c();; function d() {} { try; } e();",
  "▸await a(); try b();",
  "if (a) return await b(); if (c) throw await d(); ▸await e(); return f;",
  "a(async () => { await b(); c(); }); class D { async e() { await f(); g(); } } h();",
  "a(); await b();",
  "if (a) ▸await b(); else { ▸await c(); } d();",
  "try if (a) { ▸await b(); await c(); } else await d(); e();",
  "if (a) { await b(); } try; c();",
  "try for (const a of b) { ▸await a; } c();",
  "try for (const a of b) { try; await a; } while (true) { try; await c(); } d();",
  "for (const a of b) { try; ▸await a; } c();",
  "try while (a) { try; if (b) { await c(); continue; } await d(); break; } e();",
  "try l: while (a) { while (b) { await c(); break l; } while (b) { ▸await c(); continue l; } } d();",
  "try switch (a) { case 1: await b(); break; case 2: ▸await c(); case 3: await d(); case 4: } e();",
  "try try { await a(); } catch { await b(); } try try { ▸await c(); } finally { await d(); } e();",
  "▸if (await a()) b(); ▸for await (const c of d) e(); ▸for (let f = await g(); ; ) break; h();",
  "try if (await a()) b(); try for await (const c of d) e(); if (await f()) { try; } else { try; } g();",
  "▹if (await a()) b();",
  "▸while (await a()) {} b();",
  "try if (a) { ▸await b(); } repeat { await c(); } else { await d(); } e();",
  "await using a = b(); { ▹await using c = d(); e(); } f();",
  "step: ▸await a(); await b(); step: if (c) await d(); step: e();",
  "{ const signal = 1; ▹await a(signal); } ▸await b(); c();",
  "try break if !try.result { try await a(); await b(); c(); } on break { ▸await d(); await e(); } f();",
];

const CONDITIONS = [
  [true, "", "signal.aborted"],
  [true, "", "this.#a?.b"],
  [true, "", "isDone()"],
  [true, "let a; b(() => { a = true; });", "a"],
  [true, "", "shared"],
  [true, "", "imported"],
  [true, "", "unknownGlobal"],
  [true, "", "try.result.error || signal.aborted"],
  [true, "", "try.result.version !== this.version"],
  [true, "", "isError(try.result) || isDone()"],
  [false, "let a; a = 1;", "a || signal === undefined"],
  [false, "let a = 1; b(() => { let a; a = 2; });", "a"],
  [false, "let a;", "a instanceof Error || fixed || neverAssigned"],
  [false, "", "!try.result"],
  [false, "", "try.result.error || try.result.isErr()"],
  [false, "", "Number.isNaN(try.result) || imported(try.result)"],
  [false, "", "try.result.status === Status.Failed || try.result.some((a) => a.failed)"],
];

test("the strict config adds to the recommended one", () => {
  const { recommended, strict } = breakIf.configs;
  expect(recommended.rules).toEqual({ "break-if/require-checkpoint": "warn" });
  expect(strict).toMatchObject({ ...recommended, name: "break-if/strict" });
  expect(Object.keys(strict.rules)).toEqual(Object.keys(breakIf.rules).map((name) => `break-if/${name}`));
});

describe.each(lintersOf("require-checkpoint-after-await"))("$name", ({ lint }) => {
  const suggested = (source, { suggestions = [] }) =>
    suggestions.map(({ fix: { range, text } }) => source.slice(0, range[0]) + text + source.slice(range[1]));

  function expectFindings(template, filename) {
    const source = template.replace(/[▸▹]/g, "");
    const expected = [...template.matchAll(/[▸▹]/g)].map(({ 0: sign, index }, earlier) => {
      const at = index - earlier;
      return [at + 1, sign === "▸" ? [`${source.slice(0, at)}try ${source.slice(at)}`] : []];
    });
    const found = lint(source, { filename });
    expect(found.map((message) => [message.fatal ? message : message.column, suggested(source, message)])).toEqual(
      expected,
    );
  }

  test.each(STATEMENTS)("%s", (body) => {
    for (const filename of ["a.js", "a.ts"]) expectFindings(inBlock(body), filename);
  });

  test.each(CONDITIONS)("can change is %s: %s %s", (changes, before, condition) => {
    const block = `break if ${condition} { try a0(); ${changes ? "▸" : ""}await b0(); c0(); }`;
    const module = `import { imported } from "a"; const fixed = 1; let shared, neverAssigned = 1;`;
    const source = `${module} class A { #a; async f(signal) { shared = 1; ${before} ${block} } }`;
    for (const filename of ["a.js", "a.ts"]) expectFindings(source, filename);
  });

  test.each([
    "break if signal.aborted { try a(); ▸await b(); } on break { return; } c();",
    "break if signal.aborted { try a(); await b(); } on break { await c(); d(); }",
    "break if signal.aborted { try a(); await b(); } c();",
    "while (a) break if signal.aborted { try b(); ▸await c(); break; }",
    "break if !try.result || signal.aborted { try a(); ▹let b = await c(), d; ▸await e(); f(); }",
    "await a(); b();",
  ])("%s", (body) => expectFindings(inFunction(body), "a.js"));

  test("an inner block is one statement of the outer", () => {
    const source = inBlock("break if !try.result { try await a(); try await b(); } c();");
    const found = lint(source);
    expect(found.map(({ column }) => column)).toEqual([source.indexOf("await a") + 1]);
    expect(suggested(source, found[0])).toEqual([source.replace("break if !", "try break if !")]);
  });

  test("a disable comment reaches it", () => {
    const comment = "// eslint-disable-line break-if/require-checkpoint-after-await";
    expect(lint(inBlock(`\nawait a(); ${comment}\nyield b();\nc();`))).toMatchObject([
      { line: 3, message: expect.stringContaining("yields") },
    ]);
  });
});
