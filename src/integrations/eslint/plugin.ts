import { version } from "../../../package.json" with { type: "json" };
import { processor } from "./processor.ts";
import { requireCheckpoint } from "./require-checkpoint.ts";

const meta = { name: "babel-plugin-break-if", version };

const plugin = {
  meta: { ...meta, namespace: "break-if" },
  processors: { lower: { ...processor, meta } },
  rules: { "require-checkpoint": requireCheckpoint },
  configs: {},
};

const recommended = {
  name: "break-if/recommended",
  // With `files`, ESLint would start to lint TypeScript in projects that have no parser for it.
  ignores: ["**/*.*", "!**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
  plugins: { "break-if": plugin },
  processor: "break-if/lower",
  rules: { "break-if/require-checkpoint": "warn" as const },
};

interface BreakIfPlugin {
  meta: { name: string; version: string };
  configs: { recommended: { name: string } };
}

/** The ESLint plugin. Add `configs.recommended` to a flat config. */
const breakIf: BreakIfPlugin = Object.assign(plugin, { configs: { recommended } });
export default breakIf;
