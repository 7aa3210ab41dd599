// Collects the files that a native tool can reach, and finds out which of them are ours. A mirror is made from that.
import { isUtf8 } from "node:buffer";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, relative, resolve, sep } from "node:path";
import { entriesIn, foldersUpFrom, isInNodeModules, statOf } from "../../../hosts/files.ts";
import { SCRIPT_FILE, type StyleName } from "../../../text/index.ts";
import { isWithin, realPathOf } from "../../shared/paths.ts";
import { prepareOurFile, type OurFile } from "./our-file.ts";

/** A larger file is taken for an asset and only linked, unless it is a script or matches `OTHER_SOURCE`. */
const MAX_COPIED_BYTES = 4 * 1024 * 1024;
/** The kinds of file beside scripts that these tools work on. */
const OTHER_SOURCE = /\.(json[c5]?|s?css|less|mdx?|ya?ml|toml|html|vue|svelte|astro|graphql)$/;

/** Whether a path lies in a folder that Git ignores. Plain files there are not copied. */
type GitStatus = "ignored" | "notIgnored";

type SymbolicLink = [link: string, target: string];

/**
 * Returns the repository around a folder, or else the outermost package, since a config or an import may lead anywhere
 * in it. The home folder, the temporary folder and those above them are never chosen for that.
 */
export function projectRootOf(folder: string): string {
  const candidates = foldersUpFrom(folder).filter(
    (candidate) => !isWithin(candidate, homedir()) && !isWithin(candidate, tmpdir()),
  );
  const repository = candidates.find((candidate) => existsSync(join(candidate, ".git")));
  return repository ?? candidates.findLast((candidate) => existsSync(join(candidate, "package.json"))) ?? folder;
}

function foldersThatGitIgnores(cwd: string): string[] {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { stdout } = spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  const names = (stdout ?? "").split("\0");
  return names.filter((name) => name.endsWith("/")).map((name) => resolve(cwd, name));
}

function isWorthCopying(path: string): boolean {
  if (SCRIPT_FILE.test(path) || OTHER_SOURCE.test(path)) return true;
  return (statOf(path)?.size ?? Infinity) <= MAX_COPIED_BYTES;
}

/** Returns `path`, and each other path that leads to the same file through `links`. No path uses a link twice. */
function pathsThroughLinks(path: string, links: SymbolicLink[]): string[] {
  const paths = [path];
  for (const usedLink of links) {
    const [link, target] = usedLink;
    if (!isWithin(target, path)) continue;
    const otherLinks = links.filter((other) => other !== usedLink);
    paths.push(...pathsThroughLinks(join(link, relative(target, path)), otherLinks));
  }
  return paths;
}

/** The files and links found so far. In all paths, symbolic links are resolved, except for a link's own name. */
export class Project {
  readonly ourFiles = new Map<string, OurFile>();
  /** The plain files that a mirror copies. If they were only linked, their imports would lead out of the mirror. */
  readonly copied = new Set<string>();
  /** The links that must stay inside a mirror, with their targets. */
  readonly links = new Map<string, string>();
  readonly #visited = new Set<string>();
  readonly #ignoredFolders = new Set<string>();
  readonly #linkedPackages = new Set<string>();
  readonly #realPathsByName = new Map<string, string>();

  /**
   * Folders that Git ignores are mostly build output, and large, so their plain files are never copied. With
   * `scansIgnoredFolders`, they are still searched for our files, or a tool could overwrite those through a link.
   */
  constructor(
    private readonly style: StyleName,
    private readonly options: { scansIgnoredFolders: boolean },
  ) {}

