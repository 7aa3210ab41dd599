// Holds the files that the projects of one run read from memory instead of the disk: their configs with our options
// added, and the outputs of references that have not been built.
import { dirname, join } from "node:path";
import { entriesIn, foldersUpFrom } from "../../../../hosts/files.ts";
import { realPathOf } from "../../../shared/paths.ts";
import type { NativeDiagnostic, NativeLinks } from "../../native-api.ts";

export class RunOverlay {
  /** The text of each file in memory, by path. */
  readonly texts = new Map<string, string>();
  /** For the path of each output, the syntax errors in the source that it was made from. */
  readonly #errors = new Map<string, NativeDiagnostic[]>();
  /** For the real path of each folder that contains an output at any depth, its spelling in that output's path. */
  readonly #folders = new Map<string, string>();

  addOutput(path: string, text: string, errors: NativeDiagnostic[]): void {
    this.texts.set(path, text);
    this.#errors.set(path, errors);
    for (const folder of foldersUpFrom(dirname(path))) this.#folders.set(realPathOf(folder), folder);
  }

  /**
   * Returns the errors in the sources of those `paths` that are outputs in memory. A declaration that is made from a
   * broken source may be wrong, so a program that reads it must not pass.
   */
  sourceErrorsOf(paths: string[]): NativeDiagnostic[] {
    return paths.flatMap((path) => this.#errors.get(path) ?? []);
  }

  /**
   * The compiler does not follow a symbolic link on disk to a file in memory, as from `node_modules/lib` to
   * `lib/dist/index.d.ts`. This returns the links of that kind that an import in one of the `importers` could go
   * through, so that they can be declared in memory too.
   */
  linksFrom(importers: string[]): NativeLinks {
    if (this.#folders.size === 0) return {};
    const links: NativeLinks = {};
    const folders = new Set(importers.flatMap((path) => foldersUpFrom(dirname(path))));
    const linkedPackages = [...folders].flatMap((folder) => linkedPackagesIn(join(folder, "node_modules")));
    for (const link of linkedPackages) {
      const target = this.#folders.get(realPathOf(link));
      if (target) links[link] = { target };
    }
    return links;
  }
}

/** Returns the symbolic links in a node_modules folder, including those in a scope such as `@org`. */
function linkedPackagesIn(folder: string): string[] {
  const links: string[] = [];
  for (const entry of entriesIn(folder)) {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink()) links.push(path);
    else if (entry.name.startsWith("@")) links.push(...linkedPackagesIn(path));
  }
  return links;
}
