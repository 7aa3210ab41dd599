import { describe, expect, test } from "vitest";
import { emitters } from "../support/emitters.js";
import { errorFixtures } from "../support/fixtures.js";
import { errorFrom, logsOf } from "../support/run.js";

const nest = (open, depth, core, close) => open.repeat(depth) + core + close.repeat(depth);

describe.each(emitters)("$name", ({ build }) => {
  test.each(errorFixtures.filter(({ sourceType }) => !sourceType))("$name", ({ source, reasonCode, message }) => {
    const error = errorFrom(() => build(source));
    expect(error).toBeInstanceOf(SyntaxError);
    expect(error.reasonCode).toBe(reasonCode);
    expect(error.message).toContain(`input.js: ${message}`);
    expect(message).toMatch(new RegExp(`\\(${error.loc.line}:${error.loc.column}\\)$`));
    expect(error.message).toContain(`> ${error.loc.line} | `);
  });

  test("blocks may nest 200 deep, and no deeper", async () => {
    const blocks = (depth) => `break if false {\n${nest("try break if false {\n", depth - 1, "try log(1);", "}")}}`;
    expect(await logsOf(build(blocks(200)).code)).toEqual([1]);
    expect(errorFrom(() => build(blocks(201)))).toMatchObject({
      reasonCode: "LimitExceeded",
      loc: { line: 201, column: 4 },
    });
  });

  test("repeat chains count towards the depth", () => {
    const error = errorFrom(() => build(nest("if (a) {\n", 201, "", "} repeat {}")));
    expect(error).toMatchObject({ reasonCode: "LimitExceeded", loc: { line: 201 } });
  });

  test("a long repeat chain is not nesting", async () => {
    const source = `let n = 0; if (n < 2999) { n++; }${" repeat { n++; }".repeat(3000)} else log(n);`;
    expect(await logsOf(build(source).code)).toEqual([2999]);
  });

  test.each([
    ["if (a) try const x = 1;", "UnexpectedLexicalDeclaration"],
    ["step: for (;;) break step;", "IllegalBreakContinue"],
    ["try const x = 1; try const x = 2;", "VarRedeclaration"],
    ["try a(); break;", "IllegalBreakContinue"],
  ])("JavaScript's own rules hold in a block: %s", (body, reasonCode) => {
    expect(errorFrom(() => build(`break if err { ${body} }`)).reasonCode).toBe(reasonCode);
  });
});
