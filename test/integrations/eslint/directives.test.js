import breakIf from "babel-plugin-break-if/eslint";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { settings } from "../../support/random/settings.js";
import { hosts, requireFrom } from "../../support/hosts.js";

/** Each line with the syntax, and where it differs, a plain line with the same findings in the same columns. */
const LINES = [
  ["break if a == 1 {", "if      (a == 1){"],
  ["  try b(a == 2); c(null != a);", "      b(a == 2); c(null != a);"],
  ["  try; c(a == 3);", "     ; c(a == 3);"],
  ["} on break { c(a == 4); }", "} else     { c(a == 4); }"],
  ["break if (", "if       ("],
  ["  try.result == null", "  new_result == null"],
  [") {"],
  ["  try const {", "      const {"],
  ["    d = a == 5,"],
  ["  } = b("],
  ["    a == null);"],
  ["}"],
  ["if (a == 6) {"],
  ["} repeat { c(a == 7);", "  ;        c(a == 7);"],
  ["}"],
  ["for (; a == 8; c(a == null)) {"],
  ["  continue>; c(a == 9);", "           ; c(a == 9);"],
  ["}"],
  ["for (const { e = a == 10 } of b(a == 11)) {"],
  ["  continue>;", "           ;"],
  ["}"],
];

const rules = { eqeqeq: "error", "no-eq-null": "warn" };
const comments = fc.record({
  line: fc.nat(LINES.length - 1),
  kind: fc.constantFrom("disable-line", "disable-next-line", "disable", "enable"),
  names: fc.constantFrom("", "eqeqeq", "no-eq-null -- why", "eqeqeq, no-eq-null", "no-var, 'eqeqeq', no-with"),
  isAbove: fc.boolean(),
});

function textWith(chosen, column) {
  return LINES.map((versions, index) =>
    chosen
      .filter(({ line }) => line === index)
      .slice(0, 1)
      .reduce((code, { kind, names, isAbove }) => {
        const comment = `/* eslint-${kind} ${names} */`;
        return isAbove ? `${comment}\n${code}` : `${code} ${comment}`;
      }, versions[column] ?? versions[0]),
  ).join("\n");
}

describe.each([
  ["ESLint 9", hosts.oldest],
  ["ESLint 10", hosts.main],
])("%s", (_name, host) => {
  const { Linter } = requireFrom(host)("eslint");

  function verdicts(text, config, options) {
    const linter = new Linter();
    const messages = linter.verify(text, config, { filename: "a.js", ...options });
    return [...messages, ...linter.getSuppressedMessages()].map(
      ({ line, column, severity, message, suppressions, fix }) => ({
        finding: `${line}:${column} ${severity} ${message}`,
        suppressions,
        fixed: fix && text.slice(fix.range[0], fix.range[1]).replace(/[, ]/g, ""),
      }),
    );
  }

  test.each([
    ["by default", {}, {}],
    ["with unused ones as errors", { reportUnusedDisableDirectives: "error" }, {}],
    ["with unused ones allowed", { reportUnusedDisableDirectives: "off" }, {}],
    ["with noInlineConfig", { noInlineConfig: true }, {}],
    ["with --no-inline-config", {}, { allowInlineConfig: false }],
    ["with --quiet", { reportUnusedDisableDirectives: "error" }, { ruleFilter: ({ severity }) => severity === 2 }],
  ])("random disable comments act as in the same lines of plain code, %s", (_setting, linterOptions, options) => {
    const property = fc.property(fc.array(comments, { minLength: 1, maxLength: 6 }), (chosen) => {
      const [source, config] = [textWith(chosen, 0), { rules, linterOptions }];
      expect(verdicts(source, [config, breakIf.configs.recommended], options), source).toEqual(
        verdicts(textWith(chosen, 1), [config], options),
      );
    });
    fc.assert(property, { ...settings, numRuns: Math.ceil(settings.numRuns / 5) });
  });

  test.each([
    "while (a == 1) continue>;",
    "for (; a == 1; ) continue>;",
    "for (b of a == 1) continue>;",
    "if (a == 1) {} repeat {}",
    "break if a == 1 { step: throw 1; }",
  ])("a comment reaches the only form of a file: %s", (code) => {
    const source = `// eslint-disable-next-line eqeqeq\n${code}`;
    expect(new Linter().verify(source, [{ rules }, breakIf.configs.recommended], "a.js")).toEqual([]);
  });

  test.each(["prettier", "@my/style"])("eslint-plugin-prettier, named %s, judges only plain files", (name) => {
    const plugins = { [name]: requireFrom(hosts.main)("eslint-plugin-prettier") };
    const config = [{ plugins, rules: { [`${name}/prettier`]: "error" } }, breakIf.configs.recommended];
    const source = `break if a {\n  step:\n    b();\n    // eslint-disable-next-line ${name}/prettier\n    c( );\n}\n`;
    expect(new Linter().verifyAndFix(source, config, "a.js")).toMatchObject({ messages: [], output: source });
    expect(new Linter().verifyAndFix("b( )", config, "a.js").output).toBe("b();\n");
  });
});
