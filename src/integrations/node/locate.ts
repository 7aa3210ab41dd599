// Finds a file by TypeScript's ways to name it, for both `import` and `require`. The hooks call `locateBeforeNode`
// before Node's own resolution, and `locateAfterNode` if that fails.
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { statOf } from "../../hosts/files.ts";
import { isDependency, needsCompiler, readManifest } from "./files.ts";
import { tsconfigNear, tsconfigOf } from "./tsconfigs.ts";

/** The sources that an output's extension may stand for: `./a.js` may mean `a.ts`. */
const SOURCE_EXTENSIONS: Record<string, string[] | undefined> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx", ".ts"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

/** The extensions to append to a name such as `./a`, in the order in which they are tried. */
const APPENDED_EXTENSIONS = {
  typescript: [".ts", ".tsx", ".js", ".jsx", ".json", ".cts", ".mts"],
  javascript: [".js", ".json", ".jsx", ".ts", ".tsx", ".cts", ".mts"],
};

/** The language that wins if both `a.ts` and `a.js` exist. */
type PreferredLanguage = keyof typeof APPENDED_EXTENSIONS;

const MODULE_NOT_FOUND_CODES = new Set([
  "MODULE_NOT_FOUND",
  "ERR_MODULE_NOT_FOUND",
  "ERR_UNSUPPORTED_DIR_IMPORT",
  "ERR_PACKAGE_IMPORT_NOT_DEFINED",
  "ERR_INVALID_MODULE_SPECIFIER",
]);

/** Whether the specifier is a path, such as `.`, `../a` or `/a`, and not the name of a package or an alias. */
export function isPathSpecifier(specifier: string): boolean {
  return /^\.\.?([\\/]|$)/.test(specifier) || isAbsolute(specifier);
}

/**
 * Returns the file that TypeScript means by the specifier, which takes precedence over the one that Node would find.
 * This applies only to an importer that is TypeScript or JSX, and has a tsconfig.json.
 */
export function locateBeforeNode(specifier: string, importer: string): string | undefined {
  if (!needsCompiler(importer)) return undefined;
  const tsconfig = tsconfigOf(importer);
  if (!tsconfig) return undefined;
  const paths = isPathSpecifier(specifier) ? [specifierToPath(specifier, importer)] : tsconfig.aliasesOf(specifier);
  return findFirstModule(paths, "typescript");
}

/**
 * Returns the file for a specifier that Node has not found. `missingPath` is the path that a package.json has led
 * Node to, such as an `a.js` that exists only as `a.ts`.
 */
export function locateAfterNode(specifier: string, importer: string, missingPath?: string): string | undefined {
  if (isDependency(importer) && !needsCompiler(importer)) return undefined;
  if (isPathSpecifier(specifier)) return findFileOrIndex(specifierToPath(specifier, importer), "javascript");
  const tsconfigs = isDependency(importer) ? [] : [tsconfigOf(importer), tsconfigNear(process.cwd())];
  const aliases = tsconfigs.flatMap((tsconfig) => tsconfig?.aliasesOf(specifier) ?? []);
  return findFirstModule(missingPath ? [...aliases, missingPath] : aliases, "javascript");
}

/** Returns the absolute path. It ends with a slash if the specifier can only name a folder, like `./a/` or `..`. */
function specifierToPath(specifier: string, importer: string): string {
  const namesFolder = /(^|[\\/])\.{0,2}$/.test(specifier);
  return resolve(dirname(importer), specifier) + (namesFolder ? "/" : "");
}

/** Returns the file for the first of `paths` that has one. In a dependency, JavaScript is always preferred. */
function findFirstModule(paths: string[], preferred: PreferredLanguage): string | undefined {
  for (const path of paths) {
    const file = findFileOrIndex(path, isDependency(path) ? "javascript" : preferred);
    if (file) return file;
  }
  return undefined;
}

/** Tries `path` as a file, and then as a folder with a `main` in its package.json or with an index file. */
function findFileOrIndex(path: string, preferred: PreferredLanguage): string | undefined {
  const namesFolder = /[\\/]$/.test(path);
  const file = namesFolder ? undefined : findFile(path, preferred);
  if (file) return file;
  if (!statOf(path)?.isDirectory()) return undefined;
  const main = readManifest(join(path, "package.json"))?.main;
  const entryNames = typeof main === "string" ? [main, join(main, "index"), "index"] : ["index"];
  const entryFiles = entryNames.map((name) => findFile(join(path, name), preferred));
  return entryFiles.find((entryFile) => entryFile !== undefined);
}

/** Tries `path` as it is, with its extension replaced, and with an extension appended. */
function findFile(path: string, preferred: PreferredLanguage): string | undefined {
  const extension = extname(path);
  const replaced = (SOURCE_EXTENSIONS[extension] ?? []).map((other) => path.slice(0, -extension.length) + other);
  // If TypeScript is preferred, `./a.js` means `a.ts` even where `a.js` exists. `a.jsx` never goes before `a.js`.
  const beforeExact = preferred === "typescript" ? replaced.filter((source) => !source.endsWith(".jsx")) : [];
  const appended = APPENDED_EXTENSIONS[preferred].map((other) => path + other);
  const candidates = [...beforeExact, path, ...replaced, ...appended];
  return candidates.find((candidate) => statOf(candidate)?.isFile());
}

/** Whether Node's resolution has failed in a way that `locateAfterNode` may mend. */
export function isModuleNotFound(error: unknown): boolean {
  const { code = "" } = (error ?? {}) as { code?: string };
  return MODULE_NOT_FOUND_CODES.has(code);
}

/**
 * Returns the absolute path that a package's `main`, `exports` or `imports` has led Node to. Some of Node's errors have
 * it only in their message: "Cannot find module '/pkg/a.js' imported from …".
 */
export function missingPathOf({ message }: Error): string | undefined {
  const quotedName = /^Cannot find (?:module|package) '(.+?)'(?:$|\.? )/m.exec(message)?.[1];
  return quotedName && isAbsolute(quotedName) ? quotedName : undefined;
}
