import type { IScriptSnapshot, Program, server, SourceFile, TextChangeRange } from "typescript";
import { movedDetail } from "../../hosts/warnings.ts";
import { checkedFile, type CheckedFile, mayBeChecked } from "../typescript/checked-file.ts";

type TrialCallback = (
  updated: Program | undefined,
  original: Program | undefined,
  file: SourceFile | undefined,
) => void;

/** By the snapshot of the source, which projects share. */
const known = new WeakMap<IScriptSnapshot, { file: CheckedFile; snapshot: IScriptSnapshot } | undefined>();

const textOf = (snapshot: IScriptSnapshot): string => snapshot.getText(0, snapshot.getLength());

/** Lets TypeScript parse only what changed. */
function changeBetween(before: string, after: string): TextChangeRange {
  const shorter = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  const codeBefore = (text: string): number => text.charCodeAt(text.length - tail - 1);
  while (start + tail < shorter && codeBefore(before) === codeBefore(after)) tail++;
  return { span: { start, length: before.length - start - tail }, newLength: after.length - start - tail };
}

function snapshotOf(text: string): IScriptSnapshot {
  return {
    getText: (start, end) => text.slice(start, end),
    getLength: () => text.length,
    getChangeRange: (old) => changeBetween(textOf(old), text),
  };
}

/** Makes a project's language service read lowered text, while the server around it keeps the source. */
export class ProjectFiles {
  /** Whether TypeScript can try a paste on lowered text. If not, it would put that text in place of the source. */
  readonly canTryOut: boolean;
  readonly #sourceOf: (name: string) => IScriptSnapshot | undefined;
  #trial: { name: string; snapshot: IScriptSnapshot; version: string } | undefined;
  #trials = 0;

  constructor(private readonly info: server.PluginCreateInfo) {
    const host = info.languageServiceHost as typeof info.languageServiceHost & {
      runWithTemporaryFileUpdate?: (name: string, text: string, visit: TrialCallback) => void;
    };
    this.#sourceOf = host.getScriptSnapshot.bind(host);
    host.getScriptSnapshot = (name) =>
      (this.#trial?.name === name ? this.#trial : this.#lookUp(name))?.snapshot ?? this.#sourceOf(name);

    // Projects share parsed files by version, and some of them may lack the plugin.
    const versionOf = host.getScriptVersion.bind(host);
    host.getScriptVersion = (name) => {
      if (this.#trial?.name === name) return this.#trial.version;
      const version = versionOf(name);
      return version && this.#lookUp(name) ? `${version} lowered` : version;
    };

    const runWithUpdate = host.runWithTemporaryFileUpdate?.bind(host);
    this.canTryOut = runWithUpdate !== undefined;
    if (!runWithUpdate && "getPasteEdits" in info.languageService) {
      const consequence = "A paste into a file with the syntax brings no imports.";
      info.project.projectService.logger.info(movedDetail("TypeScript", "it tries a paste in a new way", consequence));
    }
    host.runWithTemporaryFileUpdate = (name, text, visit) =>
      this.get(name) ? this.#tryOut(name, text, visit) : runWithUpdate?.(name, text, visit);
  }

  /** Gives nothing for a file without the syntax. Asking makes the file a part of the project. */
  get(name: string): CheckedFile | undefined {
    return this.#lookUp(name)?.file;
  }

  /** The same for a file that may lie outside the project. */
  getIfLoaded(name: string): CheckedFile | undefined {
    const { project } = this.info;
    return project.projectService.getScriptInfo(name)?.isAttached(project) ? this.get(name) : undefined;
  }

  sourceOf(name: string): string {
    return textOf(this.#sourceOf(name)!);
  }

  #lookUp(name: string): { file: CheckedFile; snapshot: IScriptSnapshot } | undefined {
    const source = mayBeChecked(name) && this.#sourceOf(name);
    if (!source) return undefined;
    if (!known.has(source)) {
      const file = checkedFile(textOf(source), name);
      known.set(source, file && { file, snapshot: snapshotOf(file.lowered.code) });
    }
    return known.get(source);
  }

  #tryOut(name: string, loweredText: string, visit: TrialCallback): void {
    const { project, languageService } = this.info;
    const script = project.getScriptInfo(name)!;
    const original = languageService.getProgram();
    // A partial parse would take nodes away from the original program, which the visit still reads.
    const snapshot = { ...snapshotOf(loweredText), getChangeRange: () => undefined };
    this.#trial = { name, snapshot, version: `trial ${++this.#trials}` };
    try {
      script.markContainingProjectsAsDirty();
      project.updateGraph();
      const updated = languageService.getProgram();
      visit(updated, original, updated?.getSourceFile(name));
    } finally {
      this.#trial = undefined;
      script.markContainingProjectsAsDirty();
    }
  }
}
