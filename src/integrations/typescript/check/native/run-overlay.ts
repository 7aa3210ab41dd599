// What the projects of one run read in place of the disk: their configs with our settings, and the outputs of
// references that are not built.
import { dirname, join } from "node:path";
import { entriesIn, foldersUpFrom } from "../../../../hosts/files.ts";
import { realPathOf } from "../../../shared/paths.ts";
import type { NativeDiagnostic, NativeLinks } from "../../native-api.ts";

export class RunOverlay {
  /** By path. */
  readonly texts = new Map<string, string>();
  /** By the path of an output: the syntax errors of its source. */
  readonly #errors = new Map<string, NativeDiagnostic[]>();
  /** By real path: each folder around an output, as that output's path spells it. */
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
   * The compiler does not follow a link on disk to a file in memory, as from `node_modules/lib` to `lib/dist/index.d.ts`.
   * Returns the links of that kind which an import in one of the `importers` could pass.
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

function linkedPackagesIn(folder: string): string[] {
  const links: string[] = [];
  for (const entry of entriesIn(folder)) {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink()) links.push(path);
    else if (entry.name.startsWith("@")) links.push(...linkedPackagesIn(path));
  }
  return links;
}
