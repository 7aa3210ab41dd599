// The rule `prefer-break-if`. A *series* is a set of equal guards that one block could replace (series.ts), and a
// *conversion* is one way to write that block (write.ts). Only a conversion that proof.ts has verified becomes a fix.
import type { Rule } from "eslint";
import { applyEdits } from "../../text/index.ts";
import { jumpKeyword, readPlain, spanOf, type Node, type SourceText } from "../../text/tree.ts";
import { fixOfSource } from "./fixes.ts";
import { lintedFileOf, locationOf } from "./locations.ts";
import { candidateExtents } from "../convert/finding/extent.ts";
import { guardTestSpan } from "../convert/writing/layout.ts";
import { isTypeChecked, loadLintedProject } from "../convert/types/project.ts";
import { proveConversions, type ConversionVerifier } from "../convert/proving/proof.ts";
import { failingRoundTrip } from "../convert/proving/round-trip.ts";
import { findSeries, variantsOf, type Series } from "../convert/finding/series.ts";
import { TypeComparison } from "../convert/types/type-comparison.ts";
import { writeConversion, type Conversion } from "../convert/writing/write.ts";

const DEFAULT_MIN_CHECKS = 3;

const rejectAll: ConversionVerifier = (batch) => batch;

function verifiersFor(context: Rule.RuleContext, { text }: SourceText): ConversionVerifier[] {
  const verifyBehaviour: ConversionVerifier = (batch) => failingRoundTrip(text, context.filename, batch);
  if (!isTypeChecked(context, text)) return [verifyBehaviour];
  const project = loadLintedProject(context, text);
  // The file has types, but there is no checker to show that a fix keeps them.
  if (!project) return [rejectAll];
  const types = new TypeComparison(project, text);
  return [verifyBehaviour, (batch) => types.suspectsIn(batch)];
}

const hasPatternGuard = ({ guards }: Series): boolean => guards.some(({ pattern }) => pattern);

function reportSeries(context: Rule.RuleContext, source: SourceText, minChecks: number): void {
  const blocks = lintedFileOf(context)?.analyzed.analysis.forms.filter((form) => form.kind === "breakIf") ?? [];
  const checkCounts = new Map(blocks.map(({ node, checkedStatements }) => [node, checkedStatements.length]));
  const allSeries = findSeries(source, minChecks, (block) => checkCounts.get(block)!);
  if (allSeries.length === 0) return;

  function* conversionsOf(series: Series): Generator<Conversion, void> {
    for (const variant of variantsOf(series, minChecks)) {
      for (const extent of candidateExtents(source, variant)) {
        const conversion = writeConversion(source, context.filename, variant, extent);
        if (conversion) yield conversion;
      }
    }
  }
  // A block destructures a value later than the guards did, which a getter can notice. So that is only a suggestion.
  const fixable = allSeries.filter((series) => !hasPatternGuard(series));
  const suggestible = allSeries.filter(hasPatternGuard);
  const verifiers = verifiersFor(context, source);
  const fixes = proveConversions(fixable, conversionsOf, verifiers);
  const suggestions = proveConversions(suggestible, conversionsOf, verifiers);
  const fixerOf = ({ start, end, edits }: Conversion): Rule.ReportFixer =>
    fixOfSource(context, { start, end, text: applyEdits(source.text, edits, { start, end }) });

  for (const series of allSeries) {
    const { node } = series.guards[0].path;
    const fix = fixes.get(series);
    const suggestion = suggestions.get(series);
    context.report({
      loc: locationOf(context, { start: spanOf(node).start, end: guardTestSpan(source, node).end + ")".length }),
      messageId: series.joinsBlock ? "inBlock" : "repeated",
      data: { count: String(series.guards.length) },
      fix: fix ? fixerOf(fix) : undefined,
      suggest: suggestion ? [{ messageId: "readsResult", fix: fixerOf(suggestion) }] : [],
    });
  }
}

export const preferBreakIf: Rule.RuleModule = {
  meta: {
    type: "suggestion",
    docs: { description: "Prefer a `break if` block to a guard that a function repeats" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      { type: "object", properties: { minChecks: { type: "integer", minimum: 2 } }, additionalProperties: false },
    ],
    defaultOptions: [{ minChecks: DEFAULT_MIN_CHECKS }],
    messages: {
      repeated: "This guard is written {{count}} times. A `break if` block would state it once.",
      inBlock: "The block around this guard states it already. A `try` would check it.",
      readsResult: "Check `try.result` before each step's value is taken apart.",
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
