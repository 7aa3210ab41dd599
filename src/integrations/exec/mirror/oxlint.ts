import { basename, isAbsolute, relative, resolve } from "node:path";
import { textOf } from "../../../hosts/files.ts";
import { SCRIPT_FILE } from "../../../text/index.ts";
import { isWithin, realPathOf, withSlashes } from "../../shared/paths.ts";
import { changed, fitsCommandLine, flagIn, targetsOf, valuesOf } from "./arguments.ts";
import { findingsInSources, type LinterFinding, type Note } from "./diagnostics.ts";
import { SUPPRESSIONS, unsuppressed, withoutSuppressions } from "./oxlint-suppressions.ts";
import type { MirroredText } from "./our-file.ts";
import {
  bytesIn,
  EMPTY_REPORTS,
  OXLINT_REPORTERS,
  withTotals,
  type OxlintDiagnostic,
  type OxlintReport,
} from "./oxlint-reports.ts";
import { countOf, printed, refusalOfFlag, refusalOfReporter } from "./reports.ts";
import { UnreadableReport, type MirroredTool, type MirrorRun, type ToolOutput } from "./tool.ts";

const WITHOUT_FILES = ["--init", "--rules", "--print-config", "--lsp", "-h", "--help", "-V", "--version"];
const FIXING = ["--fix", "--fix-suggestions", "--fix-dangerously"];
const FORMAT = ["-f", "--format"];
const NO_FILES = /^No files found to lint.*\n/;

function refusalOf(args: string[]): string | undefined {
  const flag = flagIn(args, ["--suppress-all", "--prune-suppressions"]);
  if (flag)
    return refusalOfFlag(
      flag,
      `Run it without exec for the other files, and count for ours in ${SUPPRESSIONS} by hand.`,
    );
  if (flagIn(args, ["--debug"])) return refusalOfFlag("--debug");
  // These would undo `hide`.
  const noIgnore = args.find((arg) => /^--no-ignore($|=.*(cli|all))/.test(arg));
  if (noIgnore) return refusalOfFlag(noIgnore, "Use --no-ignore=vcs,config.");
  const outside = targetsOf(changed(args, { withValue: ["-c", "--config", "--tsconfig", "--ignore-path"] })).find(
    (path) => isAbsolute(path) && !isWithin(resolve(), realPathOf(path)),
  );
  if (outside) return refusalOfFlag(outside, "Run the command in a folder that holds this path.");
  return refusalOfReporter(valuesOf(args, ...FORMAT)[0] ?? "default", Object.keys(OXLINT_REPORTERS));
}

/**
 * Gives the flags with which oxlint skips these files. Imports still lead to them. No comment would do: some rules
 * ignore it, and some report it.
 */
function hide({ args, mirror, project }: MirrorRun, paths: Iterable<string>, ...folderNames: string[]): string[] {
  const scripts = project.spellingsOf(paths).filter((path) => SCRIPT_FILE.test(path) && isWithin(resolve(), path));
  const patterns = scripts.map((path) => `/${withSlashes(relative("", path)).replace(/[\\*?[\]{}]/g, "\\$&")}`);
  patterns.push(...folderNames);
  const flags = patterns.map((pattern) => `--ignore-pattern=${pattern}`);
  // An ignore file is weaker: one in a subfolder overrules it, and oxlint may not read one that is given by a path.
  const [name = ".eslintignore"] = valuesOf(args, "--ignore-path");
  if (name !== basename(name)) return flags;
  const fits = fitsCommandLine(flags);
  mirror.write(resolve(name), [textOf(name), ...(fits ? [] : patterns)].join("\n"));
  return fits ? flags : [];
}

function findingOf<File extends MirroredText>(
  { code = "", filename: name, labels, ...rest }: OxlintDiagnostic,
  file: File,
): LinterFinding<File> {
  const bytes = Buffer.from(file.text);
  const offsetOf = (byte: number): number => bytes.toString("utf8", 0, byte).length;
  const [first, ...notes] = labels.map(({ label, span: { offset, length } }): Note => ({
    isPeer: true,
    text: label,
    span: { start: offsetOf(offset), end: offsetOf(offset + length) },
  }));
  const { message, help, url } = rest;
  const severity = rest.severity === "advice" ? "info" : rest.severity;
  const span = first?.span!.end ? first.span : undefined;
  return { file, name, rule: code, severity, message, span, label: first?.text, help, url, notes };
}

