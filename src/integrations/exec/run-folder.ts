import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";

interface Report {
  message: string;
  /** For an error in a file: the report holds while the file has these contents. */
  about?: { path: string; hash: string };
}

export const hashOf = (...parts: (string | Buffer)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

/** What the processes of one run share: lowered copies, the list of files that were read so, and reports. */
export class RunFolder {
  readonly #printed = new Set<string>();
  readonly #noted = new Set<string>();

  constructor(readonly path: string) {}

  /** The path of an entry, which is made if it is missing and `make` gives contents. */
  entry(name: string, make: () => string | Buffer | undefined): string | undefined {
    const path = join(this.path, name);
    if (fs.existsSync(path)) return path;
    const contents = make();
    if (contents === undefined) return undefined;
    // A daemon may outlive the run, and its folder.
    fs.mkdirSync(this.path, { recursive: true, mode: 0o700 });
    const unfinished = join(this.path, randomUUID());
    fs.writeFileSync(unfinished, contents);
    fs.renameSync(unfinished, path);
    return path;
  }

  noteRead(path: string): void {
    if (!this.#noted.has(path)) fs.appendFileSync(join(this.path, "read"), `${JSON.stringify(path)}\n`);
    this.#noted.add(path);
  }

  /** The files that were read lowered, and that are older than the run. */
  readSources(): string[] {
    const list = join(this.path, "read");
    if (!fs.existsSync(list)) return [];
    const started = fs.statSync(this.path).birthtimeMs;
    const paths = fs
      .readFileSync(list, "utf8")
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line) as string);
    return paths.filter((path) => (fs.statSync(path, { throwIfNoEntry: false })?.birthtimeMs ?? Infinity) <= started);
  }

  report(report: Report): void {
    const text = JSON.stringify(report);
    this.entry(`${hashOf(text)}.report`, () => text);
  }

  /** The messages that no earlier call gave. */
  newReports(): string[] {
    const names = this.#reportNames().filter((name) => !this.#printed.has(name));
    for (const name of names) this.#printed.add(name);
    return names.map((name) => this.#read(name).message).sort();
  }

  /** An error that was mended while a tool was watching does not count. */
  hasOpenReport(): boolean {
    return this.#reportNames().some((name) => {
      const { about } = this.#read(name);
      return !about || (fs.existsSync(about.path) && hashOf(fs.readFileSync(about.path)) === about.hash);
    });
  }

  #reportNames(): string[] {
    return fs.existsSync(this.path) ? fs.readdirSync(this.path).filter((name) => name.endsWith(".report")) : [];
  }

  #read(name: string): Report {
    return JSON.parse(fs.readFileSync(join(this.path, name), "utf8")) as Report;
  }
}
