import { describe, expect, test } from "vitest";
import { emitters } from "../support/emitters.js";
import { originsOf, positionsOf } from "../support/positions.js";
import { asWindowsFile, errorFrom } from "../support/run.js";

const variants = {
  plain: (source) => source,
  "a byte-order mark and CRLF": asWindowsFile,
  tabs: (source) => source.replaceAll("  ", "\t"),
  emoji: (source) => source.replaceAll("/**/", "/*🙂*/"),
};

describe.each(emitters)("$name", ({ build }) => {
  describe.each(Object.entries(variants))("%s", (_name, vary) => {
    test.each(["/**/ break if err { /**/ try throw a; }", "break if err {\n  /**/ try throw a;\n}"])(
      "error in %j",
      (text) => {
        const source = vary(text);
        expect(errorFrom(() => build(source)).loc).toMatchObject(positionsOf(source, "try")[0]);
      },
    );

    test("checks lead to their marks, and the condition's parts to the condition", () => {
      const source = vary("/**/ break if err || signal.aborted { /**/ try one();\n  /**/ try two();\n}\nafter();");
      const result = build(source);
      expect(originsOf(result, "if (")).toEqual(positionsOf(source, "try"));
      for (const part of ["err", "signal", "aborted"]) {
        const [position] = positionsOf(source, part);
        expect(originsOf(result, part)).toEqual([position, position]);
      }
      for (const call of ["one(", "two(", "after("]) expect(originsOf(result, call)).toEqual(positionsOf(source, call));
    });

    test.each([
      ["step:", "break err {\n  /**/ step:\n  one();\n  step:\n  two();\n}", "if (err"],
      ["continue>", "while (more) {\n  /**/ continue>\n  continue>\n}", "if (!more"],
      ["continue>", "for (const a of list) {\n  /**/ continue>\n}", 'if ("done"', 1],
      ["repeat", "if (ok) {\n} /**/ repeat {\n} repeat {\n}", "if (ok", 1],
    ])("a check leads to its %s", (marker, text, check, skipped = 0) => {
      const source = vary(text);
      expect(originsOf(build(source), check).slice(skipped)).toEqual(positionsOf(source, marker));
    });
  });
});
