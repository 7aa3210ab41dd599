// Collects what a mirror must hold: a run's targets, the files that they import, and the configs that apply to them.
import { isUtf8 } from "node:buffer";
import { lstatSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { appendTo, memoize } from "../../../collections.ts";
import { entriesIn, statOf, tryReadBytes } from "../../../hosts/files.ts";
import { SCRIPT_FILE, type StyleName } from "../../../text/index.ts";
import { realPathOf } from "../../shared/paths.ts";
import { specifiersIn } from "../../shared/specifiers.ts";
import { isToolConfig, specifiersInConfig } from "./configs.ts";
import { prepareOurFile, type OurFile } from "./our-file.ts";
import { Resolver } from "./resolver.ts";

/** The files beside scripts in which a linter follows imports. */
const OTHER_IMPORTER = /\.(vue|svelte|astro|html|s?css)$/;

/** All paths in the fields are real: symbolic links are resolved, except for a link's own name. */
export class Project {
  readonly ourFiles = new Map<string, OurFile>();
  readonly plainFiles = new Map<string, Buffer>();
  /** The folders above all that is held. */
  readonly folders = new Set<string>();
  /** The links by which a tool reaches what is held, with their destinations. */
  readonly links = new Map<string, string>();
  /** Our files among the run's targets, each with the paths by which the tool has listed it. */
  readonly ourTargets = new Map<OurFile, string[]>();
  readonly #realPaths = new Map<string, string>();
  readonly #resolver: Resolver;

  /** `namedConfigs` are those of the command line. A tsconfig.json among them applies to every import. */
  constructor(
    private readonly style: StyleName,
    private readonly namedConfigs: string[],
  ) {
    this.#resolver = new Resolver(namedConfigs);
  }

  holds(path: string): boolean {
    return this.folders.has(path) || this.plainFiles.has(path) || this.ourFiles.has(path) || this.links.has(path);
  }

  /** This is cached, since a report repeats the name for each diagnostic. */
  readonly #realPathOfName = memoize((name: string) => realPathOf(resolve(name)));

  /** Takes a path as a tool has printed it, and returns `undefined` unless it leads to one of our files. */
  ourFileAt(name: string): OurFile | undefined {
    return this.ourFiles.get(this.#realPathOfName(name));
  }

  hasPlainFileAt(name: string): boolean {
    return this.plainFiles.has(this.#realPathOfName(name));
  }

  /** Returns "" for a file that is not held. */
  textOf(path: string): string {
    return this.ourFiles.get(path)?.source ?? this.plainFiles.get(path)?.toString() ?? "";
  }

  addTargets(paths: string[]): void {
    for (const path of paths) {
      const file = this.ourFiles.get(this.add(path));
      if (file) appendTo(this.ourTargets, file, path);
    }
  }

  /** Gives one of our targets the source that it will have after the run. */
  replaceSource(path: string, source: string): void {
    const oldFile = this.ourFiles.get(path)!;
    const newFile = prepareOurFile(path, source, this.style)!;
    this.ourFiles.set(path, newFile);
    this.ourTargets.set(newFile, this.ourTargets.get(oldFile)!);
    this.ourTargets.delete(oldFile);
  }

  /** Holds a file, or a folder without its contents, and the links on the way to it. Returns its real path. */
  add(path: string): string {
    const known = this.#realPaths.get(path);
    if (known !== undefined) return known;
    const isRoot = dirname(path) === path;
    const inRealFolder = isRoot ? path : join(this.add(dirname(path)), basename(path));
    // On Windows and macOS, this also mends the case of the name.
    const realPath = realPathOf(inRealFolder);
    this.#realPaths.set(path, realPath);

    if (realPath !== inRealFolder) {
      const isLink = lstatSync(inRealFolder).isSymbolicLink();
      if (isLink) this.links.set(inRealFolder, realPath);
      this.add(realPath);
    } else if (!this.holds(realPath)) {
      this.#addEntry(realPath);
    }
    return realPath;
  }

  /** Adds `paths` and all that they import, directly or not. As links, these files would import the sources of ours. */
  addWithImports(paths: string[]): void {
    const importers = new Set(paths.map((path) => this.add(path)));
    // The loop also visits what it adds.
    for (const importer of importers) {
      if (!SCRIPT_FILE.test(importer) && !OTHER_IMPORTER.test(importer)) continue;
      for (const specifier of specifiersIn(this.textOf(importer), importer)) {
        for (const imported of this.#resolver.resolve(specifier, dirname(importer))) importers.add(this.add(imported));
      }
    }
  }

  /** Adds `namedConfigs`, and the configs in each folder. Call this after adding files. */
  addConfigs(): void {
    for (const path of this.namedConfigs) this.#addConfig(path);
    // The loop also visits the folders that it adds.
    for (const folder of this.folders) {
      const configs = entriesIn(folder).filter(({ name }) => isToolConfig(name));
      for (const { name } of configs) this.#addConfig(join(folder, name));
    }
  }

  /** Adds a config, and the configs and plugins that it names. */
  #addConfig(path: string): void {
    const configs = new Set([this.add(path)]);
    for (const config of configs) {
      for (const specifier of specifiersInConfig(this.textOf(config), config)) {
        // The path of a plugin starts at the first config, even if it stands in one that is extended.
        const files = [config, path].flatMap((base) => this.#resolver.resolve(specifier, dirname(base)));
        for (const file of files) configs.add(this.add(file));
      }
    }
  }

  #addEntry(path: string): void {
    const stats = statOf(path);
    if (stats?.isDirectory()) this.folders.add(path);
    // A file that cannot be read is left out. The tool then reports it, or misses it, and either fails the command.
    const bytes = stats?.isFile() ? tryReadBytes(path) : undefined;
    if (!bytes) return;
    // These tools refuse any other encoding.
    const mayBeOurs = SCRIPT_FILE.test(path) && isUtf8(bytes);
    const file = mayBeOurs ? prepareOurFile(path, bytes.toString(), this.style) : undefined;
    if (file) this.ourFiles.set(path, file);
    else this.plainFiles.set(path, bytes);
  }
}
