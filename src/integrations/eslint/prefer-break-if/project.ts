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
import { ParsedFiles, reportedOf } from "../../typescript/parsed-files.ts";
import { lowerImportedFiles, typedProgramOf } from "../imported-files.ts";

/** One text of the linted file, as `break-if check` sees it. */
export interface TypedText {
  checker: TypeChecker;
  file: SourceFile;
  toSource: Lowered["toSource"];
  /** At their places in the source. */
  errors: { start: number; code: number }[];
}

export interface LintedProject {
  ts: typeof TypeScript;
  check(source: string): TypedText;
}

type ProgramSettings = Pick<ParsedCommandLine, "options" | "fileNames" | "projectReferences">;

/** "Cannot find name" and "Cannot find module", in their variants. */
const NOT_FOUND = new Set([2304, 2307, 2503, 2552, 2580, 2583, 2584, 2591, 2792]);

/** A change of options, as from one project to the next, drops the files. */
let parsed: { ts: typeof TypeScript; key: string; files: ParsedFiles } | undefined;

const pathOf = ({ cwd, filename }: Rule.RuleContext): string => resolve(cwd, filename).replaceAll("\\", "/");

/** Whether a type checker reads the file. */
export function isTyped(context: Rule.RuleContext, source: string): boolean {
  if (isTypeScript(context.filename) || /@(ts-check|flow)\b/.test(source)) return true;
  const path = pathOf(context);
  const nearest = nearestTsconfig(dirname(path));
  try {
    const config = nearest && tsconfigOwning(path, readTsconfig(nearest), readTsconfig);
    return !!config && (!!config.options.checkJs || config.includes(path));
  } catch {
    return true;
  }
}

/** Gives nothing where there is no checker to ask: for Flow, and without a TypeScript that has the classic API. */
export function projectOf(context: Rule.RuleContext, source: string): LintedProject | undefined {
  const path = pathOf(context);
  const ts = /@flow\b/.test(source) && !isTypeScript(path) ? undefined : (loadedTypeScripts()[0] ?? installedFor(path));
  if (!ts) return undefined;
  lowerImportedFiles();
  const settings = settingsOf(context, ts, path);
  const options = { ...settings.options, allowJs: settings.options.allowJs || !isTypeScript(path), noCheck: false };
  const key = JSON.stringify(options);
  if (parsed?.key !== key || parsed.ts !== ts) parsed = { ts, key, files: new ParsedFiles(ts, options) };
  const { files } = parsed;

  function checkWith(others: string[], text: string): TypedText {
    const checked = checkedFile(text, path);
    const { code, toSource } = checked?.lowered ?? unchanged(text);
    const program = files.programOf({ ...settings, fileNames: [path, ...others] }, (name) =>
      name === path ? code : undefined,
    );
    const file = program.getSourceFile(path)!;
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((one) =>
      reportedOf(ts!, one),
    );
    const errors =
      checked?.place(found, (error) => error, false).map(([{ code }, { start }]) => ({ start, code })) ?? found;
    return { checker: program.getTypeChecker(), file, toSource, errors };
  }

  // The file's imports and the project's declarations are mostly enough, and much less to read.
  let others: string[] | undefined;
  function check(text: string): TypedText {
    if (others) return checkWith(others, text);
    others = settings.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
    const typed = checkWith(others, text);
    const isEnough =
      others.length === settings.fileNames.length || !typed.errors.some(({ code }) => NOT_FOUND.has(code));
    return isEnough ? typed : checkWith((others = settings.fileNames), text);
  }
  return { ts, check };
}

function installedFor(path: string): typeof TypeScript | undefined {
  const installed = findTypeScript([dirname(path)]);
  return installed?.api === "classic" ? loadClassic(installed) : undefined;
}

function settingsOf(context: Rule.RuleContext, ts: typeof TypeScript, path: string): ProgramSettings {
  const program = typedProgramOf(context);
  if (program) {
    const [fileNames, projectReferences] = [[...program.getRootFileNames()], program.getProjectReferences()];
    return { options: program.getCompilerOptions(), fileNames, projectReferences };
  }
  const config = nearestTsconfig(dirname(path));
  const nearest = config && parseTsconfigWith(ts, config);
  const own = nearest && tsconfigOwning(path, nearest, (reference) => parseTsconfigWith(ts, reference));
  if (own) return own.includes(path) ? own : { ...own, fileNames: [] };
  return { options: { strict: true, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve }, fileNames: [] };
}
