import { describe, expect, test } from "vitest";
import { commentedSources } from "../support/comments.js";
import { emitters, otherStyles } from "../support/emitters.js";

describe.each([...emitters, otherStyles[0]])("$name", ({ build }) => {
  test.each(commentedSources)("comments come out once and in order: %j", (source) => {
    expect(build(source).code.match(/\bc\d+/g)).toEqual(source.match(/\bc\d+/g));
  });

  test("a directive above a marked statement stays right above it", () => {
    const { code } = build(
      "break if err {\n  try one();\n  // @ts-expect-error\n  try two();\nstep:\n  three();\n  // last\n  step:\n  four();\n}",
    );
    expect(code).toMatch(/\/\/ @ts-expect-error\n\s*two\(\)/);
    expect(code).toMatch(/\/\/ last\s*four\(\)/);
  });
});
