// Prettier uses only the last plugin's parser. Ours delegates to the one that Prettier would have used without us.
import type { Parser, ParserOptions, Plugin } from "prettier";
import type { MaybePromise } from "../shared/maybe-promise.ts";

export interface PreviousParser {
  parser: MaybePromise<Parser>;
  /** Returns the options as they would be without our plugin. With `text`, they describe all of that text. */
  optionsFor(text?: string): ParserOptions;
}

type ParserOrLoader = MaybePromise<Parser> | (() => MaybePromise<Parser>);

/** `ourParsers` identifies our plugin in the list. `builtIn` is Prettier's parser called `name`, if it has one. */
export function findPreviousParser(
  options: ParserOptions,
  name: string,
  ourParsers: object,
  builtIn?: Parser,
): PreviousParser {
  const allPlugins = options.plugins as Plugin[];
  const ourIndex = allPlugins.findIndex(({ parsers }) => parsers === ourParsers);
  const earlierPlugins = allPlugins.slice(0, Math.max(0, ourIndex));
  const providers = earlierPlugins.filter(({ parsers }) => parsers && Object.hasOwn(parsers, name));
  // The first provider of a built-in parser is Prettier itself. Its entry loads lazily, so `builtIn` is used instead.
  const usesBuiltIn = builtIn !== undefined && providers.length <= 1;
  const entry = (usesBuiltIn ? builtIn : providers.at(-1)!.parsers![name]) as ParserOrLoader;

  return {
    parser: typeof entry === "function" ? entry() : entry,
    optionsFor(text) {
      const overrides: Record<PropertyKey, unknown> = { plugins: earlierPlugins };
      if (text !== undefined) {
        overrides.rangeEnd = text.length;
        if (options.originalText) overrides.originalText = text;
      }
      // A copy would not do, since plugins write notes on the options for their printers.
      return new Proxy(options, {
        get: (target, key): unknown => (Object.hasOwn(overrides, key) ? overrides[key] : Reflect.get(target, key)),
      });
    },
  };
}
