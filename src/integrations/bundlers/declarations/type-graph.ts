// The files that TypeScript reads for a build. They are more than the bundler's, which never follows an import of types.
import { join, resolve } from "node:path";
import type { BuildOptions } from "esbuild";
import { globSync } from "tinyglobby";
import { isInNodeModules } from "../../../hosts/files.ts";
import { readTsconfig, type Tsconfig } from "../../../hosts/tsconfig.ts";
import { SCRIPT_FILE, usesSyntax } from "../../../text/index.ts";
import { readSource } from "../../shared/exec.ts";

/** It also matches in strings and some comments, which at worst adds a file. */
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const COMMENT_LINE = /^[ \t]*\/\/.*/gm;
/** These cannot use the syntax, but they can import it. */
const COMPONENT_FILE = /\.(?:vue|svelte|astro)$/;
const JAVASCRIPT_FILE = /\.[cm]?jsx?$/i;

/** A broken one is left out. If a plugin uses it, that reports the fault. */
export function tsconfigsAt(paths: string[]): Tsconfig[] {
  return paths.flatMap((path) => {
    try {
      return readTsconfig(path);
    } catch {
      return [];
    }
  });
}

export function filesOf(tsconfigs: Tsconfig[], root: string): string[] {
  const scripts = globSync("**/*.{,m,c}{t,j}s{,x}", { cwd: root, absolute: true, ignore: "**/node_modules/**" });
  return scripts.filter((path) => tsconfigs.some(({ includes }) => includes(path)));
}

/** The files with the syntax among `starts` and all that they import. */
export async function filesWithSyntaxFrom(starts: string[], root: string, tsconfigs: Tsconfig[]): Promise<string[]> {
  const options = tsconfigs.map((tsconfig) => tsconfig.options);
  const allowJs = options.some((it) => it.allowJs ?? it.checkJs);
  const found = new Set<string>();
  function visit(path: string): string[] {
    const isScript = SCRIPT_FILE.test(path) && (allowJs || !JAVASCRIPT_FILE.test(path));
    if (!(isScript || COMPONENT_FILE.test(path)) || isInNodeModules(path)) return [];
    const source = readSource(path);
    if (isScript && usesSyntax(source, path)) found.add(path);
    return [...source.replace(COMMENT_LINE, "").matchAll(SPECIFIER)].map(([, specifier]) => specifier!);
  }

  const conditions = ["types", ...options.flatMap((it) => it.customConditions ?? [])];
  // By itself, esbuild takes `paths` only from a file named tsconfig.json.
  const withPaths = tsconfigs.filter(({ path, options }) => options.paths && path !== join(root, "tsconfig.json"));
  for (const settings of [{}, ...withPaths.map(({ path }) => ({ tsconfig: path }))]) {
    await walk(starts, root, { conditions, ...settings }, visit);
  }
  return [...found].sort();
}

/** `visit` gives the specifiers of a file's imports. */
async function walk(
  starts: string[],
  root: string,
  settings: BuildOptions,
  visit: (path: string) => string[],
): Promise<void> {
  const importsOf = (specifiers: string[]): string => specifiers.map((it) => `import ${JSON.stringify(it)};`).join("");
  // esbuild gets only each file's imports. It resolves them as TypeScript does, with `paths` and `.js` for `.ts`.
  const { build } = await import("esbuild");
  await build({
    ...settings,
    stdin: { contents: importsOf(starts.map((path) => resolve(root, path))), resolveDir: root },
    bundle: true,
    write: false,
    platform: "node",
    mainFields: ["types", "typings", "main"],
    logLevel: "silent",
    plugins: [
      {
        name: "imports",
        setup: (build) => build.onLoad({ filter: /./ }, ({ path }) => ({ contents: importsOf(visit(path)) })),
      },
    ],
  }).catch((error: unknown) => {
    // An import that leads nowhere does not end the walk.
    if (!(error instanceof Error && "errors" in error)) throw error;
  });
}
