import { existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { withoutBom, type Span } from "../../../text/index.ts";
import { COGNITIVE_COMPLEXITY } from "../../eslint/size-rules.ts";
import { displayName, isWithin, realPathOf } from "../../shared/paths.ts";
import { changed, fitsCommandLine, flagIn, valuesOf } from "./arguments.ts";
import { biomeOutput, BIOME_REPORTERS, measure } from "./biome-reports.ts";
import { findingsInSources, type LinterFinding, type Note } from "./diagnostics.ts";
import type { OurFile } from "./our-file.ts";
import { offsetIn, placeIn } from "./positions.ts";
import type { Project } from "./project.ts";
import { countOf, printed, refusalOfFlag, refusalOfReporter } from "./reports.ts";
import { UnreadableReport, type MirroredTool, type MirrorRun, type ToolOutput } from "./tool.ts";

const WRITING = ["--write", "--fix", "--suppress"];
const SWITCHES = ["--", "--error-on-warnings", "--no-errors-on-unmatched", "--skip-parse-errors"];
const REFUSED = ["--watch", "--use-server", "--stdin-file-path", "--reporter-file", "--log-file"];

/** The rules that need the care that ESLint's get. */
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

const HIDING = ["lint", "format", "assist"].map((kind) => `// biome-ignore-all ${kind}: hidden\n`).join("");

function refusalOf(args: string[], version: string | undefined): string | undefined {
  const flag = flagIn(args, REFUSED);
  if (flag) return refusalOfFlag(flag);
  const [reporter = "default", second] = valuesOf(args, "--reporter");
  if (args[0] === "format") return undefined;
  if (second) return refusalOfFlag(`--reporter=${second}`, "Name only one reporter.");
  // The JSON had another shape before 2.4.
  const served = Object.keys(BIOME_REPORTERS).filter(
    (name) => !name.startsWith("json") || !/^2\.[0-3]\./.test(version ?? ""),
  );
  return refusalOfReporter(reporter, served);
}

/** Of the reporters with exact places, only that for GitHub is the same in every Biome 2. */
function findingsIn(report: string, project: Project): LinterFinding<OurFile>[] {
  return (report.match(/^::.*/gm) ?? []).flatMap((line) => {
    const parts = /^::(\w+) title=(.*),file=(.*),line=(\d+),endLine=(\d+),col=(\d+),endColumn=(\d+)::(.*)/.exec(line);
    if (!parts) throw new UnreadableReport();
    const [level, rule, path, ...rest] = parts
      .slice(1)
      .map((part) => part.replace(/%(25|0[AD]|3A|2C)/g, decodeURIComponent));
    const file = project.ourFileAt(path!);
    // The other run reports what is no fault of the text, such as a file's size.
    if (!file || !/^(lint|assist|suppressions|parse|syntax|plugin|internalError)/.test(rule!)) return [];
    const [first, last, from, to] = rest.map(Number) as [number, number, number, number];
    const isPlaceless = [first, last, from, to].join() === "1,1,2,2";
    const span = isPlaceless
      ? undefined
      : { start: offsetIn(file.text, first, from), end: offsetIn(file.text, last, to) };
    const severity = level === "error" || level === "warning" ? level : "info";
    return { file, name: path!, rule: rule!, severity, message: rest.at(-1)!, span, notes: [] };
  });
}

/** Only the default reporter has the advice. Its paragraphs are a text, or a code frame that belongs to the one before. */
function notesIn(report: string, { file, name, rule, span }: LinterFinding): Note[] {
  const { line, column } = placeIn(file.text, span?.start ?? 0, measure);
  const from = report.indexOf(`${displayName(resolve(name))}${span ? `:${line}:${column}` : ""} ${rule} `);
  const entry = from < 0 ? "" : report.slice(from).split(/\n(?=\S)/, 1)[0]!;
  return [...entry.matchAll(/^ {2}[i!] (?!Safe fix|Unsafe fix)(.*(?:\n {4}\S.*)*)\n *\n((?:.*│.*\n)*)/gm)]
    .filter(({ index }) => index > entry.indexOf("\n\n") + 2)
    .map(([, text, frame]): Note => {
      const [, marked, blanks, carets] = /> +(\d+) │.*\n *│ (\s*)(\^+)/.exec(frame!) ?? [];
      const at = (offset: number): number => offsetIn(file.text, Number(marked), offset + 1);
      const own: Span | undefined = carets
        ? { start: at(blanks!.length), end: at(blanks!.length + carets.length) }
        : undefined;
      return { text, span: own };
    });
}

/** The arguments with the `paths` that lie in their targets, in place of those. In doubt they stay as they are. */
function narrowed(args: string[], paths: string[]): string[] {
  const mayBeValue = (index: number): boolean =>
    /^-[^=]*$/.test(args[index - 1]!) && !SWITCHES.includes(args[index - 1]!);
  const words = [...args.keys()].filter((index) => index > 0 && !args[index]!.startsWith("-"));
  const isInDoubt = words.some((index) => mayBeValue(index) && existsSync(args[index]!));
  if (isInDoubt || flagIn(args, ["--staged", "--changed"])) return args;
  const targets = words.filter((index) => !mayBeValue(index));
  const added = (targets.length > 0 ? targets.map((index) => args[index]!) : ["."]).flatMap((target) => {
    const real = realPathOf(resolve(target));
    return paths.flatMap((path) =>
      isWithin(real, path) ? join(target, relative(real, path)).replace(/^-/, "./-") : [],
    );
  });
  return added.length > 0 && fitsCommandLine(added)
    ? [...args.filter((_, index) => !targets.includes(index)), ...added]
    : args;
}

async function lint({ args, mirror, project, start }: MirrorRun): Promise<ToolOutput> {
  const { ourFiles } = project;
  const survey = (files: Iterable<string>, ...added: string[]): Promise<ToolOutput> => {
    const flags = changed(args, {
      switches: [...WRITING, "--unsafe", "--verbose"],
      withValue: ["--reporter", "--max-diagnostics", "--reason", "--colors"],
      added: ["--max-diagnostics=none", "--colors=off", ...added],
    });
    return start(narrowed(flags, project.spellingsOf(files)));
  };
  const place = (found: LinterFinding<OurFile>[]): LinterFinding[] =>
    findingsInSources(found, ({ rule }) => ESLINT_RULES[rule.split("/").at(-1)!] ?? rule, "parse");
  const [reporter = "default"] = valuesOf(args, "--reporter");

  const found = findingsIn((await survey(ourFiles.keys(), "--reporter=github")).stdout, project);
  let findings = place(found);
  if (findings.length > 0 && /^(default|json)/.test(reporter)) {
    const advice = stripVTControlCharacters((await survey(new Set(findings.map(({ file }) => file.path)))).stderr);
    findings = place(found.map((finding) => ({ ...finding, notes: notesIn(advice, finding) })));
  }

  // No comment hides a syntax error, and the user's comments would be reported as needless.
  const broken = new Set(
    found.filter(({ rule }) => /^(parse|syntax|internalError)/.test(rule)).map(({ file }) => file),
  );
  for (const file of ourFiles.values()) {
    const text = broken.has(file) || file.hasError ? "" : withoutBom(file.text);
    mirror.write(file.path, HIDING + text.replace(/^#!/, "//").replaceAll("biome-ignore", "was ignored"));
  }
  const output = await start(args, true);
  if (findings.length === 0) return output;
  const hasFailed =
    countOf(findings, "error") > 0 || (countOf(findings, "warning") > 0 && !!flagIn(args, ["--error-on-warnings"]));
  return biomeOutput(
    args,
    output,
    findings.map((finding) => printed(finding, measure)),
    hasFailed,
  );
}

export const biome: MirroredTool = {
  style: "biome",
  host: ["biome", "@biomejs/biome"],
  actionsOf(args) {
    const command = flagIn(args, ["-h", "--help"]) ? "" : (args[0] ?? "");
    return {
      lints: /^(lint|check|ci)$/.test(command),
      formats: /^(format|check|ci)$/.test(command),
      rewrites: !!flagIn(args, WRITING),
    };
  },
  refusalOf,
  inColour: (args) => ({
    args: flagIn(args, ["--colors", "--reporter"]) ? args : changed(args, { added: ["--colors=force"] }),
  }),
  lint,
};
