import { defineConfig } from "tsdown";

const bundlers = ["vite", "webpack", "rollup", "esbuild", "rspack"];

// CommonJS gets a default export as `module.exports`. Code that was compiled from `import` looks for `.default`.
const ALSO_AS_DEFAULT = `Object.defineProperty(module.exports, "default", { value: module.exports });`;

export default defineConfig({
  entry: {
    index: "src/index.ts",
    compile: "src/compile.ts",
    ...Object.fromEntries(bundlers.map((name) => [name, `src/integrations/bundlers/${name}.ts`])),
    next: "src/integrations/next/next.ts",
    "next-loader": "src/integrations/next/loader.ts",
    register: "src/integrations/node/register.ts",
    "node-hooks": "src/integrations/node/hooks.ts",
    bun: "src/integrations/bun/preload.ts",
    typescript: "src/integrations/editor/plugin.ts",
    eslint: "src/integrations/eslint/plugin.ts",
    prettier: "src/integrations/prettier/plugin.ts",
    "exec-preload": "src/integrations/exec/preload.ts",
    cli: "src/integrations/cli/main.ts",
  },
  format: ["esm", "cjs"],
  target: "node20.19",
  dts: true,
  deps: { neverBundle: ["#parser-forks", "#code-frame"] },
  copy: ["src/legacy-main.cjs", "src/text/mapping/lazy-code-frame.cjs"],
  checks: { legacyCjs: false, pluginTimings: false },
  outputOptions: (options, format) => ({
    ...options,
    footer: ({ isEntry, fileName, exports }) =>
      format === "cjs" && isEntry && fileName.endsWith(".cjs") && exports.join() === "default" ? ALSO_AS_DEFAULT : "",
  }),
});
