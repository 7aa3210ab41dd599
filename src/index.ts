import type { ParserOptions } from "@babel/parser";
import { checkVersion } from "./hosts/versions.ts";
import { mayUseSyntax } from "./syntax/pretest.ts";
import { parseAndLower } from "./visitor/parse-and-lower.ts";

interface BabelApi {
  version: string;
  /** From Babel 7.13. */
  assumption?(name: string): boolean | undefined;
}

/**
 * The Babel plugin. It has no options.
 *
 * It lowers while parsing, so other plugins see only standard nodes, whatever their order.
 */
export default function breakIf(babel: object, options: Record<string, never> = {}): { name: string } {
  const api = babel as BabelApi;
  const [unknownOption] = Object.keys(options);
  if (unknownOption !== undefined) {
    throw new Error(`babel-plugin-break-if: unknown option "${unknownOption}". The plugin has no options.`);
  }
  const major = api.version.startsWith("7.") ? 7 : 8;
  const redefinesForOf = ["iterableIsArray", "arrayLikeIsIterable"].some((name) => api.assumption?.(name));

  const plugin = {
    name: "break-if",
    parserOverride(source: string, parserOptions: ParserOptions) {
      const file = mayUseSyntax(source) ? parseAndLower(source, parserOptions, major, redefinesForOf) : undefined;
      if (file) checkVersion("babel", api.version);
      return file;
    },
  };
  return plugin;
}
