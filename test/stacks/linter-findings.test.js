// What oxlint and Biome find in a file with the syntax, under `exec`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { fixtures } from "../support/fixtures.js";
import { settings } from "../support/random/settings.js";
import { fileOf, twins, VALUES } from "../support/random/twins.js";
import { besideTwin, BIOME, BLOCK, CLEAN, findingsIn, linterProject, OXLINT } from "./linters.js";

const TSCONFIG = { compilerOptions: { strict: true, module: "preserve", target: "es2022", types: [] } };
const ALL_OF_BIOME = { linter: { rules: { preset: "all" }, domains: { project: "all", types: "all" } } };
const ALL_OF_OXLINT = `${OXLINT} -D all -D nursery --import-plugin --promise-plugin --type-aware`;

const found = async (project, command) => findingsIn(await project.shell(`break-if exec ${command}`));

// The twin has a block of its own and an exit in each guard, and these rules speak of just that.
const OF_THE_TWIN = /no-lone-blocks|noUselessLoneBlockStatements|one-var|max-statements|noUselessContinue|Cognitive/;

test.each([ALL_OF_OXLINT, BIOME])("under all rules, a block has its twin's findings: %s", async (command) => {
  // These twins differ in what they read: an element by its own name, or in a closure a variable that may change.
  const isAlike = ({ family, exit, steps }) =>
    !family.takesApartFirst && !(exit === "closure" && steps.some(({ kind }) => /let|assignment|shared/.test(kind)));
  const cases = fc.sample(twins.filter(isAlike), { ...settings, numRuns: 100 });
  const files = new Map(
    cases.flatMap((twin, n) =>
      ["block", "hand"].map((kind) => [`src/${kind}${n}.ts`, fileOf([twin], kind === "block")]),
    ),
  );
  const project = linterProject({
    "biome.json": ALL_OF_BIOME,
    "tsconfig.json": TSCONFIG,
    "src/values.ts": VALUES,
    ...Object.fromEntries([...files].map(([name, { text }]) => [name, text])),
  });
  const output = await project.shell(`break-if exec ${command} src`);
  expect(output.stdout).not.toMatch(/::.*::.*\b_[a-z]/);
  const findings = findingsIn(output).map((one) => /^(.*):(\d+):\d+ (.*)/.exec(one).slice(1));
  expect(findings.length).toBeGreaterThan(cases.length);

  for (const [n, { steps }] of cases.entries()) {
    const rulesAt = (kind, ...parts) => {
      const path = `src/${kind}${n}.ts`;
      const own = findings.filter(([name, line]) => name === path && parts.includes(files.get(path).placeOf(line)[1]));
      return [...new Set(own.map(([, , rule]) => rule))].filter((rule) => !OF_THE_TWIN.test(rule)).sort();
    };
    const both = ["block", "hand"].map((kind) => files.get(`src/${kind}${n}.ts`).textOf(0)).join("\n\n");
    for (const step of steps.keys()) {
      expect.soft(rulesAt("block", step, "condition"), both).toEqual(rulesAt("hand", step));
      expect.soft(rulesAt("block", `use ${step}`), both).toEqual(rulesAt("hand", `use ${step}`));
    }
    const copies = [...steps.keys()].map((step) => `handler ${step}`);
    expect.soft(rulesAt("hand", ...copies), both).toEqual(expect.arrayContaining(rulesAt("block", "handler")));
    expect.soft(rulesAt("block", "frame", "around"), both).toEqual(rulesAt("hand", "frame", "around"));
  }
});

test.each([ALL_OF_OXLINT, BIOME])("no form has a finding that its ejected code lacks: %s", async (command) => {
  const typed = (name) => readFileSync(join(fixtures, "typed", name), "utf8");
  const names = ["forms.ts", "results.ts", "type-of.ts"];
  const project = linterProject({
    "biome.json": ALL_OF_BIOME,
    "tsconfig.json": TSCONFIG,
    ...Object.fromEntries(names.map((name) => [`src/${name}`, typed(name)])),
  });
  const rules = async () => (await found(project, `${command} src`)).map((one) => one.replace(/:\d+:\d+/, ""));
  const before = await rules();
  await outputOf(project.shell("break-if compile src --write"));
  const after = await rules();
  const count = (list, rule) => list.filter((one) => one === rule).length;
  expect(before.length).toBeGreaterThan(5);
  expect(before.filter((rule) => count(before, rule) > count(after, rule))).toEqual([]);
});

