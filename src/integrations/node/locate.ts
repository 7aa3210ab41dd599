// TypeScript's ways to name a file, for `import` and `require` alike.
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { statOf } from "../../hosts/files.ts";
import { isDependency, needsCompiler, readManifest } from "./files.ts";
import { tsconfigNear, tsconfigOf } from "./tsconfigs.ts";

const SOURCE_ENDINGS: Record<string, string[] | undefined> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx", ".ts"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
const TYPESCRIPT_FIRST = [".ts", ".tsx", ".js", ".jsx", ".json", ".cts", ".mts"];
const JAVASCRIPT_FIRST = [".js", ".json", ".jsx", ".ts", ".tsx", ".cts", ".mts"];

export const isPath = (specifier: string): boolean => /^\.\.?([\\/]|$)/.test(specifier) || isAbsolute(specifier);

const firstFile = (paths: string[]): string | undefined => paths.find((path) => statOf(path)?.isFile());

function fileAt(path: string, typeScriptFirst: boolean): string | undefined {
  const ending = extname(path);
  const sources = (SOURCE_ENDINGS[ending] ?? []).map((other) => path.slice(0, -ending.length) + other);
  const named = typeScriptFirst ? [...sources.filter((it) => !it.endsWith(".jsx")), path] : [path];
  const endings = typeScriptFirst ? TYPESCRIPT_FIRST : JAVASCRIPT_FIRST;
  return firstFile([...named, ...sources, ...endings.map((other) => path + other)]);
}

function fileOrIndexAt(path: string, typeScriptFirst: boolean): string | undefined {
  const file = /[\\/]$/.test(path) ? undefined : fileAt(path, typeScriptFirst);
  if (file || !statOf(path)?.isDirectory()) return file;
  const main = readManifest(join(path, "package.json"))?.main;
  const entries = typeof main === "string" ? [main, join(main, "index"), "index"] : ["index"];
  return entries.map((entry) => fileAt(join(path, entry), typeScriptFirst)).find(Boolean);
}

function firstOf(paths: string[], typeScriptFirst: boolean): string | undefined {
  for (const path of paths) {
    const file = fileOrIndexAt(path, typeScriptFirst && !isDependency(path));
    if (file) return file;
  }
  return undefined;
}

function pathOf(specifier: string, importer: string): string {
  const namesFolder = /(^|[\\/])\.{0,2}$/.test(specifier);
  return resolve(dirname(importer), specifier) + (namesFolder ? "/" : "");
}

/** The file that TypeScript means, which goes before Node's answer. Only a tsconfig.json asks for that. */
export function locateBeforeNode(specifier: string, importer: string): string | undefined {
  const tsconfig = needsCompiler(importer) && tsconfigOf(importer);
  if (!tsconfig) return undefined;
  return firstOf(isPath(specifier) ? [pathOf(specifier, importer)] : tsconfig.aliasesOf(specifier), true);
}

/** The file for a specifier that Node did not find. `missing` is where a package.json led it. */
export function locateAfterNode(specifier: string, importer: string, missing?: string): string | undefined {
  if (isDependency(importer) && !needsCompiler(importer)) return undefined;
  if (isPath(specifier)) return fileOrIndexAt(pathOf(specifier, importer), false);
  const tsconfigs = isDependency(importer) ? [] : [tsconfigOf(importer), tsconfigNear(process.cwd())];
  const aliases = tsconfigs.flatMap((tsconfig) => tsconfig?.aliasesOf(specifier) ?? []);
  return firstOf(missing ? [...aliases, missing] : aliases, false);
}

export function isNotFound(error: unknown): boolean {
  const { code = "" } = (error ?? {}) as { code?: string };
  return /^((ERR_)?MODULE_NOT_FOUND|ERR_(UNSUPPORTED_DIR_IMPORT|PACKAGE_IMPORT_NOT_DEFINED|INVALID_MODULE_SPECIFIER))$/.test(
    code,
  );
}

/** Where a package's `main`, `exports` or `imports` led Node. Some of its errors say so only in their text. */
export function missingPathOf({ message }: Error): string | undefined {
  const named = /^Cannot find (?:module|package) '(.+?)'(?:$|\.? )/m.exec(message)?.[1];
  return named && isAbsolute(named) ? named : undefined;
}
