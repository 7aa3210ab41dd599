import { defineConfig } from "tsdown";

export default defineConfig({
  entry: { index: "src/index.ts" },
  format: ["esm", "cjs"],
  target: "node20.19",
  dts: true,
  deps: { neverBundle: ["#parser-forks"] },
  checks: { legacyCjs: false },
  logLevel: "warn",
});
