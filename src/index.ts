import type { ParserOptions } from "@babel/parser";
import type * as Codec from "@jridgewell/sourcemap-codec";
import type { Form } from "./analysis/forms.ts";
import { requireLazily } from "./hosts/packages.ts";
import { checkVersion } from "./hosts/versions.ts";
import { mayUseSyntax } from "./syntax/pretest.ts";
import { withBreakpointsInMap, type GeneratorResult } from "./visitor/generate.ts";
import { parseAndLower } from "./visitor/parse-and-lower.ts";

interface BabelApi {
  version: string;
  /** Babel has this method since 7.13. */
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

type Generate = (ast: object, options: GeneratorOptions, source: string) => GeneratorResult;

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

  // Holds the forms of each file whose source map `generatorOverride` should mend.
  const formsByAst = new WeakMap<object, Form[]>();
  const plugin = {
    name: "break-if",
    // If this hook or `generatorOverride` returns `undefined`, Babel goes on as if the hook were not there.
    parserOverride(source: string, parserOptions: ParserOptions) {
      const lowered = mayUseSyntax(source) ? parseAndLower(source, parserOptions, major, redefinesForOf) : undefined;
      if (!lowered) return undefined;
      checkVersion("babel", api.version);
      // Babel 8 can parse without `locations`. The source map then has no mappings to mend.
      if (lowered.file.loc) formsByAst.set(lowered.file, lowered.forms);
      return lowered.file;
    },
    post({ ast, opts }: BabelFile) {
      if (!formsByAst.has(ast)) return;
      // Babel lets only one plugin generate a file's code. If another plugin can do so too, we step back.
      const generatingPlugins = opts.plugins.filter((candidate) => candidate.generatorOverride);
      if (generatingPlugins.length > 1) formsByAst.delete(ast);
    },
    generatorOverride(ast: object, options: GeneratorOptions, source: string, generate: Generate) {
      const forms = formsByAst.get(ast);
      // With an input map, the result maps to an earlier source, and not to the text in which we found the forms.
      if (!forms || !options.sourceMaps || options.inputSourceMap) return undefined;
      const codec = requireLazily("@jridgewell/sourcemap-codec") as typeof Codec;
      return withBreakpointsInMap(generate(ast, options, source), forms, codec);
    },
  };
  return plugin;
}
