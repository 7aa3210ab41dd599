import type { ParserOptions } from "@babel/parser";
import type * as Codec from "@jridgewell/sourcemap-codec";
import type { Form } from "./analysis/forms.ts";
import { requireLazily } from "./hosts/packages.ts";
import { checkVersion } from "./hosts/versions.ts";
import { mayUseSyntax } from "./syntax/pretest.ts";
import { withBreakpointsInMap, type Generated } from "./visitor/generate.ts";
import { parseAndLower } from "./visitor/parse-and-lower.ts";

interface BabelApi {
  version: string;
  /** From Babel 7.13. */
  assumption?(name: string): boolean | undefined;
}

interface BabelFile {
  ast: object;
  opts: { plugins: { generatorOverride?: unknown }[] };
}

interface GeneratorOptions {
  sourceMaps?: unknown;
  inputSourceMap?: unknown;
}

type Generate = (ast: object, options: GeneratorOptions, source: string) => Generated;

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

  const formsOf = new WeakMap<object, Form[]>();
  const plugin = {
    name: "break-if",
    parserOverride(source: string, parserOptions: ParserOptions) {
      const lowered = mayUseSyntax(source) ? parseAndLower(source, parserOptions, major, redefinesForOf) : undefined;
      if (!lowered) return undefined;
      checkVersion("babel", api.version);
      // Without Babel 8's `locations`, a map has no mappings to mend.
      if (lowered.file.loc) formsOf.set(lowered.file, lowered.forms);
      return lowered.file;
    },
    post({ ast, opts }: BabelFile) {
      // Babel lets only one plugin generate a file.
      if (formsOf.has(ast) && opts.plugins.filter((one) => one.generatorOverride).length > 1) formsOf.delete(ast);
    },
    generatorOverride(ast: object, options: GeneratorOptions, source: string, generate: Generate) {
      const forms = formsOf.get(ast);
      // With an input map, the places in the result are not those of the text that we have read.
      if (!forms || !options.sourceMaps || options.inputSourceMap) return undefined;
      const codec = requireLazily("@jridgewell/sourcemap-codec") as typeof Codec;
      return withBreakpointsInMap(generate(ast, options, source), forms, codec);
    },
  };
  return plugin;
}