  /** Adds a file, or a folder with all that it holds or links to. */
  add(path: string): void {
    const stats = statOf(path);
    if (!stats || this.#visited.has(path)) return;
    if (stats.isFile()) return this.#addFile(path, "notIgnored");
    if (!stats.isDirectory()) return;
    for (const folder of foldersThatGitIgnores(path)) this.#ignoredFolders.add(folder);
    const linkTargets: string[] = [];
    this.#addFolder(path, "notIgnored", linkTargets);
    for (const target of linkTargets) this.add(target);
  }

  /** Adds the packages that node_modules links to, as in a workspace. A tool reaches those only through imports. */
  addLinkedPackages(): void {
    for (const folder of this.#linkedPackages) this.add(folder);
  }

  /**
   * Takes a path as a tool has printed it, and returns `undefined` unless it leads to one of our files. Resolving is
   * cached, since a report repeats the path for each diagnostic.
   */
  ourFileAt(name: string): OurFile | undefined {
    if (!this.#realPathsByName.has(name)) this.#realPathsByName.set(name, realPathOf(resolve(name)));
    return this.ourFiles.get(this.#realPathsByName.get(name)!);
  }

  /**
   * Returns these paths, and those by which a tool can walk to the same files through symbolic links. If `/app/lib`
   * links to `/shared`, then `/shared/a.ts` adds `/app/lib/a.ts`.
   */
  withPathsThroughLinks(paths: Iterable<string>): string[] {
    // While it walks folders, a tool follows no link in node_modules, and none to a folder that holds the link.
    const links = [...this.links].filter(([link, target]) => !isInNodeModules(link) && !isWithin(target, link));
    return [...paths].flatMap((path) => pathsThroughLinks(path, links));
  }

  /** Links are not followed here. Their targets are pushed onto `linkTargets`, for the caller to add afterwards. */
  #addFolder(folder: string, status: GitStatus, linkTargets: string[]): void {
    // A path in an ignored folder does not count as visited, so that it is still copied if it is added by name later.
    if (status === "notIgnored") this.#visited.add(folder);
    for (const entry of entriesIn(folder)) {
      const path = join(folder, entry.name);
      if (this.#visited.has(path) || entry.name === ".git") continue;
      if (entry.name === "node_modules") {
        this.#recordLinkedPackages(path);
      } else if (entry.isSymbolicLink()) {
        const target = this.#recordLink(path);
        if (target) linkTargets.push(target);
      } else if (entry.isFile()) {
        this.#addFile(path, status);
      } else if (status === "notIgnored" && !this.#ignoredFolders.has(path)) {
        this.#addFolder(path, "notIgnored", linkTargets);
      } else if (this.options.scansIgnoredFolders) {
        this.#addFolder(path, "ignored", linkTargets);
      }
    }
  }

  #addFile(path: string, status: GitStatus): void {
    try {
      if (SCRIPT_FILE.test(path) && !this.ourFiles.has(path)) this.#addIfOurFile(path);
    } catch (error) {
      // The tool itself reports a file that cannot be read.
      if ((error as NodeJS.ErrnoException).errno) return;
      throw error;
    }
    if (status === "ignored") return;
    this.#visited.add(path);
    if (!this.ourFiles.has(path) && isWorthCopying(path)) this.copied.add(path);
  }

  #addIfOurFile(path: string): void {
    const bytes = readFileSync(path);
    // These tools refuse any other encoding.
    if (!isUtf8(bytes)) return;
    const file = prepareOurFile(path, bytes.toString(), this.style);
    if (file) this.ourFiles.set(path, file);
  }

  /** Takes a node_modules folder, or the folder of a scope such as `@acme` in it. */
  #recordLinkedPackages(folder: string): void {
    for (const entry of entriesIn(folder)) {
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink()) {
        const target = this.#recordLink(path);
        if (target) this.#linkedPackages.add(target);
      } else if (entry.name.startsWith("@")) {
        this.#recordLinkedPackages(path);
      }
    }
  }

  /** Adds a link to `links` and returns its target. Skips it if the target is missing, or is in node_modules. */
  #recordLink(link: string): string | undefined {
    const target = realPathOf(link);
    if (!existsSync(link) || isInNodeModules(target + sep)) return undefined;
    this.links.set(link, target);
    return target;
  }
}
