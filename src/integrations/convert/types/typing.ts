// Finds out whether a file has types, and which TypeScript and which options check them.
import { dirname, join } from "node:path";
import { memoize } from "../../../collections.ts";
import { foldersUpFrom, statOf } from "../../../hosts/files.ts";
import { nearestTsconfig, readTsconfig, tryReadTsconfig, tsconfigOwning } from "../../../hosts/tsconfig.ts";
import { loadClassic } from "../../../hosts/typescript.ts";
import { isTypeScript } from "../../../text/tree.ts";
import { findCheckingTypeScript } from "../../typescript/checking-typescript.ts";
import type { Reason } from "../reasons.ts";
import { openClassicCompiler } from "./classic.ts";
import type { ProjectCompiler, TypeSettings } from "./compiler.ts";
import { openNativeCompiler } from "./native.ts";
import { TypedProject, type ProjectInput } from "./typed-project.ts";

/** No type checker reads the file, or one does and we cannot ask it. */
type WithoutChecker = { kind: "untyped" } | { kind: "refused"; reason: Reason };

/** What is known of a file's types before TypeScript is loaded. */
export type Typing = WithoutChecker | ({ kind: "typed" } & TypeSettings);

/** The same once it is. */
export type Types = WithoutChecker | { kind: "checked"; project: TypedProject };

/** Returns a function that reads each tsconfig.json once, and gives equal typings the same object. */
export function createTypingFinder(): (path: string, text: string) => Typing {
  const read = memoize(readTsconfig);
  const shared = memoize((json: string) => JSON.parse(json) as Typing);

  function findTyping(path: string, text: string): Typing {
    if (!isTypeScript(path) && /@flow\b/.test(text)) return { kind: "refused", reason: "flow" };
    const nearest = nearestTsconfig(dirname(path)) ?? checkingJsconfigOf(dirname(path));
    let config;
    try {
      config = nearest ? tsconfigOwning(path, read(nearest), read) : undefined;
    } catch {
      return { kind: "refused", reason: "badTsconfig" };
    }
    // A file that the config does not include may still be imported by one that it does.
    const isReadable = isTypeScript(path) || Boolean(config?.options.allowJs ?? config?.options.checkJs);
    if (!isReadable && !/@ts-check\b/.test(text)) return { kind: "untyped" };
    const isIncluded = isReadable && config !== undefined && config.includes(path);
    return { kind: "typed", tsconfig: config?.path, isIncluded };
  }
  return (path, text) => shared(JSON.stringify(findTyping(path, text)));
}

/** Most jsconfig.json files only give the editor some paths. One counts if it asks for type checking. */
function checkingJsconfigOf(folder: string): string | undefined {
  const nearest = foldersUpFrom(folder)
    .map((ancestor) => join(ancestor, "jsconfig.json"))
    .find(statOf);
  return nearest && tryReadTsconfig(nearest)?.options.checkJs ? nearest : undefined;
}

/** Starts the TypeScript that `break-if check` would use for the file. Returns `undefined` if none is usable. */
export function openCheckingCompiler(path: string, settings: TypeSettings): ProjectCompiler | undefined {
  const typescript = findCheckingTypeScript([dirname(settings.tsconfig ?? path), "."]);
  if (typescript?.api === "native") return openNativeCompiler(typescript, settings);
  return typescript?.api === "classic" ? openClassicCompiler(loadClassic(typescript), settings) : undefined;
}

/** Calls `use` with the types of some files that have the same `typing`, and then closes their compiler. */
export function withTypes<Result>(
  typing: Typing,
  input: ProjectInput,
  openCompiler: typeof openCheckingCompiler,
  use: (types: Types) => Result,
): Result {
  if (typing.kind !== "typed") return use(typing);
  const compiler = openCompiler(input.paths[0]!, typing);
  if (!compiler) return use({ kind: "refused", reason: "noTypeScript" });
  try {
    return use({ kind: "checked", project: new TypedProject(compiler, input) });
  } finally {
    compiler.close();
  }
}
