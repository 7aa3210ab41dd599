// The TypeScript project of the linted file: that of typed linting, or else the one that its tsconfig.json describes.
import { dirname, resolve } from "node:path";
import type { Rule } from "eslint";
import type TypeScript from "typescript";
import type { ParsedCommandLine, SourceFile, TypeChecker } from "typescript";
import { nearestTsconfig, parseTsconfigWith, readTsconfig, tsconfigOwning } from "../../../hosts/tsconfig.ts";
import { findTypeScript, loadClassic, loadedTypeScripts } from "../../../hosts/typescript.ts";
import { unchanged, type Lowered } from "../../../text/index.ts";
import { isTypeScript } from "../../../text/tree.ts";
import { checkedFile } from "../../typescript/checked-file.ts";
import { ParsedFiles, flattenDiagnostic } from "../../typescript/parsed-files.ts";
import { lowerImportedFiles, typedProgramOf } from "../../eslint/imported-files.ts";

/** One text of the linted file, as `break-if check` sees it. */
export interface TypedText {
  checker: TypeChecker;
  file: SourceFile;
  toSource: Lowered["toSource"];
  /** TypeScript's errors. Each `start` is an offset in the text before lowering. */
  errors: { start: number; code: number }[];
}

export interface LintedProject {
  ts: typeof TypeScript;
  /** Type-checks the linted file as if `source` were its text. */
  check(source: string): TypedText;
}

type ProgramSettings = Pick<ParsedCommandLine, "options" | "fileNames" | "projectReferences">;

/** TypeScript's error codes for "Cannot find name", "Cannot find namespace" and "Cannot find module". */
const NOT_FOUND_CODES = new Set([2304, 2307, 2503, 2552, 2580, 2583, 2584, 2591, 2792]);

/** The parsed files are reused until TypeScript or its options change, as they do from one project to the next. */
let fileCache: { ts: typeof TypeScript; key: string; files: ParsedFiles } | undefined;

const lintedPathOf = ({ cwd, filename }: Rule.RuleContext): string => resolve(cwd, filename).replaceAll("\\", "/");

/** Whether a type checker reads the file. If its tsconfig.json cannot be read, we assume so. */
export function isTypeChecked(context: Rule.RuleContext, source: string): boolean {
  if (isTypeScript(context.filename) || /@(ts-check|flow)\b/.test(source)) return true;
  const path = lintedPathOf(context);
  const nearest = nearestTsconfig(dirname(path));
  try {
    const config = nearest && tsconfigOwning(path, readTsconfig(nearest), readTsconfig);
    if (!config) return false;
    return Boolean(config.options.checkJs) || config.includes(path);
  } catch {
    return true;
  }
}

/** Returns `undefined` if there is no checker to ask: for Flow, and without a TypeScript that has the classic API. */
export function loadLintedProject(context: Rule.RuleContext, source: string): LintedProject | undefined {
  const path = lintedPathOf(context);
  const isFlow = /@flow\b/.test(source) && !isTypeScript(path);
  if (isFlow) return undefined;
  const ts = loadedTypeScripts()[0] ?? loadInstalledTypeScript(path);
  if (!ts) return undefined;
  lowerImportedFiles();
  const settings = programSettingsFor(context, ts, path);
  const options = { ...settings.options, allowJs: settings.options.allowJs || !isTypeScript(path), noCheck: false };
  const key = JSON.stringify(options);
  if (fileCache?.key !== key || fileCache.ts !== ts) fileCache = { ts, key, files: new ParsedFiles(ts, options) };
  const { files } = fileCache;

  function checkWith(otherRoots: string[], text: string): TypedText {
    const checked = checkedFile(text, path);
    const { code, toSource } = checked?.lowered ?? unchanged(text);
    const program = files.createProgram({ ...settings, fileNames: [path, ...otherRoots] }, (name) =>
      name === path ? code : undefined,
    );
    const file = program.getSourceFile(path)!;
    const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    const reported = diagnostics.map((diagnostic) => flattenDiagnostic(ts!, diagnostic));
    const areSyntaxErrors = false;
    const mapped = checked?.mapDiagnostics(reported, (error) => error, areSyntaxErrors);
    const errors = mapped?.map(([error, span]) => ({ start: span.start, code: error.code })) ?? reported;
    return { checker: program.getTypeChecker(), file, toSource, errors };
  }

  // The first call chooses the program's other root files. The project's declaration files are mostly enough beside the
  // file's imports, and are much less to read. Only if a name is then missing do we take all the project's files.
  let chosenRoots: string[] | undefined;
  function check(text: string): TypedText {
    if (chosenRoots) return checkWith(chosenRoots, text);
    chosenRoots = settings.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
    const typed = checkWith(chosenRoots, text);
    const hasAllFiles = chosenRoots.length === settings.fileNames.length;
    if (hasAllFiles || !typed.errors.some(({ code }) => NOT_FOUND_CODES.has(code))) return typed;
    chosenRoots = settings.fileNames;
    return checkWith(chosenRoots, text);
  }
  return { ts, check };
}

function loadInstalledTypeScript(path: string): typeof TypeScript | undefined {
  const installed = findTypeScript([dirname(path)]);
  return installed?.api === "classic" ? loadClassic(installed) : undefined;
}

/** Takes the settings from typed linting, or else from the file's tsconfig.json, or else strict defaults. */
function programSettingsFor(context: Rule.RuleContext, ts: typeof TypeScript, path: string): ProgramSettings {
  const program = typedProgramOf(context);
  if (program) {
    const fileNames = [...program.getRootFileNames()];
    const projectReferences = program.getProjectReferences();
    return { options: program.getCompilerOptions(), fileNames, projectReferences };
  }
  const config = nearestTsconfig(dirname(path));
  const nearest = config && parseTsconfigWith(ts, config);
  const owning = nearest && tsconfigOwning(path, nearest, (reference) => parseTsconfigWith(ts, reference));
  if (owning) return owning.includes(path) ? owning : { ...owning, fileNames: [] };
  return { options: { strict: true, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve }, fileNames: [] };
}