test.each([
  [
    `${OXLINT} --report-unused-disable-directives`,
    "oxlint-disable-next-line no-compare-neg-zero",
    "no-compare-neg-zero",
    "oxlint",
  ],
  [
    `${OXLINT} --report-unused-disable-directives`,
    "eslint-disable-next-line no-compare-neg-zero",
    "no-compare-neg-zero",
    "oxlint",
  ],
  [BIOME, "biome-ignore lint/suspicious/noCompareNegZero: as meant", "noCompareNegZero", "unused"],
])("%s: `%s` reaches the next line of the source", async (command, comment, rule, unused) => {
  const lines = `export function pick(get: () => number[], level: number) {
  break if level === -0 || level > 9 {
    try const first = get().slice(+(level === -0));
    try get().slice(+(level === -0));
    return first;
  } on break {
    return level === -0;
  }
}`.split("\n");
  const columns = { 2: 12, 3: 37, 4: 23, 7: 12 };
  const above = [2, 3, 4, 5, 7];
  const project = linterProject(
    Object.fromEntries(above.map((line) => [`${line}.ts`, lines.toSpliced(line - 1, 0, `// ${comment}`).join("\n")])),
  );
  const expected = above.flatMap((silenced) => [
    ...Object.entries(columns)
      .filter(([line]) => Number(line) !== silenced)
      .map(([line, column]) => `${silenced}.ts:${Number(line) + (line >= silenced)}:${column} ${rule}`),
    ...(silenced in columns ? [] : [`${silenced}.ts:${silenced}:1 ${unused}`]),
  ]);
  expect(await found(project, command)).toEqual(expected.sort());
});

test.each([
  [OXLINT, "oxlint-disable-next-line no-compare-neg-zero", "no-compare-neg-zero"],
  [BIOME, "biome-ignore lint/suspicious/noCompareNegZero: as meant", "noCompareNegZero"],
])("%s: a comment on one step leaves the test of another's value", async (command, comment, rule) => {
  const source = CLEAN.replace("try.result.error {", "try.result.data === -0 {").replace(
    "    try await",
    `// ${comment}\n$&`,
  );
  expect(await found(linterProject({ "a.ts": source }), command)).toEqual([`a.ts:3:9 ${rule}`]);
});

test("comments for a line, a region and a file work, and an unused one above a block is reported once", async () => {
  const withLines = (changes) =>
    BLOCK.replace("data: any", "data: 0")
      .replace(/ {4}const both.*/, "const both = 1;")
      .split("\n")
      .map((line, index) => changes[index + 1]?.replace("$", () => line) ?? line)
      .join("\n");
  const project = linterProject({
    "ox/line.ts": withLines({ 2: "$ // oxlint-disable-line no-compare-neg-zero", 4: "$ // oxlint-disable-line" }),
    "ox/region.ts": withLines({
      3: "/* oxlint-disable no-debugger */ $",
      5: "$ /* oxlint-enable no-debugger */ debugger;",
    }),
    "ox/unused.ts": `${CLEAN.replace("  break if", "  // oxlint-disable-next-line no-debugger\n$&")}`,
    "bi/file.ts": withLines({ 1: "// biome-ignore-all lint/suspicious: as meant\n$" }),
    "bi/region.ts": withLines({
      4: "// biome-ignore-start lint: as meant\n$\n// biome-ignore-end lint: as meant",
    }),
    "bi/whole.ts": withLines({
      2: "// biome-ignore-start lint: as meant\n$",
      8: "$\n// biome-ignore-end lint: as meant\ndebugger;",
    }),
    "bi/unused.ts": `${CLEAN.replace("  break if", "  // biome-ignore lint/suspicious/noDebugger: as meant\n$&")}`,
  });
  expect(await found(project, `${OXLINT} --report-unused-disable-directives ox`)).toEqual([
    "ox/region.ts:2:12 no-compare-neg-zero",
    "ox/region.ts:5:49 no-debugger",
    "ox/unused.ts:2:3 oxlint",
  ]);
  expect(await found(project, `${BIOME} bi`)).toEqual([
    "bi/region.ts:2:12 noCompareNegZero",
    "bi/unused.ts:2:3 unused",
    "bi/whole.ts:11:1 noDebugger",
  ]);
});

