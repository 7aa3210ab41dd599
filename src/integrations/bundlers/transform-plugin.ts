import { existsSync } from "node:fs";
import type { Plugin } from "rollup";
import {
  bareMessage,
  codeFrameOf,
  HAS_A_KEYWORD,
  isLocatedError,
  lower,
  SCRIPT_FILE,
  type LocatedError,
  type StyleName,
} from "../../text/index.ts";
import { ASSET_QUERY, SCRIPT_ID } from "../shared/module-ids.ts";
import { filterOf, type Options } from "./options.ts";
import type { TextKeeper } from "./text-keeper.ts";

const SCRIPT_TYPES = new Set(["js", "jsx", "ts", "tsx"]);

/** What these bundlers tell a plugin of themselves. */
export type Versions = Partial<Record<"rollupVersion" | "rolldownVersion" | "viteVersion", string>>;

/** How a module was imported, as far as the bundler tells `transform`. */
interface ModuleKind {
  moduleType?: string;
  /** The import attributes, as in `with { type: "text" }`. */
  attributes?: { type?: string };
}

interface TransformSettings {
  keeper?: TextKeeper | undefined;
  /** The style depends on the build's other plugins, which are not known yet when this one is made. */
  getStyle?: () => StyleName;
}

/** The plugin for Rollup, and for Vite and Rolldown, which take the same hook. */
export function transformPlugin(
  options: Options | undefined,
  checkHost: (versions: Versions) => void,
  { keeper, getStyle = () => "run" }: TransformSettings = {},
): Plugin {
  const isWanted = filterOf(options);
  return {
    name: "break-if",
    transform: {
      // This puts the hook before other `pre` plugins too, such as React's.
      order: "pre",
      // Rolldown applies the filter without calling into JavaScript.
      filter: { id: SCRIPT_ID, code: HAS_A_KEYWORD },
      handler(source, id, moduleInfo: ModuleKind = {}) {
        if (!isImportedAsScript(id, moduleInfo)) return null;
        const path = withoutQuery(id);
        if (!isWanted(withoutVirtualMark(path))) return null;
        // The file's ending may be in the query, as in `App.vue?vue&lang.ts`.
        const filename = SCRIPT_FILE.test(path) ? path : id;
        try {
          const lowered = lower(source, filename, getStyle());
          if (!lowered) return null;
          checkHost(this.meta);
          keeper?.remember(id, source, lowered.code);
          return { code: lowered.code, map: lowered.sourceMap(path, "forNextCompiler") };
        } catch (error) {
          if (!isLocatedError(error)) throw error;
          const failure = toRollupError(error, source, path);
          return keeper?.postpone(id, source, failure) ?? this.error(failure);
        }
      },
    },
  };
}

function isImportedAsScript(id: string, { moduleType = "js", attributes }: ModuleKind): boolean {
  // An older Rollup ignores the hook's filter.
  if (!SCRIPT_ID.test(id)) return false;
  return !ASSET_QUERY.test(id) && SCRIPT_TYPES.has(moduleType) && !attributes?.type;
}

/** Turns `a.ts?v=1` into `a.ts`, unless the question mark is a part of a real file's name. */
function withoutQuery(id: string): string {
  const hasQuery = id.includes("?") && !existsSync(withoutVirtualMark(id));
  return hasQuery ? id.replace(/\?[^?]*$/, "") : id;
}

/** A NUL marks the id of a virtual module. Neither `fs` nor the filter of `include` accepts one. */
function withoutVirtualMark(id: string): string {
  return id.replace("\0", "");
}

/** These bundlers print the location and the code frame in their own way, from these properties. */
function toRollupError(error: LocatedError, source: string, path: string): Error {
  const { line, column } = error.loc;
  return Object.assign(new SyntaxError(bareMessage(error)), {
    id: path,
    loc: { file: path, line, column },
    frame: codeFrameOf(error, source),
    reasonCode: error.reasonCode,
  });
}
