import { describe, expect, test } from "vitest";
import { commentedSources } from "../support/comments.js";
import { emitters, otherStyles } from "../support/emitters.js";

describe.each([...emitters, otherStyles[0]])("$name", ({ name, build }) => {
  test.each(commentedSources)("comments come out once and in order: %j", (source) => {
    const found = build(source).code.match(/\bc\d+/g);
    const written = source.match(/\bc\d+/g);
    // An ejected condition or handler takes its comments to each check.
    if (name.includes("eject") && /\bbreak\b/.test(source)) expect(new Set(found)).toEqual(new Set(written));
    else expect(found).toEqual(written);
  });

  test("a directive above a marked statement stays right above it", () => {
    const { code } = build(
      "break if err {\n  try one();\n  // @ts-expect-error\n  try two();\nstep:\n  three();\n  // last\n  step:\n  four();\n}",
    );
    expect(code).toMatch(/\/\/ @ts-expect-error\n\s*two\(\)/);
    expect(code).toMatch(/\/\/ last\s*four\(\)/);
  });
});
