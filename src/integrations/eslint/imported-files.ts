// Typed rules have TypeScript read the linted file's imports from disk, past any processor, and typescript-eslint has
// no hook for that. So the TypeScript in this process is made to read the same lowered text that ESLint is given.
import { relative } from "node:path";
import type { Rule } from "eslint";
import type { Program, System } from "typescript";
import { loadedTypeScripts } from "../../hosts/typescript.ts";
import { SCRIPT_FILE } from "../../text/index.ts";
import { lintedFile } from "./linted-file.ts";

const patched = new WeakSet<System>();

function loweredText(source: string, filename: string): string | undefined {
  const file = SCRIPT_FILE.test(filename) ? lintedFile(source, filename) : undefined;
  return file && "lowered" in file ? file.lowered.code : undefined;
}

export function lowerImportedFiles(): void {
  for (const { sys } of loadedTypeScripts()) {
    if (patched.has(sys) || typeof sys.readFile !== "function") continue;
    patched.add(sys);
    const readFile = sys.readFile.bind(sys);
    // If this has no effect, `noteMisreadFiles` finds out.
    Reflect.set(sys, "readFile", (filename: string, encoding?: string) => {
      const source = readFile(filename, encoding);
      return source && (loweredText(source, filename) ?? source);
    });
  }
}

export function typedProgramOf({ sourceCode }: Rule.RuleContext): Program | undefined {
  return (sourceCode.parserServices as { program?: Program | null } | undefined)?.program ?? undefined;
}

/** Programs, and the files in them. */
const inspected = new WeakSet<object>();
const isNew = (one: object): boolean => !inspected.has(one) && !!inspected.add(one);

/** The files that TypeScript has read as they are, and that no message has named yet. */
export const misreadFiles = new Set<string>();

/** Only a rule sees the program, and with it whether the above has worked. */
export function noteMisreadFiles(context: Rule.RuleContext): void {
  const program = typedProgramOf(context);
  if (!program || !isNew(program)) return;
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile || !isNew(file) || loweredText(file.text, file.fileName) === undefined) continue;
    misreadFiles.add(relative(context.cwd, file.fileName));
  }
}
