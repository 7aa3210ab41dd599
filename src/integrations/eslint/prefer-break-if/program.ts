// A TypeScript program for one text of the linted file. It is costly, so the rule asks for one only when in doubt.
import type { Diagnostic, Program, SourceFile } from "typescript";
import type { LintedProject } from "./project.ts";

export interface TrialProgram {
  program: Program;
  file: SourceFile;
  errors: readonly Diagnostic[];
}

/** "Cannot find name" and "Cannot find module", in their variants. */
const NOT_FOUND = new Set([2304, 2307, 2503, 2552, 2580, 2583, 2584, 2591, 2792]);

/** Lowered code has labels and jumps that are never used. */
const OVERRIDES = { noCheck: false, allowUnusedLabels: true, allowUnreachableCode: true };

/** The files parsed so far. A change of options, as from one project to the next, drops them. */
let parsed = { options: "", files: new Map<string, SourceFile>() };

/** Gives nothing if a name or an import is not found, since its `any` would agree with every type. */
export function trialProgramOf(
  { ts, file: path, options, fileNames }: LintedProject,
  text: string,
): TrialProgram | undefined {
  const key = JSON.stringify(options);
  if (parsed.options !== key) parsed = { options: key, files: new Map() };
  const { files } = parsed;
  const host = ts.createCompilerHost(options);
  host.getSourceFile = (name, settings) => {
    const current = name === path ? text : ts.sys.readFile(name);
    if (current === undefined) return undefined;
    if (files.get(name)?.text !== current) files.set(name, ts.createSourceFile(name, current, settings, true));
    return files.get(name);
  };

  const declarations = fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
  const program = ts.createProgram([path, ...declarations], { ...options, ...OVERRIDES }, host);
  const file = program.getSourceFile(path);
  if (!file) return undefined;
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return errors.some(({ code }) => NOT_FOUND.has(code)) ? undefined : { program, file, errors };
}