function reportIn({ stdout }: ToolOutput): OxlintReport | undefined {
  try {
    const report = JSON.parse(stdout.replace(NO_FILES, "")) as OxlintReport;
    return report.diagnostics.every(({ labels }) => Array.isArray(labels)) ? report : undefined;
  } catch {
    return undefined;
  }
}

/** How many warnings the flags or the config allow. */
async function limitsOf({ args, start }: MirrorRun): Promise<{ denyWarnings?: boolean; maxWarnings?: number }> {
  const config = valuesOf(args, "-c", "--config").flatMap((path) => ["--config", path]);
  const { stdout } = await start([...config, "--print-config"]);
  const { options } = JSON.parse(stdout) as { options?: object };
  const [max] = valuesOf(args, "--max-warnings");
  return {
    ...options,
    ...(flagIn(args, ["--deny-warnings"]) && { denyWarnings: true }),
    ...(max && { maxWarnings: Number(max) }),
  };
}

async function lint(run: MirrorRun): Promise<ToolOutput> {
  const { args, project, start } = run;
  const onlyOurs = ["--format=json", ...hide(run, project.copied, "node_modules")];
  const onOurs = await withoutSuppressions(run.mirror, () =>
    start(changed(args, { switches: [...FIXING, "--quiet", "--silent"], withValue: FORMAT, added: onlyOurs })),
  );
  const report = reportIn(onOurs);
  if (!report && onOurs.status === 0) throw new UnreadableReport();
  // The config is wrong, or a part of oxlint is missing.
  if (!report || (onOurs.status !== 0 && report.number_of_files > 0 && report.diagnostics.length === 0)) return onOurs;

  const found = report.diagnostics.flatMap((diagnostic) => {
    const file = project.ourFileAt(diagnostic.filename);
    return file ? findingOf(diagnostic, file) : [];
  });
  const findings = unsuppressed(
    findingsInSources(found, ({ rule }) => rule.replace(/^eslint\((.*)\)$/, "$1").replace(/\((.*)\)$/, "/$1"), ""),
  );
  const warnings = countOf(findings, "warning");

  const onOthers = changed(args, { added: hide(run, project.ourFiles.keys()) });
  const { denyWarnings, maxWarnings = Infinity } = warnings > 0 ? await limitsOf(run) : {};
  const left = maxWarnings - warnings;
  const added = [`--max-warnings=${Math.max(0, left)}`];
  const output = await start(
    left < Infinity ? changed(onOthers, { withValue: ["--max-warnings"], added }) : onOthers,
    true,
  );
  if (report.number_of_files === 0) return output;

  // Such as an error in a tsconfig.json that only our files use.
  for (const diagnostic of report.diagnostics) {
    const path = resolve(diagnostic.filename);
    if (path.endsWith(".json") && !output.stdout.includes(diagnostic.code ?? ""))
      findings.push(findingOf(diagnostic, { path, source: textOf(path), text: textOf(path) }));
  }
  const errors = countOf(findings, "error");

  const stdout = output.stdout.replace(NO_FILES, "");
  // Without the flag, oxlint picks a format by its surroundings. Only that for agents has no summary.
  const usual = !/^Finished in/m.test(stdout) ? "agent" : process.env.GITHUB_ACTIONS === "true" ? "github" : "default";
  const format = valuesOf(args, ...FORMAT)[0] ?? usual;
  const shown = flagIn(args, ["--silent"])
    ? []
    : findings.filter(({ severity }) => severity === "error" || !flagIn(args, ["--quiet"]));
  const merged = OXLINT_REPORTERS[format]!(
    stdout || (EMPTY_REPORTS[format] ?? ""),
    shown.map((finding) => printed(finding, bytesIn)),
  );
  const hasFailed = errors > 0 || !!denyWarnings || left < 0;
  return {
    status: (stdout === output.stdout && output.status) || Number(hasFailed),
    stdout: withTotals(merged, { warnings, errors, maxWarnings, report }),
    stderr: output.stderr,
  };
}

export const oxlint: MirroredTool = {
  style: "oxlint",
  host: ["oxlint", "oxlint"],
  actionsOf: (args) => ({ lints: !flagIn(args, WITHOUT_FILES) }),
  refusalOf,
  inColour: (args) => ({ args, env: { FORCE_COLOR: "1" } }),
  lint,
};