test("a finding with several places is reported once, and sizes are those of the source", async () => {
  const size = (limit) => ({
    rules: {
      "no-use-before-define": "error",
      "max-lines": ["error", limit + 1],
      "max-lines-per-function": ["error", limit],
    },
  });
  const project = linterProject({
    "a.ts": `${CLEAN.replace("try.result.error {", "try.result.error || late {")}const late = false;`,
    "nine.json": size(9),
    "eight.json": size(8),
  });
  const messages = async (config) =>
    (await project.shell(`break-if exec oxlint -f unix -c ${config}`)).stdout.match(/^a\.ts.*/gm);
  expect(await messages("nine.json")).toEqual([expect.stringMatching(/^a\.ts:2:32: 'late' was used before/)]);
  expect((await messages("eight.json")).filter((line) => line.includes("too many"))).toEqual([
    expect.stringContaining("a.ts:10:19: File has too many lines (10). [Error"),
    expect.stringContaining("too many lines (9)"),
  ]);

  const statements = await project.shell(`break-if exec ${BIOME} --only=nursery/noExcessiveStatementsPerFunction a.ts`);
  expect(findingsIn(statements)).toEqual([]);

  const complexity = { level: "error", options: { maxAllowedComplexity: 1 } };
  project.write("biome.json", { linter: { rules: { complexity: { noExcessiveCognitiveComplexity: complexity } } } });
  const scoreOf = async () =>
    /complexity of (\d+)/.exec((await project.shell(`break-if exec ${BIOME} a.ts`)).stdout)[1];
  const score = await scoreOf();
  await outputOf(project.shell("break-if compile a.ts --write"));
  expect(score).toBe(await scoreOf());
});

test.each([
  [OXLINT, "no-debugger", [4, 27]],
  [BIOME, "noDebugger", [4, 23]],
])("%s: files as people save them", async (command, rule, [line, column]) => {
  const project = linterProject({
    "bom.ts": `\uFEFF${BLOCK}`,
    "crlf.ts": BLOCK.replaceAll("\n", "\r\n"),
    "script.ts": `#!/usr/bin/env node\n${BLOCK}`,
    "view.tsx": `${BLOCK}export const view = <p>{"\u2028"}</p>;\n`,
  });
  expect((await found(project, command)).filter((one) => one.endsWith(rule))).toEqual(
    ["bom.ts", "crlf.ts", "script.ts", "view.tsx"].map(
      (name) => `${name}:${line + (name === "script.ts")}:${column} ${rule}`,
    ),
  );
});

test.each([OXLINT, BIOME, "biome check --write --reporter=github"])(
  "%s: our own error has its place, and stops no other file",
  async (command) => {
    const source = CLEAN.replace("try const { data } =", "const { data } = try");
    const project = linterProject({ "a.ts": source, "b.ts": "debugger;\n" });
    const output = await project.shell(`break-if exec ${command}`);
    expect(findingsIn(output)).toEqual([expect.stringMatching(/^a\.ts:3:22 /), expect.stringMatching(/^b\.ts:1:1 /)]);
    expect([output.status, project.read("a.ts")]).toEqual([1, source]);
    expect(output.stdout).toContain("(TryInExpression)");
  },
);

test.each([
  [`${OXLINT} --type-aware -D typescript/no-misused-promises`, "no-misused-promises"],
  [BIOME, "noMisusedPromises"],
])("%s: a promise in a condition is found, though the first check narrows it", async (command, rule) => {
  const project = linterProject({
    "biome.json": { linter: { rules: { nursery: { noMisusedPromises: "error" } } } },
    "tsconfig.json": TSCONFIG,
    "a.ts":
      "export function f(done: Promise<boolean>, a: () => void) {\n  break if done {\n    try a();\n    try a();\n  }\n}\n",
  });
  expect(await found(project, command)).toEqual([`a.ts:2:12 ${rule}`]);
});

test("oxlint's file of suppressions counts the findings in the source", async () => {
  const source =
    "export function f(s) {\n  if (s.x) s.y();\n  break if s.n == 0 {\n    try s.a();\n    try s.b();\n  }\n}\n";
  const counts = { curly: { count: 1 }, eqeqeq: { count: 1 } };
  const project = linterProject({
    "src/a.js": source,
    "src/plain.js": "export const same = (a) => a == 0;\n",
    "oxlint-suppressions.json": { "src/a.js": counts, "src/plain.js": { eqeqeq: { count: 1 } } },
  });
  const command = `${OXLINT} -D curly -D eqeqeq`;
  expect(await project.shell(`break-if exec ${command}`)).toMatchObject({ status: 0 });
  project.write("src/a.js", source.replace("(s.x)", "(s.x == 0)"));
  expect(await found(project, command)).toEqual(["src/a.js:2:11 eqeqeq", "src/a.js:3:16 eqeqeq"]);
});

