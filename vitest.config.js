import { defaultExclude, defineConfig } from "vitest/config";

const PACKED = { globalSetup: "test/support/pack.js" };
const fewerRuns = (count) => ({ env: { RUNS: process.env.RUNS ?? String(count) } });

/** By `--mode`. package.json has a script for each. */
const SUITES = {
  // What needs no packed package, without the slowest inputs.
  core: {
    include: [
      "test/{syntax,analysis,text,language}/*.test.js",
      "test/visitor/fixtures.test.js",
      "test/header-examples.test.js",
    ],
    exclude: ["**/*.long.test.js"],
    ...fewerRuns(20),
  },
  quick: {
    include: ["test/**/*.test.js"],
    exclude: [...defaultExclude, "**/*.{long,browser,vscode}.test.js", "test/{stacks,starters,windows}/**"],
    ...PACKED,
    ...fewerRuns(60),
  },
  // The long comparisons, and the tests on random programs at full length.
  long: {
    include: [
      "test/**/*.long.test.js",
      "test/language/{behaviour,robustness}.test.js",
      "test/text/{eject-random,lowered,relower}.test.js",
      "test/integrations/convert/random.test.js",
      "test/integrations/eslint/{directives,twins}.test.js",
      "test/integrations/typescript/twins.test.js",
      "test/integrations/prettier/{prettier,selection}.test.js",
    ],
    ...PACKED,
  },
  browser: { include: ["test/**/*.browser.test.js"], ...PACKED },
  vscode: { include: ["test/**/*.vscode.test.js"], ...PACKED },
  stacks: { include: ["test/stacks/*.test.js"], ...PACKED },
  // Windows's Node, under Wine. All tests share its drives and its server, so they take turns.
  windows: {
    include: ["test/windows/*.test.js"],
    globalSetup: [PACKED.globalSetup, "test/windows/set-up-wine.js"],
    fileParallelism: false,
  },
  // A step of a release. Each test installs and builds a whole project.
  starters: { include: ["test/starters/*.test.js"], ...PACKED },
};

export default defineConfig(({ mode }) => ({
  test: {
    // Without a suite, any file that needs no Wine can be named on the command line.
    ...(SUITES[mode] ?? { include: ["test/**/*.test.js"], exclude: [...defaultExclude, "test/windows/**"], ...PACKED }),
    maxWorkers: "100%",
    // Babel, TypeScript and ESLint are then loaded once for each worker, not for each file.
    isolate: false,
    // babel-plugin-tester looks for `describe` and `it` there.
    globals: true,
    // Only a guard against hangs: many tests run real builds.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Node loads the build, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
