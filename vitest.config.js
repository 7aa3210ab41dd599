import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/pack.js",
    // babel-plugin-tester looks for `describe` and `it` there.
    globals: true,
    // Only a guard against hangs: many tests run real builds.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Node loads the build, as it does for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
