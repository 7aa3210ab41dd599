import { describe, expect, test } from "vitest";
import { emitters, otherLayouts } from "./support/emitters.js";

// Each § becomes a numbered comment.
const templates = [
  "§ break § if § (§ a § || § b §) § { § try § one() §; § § try § two(); § } §",
  "§ break if a § < § try one(); § if (b) § try § two(); § else § three(); § }".replace("}", "\n> §"),
  "break if § a { § step § : § one(); § step: § step: § two(); § step: § } §",
  "break if § a § { § step: § }",
  "§ if § (§ a §) § { § } § repeat § { § } § repeat § { § } § else § { § } §",
  "§ while (§ a §) § { § continue> §; § one(); § continue>; § } §",
  "for (§ i = 0; § i < 1 §; § i++ §) § continue>; §",
  "§ outer § : § for (§ const § { § a § } § of § list §) § { § one(); § continue>; § } §",
  "§ for (§ key § in § table §) § continue>; §",
  "break if a { § outer: § try § for (const b of § list) { § continue>; § } § two(); }",
];

describe.each([...emitters, otherLayouts[0]])("$name", ({ build }) => {
  describe.each([
    ["block", (n) => `/* c${n} */`],
    ["line", (n) => `// c${n}\n`],
  ])("%s comments", (kind, comment) => {
    test.each(templates)("come out once and in order: %s", (template) => {
      // Some places allow no line break.
      const text = kind === "line" ? template.replace(/(break|repeat|continue>) §/g, "$1") : template;
      let count = 0;
      const source = text.replaceAll("§", () => comment(count++));
      expect(build(source).code.match(/\bc\d+/g)).toEqual(source.match(/\bc\d+/g));
    });
  });

  test("a directive above a marked statement stays right above it", () => {
    const { code } = build(
      "break if err {\n  try one();\n  // @ts-expect-error\n  try two();\nstep:\n  three();\n  // last\n  step:\n  four();\n}",
    );
    expect(code).toMatch(/\/\/ @ts-expect-error\n\s*two\(\)/);
    expect(code).toMatch(/\/\/ last\s*four\(\)/);
  });
});
