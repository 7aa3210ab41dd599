// The Prettier that has loaded us. In a monorepo or an editor, `import "prettier"` may give another copy.
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Prettier from "prettier";
import { callingPackage, findPackage } from "../../hosts/packages.ts";

export interface RunningPrettier {
  version: string;
  builders: typeof Prettier.doc.builders;
  format: typeof Prettier.format;
  loadParser(file: string, name: string): Promise<Prettier.Parser>;
}

/** Call this while Prettier is on the call stack, which shows where it is installed. */
export async function loadRunningPrettier(): Promise<RunningPrettier> {
  const installed =
    callingPackage("prettier") ?? findPackage("prettier", [dirname(fileURLToPath(import.meta.url)), "."]);
  if (!installed) {
    throw new Error("babel-plugin-break-if: Cannot find the Prettier that is running. Install it in the project.");
  }
  const load = <T>(file: string): Promise<T> =>
    import(pathToFileURL(join(installed.folder, `${file}.mjs`)).href) as Promise<T>;
  return {
    version: installed.version,
    builders: (await load<typeof Prettier.doc>("doc")).builders,
    format: async (text, options) => (await load<typeof Prettier>("standalone")).format(text, options),
    loadParser: async (file, name) =>
      (await load<Prettier.Plugin>(`plugins/${file}`)).parsers![name] as Prettier.Parser,
  };
}
