// The third rule, for findings: under all rules, a block gets what the same guards written by hand get.
import fc from "fast-check";
import { expect, test } from "vitest";
import { settings } from "../../support/random/settings.js";
import { fileOf, twins, VALUES } from "../../support/random/twins.js";
import { createProject } from "../../support/project.js";
import { STRICTEST } from "../../support/typescript.js";

/** These judge layout or size, in which the two differ by design. docs/eslint.md names them. */
const LAYOUT_AND_SIZE = [
  "indent",
  "indent-legacy",
  "newline-after-var",
  "one-var",
  "padded-blocks",
  "complexity",
  "max-depth",
  "max-lines",
  "max-lines-per-function",
  "max-statements",
];

const CONFIG = `import breakIf from "babel-plugin-break-if/eslint";
import { builtinRules } from "eslint/use-at-your-own-risk";
import typescript from "typescript-eslint";
const all = (names, setting) => Object.fromEntries(names.map((name) => [name, setting]));
export default [
  { rules: all([...builtinRules.keys()], "error") },
  ...typescript.configs.all,
  { languageOptions: { parserOptions: { projectService: true } }, rules: all(${JSON.stringify(LAYOUT_AND_SIZE)}, "off") },
  breakIf.configs.recommended,
];`;

test("a block has its twin's findings", async () => {
  // These twins differ in what they read: an element by its own name, or in a closure a variable that may change.
  const isAlike = ({ family, exit, steps }) =>
    !family.takesApartFirst && !(exit === "closure" && steps.some(({ kind }) => /let|assignment|shared/.test(kind)));
  const cases = fc.sample(twins.filter(isAlike), settings);
  const pairs = cases.map((twin) => ({ twin, block: fileOf([twin], true), hand: fileOf([twin], false) }));
  const sources = new Map(
    pairs.flatMap(({ block, hand }, n) => [
      [`src/block${n}.ts`, block],
      [`src/hand${n}.ts`, hand],
    ]),
  );
  const project = createProject(
    {
      "eslint.config.js": CONFIG,
      "tsconfig.json": { compilerOptions: STRICTEST },
      "src/values.ts": VALUES,
      ...Object.fromEntries([...sources].map(([name, { text }]) => [name, text])),
    },
    { tools: ["eslint", "typescript-eslint"] },
  );
  const { stdout, stderr } = await project.node(["node_modules/eslint/bin/eslint.js", "--format", "json", "src"]);
  expect(stderr).toBe("");
  const results = new Map(JSON.parse(stdout).map(({ filePath, messages }) => [filePath, messages]));
  const messagesOf = new Map([...sources].map(([name, file]) => [file, results.get(project.path(name))]));
  /** The rules that found something in these parts of the function. */
  const rulesAt = (file, ...parts) => {
    const isThere = ({ line }) => file.placeOf(line)[0] === 0 && parts.includes(file.placeOf(line)[1]);
    return [
      ...new Set(
        messagesOf
          .get(file)
          .filter(isThere)
          .map(({ ruleId }) => ruleId),
      ),
    ].sort();
  };

  let atOneStep = 0;
  for (const {
    twin: { steps },
    block,
    hand,
  } of pairs) {
    const both = `${block.textOf(0)}\n\n${hand.textOf(0)}\n`;
    expect
      .soft(
        messagesOf.get(block).filter(({ message }) => /\b_[a-z]/.test(message)),
        both,
      )
      .toEqual([]);
    for (const step of steps.keys()) {
      expect.soft(rulesAt(block, step, "condition"), `step ${step} of\n${both}`).toEqual(rulesAt(hand, step));
      expect.soft(rulesAt(block, `use ${step}`), both).toEqual(rulesAt(hand, `use ${step}`));
      if (rulesAt(block, step).includes("@typescript-eslint/no-unnecessary-condition")) atOneStep++;
    }
    // One handler has at least the findings of every copy, and at most those of any.
    const copies = [...steps.keys()].map((step) => rulesAt(hand, `handler ${step}`));
    const inEvery = copies[0].filter((rule) => copies.every((copy) => copy.includes(rule)));
    expect.soft(rulesAt(block, "handler"), both).toEqual(expect.arrayContaining(inEvery));
    expect.soft(copies.flat(), both).toEqual(expect.arrayContaining(rulesAt(block, "handler")));
    expect.soft(rulesAt(block, "frame", "around"), both).toEqual(rulesAt(hand, "frame", "around"));
  }
  expect(atOneStep).toBeGreaterThan(0);
});
