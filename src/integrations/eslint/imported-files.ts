// Typed rules have TypeScript read the linted file's imports from disk, past any processor, and typescript-eslint has
// no hook for that. So the TypeScript in this process is made to read the same lowered text that ESLint is given.
import { relative } from "node:path";
import type { Rule } from "eslint";
import type { Program, SourceFile } from "typescript";
import { SCRIPT_FILE } from "../../text/index.ts";
import { TypeScriptReadHook } from "../shared/typescript-reads.ts";
import { lintedFile } from "./linted-file.ts";

function lowerForLinting(source: string, filename: string): string | undefined {
  const file = SCRIPT_FILE.test(filename) ? lintedFile(source, filename) : undefined;
  return file && "lowered" in file ? file.lowered.code : undefined;
}

const readHook = new TypeScriptReadHook(lowerForLinting);

/** Makes each TypeScript that is loaded by now read our files lowered. If that fails, `noteMisreadFiles` finds out. */
export function lowerImportedFiles(): void {
  readHook.install();
}

/** Returns the TypeScript program of typescript-eslint, or `undefined` without typed linting. */
export function typedProgramOf({ sourceCode }: Rule.RuleContext): Program | undefined {
  return (sourceCode.parserServices as { program?: Program | null } | undefined)?.program ?? undefined;
}

const inspected = new WeakSet<Program | SourceFile>();

/** The files with the syntax that TypeScript has read unlowered, and that no message has named yet. */
export const misreadFiles = new Set<string>();

/** Checks that `lowerImportedFiles` has worked. A rule must call this, since only rules see TypeScript's program. */
export function noteMisreadFiles(context: Rule.RuleContext): void {
  const program = typedProgramOf(context);
  if (!program || inspected.has(program)) return;
  inspected.add(program);
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile || inspected.has(file)) continue;
    inspected.add(file);
    const hasSyntax = lowerForLinting(file.text, file.fileName) !== undefined;
    if (hasSyntax) misreadFiles.add(relative(context.cwd, file.fileName));
  }
}
