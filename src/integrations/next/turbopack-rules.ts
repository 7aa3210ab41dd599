import { requireLazily } from "../../hosts/packages.ts";
import { MAY_BE_A_FORM } from "../../text/index.ts";
import { ASSET_LOADER } from "../shared/module-ids.ts";

type RuleLoader = string | { loader: string; options?: object };

interface TurbopackRule {
  loaders?: RuleLoader[];
  condition?: unknown;
  type?: string;
}

/** The `turbopack.rules` of Next's config. The keys are globs. */
export type TurbopackRules = Record<string, TurbopackRule | (TurbopackRule | RuleLoader)[]>;

const SCRIPT_GLOB = "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";
const ASSET_TYPES = new Set(["asset", "raw", "text", "bytes"]);

/** Turbopack applies rules in their order, so ours goes first and the user's loaders get standard code. */
export function withOurRule(rules: TurbopackRules, pageExtensions = ["tsx", "ts", "jsx", "js"]): TurbopackRules {
  // "foreign" is Turbopack's condition for the files in node_modules.
  const excluded = ["foreign", ...assetConditionsOf(rules)];
  const ourRule: TurbopackRule = {
    // Turbopack tests `content` itself, so it calls the loader only for files that may have our syntax.
    condition: { all: [{ not: { any: excluded } }, { content: MAY_BE_A_FORM }] },
    loaders: [{ loader: requireLazily.resolve("./next-loader.cjs"), options: { pageExtensions } }],
  };
  const { [SCRIPT_GLOB]: userScriptRules = [], ...otherRules } = rules;
  return { [SCRIPT_GLOB]: [ourRule, ...[userScriptRules].flat()], ...otherRules };
}

/** Returns conditions that match the files which the user's rules import as text or as a URL. */
function assetConditionsOf(rules: TurbopackRules): unknown[] {
  const conditions: unknown[] = [];
  for (const [glob, items] of Object.entries(rules)) {
    const assetRules = [items].flat().map(toTurbopackRule).filter(makesAsset);
    for (const { condition } of assetRules) {
      conditions.push(condition ? { all: [{ path: glob }, condition] } : { path: glob });
    }
  }
  return conditions;
}

/** A bare loader in a list of rules is short for a rule with only that loader. */
function toTurbopackRule(item: TurbopackRule | RuleLoader): TurbopackRule {
  return typeof item === "string" || "loader" in item ? { loaders: [item] } : item;
}

function makesAsset({ type = "", loaders = [] }: TurbopackRule): boolean {
  const names = loaders.map((item) => (typeof item === "string" ? item : item.loader));
  // `ASSET_LOADER` matches paths, so a bare package name gets slashes around it.
  return ASSET_TYPES.has(type) || names.some((name) => ASSET_LOADER.test(`/${name}/`));
}
