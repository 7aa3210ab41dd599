// Runs Biome in the mirror. `lintWithBiome` has the steps.
import { existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { withoutBom } from "../../../text/index.ts";
import { COGNITIVE_COMPLEXITY } from "../../eslint/size-rules.ts";
import { isWithin, realPathOf } from "../../shared/paths.ts";
import { editFlags, findFlag, fitsCommandLine, flagValues, followsBareFlag, hasFlag } from "./arguments.ts";
import { parseBiomeDiagnostics, parseBiomeNotes } from "./biome-diagnostics.ts";
import { addToBiomeOutput, BIOME_REPORTERS, countCodePoints } from "./biome-reports.ts";
import { mapDiagnosticsToSources, type LinterDiagnostic, type RuleNaming } from "./diagnostics.ts";
import type { OurFile } from "./our-file.ts";
import { withPositions } from "./reports.ts";
import type { MirroredTool, MirrorRun, ToolOutput } from "./tool.ts";
import { unsupportedFlagMessage, unsupportedReporterMessage } from "./unsupported.ts";

const WRITING_FLAGS = ["--write", "--fix", "--suppress"];
/** A path after one of these is certainly a target. Any other flag may take a value. */
const FLAGS_WITHOUT_VALUE = ["--", "--error-on-warnings", "--no-errors-on-unmatched", "--skip-parse-errors"];
const UNSUPPORTED_FLAGS = ["--watch", "--use-server", "--stdin-file-path", "--reporter-file", "--log-file"];

/** The ESLint rules that get special treatment when their messages are mapped, by the name of Biome's equivalent. */
const ESLINT_RULES: Record<string, string> = {
  noMisusedPromises: "no-misused-promises",
  useStrictBooleanExpressions: "strict-boolean-expressions",
  noExcessiveStatementsPerFunction: "max-statements",
  noUnreachable: "no-unreachable",
  noUnusedVariables: "no-unused-vars",
  noAssignInExpressions: "no-multi-assign",
  noMultiAssign: "no-multi-assign",
  noExcessiveLinesPerFile: "max-lines",
  noExcessiveLinesPerFunction: "max-lines-per-function",
  noExcessiveCognitiveComplexity: COGNITIVE_COMPLEXITY,
};

const BIOME_RULE_NAMING: RuleNaming = {
  // A rule is named like `lint/correctness/noUnreachable`.
  toEslintRule: (rule) => ESLINT_RULES[rule.split("/").at(-1)!] ?? rule,
  parseRule: "parse",
};

const IGNORE_ALL_COMMENTS = ["lint", "format", "assist"]
  .map((category) => `// biome-ignore-all ${category}: hidden\n`)
  .join("");

export const mirroredBiome: MirroredTool = {
  style: "biome",
  host: { name: "biome", packageName: "@biomejs/biome" },
  actionsOf(args) {
    const command = hasFlag(args, ["-h", "--help"]) ? "" : (args[0] ?? "");
    return {
      lints: ["lint", "check", "ci"].includes(command),
      formats: ["format", "check", "ci"].includes(command),
      rewrites: hasFlag(args, WRITING_FLAGS),
    };
  },
  explainUnsupported: explainUnsupportedByBiome,
  forceColors(args) {
    if (hasFlag(args, ["--colors", "--reporter"])) return { args };
    return { args: editFlags(args, { add: ["--colors=force"] }) };
  },
  lint: lintWithBiome,
};

function explainUnsupportedByBiome(args: string[], version: string | undefined): string | undefined {
  const flag = findFlag(args, UNSUPPORTED_FLAGS);
  if (flag) return unsupportedFlagMessage(flag);
  // We add nothing to the report of `format`, so any reporter will do.
  if (args[0] === "format") return undefined;
  const [reporter = "default", secondReporter] = flagValues(args, "--reporter");
  if (secondReporter) return unsupportedFlagMessage(`--reporter=${secondReporter}`, "Name only one reporter.");
  // The JSON had another shape before Biome 2.4.
  const hasOldJson = /^2\.[0-3]\./.test(version ?? "");
  const supported = Object.keys(BIOME_REPORTERS).filter((name) => !hasOldJson || !name.startsWith("json"));
  return unsupportedReporterMessage(reporter, supported);
}

/**
 * Lints the lowered text of our files, in a run whose output only we read. Then makes Biome ignore them, and runs
 * the user's own command, whose output will be printed. Returns that output with the first run's diagnostics added.
 */
async function lintWithBiome(run: MirrorRun): Promise<ToolOutput> {
  const { args, project } = run;
  const { stdout } = await runReadOnly(run, project.ourFiles.keys(), ["--reporter=github"]);
  const inLoweredText = parseBiomeDiagnostics(stdout, project);
  const diagnostics = await mapWithAdvice(run, inLoweredText);

  hideOurFilesFromBiome(run, inLoweredText);
  const output = await run.runToolForUser(args);
  if (diagnostics.length === 0) return output;
  const positioned = diagnostics.map((diagnostic) => withPositions(diagnostic, countCodePoints));
  return addToBiomeOutput(args, output, positioned);
}

/** Maps diagnostics to the sources. If any is left and the user's reporter shows advice, Biome runs again for that. */
async function mapWithAdvice(run: MirrorRun, inLoweredText: LinterDiagnostic<OurFile>[]): Promise<LinterDiagnostic[]> {
  const withoutAdvice = mapDiagnosticsToSources(inLoweredText, BIOME_RULE_NAMING);
  const [reporter = "default"] = flagValues(run.args, "--reporter");
  const showsAdvice = /^(default|json)/.test(reporter);
  if (withoutAdvice.length === 0 || !showsAdvice) return withoutAdvice;

  const paths = new Set(withoutAdvice.map(({ file }) => file.path));
  const { stderr } = await runReadOnly(run, paths, []);
  const report = stripVTControlCharacters(stderr);
  const withNotes = inLoweredText.map((diagnostic) => ({ ...diagnostic, notes: parseBiomeNotes(report, diagnostic) }));
  return mapDiagnosticsToSources(withNotes, BIOME_RULE_NAMING);
}

/**
 * Runs the user's command for output that we parse: it changes no file, and prints every diagnostic without colors. To
 * save time, the targets are narrowed to `paths` where that is safe. So the output may be about other files too.
 */
function runReadOnly(run: MirrorRun, paths: Iterable<string>, extraFlags: string[]): Promise<ToolOutput> {
  const args = editFlags(run.args, {
    // Under `--verbose`, the GitHub reporter of some versions leaves out the ordinary diagnostics.
    remove: [...WRITING_FLAGS, "--unsafe", "--verbose"],
    removeWithValue: ["--reporter", "--max-diagnostics", "--reason", "--colors"],
    add: ["--max-diagnostics=none", "--colors=off", ...extraFlags],
  });
  // A target may hold a file only by way of a symbolic link, so the paths through such links count too.
  const allPaths = run.project.withPathsThroughLinks(paths);
  return run.runTool(narrowTargets(args, allPaths));
}

/**
 * Replaces the targets in `args` by those of `paths` that lie within them: `lint src` becomes `lint src/a.ts`. Returns
 * `args` as they are if the targets are in doubt, if they hold none of the paths, or if the result would be too long.
 */
function narrowTargets(args: string[], paths: string[]): string[] {
  const mayBeFlagValue = (index: number): boolean =>
    followsBareFlag(args, index) && !FLAGS_WITHOUT_VALUE.includes(args[index - 1]!);
  // The first argument is the subcommand.
  const nonFlagIndexes = [...args.keys()].filter((index) => index > 0 && !args[index]!.startsWith("-"));
  // In `--config-path src`, we cannot tell whether `src` is the flag's value or a target.
  const isInDoubt = nonFlagIndexes.some((index) => mayBeFlagValue(index) && existsSync(args[index]!));
  // With `--staged` or `--changed`, Git picks the files.
  if (isInDoubt || hasFlag(args, ["--staged", "--changed"])) return args;

  const targetIndexes = nonFlagIndexes.filter((index) => !mayBeFlagValue(index));
  const targets = targetIndexes.length > 0 ? targetIndexes.map((index) => args[index]!) : ["."];
  const newTargets = targets.flatMap((target) => pathsWithinTarget(target, paths));
  if (newTargets.length === 0 || !fitsCommandLine(newTargets)) return args;
  const otherArgs = args.filter((_arg, index) => !targetIndexes.includes(index));
  return [...otherArgs, ...newTargets];
}

/** Returns those of `paths` that lie within `target`, as arguments that start with `target` as the user wrote it. */
function pathsWithinTarget(target: string, paths: string[]): string[] {
  const realTarget = realPathOf(resolve(target));
  const pathsWithin = paths.filter((path) => isWithin(realTarget, path));
  // A file named `-a.ts` must not look like a flag.
  return pathsWithin.map((path) => join(target, relative(realTarget, path)).replace(/^-/, "./-"));
}

/** Starts each of our files in the mirror with comments that make Biome ignore it. Imports still find its code. */
function hideOurFilesFromBiome({ mirror, project }: MirrorRun, diagnostics: LinterDiagnostic<OurFile>[]): void {
  const syntaxErrors = diagnostics.filter(({ rule }) => /^(parse|syntax|internalError)/.test(rule));
  const unparsableFiles = new Set(syntaxErrors.map(({ file }) => file));
  for (const file of project.ourFiles.values()) {
    // No comment hides a syntax error, so a file with one loses its text.
    const text = unparsableFiles.has(file) || file.hasError ? "" : withoutBom(file.text);
    // A hashbang is valid only on the first line, and the user's own ignore comments would be reported as needless.
    const harmlessText = text.replace(/^#!/, "//").replaceAll("biome-ignore", "was ignored");
    mirror.write(file.path, IGNORE_ALL_COMMENTS + harmlessText);
  }
}
