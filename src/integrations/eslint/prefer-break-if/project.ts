// The TypeScript project of the linted file: that of typed linting, or else the one that its tsconfig.json describes.
import { dirname, resolve } from "node:path";
import type { Rule } from "eslint";
import type TypeScript from "typescript";
import type { CompilerOptions, ParsedCommandLine } from "typescript";
import { nearestTsconfig, parseTsconfigWith, tsconfigOwning } from "../../../hosts/tsconfig.ts";
import { loadedTypeScripts } from "../../../hosts/typescript.ts";
import { typedProgramOf } from "../imported-files.ts";

export interface LintedProject {
  ts: typeof TypeScript;
  /** As TypeScript spells it. */
  file: string;
  options: CompilerOptions;
  fileNames: readonly string[];
}

const projects = new WeakMap<Rule.RuleContext, LintedProject>();

export function projectOf(context: Rule.RuleContext): LintedProject | undefined {
  if (projects.has(context)) return projects.get(context);
  const [ts] = loadedTypeScripts();
  if (!ts) return undefined;
  const file = resolve(context.cwd, context.filename).replaceAll("\\", "/");
  const program = typedProgramOf(context);
  const { options, fileNames } = program
    ? { options: program.getCompilerOptions(), fileNames: program.getRootFileNames() }
    : configOf(ts, file);
  const project = { ts, file, options, fileNames };
  projects.set(context, project);
  return project;
}

function configOf(ts: typeof TypeScript, file: string): Pick<ParsedCommandLine, "options" | "fileNames"> {
  const path = nearestTsconfig(dirname(file));
  const nearest = path && parseTsconfigWith(ts, path);
  if (nearest) return tsconfigOwning(file, nearest, (reference) => parseTsconfigWith(ts, reference));
  return { options: { strict: true, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve }, fileNames: [] };
}

/** Whether a `let` without a type is `any`, rather than what was assigned to it. `strict` is the default from 6 on. */
export function allowsImplicitAny({ ts, options }: LintedProject): boolean {
  return !(options.noImplicitAny ?? options.strict ?? parseInt(ts.version) >= 6);
}
