// The third rule, for coverage: a hint reaches as far as it would on guards written by hand.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { snippet } from "../../support/docs.js";
import { emitters } from "../../support/emitters.js";
import { babel7, babel8, root } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { execute } from "../../support/run.js";

const HINT = "/* istanbul ignore next -- @preserve */";

const withHandler = (opener, reported = "try.result") => `function load(get) {
  break if try.result.error {
    try const { data } = get();
    try get();
    return data;
  } ${opener} {
    get(${reported});
    return -1;
  }
}
load(() => ({ data: 1 }));`;

/** A program, and the lines on which a statement is reported as not run. */
const CASES = [
  ["no hint", withHandler("on break"), [3, 4, 7, 8]],
  ["a hint before the brace", withHandler(`on break ${HINT}`), []],
  ["a hint before the keywords", withHandler(`${HINT} on break`), []],
  ["a hint on a handler that ignores the value", withHandler(`on break ${HINT}`, "0"), []],
  [
    "a hint on a step with a pattern",
    `function load(get) {
      break if try.result.error {
        try get();
        ${HINT}
        try const { data = get() } = get();
        return data;
      }
    }
    load(() => ({ error: 1 }));`,
    // As by hand, the hint does not reach the guard and its exit.
    [5, 5, 6],
  ],
  [
    "a hint on an unbraced step",
    `function load(get) {
      break if get() {
        if (get())
          ${HINT}
          try get();
      }
    }
    load(() => 0);`,
    [5, 5],
  ],
];

const missedIn = ({ statementMap, s }) =>
  Object.keys(s)
    .flatMap((id) => (s[id] === 0 ? statementMap[id].start.line : []))
    .sort();

const istanbul = ["istanbul", { coverageGlobalScope: "scope", coverageGlobalScopeFunc: false }];
async function missedUnder(babel, source, plugins) {
  const scope = {};
  await execute(babel.transform(source, { filename: join(root, "covered.js"), plugins }).code, { scope });
  return missedIn(Object.values(scope.__coverage__)[0]);
}

describe.each(CASES)("%s", (_name, source, missed) => {
  test.each([babel7, babel8])("Istanbul beside the plugin, in $name", async (babel) => {
    expect(await missedUnder(babel, source, ["break-if", istanbul])).toEqual(missed);
  });

  test("Istanbul after compile(), which keeps the lines", async () => {
    const found = await missedUnder(babel7, emitters.at(-1).build(source).code, [istanbul]);
    // Only a map tells that the handler's constant is none of the user's statements.
    expect([...new Set(found)].filter((line) => line !== 6 || missed.includes(6))).toEqual([...new Set(missed)]);
  });
});

test.each(["v8", "istanbul"])("Vitest's %s provider honours the hints", async (provider) => {
  const hinted = CASES.slice(1);
  const project = createProject(
    {
      "vite.config.js": snippet("docs/build-tools.md", "Vite", "vite.config.js"),
      ...Object.fromEntries(hinted.map(([, source], n) => [`src/${n}.ts`, `${source}\nexport {};`])),
      "a.test.js": `import { test } from "vitest"; test("runs", () => Promise.all([${hinted.map((_, n) => `import("./src/${n}.ts")`)}]));`,
    },
    { tools: ["vitest", `@vitest/coverage-${provider}`] },
  );
  const flags = ["--coverage.enabled", `--coverage.provider=${provider}`, "--coverage.include=src/*.ts"];
  await outputOf(project.node(["node_modules/vitest/vitest.mjs", "run", ...flags]));
  const coverage = JSON.parse(project.read("coverage/coverage-final.json"));
  const linesOf = (lines) => [...new Set(lines)];
  expect(hinted.map((_, n) => linesOf(missedIn(coverage[project.path(`src/${n}.ts`)])))).toEqual(
    hinted.map(([, , missed]) => linesOf(missed)),
  );
});
