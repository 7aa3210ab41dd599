import { requireLazily } from "../../hosts/packages.ts";
import { MAY_BE_A_FORM } from "../../text/index.ts";
import { ASSET_LOADER } from "../shared/module-ids.ts";

type RuleLoader = string | { loader: string; options?: object };

interface Rule {
  loaders?: RuleLoader[];
  condition?: unknown;
  type?: string;
}

/** By glob. */
export type Rules = Record<string, Rule | (Rule | RuleLoader)[]>;

const SCRIPTS = "*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";
const ASSET_TYPES = new Set(["asset", "raw", "text", "bytes"]);

/** Turbopack applies rules in their order, so ours goes first: the user's loaders get standard code. */
export function withOurRule(rules: Rules, pageExtensions = ["tsx", "ts", "jsx", "js"]): Rules {
  const leftAlone = ["foreign", ...assetConditionsOf(rules)];
  const ours: Rule = {
    // With `content`, other files never leave Turbopack for a loader.
    condition: { all: [{ not: { any: leftAlone } }, { content: MAY_BE_A_FORM }] },
    loaders: [{ loader: requireLazily.resolve("./next-loader.cjs"), options: { pageExtensions } }],
  };
  const { [SCRIPTS]: sameGlob = [], ...others } = rules;
  return { [SCRIPTS]: [ours, ...[sameGlob].flat()], ...others };
}

/** Matches the files that the user's rules turn into text or an address. */
function assetConditionsOf(rules: Rules): unknown[] {
  return Object.entries(rules).flatMap(([path, items]) =>
    [items]
      .flat()
      .map((item): Rule => (typeof item === "string" || "loader" in item ? { loaders: [item] } : item))
      .filter(makesAsset)
      .map(({ condition }) => (condition ? { all: [{ path }, condition] } : { path })),
  );
}

function makesAsset({ type = "", loaders = [] }: Rule): boolean {
  const names = loaders.map((item) => (typeof item === "string" ? item : item.loader));
  return ASSET_TYPES.has(type) || names.some((name) => ASSET_LOADER.test(`/${name}/`));
}
