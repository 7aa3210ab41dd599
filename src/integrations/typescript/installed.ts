import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";

/** The user's TypeScript. */
export interface Installed {
  version: string;
  /** `native` is 7.1 or later, and `classic` 5 or 6. */
  kind: "classic" | "native" | "unsupported";
  /** The package that holds the compiler. */
  folder: string;
  resolve(entry: string): string;
}

/** The one that is found from the first of these folders that has any. */
export function findTypeScript(folders: string[]): Installed | undefined {
  for (const folder of folders) {
    try {
      return installedAt(createRequire(resolve(folder, "_")).resolve("typescript/package.json"));
    } catch {
      continue;
    }
  }
  return undefined;
}

function installedAt(manifestPath: string): Installed {
  const requireThere = createRequire(manifestPath);
  const { name, version } = requireThere(manifestPath) as { name: string; version: string };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const kind = major < 5 || (major === 7 && minor === 0) ? "unsupported" : major >= 7 ? "native" : "classic";
  // That package only forwards to the real one.
  const real = name === "@typescript/typescript6" ? requireThere.resolve("@typescript/old/package.json") : manifestPath;
  return { version, kind, folder: dirname(real), resolve: (entry) => requireThere.resolve(entry) };
}
