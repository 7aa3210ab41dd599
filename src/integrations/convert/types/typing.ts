// Finds out whether a file has types, and which TypeScript and which options check them.
import { dirname } from "node:path";
import { memoize } from "../../../collections.ts";
import {
  nearestJsconfig,
  nearestTsconfig,
  readTsconfig,
  tsconfigOwning,
  type Tsconfig,
} from "../../../hosts/tsconfig.ts";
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

/** A file's types once TypeScript is loaded. */
export type Types = WithoutChecker | { kind: "checked"; project: TypedProject };

/** Returns a function that finds a file's typing, and reads each config only once. */
export function createTypingFinder(): (path: string, text: string) => Typing {
  const read = memoize(readTsconfig);

  /** Throws if a config cannot be read. */
  function configFor(path: string): Tsconfig | undefined {
    const tsconfig = nearestTsconfig(dirname(path));
    if (tsconfig) return tsconfigOwning(path, read(tsconfig), read);
    // Most jsconfig.json files only give the editor some paths. One counts if it asks for type checking.
    const jsconfig = nearestJsconfig(dirname(path));
    return jsconfig && read(jsconfig).options.checkJs ? tsconfigOwning(path, read(jsconfig), read) : undefined;
  }

  return (path, text) => {
    if (!isTypeScript(path) && /@flow\b/.test(text)) return { kind: "refused", reason: "flow" };
    let config;
    try {
      config = configFor(path);
    } catch {
      return { kind: "refused", reason: "badTsconfig" };
    }
    // A file that the config does not include may still be imported by one that it does.
    const mayBeInProject = isTypeScript(path) || Boolean(config?.options.allowJs ?? config?.options.checkJs);
    if (!mayBeInProject && !/@ts-check\b/.test(text)) return { kind: "untyped" };
    const isIncluded = mayBeInProject && config !== undefined && config.includes(path);
    return { kind: "typed", tsconfig: config?.path, isIncluded };
  };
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
