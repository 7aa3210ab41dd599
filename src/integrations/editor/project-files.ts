// Patches the host of a project's language service, so that the service reads lowered text while the server around it
// keeps the source.
//
// To find the imports that a paste needs, TypeScript builds a program with the pasted text in it, and throws that
// program away. This file calls that a trial.
import type { IScriptSnapshot, Program, server, SourceFile, TextChangeRange } from "typescript";
import { missingDetailMessage } from "../../hosts/warnings.ts";
import { changeBetween } from "../../text/index.ts";
import { checkedFile, type CheckedFile, mayBeChecked } from "../typescript/checked-file.ts";
import { toTextSpan } from "./spans.ts";

type TrialCallback = (
  updated: Program | undefined,
  original: Program | undefined,
  file: SourceFile | undefined,
) => void;

/** The host, with the private method through which TypeScript runs a trial. */
type HostWithTrials = server.PluginCreateInfo["languageServiceHost"] & {
  runWithTemporaryFileUpdate?: (fileName: string, text: string, callback: TrialCallback) => void;
};

interface LoweredScript {
  file: CheckedFile;
  /** The snapshot of the lowered text. */
  snapshot: IScriptSnapshot;
}

/** The key is the snapshot of the source, which projects share. The value is `undefined` for a plain file. */
const loweredBySnapshot = new WeakMap<IScriptSnapshot, LoweredScript | undefined>();

/** The last version of each file that had a form. Lowering the next version reuses what has not changed. */
const latestByScript = new WeakMap<server.ScriptInfo, CheckedFile>();

const readSnapshot = (snapshot: IScriptSnapshot): string => snapshot.getText(0, snapshot.getLength());

class LoweredSnapshot implements IScriptSnapshot {
  constructor(private readonly text: string) {}

  getText(start: number, end: number): string {
    return this.text.slice(start, end);
  }

  getLength(): number {
    return this.text.length;
  }

  /** Lets TypeScript parse only what has changed since `old`. */
  getChangeRange(old: IScriptSnapshot): TextChangeRange | undefined {
    // One of the server's own snapshots may no longer be readable, as happens with an empty one.
    if (!(old instanceof LoweredSnapshot)) return undefined;
    const change = changeBetween(old.text, this.text);
    return { span: toTextSpan(change), newLength: change.text.length };
  }
}

/** The lowered files of one project. The constructor patches the project's host. */
export class ProjectFiles {
  /** Whether we can intercept trials. If not, a trial would put lowered text in place of the server's source. */
  readonly canTryPaste: boolean;
  readonly #getSourceSnapshot: (fileName: string) => IScriptSnapshot | undefined;
  /** The file that the running trial has replaced. */
  #trial: { fileName: string; snapshot: IScriptSnapshot; version: string } | undefined;
  #trialCount = 0;

  constructor(private readonly info: server.PluginCreateInfo) {
    const host = info.languageServiceHost as HostWithTrials;
    this.#getSourceSnapshot = host.getScriptSnapshot.bind(host);
    host.getScriptSnapshot = (fileName) => {
      if (this.#trial?.fileName === fileName) return this.#trial.snapshot;
      return this.#getLowered(fileName)?.snapshot ?? this.#getSourceSnapshot(fileName);
    };

    // Projects share parsed files by version, and some projects may lack the plugin. So lowered text needs a version of
    // its own.
    const getSourceVersion = host.getScriptVersion.bind(host);
    host.getScriptVersion = (fileName) => {
      if (this.#trial?.fileName === fileName) return this.#trial.version;
      const version = getSourceVersion(fileName);
      return version && this.#getLowered(fileName) ? `${version} lowered` : version;
    };

    const runPlainTrial = host.runWithTemporaryFileUpdate?.bind(host);
    this.canTryPaste = runPlainTrial !== undefined;
    if (!runPlainTrial && "getPasteEdits" in info.languageService) {
      const consequence = "A paste into a file with the syntax brings no imports.";
      info.project.projectService.logger.info(
        missingDetailMessage("TypeScript", "it tries a paste in a new way", consequence),
      );
    }
    host.runWithTemporaryFileUpdate = (fileName, text, callback) => {
      if (this.get(fileName)) this.#runTrial(fileName, text, callback);
      else runPlainTrial?.(fileName, text, callback);
    };
  }

  /**
   * Returns one of our files with its lowered text, or `undefined` for a plain file. Reading a script makes the server
   * attach it to the project, so use this only for a file that is known to be in the project, such as the request's.
   */
  get(fileName: string): CheckedFile | undefined {
    return this.#getLowered(fileName)?.file;
  }

  /**
   * Like `get`, for a file that may be outside the project. Returns `undefined` for such a file, and never attaches it.
   */
  getIfLoaded(fileName: string): CheckedFile | undefined {
    const { project } = this.info;
    const isAttached = project.projectService.getScriptInfo(fileName)?.isAttached(project);
    return isAttached ? this.get(fileName) : undefined;
  }

  /** Returns the text that the user sees, for a plain file too. */
  sourceOf(fileName: string): string {
    return readSnapshot(this.#getSourceSnapshot(fileName)!);
  }

  #getLowered(fileName: string): LoweredScript | undefined {
    if (!mayBeChecked(fileName)) return undefined;
    const sourceSnapshot = this.#getSourceSnapshot(fileName);
    if (!sourceSnapshot) return undefined;
    if (!loweredBySnapshot.has(sourceSnapshot)) {
      const file = this.#lower(fileName, readSnapshot(sourceSnapshot));
      const lowered = file ? { file, snapshot: new LoweredSnapshot(file.lowered.code) } : undefined;
      loweredBySnapshot.set(sourceSnapshot, lowered);
    }
    return loweredBySnapshot.get(sourceSnapshot);
  }

  /** Never throws: the server calls this while it updates the project, and would not recover from an exception. */
  #lower(fileName: string, source: string): CheckedFile | undefined {
    const { projectService } = this.info.project;
    const script = projectService.getScriptInfo(fileName);
    try {
      const previous = script ? latestByScript.get(script) : undefined;
      const file = checkedFile(source, fileName, previous);
      if (script && file) latestByScript.set(script, file);
      return file;
    } catch (error) {
      projectService.logger.info(`babel-plugin-break-if could not read ${fileName}: ${(error as Error).stack}`);
      return undefined;
    }
  }

  /** Calls `callback` with a program in which the file holds `loweredText`. The server's source stays as it is. */
  #runTrial(fileName: string, loweredText: string, callback: TrialCallback): void {
    const { project, languageService } = this.info;
    const script = project.getScriptInfo(fileName)!;
    const original = languageService.getProgram();
    // An incremental parse would take nodes away from the original program, which the callback still reads.
    const snapshot = Object.assign(new LoweredSnapshot(loweredText), { getChangeRange: () => undefined });
    this.#trialCount++;
    this.#trial = { fileName, snapshot, version: `trial ${this.#trialCount}` };
    try {
      script.markContainingProjectsAsDirty();
      project.updateGraph();
      const updated = languageService.getProgram();
      callback(updated, original, updated?.getSourceFile(fileName));
    } finally {
      this.#trial = undefined;
      script.markContainingProjectsAsDirty();
    }
  }
}
