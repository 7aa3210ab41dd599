// Decides whether a file is an ES module or CommonJS.
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { readManifest } from "./files.ts";

export type Format = "module" | "commonjs";

const packageTypesByFolder = new Map<string, Format | undefined>();

/** Returns the `type` of the nearest package.json in or above a folder. */
function packageType(folder: string): Format | undefined {
  if (!packageTypesByFolder.has(folder)) packageTypesByFolder.set(folder, readPackageType(folder));
  return packageTypesByFolder.get(folder);
}

function readPackageType(folder: string): Format | undefined {
  const manifest = readManifest(join(folder, "package.json"));
  if (manifest) {
    const { type } = manifest;
    return type === "module" || type === "commonjs" ? type : undefined;
  }
  const parent = dirname(folder);
  return parent === folder ? undefined : packageType(parent);
}

/** Returns the format that the file's extension or its package.json states, or `undefined` if neither does. */
export function declaredFormat(path: string): Format | undefined {
  if (/\.m[jt]s$/.test(path)) return "module";
  return /\.c[jt]s$/.test(path) ? "commonjs" : packageType(dirname(path));
}

/**
 * Applies Node's rule for a file without a declared format: code that does not parse as CommonJS is a module. Node
 * cannot apply the rule itself to a source with our syntax.
 */
export function detectFormat(code: string): Format {
  try {
    compileFunction(code, ["exports", "require", "module", "__filename", "__dirname"]);
    return "commonjs";
  } catch {
    return "module";
  }
}
