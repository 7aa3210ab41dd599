// Finds the files that TypeScript reaches from a build's entries. They are more than the bundler's, which skips
// `import type`. A file that only a tsconfig.json includes, such as one with `declare global`, is not found.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { BuildFailure, BuildOptions, Plugin } from "esbuild";
import { isInNodeModules } from "../../../hosts/files.ts";
import type { Tsconfig } from "../../../hosts/tsconfig.ts";
import { SCRIPT_FILE, usesSyntax } from "../../../text/index.ts";
import { readSource } from "../../shared/exec.ts";
import { specifiersIn } from "../../shared/specifiers.ts";

/** A component cannot use the syntax, but it can import a file that does. */
const COMPONENT_FILE = /\.(?:vue|svelte|astro)$/;
const JS_EXTENSION = /\.([cm]?)js$/;
const JAVASCRIPT_FILE = /\.[cm]?jsx?$/i;

/** Returns the files with the syntax among `entries` and all that they import, sorted. */
export async function findFilesWithSyntax(entries: string[], root: string, tsconfigs: Tsconfig[]): Promise<string[]> {
  const allowJs = tsconfigs.some(({ options }) => options.allowJs ?? options.checkJs);
  const filesWithSyntax = new Set<string>();
  function visitFile(path: string): string[] {
    const isScript = SCRIPT_FILE.test(path) && (allowJs || !JAVASCRIPT_FILE.test(path));
    const mayImport = isScript || COMPONENT_FILE.test(path);
    if (!mayImport || isInNodeModules(path)) return [];
    const source = readSource(path) ?? "";
    if (isScript && usesSyntax(source, path)) filesWithSyntax.add(path);
    return specifiersForTypesIn(source, path);
  }

  const conditions = ["types", ...tsconfigs.flatMap(({ options }) => options.customConditions ?? [])];
  await walkImports(entries, root, { conditions }, visitFile);
  // By itself, esbuild takes `paths` only from a file named tsconfig.json. So each other config gets a walk of its own.
  for (const { path, options } of tsconfigs) {
    if (!options.paths || path === join(root, "tsconfig.json")) continue;
    await walkImports(entries, root, { conditions, tsconfig: path }, visitFile);
  }
  return [...filesWithSyntax].sort();
}

/** Returns what the file at `path` imports or references, with the declaration files that this may mean. */
function specifiersForTypesIn(source: string, path: string): string[] {
  const specifiers = specifiersIn(source, path);
  // To TypeScript, `./a.js` may mean `a.d.ts`. esbuild does not try that name.
  const declarationFiles = specifiers
    .filter((specifier) => specifier.startsWith(".") && JS_EXTENSION.test(specifier))
    .map((specifier) => resolve(dirname(path), specifier.replace(JS_EXTENSION, ".d.$1ts")))
    .filter((candidate) => existsSync(candidate));
  return [...specifiers, ...declarationFiles];
}

function printImports(specifiers: string[]): string {
  return specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`).join("");
}

/**
 * Calls `visitFile` for each file that the entries reach. It must return the specifiers that the file imports.
 * esbuild gets only those imports, and resolves them much as TypeScript does, with `paths` and with `.js` for `.ts`.
 */
async function walkImports(
  entries: string[],
  root: string,
  resolving: BuildOptions,
  visitFile: (path: string) => string[],
): Promise<void> {
  const importsOnly: Plugin = {
    name: "imports",
    setup: (build) => build.onLoad({ filter: /./ }, ({ path }) => ({ contents: printImports(visitFile(path)) })),
  };
  const entryPaths = entries.map((path) => resolve(root, path));
  const esbuild = await import("esbuild");
  try {
    await esbuild.build({
      ...resolving,
      stdin: { contents: printImports(entryPaths), resolveDir: root },
      bundle: true,
      write: false,
      platform: "node",
      mainFields: ["types", "typings", "main"],
      resolveExtensions: [".ts", ".tsx", ".d.ts", ".js", ".jsx"],
      logLevel: "silent",
      plugins: [importsOnly],
    });
  } catch (error) {
    // An import that does not resolve fails esbuild's build, but only after it has visited all the others.
    const isBuildFailure = error instanceof Error && "errors" in error;
    if (!isBuildFailure) throw error;
    // esbuild also wraps what `visitFile` has thrown. That file was not judged, so the build must not pass.
    const crash = (error as BuildFailure).errors.find(({ detail }) => detail instanceof Error);
    if (crash) throw crash.detail;
  }
}
