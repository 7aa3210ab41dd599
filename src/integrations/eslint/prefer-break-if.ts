// The rule `prefer-break-if`. It reports each series that the converter finds, with its conversion as the fix.
import { resolve } from "node:path";
import type { Rule } from "eslint";
import { loadedTypeScripts } from "../../hosts/typescript.ts";
import { applyEdits } from "../../text/index.ts";
import { jumpKeyword, readPlain, spanOf, type Node, type SourceText } from "../../text/tree.ts";
import type { SeriesOutcome } from "../convert/proving/proof.ts";
import { allVerifiers } from "../convert/proving/verifiers.ts";
import { REASONS } from "../convert/reasons.ts";
import { DEFAULT_MIN_CHECKS, outcomesOf, surveyFile, type SurveyedFile } from "../convert/survey.ts";
import { openClassicCompiler } from "../convert/types/classic.ts";
import type { ProjectCompiler, TypeSettings } from "../convert/types/compiler.ts";
import { createTypingFinder, openCheckingCompiler, withTypes } from "../convert/types/typing.ts";
import { guardTestSpan } from "../convert/writing/layout.ts";
import { withSlashes } from "../shared/paths.ts";
import { fixOfSource } from "./fixes.ts";
import { typedProgramOf } from "./imported-files.ts";
import { lintedFileOf, locationOf } from "./locations.ts";

/** Prefers the TypeScript that ESLint has loaded already, and the options of typed linting. */
function openLintingCompiler(
  context: Rule.RuleContext,
  path: string,
  settings: TypeSettings,
): ProjectCompiler | undefined {
  const [ts] = loadedTypeScripts();
  if (!ts) return openCheckingCompiler(path, settings);
  const program = typedProgramOf(context);
  if (!program) return openClassicCompiler(ts, settings);
  const options = program.getCompilerOptions();
  const fileNames = [...program.getRootFileNames()];
  return openClassicCompiler(ts, settings, { options, fileNames, projectReferences: program.getProjectReferences() });
}

function outcomesInLintedFile(context: Rule.RuleContext, file: SurveyedFile): SeriesOutcome[] {
  const { path, source } = file;
  const typing = createTypingFinder()(path, source.text);
  const unsavedTextOf = (other: string): string | undefined => (other === path ? source.text : undefined);
  const input = { paths: [path], unsavedTextOf, loadsAllFiles: false };
  const openCompiler = openLintingCompiler.bind(undefined, context);
  return withTypes(typing, input, openCompiler, (types) => outcomesOf(file, allVerifiers(file, types)));
}

function reportSeries(context: Rule.RuleContext, source: SourceText, minChecks: number): void {
  const path = withSlashes(resolve(context.cwd, context.filename));
  const file = surveyFile(path, source, lintedFileOf(context)?.analyzed, minChecks);
  if (file.series.length === 0) return;

  for (const { series, conversion, reason } of outcomesInLintedFile(context, file)) {
    const { node } = series.guards[0].path;
    const edit = conversion && { ...conversion, text: applyEdits(source.text, conversion.edits, conversion) };
    context.report({
      loc: locationOf(context, { start: spanOf(node).start, end: guardTestSpan(source, node).end + ")".length }),
      messageId: series.joinsBlock ? "inBlock" : "repeated",
      data: { count: String(series.guards.length), note: edit ? "" : ` There is no fix, since ${REASONS[reason]}.` },
      fix: edit ? fixOfSource(context, edit) : undefined,
    });
  }
}

export const preferBreakIf: Rule.RuleModule = {
  meta: {
    type: "suggestion",
    docs: { description: "Prefer a `break if` block to a guard that a function repeats" },
    fixable: "code",
    schema: [
      { type: "object", properties: { minChecks: { type: "integer", minimum: 2 } }, additionalProperties: false },
    ],
    defaultOptions: [{ minChecks: DEFAULT_MIN_CHECKS }],
    messages: {
      repeated: "This guard is written {{count}} times. A `break if` block would state it once.{{note}}",
      inBlock: "The block around this guard states it already. A `try` would check it.{{note}}",
    },
  },

  create(context) {
    // ESLint applies `defaultOptions` only from 9.15 on.
    const { minChecks = DEFAULT_MIN_CHECKS } = (context.options[0] ?? {}) as { minChecks?: number };
    // Most files have no function with `minChecks` guards and checks. Counting in ESLint's tree spares them a second
    // parse. The stack has a count for each function that ESLint is in.
    const openFunctions: { guardCount: number }[] = [];
    let maxGuardCount = 0;
    return {
      onCodePathStart() {
        openFunctions.push({ guardCount: 0 });
      },
      onCodePathEnd() {
        openFunctions.pop();
      },
      IfStatement({ alternate, consequent }) {
        const last = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
        if (alternate || !jumpKeyword(last as Node | undefined)) return;
        const current = openFunctions.at(-1)!;
        current.guardCount++;
        maxGuardCount = Math.max(maxGuardCount, current.guardCount);
      },
      "Program:exit"() {
        if (maxGuardCount < minChecks) return;
        // Search the source, since the generated checks in ESLint's text look like guards.
        const source = lintedFileOf(context)?.analyzed.source ?? readPlain(context.sourceCode.text, context.filename);
        if (source) reportSeries(context, source, minChecks);
      },
    };
  },
};
