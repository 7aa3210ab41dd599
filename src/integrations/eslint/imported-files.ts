// Typed rules have TypeScript read the linted file's imports from disk, past any processor, and typescript-eslint has
// no hook for that. So the TypeScript in this process is made to read the same lowered text that ESLint is given, and
// so is eslint-plugin-import, which parses those files by itself.
import fs from "node:fs";
import { relative } from "node:path";
import type { Rule } from "eslint";
import type { Program, SourceFile } from "typescript";
import { isInNodeModules } from "../../hosts/files.ts";
import { callingPackage } from "../../hosts/packages.ts";
import { MAY_BE_A_FORM, SCRIPT_FILE } from "../../text/index.ts";
import { TypeScriptReadHook } from "../shared/typescript-reads.ts";
import { lintedFile } from "./linted-file.ts";

function lowerForLinting(source: string, filename: string): string | undefined {
  const file = SCRIPT_FILE.test(filename) ? lintedFile(source, filename) : undefined;
  return file && "lowered" in file ? file.lowered.code : undefined;
}

const readHook = new TypeScriptReadHook(lowerForLinting);

const IMPORT_PLUGINS = ["eslint-plugin-import", "eslint-plugin-import-x"];
let areImportPluginsServed = false;

/** These plugins have no hook either. All other callers of `readFileSync` still get the source. */
function serveImportPlugins(): void {
  if (areImportPluginsServed) return;
  areImportPluginsServed = true;
  fs.readFileSync = new Proxy(fs.readFileSync, {
    apply(readFile, thisValue, args: unknown[]): unknown {
      const content: unknown = Reflect.apply(readFile, thisValue, args);
      const [path] = args;
      if (typeof path !== "string" || typeof content !== "string" || isInNodeModules(path)) return content;
      const isForImportPlugin = MAY_BE_A_FORM.test(content) && IMPORT_PLUGINS.some(callingPackage);
      return isForImportPlugin ? (lowerForLinting(content, path) ?? content) : content;
    },
  });
}

/** Serves each TypeScript that is loaded by now. If that fails, `noteMisreadFiles` finds out. */
export function lowerImportedFiles(): void {
  readHook.install();
  serveImportPlugins();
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
