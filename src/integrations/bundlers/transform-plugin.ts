import { existsSync } from "node:fs";
import type { Plugin } from "rollup";
import { bareMessage, codeFrameOf, HAS_A_KEYWORD, isPlacedError, lower, SCRIPT_FILE } from "../../text/index.ts";
import { ASSET_QUERY, SCRIPT_ID } from "../shared/module-ids.ts";
import { filterOf, type Options } from "./options.ts";
import type { TextKeeper } from "./text-keeper.ts";

const SCRIPT_TYPES = new Set(["js", "jsx", "ts", "tsx"]);

/** What these bundlers tell a plugin of themselves. */
export type Versions = Partial<Record<"rollupVersion" | "rolldownVersion" | "viteVersion", string>>;

/** The plugin for Rollup, and for Vite and Rolldown, which take the same hook. */
export function transformPlugin(
  options: Options | undefined,
  checkHost: (versions: Versions) => void,
  keeper?: TextKeeper,
): Plugin {
  const isWanted = filterOf(options);
  return {
    name: "break-if",
    transform: {
      // Before other `pre` plugins too, such as React's.
      order: "pre",
      // Rolldown applies this without calling into JavaScript.
      filter: { id: SCRIPT_ID, code: HAS_A_KEYWORD },
      handler(
        source,
        id,
        { moduleType = "js", attributes }: { moduleType?: string; attributes?: { type?: string } } = {},
      ) {
        // An older Rollup ignores the filter.
        if (!SCRIPT_ID.test(id) || ASSET_QUERY.test(id) || !SCRIPT_TYPES.has(moduleType) || attributes?.type)
          return null;
        const path = id.includes("?") && !existsSync(id.replace("\0", "")) ? id.replace(/\?[^?]*$/, "") : id;
        // The filter refuses the NUL that marks a virtual module.
        if (!isWanted(path.replace("\0", ""))) return null;
        try {
          const lowered = lower(source, SCRIPT_FILE.test(path) ? path : id, "run");
          if (!lowered) return null;
          checkHost(this.meta);
          keeper?.remember(id, source, lowered.code);
          return { code: lowered.code, map: lowered.sourceMap(path, "handedOn") };
        } catch (error) {
          if (!isPlacedError(error)) throw error;
          // These bundlers print the place and the frame in their own way.
          const { line, column } = error.loc;
          const failure = Object.assign(new SyntaxError(bareMessage(error)), {
            id: path,
            loc: { file: path, line, column },
            frame: codeFrameOf(error, source),
            reasonCode: error.reasonCode,
          });
          return keeper?.postpone(id, source, failure) ?? this.error(failure);
        }
      },
    },
  };
}
