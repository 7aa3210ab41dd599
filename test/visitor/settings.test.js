// Lowered code must be right whatever else the user has told Babel.
import { describe, expect, test } from "vitest";
import { emitters, ES5, otherStyles } from "../support/emitters.js";
import { conformanceCases } from "../support/fixtures.js";
import { babel7, babel8, hosts, requireFrom, root } from "../support/hosts.js";
import { logsOf } from "../support/run.js";

const ASSUMPTIONS = [...requireFrom(root)("@babel/core/lib/config/validation/options.js").assumptionsNames];

// It iterates over arrays only, so that it keeps every promise that an assumption makes.
const PROGRAM = `
  for (const key in { a: 1, b: 2, c: 3, d: 4 }) { continue>; log(key); }
  rows: for (const [n] of [[1], [2], [3]]) { continue>; log(n); continue rows; }
  for await (const n of [1, 2, 3]) { continue>; log(n); }
  for (let i = 0; i < 3; i++) {
    break if try.result.error {
      try const { value } = { value: i };
      try ({ error: value === 1 && "one" });
      if (i) { log("a"); } repeat { log("b"); } else { log("c"); }
    } on break {
      log((() => try.result.error)());
    }
  }`;
const LOGS = ["b", "d", 2, 2, "c", "one", "a", "b"];
const SHADOWED = `{ let Symbol; } ${PROGRAM}`;

const SETTINGS = [
  ...ASSUMPTIONS.map((name) => [name, { presets: [ES5], assumptions: { [name]: true } }]),
  ["loose mode", { presets: [[ES5[0], { ...ES5[1], loose: true }]] }],
  ["assumeArray", { plugins: [["@babel/plugin-transform-for-of", { assumeArray: true }]] }],
];

test.each(SETTINGS)("%s", async (_name, { plugins = [], ...options }) => {
  const lowerers = [
    (source) => source,
    ...[emitters[2], otherStyles[0]].map(
      ({ build }) =>
        (source) =>
          build(source).code,
    ),
  ];
  for (const source of lowerers.flatMap((lower) => [lower(PROGRAM), lower(SHADOWED)])) {
    const { code } = babel7.transform(source, { ...options, plugins: ["break-if", ...plugins] });
    expect(await logsOf(code), source).toEqual(LOGS);
  }
});

describe.each([babel7, babel8])("$name", (babel) => {
  test.each(["iterableIsArray", "arrayLikeIsIterable"])("%s reaches a loop with continue>", async (name) => {
    const source = "for (const n of { length: 2, 0: 1, 1: 2 }) { continue>; log(n); }";
    expect(await logsOf(babel.transform(source, { presets: [ES5], assumptions: { [name]: true } }).code)).toEqual([2]);
  });

  test.each([[[]], [["estree"]]])("every node has a place, with the parser plugins %j", (plugins) => {
    const unplaced = (node) =>
      Object.entries(node ?? {}).flatMap(([key, child]) => {
        if (typeof child !== "object" || key === "loc") return [];
        const isPlaced =
          !child?.type ||
          (child.loc?.start.line > 0 && child.start <= child.end && (child.range || /Comment/.test(child.type)));
        return [...(isPlaced ? [] : [child.type]), ...unplaced(child)];
      });
    for (const source of [PROGRAM, SHADOWED, ...sources]) {
      expect(unplaced(babel.parse(source, { parserOpts: { plugins, ranges: true } }).program), source).toEqual([]);
    }
  });
});

test("Babel 8 may parse without locations", async () => {
  for (const sourceMaps of [false, true]) {
    const { code } = babel8.transform(PROGRAM, { parserOpts: { locations: false }, sourceMaps });
    expect(await logsOf(code)).toEqual(LOGS);
  }
});

const sources = conformanceCases
  .filter(({ name, outcome }) => name.endsWith(".js") && outcome.startsWith("logs"))
  .map(({ source }) => source);

test("@babel/eslint-parser reads the lowered tree", () => {
  const [{ Linter }, js, parser] = ["eslint", "@eslint/js", "@babel/eslint-parser"].map(requireFrom(hosts.oldest));
  const babelOptions = { cwd: root, configFile: false, plugins: ["break-if"] };
  const languageOptions = { parser, parserOptions: { requireConfigFile: false, babelOptions } };
  const lint = (source) => new Linter().verify(source, [js.configs.recommended, { languageOptions }]);
  for (const source of [PROGRAM, ...sources]) expect(lint(source).filter(({ fatal }) => fatal)).toEqual([]);
  expect(lint("let a;\nbreak if a {\n  try a = nope;\n}")).toMatchObject([{ ruleId: "no-undef", line: 3, column: 11 }]);
});

test("React Compiler leaves alone a component with continue> in for … of, and compiles the other forms", () => {
  const isCompiled = (body) =>
    babel7
      .transform(`function List({ items }) { let sum = 0; ${body} return <p>{sum}</p>; }`, {
        filename: "list.js",
        parserOpts: { plugins: ["jsx"] },
        plugins: ["break-if", "react-compiler"],
      })
      .code.includes("compiler-runtime");
  expect(isCompiled("for (let i = 0; i < items.length; i++) { continue>; sum += items[i]; }")).toBe(true);
  expect(
    isCompiled("break if !try.result { try const { n } = items[0]; sum = n; } on break { sum = try.result; }"),
  ).toBe(true);
  expect(isCompiled("for (const n of items) { continue>; sum += n; }")).toBe(false);
});
