// Prettier uses only the last plugin's parser. Ours hands on to the one that it would have used without us.
import type { Parser, ParserOptions, Plugin } from "prettier";
import type { MaybeLater } from "../shared/maybe-promise.ts";

export interface Previous {
  parser: MaybeLater<Parser>;
  /** The options as they would be without us, for `text` as a whole if it is given. */
  optionsFor(text?: string): ParserOptions;
}

/** `ownParsers` tells our plugin from the others, and `builtIn` is Prettier's parser of that name, if it has one. */
export function previousOf(options: ParserOptions, name: string, ownParsers: object, builtIn?: Parser): Previous {
  const all = options.plugins as Plugin[];
  const position = all.findIndex(({ parsers }) => parsers === ownParsers);
  const plugins = all.slice(0, Math.max(0, position));
  const providers = plugins.filter(({ parsers }) => parsers && Object.hasOwn(parsers, name));
  // The first is Prettier's own, which loads lazily.
  const entry = (builtIn && providers.length <= 1 ? builtIn : providers.at(-1)!.parsers![name]) as
    MaybeLater<Parser> | (() => MaybeLater<Parser>);

  return {
    parser: typeof entry === "function" ? entry() : entry,
    optionsFor(text) {
      const changes: Record<PropertyKey, unknown> = { plugins };
      if (text !== undefined) changes.rangeEnd = text.length;
      if (text !== undefined && options.originalText) changes.originalText = text;
      // No copy, since plugins leave notes on the options for their printers.
      return new Proxy(options, {
        get: (target, key): unknown => (Object.hasOwn(changes, key) ? changes[key] : Reflect.get(target, key)),
      });
    },
  };
}
