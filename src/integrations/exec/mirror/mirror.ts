import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync, type Dirent } from "node:fs";
import { dirname, join, parse, sep } from "node:path";
import { entriesIn, isInNodeModules, statOf } from "../../../hosts/files.ts";
import { SCRIPT_FILE } from "../../../text/index.ts";
import { isWithin, realPathOf, withSlashes } from "../../shared/paths.ts";
import type { Project } from "./project.ts";
import { escapeGitHubProperty, escapeXml } from "./reports.ts";

/** The kinds of file that a tool, or its config, may read. */
const POSSIBLE_CONFIG_FILE = /\.(git|jsonc?|css|[cm]?[jt]s)$/;

/** How the reporters spell a path: as it is, in JSON, in XML, in a GitHub annotation, and in a URL. */
const ESCAPES: ((path: string) => string)[] = [
  (path) => path,
  (path) => JSON.stringify(path).slice(1, -1),
  escapeXml,
  escapeGitHubProperty,
  encodeURI,
];

/** In a larger folder, linking each script would take longer than the run. */
const MAX_ENTRIES_TO_LINK = 2000;

/** The mirror holds each script that is imported, so only a plugin that searches the disk could miss the others. */
function entriesWorthLinking(folder: string): Dirent[] {
  const entries = entriesIn(folder);
  if (entries.length <= MAX_ENTRIES_TO_LINK) return entries;
  return entries.filter((entry) => !entry.isFile() || !SCRIPT_FILE.test(entry.name));
}

/**
 * The part of the disk that a run needs, in a temporary folder: `/app/a.ts` is at `<folder>/app/a.ts`, and `D:\a.ts` at
 * `<folder>\D\a.ts`. Our files are there as lowered text, and the project's plain files as copies. The other entries of
 * their folders are links, or are left out.
 *
 * An "original" is a file or folder outside the mirror. Each `path` parameter is the real path of an original.
 */
export class Mirror {
  /** What we have last written to each file. */
  readonly #contents = new Map<string, Buffer>();

  /** Unless `linksEverything` is set, only packages and Git's folder get links. */
  constructor(
    readonly folder: string,
    private readonly project: Project,
    linksEverything: boolean,
  ) {
    const { folders, plainFiles, ourFiles, links } = project;
    for (const path of folders) mkdirSync(this.toMirrorPath(path), { recursive: true });
    for (const [path, bytes] of plainFiles) this.#create(path, bytes);
    for (const { path, text } of ourFiles.values()) this.#create(path, Buffer.from(text));
    for (const [path, destination] of links) this.#link(path, this.toMirrorPath(destination));

    for (const parent of folders) {
      for (const entry of entriesWorthLinking(parent)) {
        const path = join(parent, entry.name);
        const isWanted = linksEverything || entry.name === ".git" || isInNodeModules(path + sep);
        if (isWanted && !project.holds(path)) this.#linkToOriginal(path, entry);
      }
    }
  }

  toMirrorPath(path: string): string {
    return join(this.folder, path.replace(/^(\w):/, "$1"));
  }

  /** Returns a tool's output with the originals' paths in place of the mirror's. */
  withOriginalPaths(output: string): string {
    const roots = [...this.project.folders].filter((path) => path === parse(path).root);
    for (const root of roots) {
      const mirrorRoot = join(this.toMirrorPath(root), sep);
      for (const escape of ESCAPES) {
        output = output.replaceAll(escape(mirrorRoot), () => escape(root));
        output = output.replaceAll(escape(withSlashes(mirrorRoot)), () => escape(withSlashes(root)));
      }
    }
    return output;
  }

  read(path: string): Buffer {
    return readFileSync(this.toMirrorPath(path));
  }

  /** Changes what a tool reads at a path. The original does not change. */
  write(path: string, contents: string | Buffer): void {
    // The entry itself may be a link, so it is removed first.
    this.remove(path);
    this.#create(path, Buffer.from(contents));
  }

  remove(path: string): void {
    // If the file's folder is only a link, this would reach the original.
    if (!this.project.folders.has(dirname(path))) throw new Error(`${path} lies outside the mirror.`);
    rmSync(this.toMirrorPath(path), { force: true });
    this.#contents.delete(path);
  }

  /** Returns the files that a tool has changed, with what we had written to them and what they hold now. */
  changes(): { path: string; before: Buffer; after: Buffer }[] {
    return [...this.#contents].flatMap(([path, before]) => {
      const after = this.read(path);
      return after.equals(before) ? [] : { path, before, after };
    });
  }

  #create(path: string, bytes: Buffer): void {
    writeFileSync(this.toMirrorPath(path), bytes, { flag: "wx" });
    this.#contents.set(path, bytes);
  }

  #linkToOriginal(path: string, entry: Dirent): void {
    const destination = entry.isSymbolicLink() ? realPathOf(path) : path;
    // A second name for something that the mirror holds must not lead to the original.
    if (this.project.holds(destination)) return this.#link(path, this.toMirrorPath(destination));
    // A link to a folder that holds the mirror would make a cycle.
    if (!isWithin(destination, this.folder)) this.#link(path, destination);
  }

  #link(path: string, destination: string): void {
    const isFile = process.platform === "win32" && statOf(path)?.isFile() === true;
    try {
      // Only Windows looks at the type.
      symlinkSync(destination, this.toMirrorPath(path), isFile ? "file" : "junction");
    } catch (error) {
      // On Windows, a link to a file needs a privilege. Without it, a file that may matter is copied instead.
      if ((error as NodeJS.ErrnoException).code !== "EPERM") throw error;
      if (isFile && POSSIBLE_CONFIG_FILE.test(path)) copyFileSync(destination, this.toMirrorPath(path));
    }
  }
}
