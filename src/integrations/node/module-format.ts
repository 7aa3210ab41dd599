import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { readManifest } from "./files.ts";

export type Format = "module" | "commonjs";

const packageTypes = new Map<string, Format | undefined>();

function packageType(folder: string): Format | undefined {
  if (!packageTypes.has(folder)) {
    const manifest = readManifest(join(folder, "package.json"));
    const parent = dirname(folder);
    if (manifest) {
      const { type } = manifest;
      packageTypes.set(folder, type === "module" || type === "commonjs" ? type : undefined);
    } else {
      packageTypes.set(folder, parent === folder ? undefined : packageType(parent));
    }
  }
  return packageTypes.get(folder);
}

/** The format that the file's ending or its package.json states. */
export function declaredFormat(path: string): Format | undefined {
  if (/\.m[jt]s$/.test(path)) return "module";
  return /\.c[jt]s$/.test(path) ? "commonjs" : packageType(dirname(path));
}

/** Node's rule for the rest: what cannot be CommonJS is a module. Node cannot apply it to source with our syntax. */
export function detectFormat(code: string): Format {
  try {
    compileFunction(code, ["exports", "require", "module", "__filename", "__dirname"]);
    return "commonjs";
  } catch {
    return "module";
  }
}
