// Which compiler rolldown-plugin-dts runs.
import type { Tsconfig } from "../../../hosts/tsconfig.ts";
import { findTypeScript } from "../../../hosts/typescript.ts";

/** The options of rolldown-plugin-dts that choose its compiler. Only tsdown shows them to us. */
export interface DtsOptions {
  tsconfig?: string | boolean | undefined;
  compilerOptions?: { isolatedDeclarations?: boolean };
  generator?: unknown;
  oxc?: unknown;
  vue?: unknown;
  tsc?: { vue?: unknown };
  customLanguages?: unknown[];
  tsgo?: boolean | { vfs?: boolean };
  tsrs?: { vfs?: boolean };
}

/** Follows the plugin's choice. With `vfs`, a native compiler gets its text through Node, as `tsc` does. */
export function compilerOf(dts: DtsOptions, tsconfigs: Tsconfig[], root: string): "oxc" | "tsc" | "native" {
  const generator = dts.generator ?? defaultGeneratorOf(dts, tsconfigs, root);
  if (generator !== "tsgo" && generator !== "tsrs") return generator === "oxc" ? "oxc" : "tsc";
  const options = dts[generator];
  return typeof options === "object" && options.vfs ? "tsc" : "native";
}

function defaultGeneratorOf(dts: DtsOptions, tsconfigs: Tsconfig[], root: string): string {
  if (dts.vue || dts.tsc?.vue) return "tsc";
  // Older versions have flags in place of `generator`.
  if (dts.tsgo === true) return "tsgo";
  if (dts.oxc === true) return "oxc";
  const mayBeOxc = dts.oxc !== false && !dts.customLanguages?.length;
  const isIsolated =
    dts.compilerOptions?.isolatedDeclarations ?? tsconfigs.some(({ options }) => options.isolatedDeclarations);
  if (isIsolated && mayBeOxc) return "oxc";
  return parseInt(findTypeScript([root])?.version ?? "") >= 7 ? "tsgo" : "tsc";
}
