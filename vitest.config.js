import { defineConfig } from "vitest/config";

const WHOLE = { include: ["test/**/*.test.js"], globalSetup: "test/support/pack.js" };
// `npm run test:core`: what needs no packed package, with fewer random programs and without the slowest matrix.
const CORE = {
  include: ["test/{core,properties}/*.test.js"],
  exclude: ["**/{iterators,prefer-break-if}.test.js"],
  env: { RUNS: process.env.RUNS ?? "20" },
  isolate: false,
};

export default defineConfig(({ mode }) => ({
  test: {
    ...(mode === "core" ? CORE : WHOLE),
    maxWorkers: "100%",
    // babel-plugin-tester looks for `describe` and `it` there.
    globals: true,
    // Only a guard against hangs: many tests run real builds.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Node loads the build, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