test("--fix prunes the suppressions of a plain file, and keeps those of ours", async () => {
  const counts = { "no-debugger": { count: 1 } };
  const project = linterProject({ "a.ts": `${CLEAN}debugger;\n`, "plain.js": 'import "./a.ts";\n' });
  for (const targets of ["", "plain.js"]) {
    project.write("oxlint-suppressions.json", { "a.ts": counts, "plain.js": counts });
    await outputOf(project.shell(`break-if exec oxlint -D no-debugger --fix ${targets}`));
    expect(JSON.parse(project.read("oxlint-suppressions.json"))).toEqual({ "a.ts": counts });
  }
});

test.each(["a.ts", "plain.js"])("suppressions that oxlint cannot parse accept no error in %s", async (name) => {
  const files = { "a.ts": CLEAN, "plain.js": "export const one = 1;\n" };
  files[name] += "debugger;\n";
  const suppressions = JSON.stringify({ [name]: { "no-debugger": { count: 1 } } });
  const compare = besideTwin({ ...files, "oxlint-suppressions.json": `\uFEFF${suppressions}` });
  const { ours, theirs } = await compare(`${OXLINT} -D no-debugger`);
  expect(theirs.status).toBe(1);
  expect(ours.status).toBe(1);
  expect(findingsIn(ours)).toEqual([expect.stringMatching(`^${name}:.* no-debugger`)]);
  expect(ours.stdout).toContain("Failed to parse oxlint config oxlint-suppressions.json.");
});

test.each([
  ["linters", { "a.ts": { "no-debugger": { count: "1" } } }],
  ["linters", { "a.ts": { "no-debugger": { count: 1 } }, "b.js": 5 }],
  ["linters", { "a.ts": { "other/no-debugger": { count: 1 } } }],
  ["starter-linters", { "a.ts": { "no-debugger": { count: 1 } } }],
])("%s: suppressions that oxlint would not apply accept no error: %j", async (stack, suppressions) => {
  const compare = besideTwin({ "a.ts": BLOCK, "oxlint-suppressions.json": suppressions }, stack);
  const { ours, theirs } = await compare(`${OXLINT} -A all -D no-debugger`);
  expect([ours.status, theirs.status]).toEqual([1, 1]);
  expect(ours.stdout).toContain("file=a.ts,line=4");
});

test.each([
  [OXLINT, "linters"],
  [OXLINT, "starter-linters"],
  [BIOME, "linters"],
  [BIOME, "biome-2.2"],
])("%s of %s: no link or nested ignore file shows generated code", async (command, stack) => {
  const project = linterProject(
    { "shared/a.ts": CLEAN, "shared/.eslintignore": "*.ts\n!a.ts\n", "app/b.ts": "" },
    stack,
  );
  await outputOf(project.shell("ln -s ../shared app/shared && ln -s ../shared/a.ts app/a.ts && rm app/b.ts"));
  for (const target of ["", "app", "app/shared/a.ts"]) {
    project.write("shared/a.ts", CLEAN);
    expect(await found(project, `${command} ${target}`)).toEqual([]);
    project.write("shared/a.ts", CLEAN.replace("return data", "debugger"));
    const lines = (await found(project, `${command} ${target}`)).filter((one) => /debugger/i.test(one));
    expect(new Set(lines.map((one) => one.split(":")[1]))).toEqual(new Set(["5"]));
  }
});

test("a broken tsconfig.json is reported, even if only our files use it", async () => {
  const project = linterProject({ "a.ts": CLEAN, "tsconfig.json": '{"compilerOptions":{"baseUrl":"."}}' });
  for (const other of ["", "b.ts"]) {
    if (other) project.write(other, "export const one = 1;\n");
    const output = await project.shell(`break-if exec ${OXLINT} --type-aware`);
    expect([output.status, findingsIn(output)]).toEqual([1, ["tsconfig.json:1:21 tsconfig-error"]]);
  }
});
