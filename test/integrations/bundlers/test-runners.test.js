import { expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { snippet } from "../../support/docs.js";
import { createProject } from "../../support/project.js";
import { JOB_JS } from "../../support/sample-app.js";

const SPEC = `
  test("job", () => {
    let result;
    break if result !== "failed at 2" { try result = job(2); return; }
    throw new Error("got " + result);
  });`;

const linesOf = (entries) => [...new Set(entries.map((entry) => (entry.loc ?? entry).start.line))];

/** A check's branch is at `column`: that of its `try`, or behind a second compiler that of its step's end. */
function expectCoverageOnOriginalLines(project, column) {
  const coverage = JSON.parse(project.read("coverage/coverage-final.json"));
  const { statementMap, s, branchMap, b } = coverage[project.path("src/job.js")];
  expect(linesOf(Object.values(statementMap).filter((_, index) => s[index] === 0))).toContain(7);
  const checks = Object.entries(branchMap).filter(([, { type }]) => type === "if");
  expect(checks.map(([id, { loc }]) => [loc.start.line, loc.start.column, ...b[id]])).toEqual([
    [5, column, 0, 1],
    [6, column, 1, 0],
  ]);
  expect(Object.values(coverage[project.path("src/unused.js")].s)).toContain(0);
}

test("Jest runs tests with coverage, and its warm cache notices an edit", async () => {
  const job = JOB_JS.replace("export ", "exports.job = ");
  const project = createProject(
    {
      "package.json": { jest: { cacheDirectory: "<rootDir>/cache", collectCoverageFrom: ["src/*.js"] } },
      "babel.config.js": snippet("docs/build-tools.md", "Babel", "babel.config.js").replace(
        "export default",
        "module.exports =",
      ),
      "src/job.js": job,
      "src/unused.js": job,
      "job.test.js": `const { job } = require("./src/job.js");${SPEC}`,
    },
    { tools: ["jest", "@babel/core"] },
  );
  const jest = () => project.node(["node_modules/jest/bin/jest.js", "--coverage", "--runInBand"]);
  await outputOf(jest());
  expectCoverageOnOriginalLines(project, 4);

  project.write("src/job.js", job.replace("try err = attempt(2)", "err = attempt(2)"));
  expect(await jest()).toMatchObject({ status: 1, stderr: expect.stringContaining("got finished") });
});

test.each(["v8", "istanbul"])("Vitest runs tests with %s coverage", async (provider) => {
  const project = createProject(
    {
      "vite.config.js": snippet("docs/build-tools.md", "Vite", "vite.config.js"),
      "src/job.js": JOB_JS,
      "src/unused.js": JOB_JS,
      "job.test.js": `import { test } from "vitest"; import { job } from "./src/job.js";${SPEC}`,
    },
    { tools: ["vitest", `@vitest/coverage-${provider}`] },
  );
  const flags = ["--coverage.enabled", `--coverage.provider=${provider}`, "--coverage.include=src/*.js"];
  await outputOf(project.node(["node_modules/vitest/vitest.mjs", "run", ...flags]));
  expectCoverageOnOriginalLines(project, 24);
});
