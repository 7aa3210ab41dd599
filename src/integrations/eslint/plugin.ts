import type { Rule } from "eslint";
import { version } from "../../../package.json" with { type: "json" };
import { askForSources } from "../shared/exec.ts";
import { lowerImportedFiles, noteMisreadFiles } from "./imported-files.ts";
import { noUncheckedResult } from "./no-unchecked-result/rule.ts";
import { preferBreakIf } from "./prefer-break-if.ts";
import { processor } from "./processor.ts";
import { requireCheckpointAfterAwait } from "./require-checkpoint-after-await/rule.ts";
import { requireCheckpoint } from "./require-checkpoint.ts";

// Under `break-if exec`, ESLint must read the real sources, since the processor lowers them itself.
askForSources();

const meta = { name: "babel-plugin-break-if", version };

/** Makes the rule also note files that TypeScript has read without lowering. Only a rule can see its program. */
const withMisreadDetection = (rule: Rule.RuleModule): Rule.RuleModule => ({
  ...rule,
  create(context) {
    noteMisreadFiles(context);
    return rule.create(context);
  },
});

const plugin = {
  meta: { ...meta, namespace: "break-if" },
  processors: { lower: { ...processor, meta } },
  rules: {
    "require-checkpoint": withMisreadDetection(requireCheckpoint),
    "require-checkpoint-after-await": withMisreadDetection(requireCheckpointAfterAwait),
    "no-unchecked-result": withMisreadDetection(noUncheckedResult),
    "prefer-break-if": withMisreadDetection(preferBreakIf),
  },
  get configs(): BreakIfPlugin["configs"] {
    // When a config reads this, its imports have loaded TypeScript. Patching TypeScript in the processor is too late
    // if the first typed file does not pass through the processor, as a Vue file does not.
    lowerImportedFiles();
    return configs;
  },
};

const recommended = {
  name: "break-if/recommended",
  // With `files`, ESLint would start to lint TypeScript in projects that have no parser for it.
  ignores: ["**/*.*", "!**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
  plugins: { "break-if": plugin },
  processor: "break-if/lower",
  rules: { "break-if/require-checkpoint": "warn" as const },
};

const strict = {
  ...recommended,
  name: "break-if/strict",
  rules: {
    ...recommended.rules,
    "break-if/require-checkpoint-after-await": "warn" as const,
    "break-if/no-unchecked-result": "warn" as const,
    "break-if/prefer-break-if": "warn" as const,
  },
};

const configs = { recommended, strict };

interface BreakIfPlugin {
  meta: { name: string; version: string };
  configs: { recommended: { name: string }; strict: { name: string } };
}

/** The ESLint plugin. Add `configs.recommended` or `configs.strict` to a flat config. */
const breakIf: BreakIfPlugin = plugin;
export default breakIf;
