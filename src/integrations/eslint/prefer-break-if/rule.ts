import type { Rule } from "eslint";
import { applied } from "../../../text/index.ts";
import { jumpKeyword, readPlain, spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import { fixOfSource } from "../fixes.ts";
import { fileOf, locationOf } from "../locations.ts";
import { extentsOf } from "./extent.ts";
import { headOf } from "./layout.ts";
import { isTyped, projectOf } from "./project.ts";
import { provenOf, type Judge } from "./proof.ts";
import { failingRoundTrip } from "./round-trip.ts";
import { seriesIn, variantsOf, type Series } from "./series.ts";
import { TypeComparison } from "./type-comparison.ts";
import { conversionOf, type Conversion } from "./write.ts";

const DEFAULT_MIN_CHECKS = 3;

function judgesFor(context: Rule.RuleContext, { text }: SourceText): Judge[] {
  const behaviour: Judge = (batch) => failingRoundTrip(text, context.filename, batch);
  if (!isTyped(context, text)) return [behaviour];
  const project = projectOf(context, text);
  const types = project && new TypeComparison(project, text);
  return types ? [behaviour, (batch) => types.suspectsIn(batch)] : [(batch) => batch];
}

function reportSeries(context: Rule.RuleContext, source: SourceText, minChecks: number): void {
  const blocks = fileOf(context)?.reading.analysis.forms.filter((form) => form.kind === "breakIf") ?? [];
  const checks = new Map(blocks.map(({ node, checkedStatements }) => [node, checkedStatements.length]));
  const found = seriesIn(source, minChecks, (block) => checks.get(block)!);
  if (found.length === 0) return;

  function* conversionsOf(series: Series): Generator<Conversion, void> {
    for (const variant of variantsOf(series, minChecks)) {
      for (const extent of extentsOf(source, variant)) {
        const conversion = conversionOf(source, context.filename, variant, extent);
        if (conversion) yield conversion;
      }
    }
  }
  const exact = found.filter(({ guards }) => guards.every(({ pattern }) => !pattern));
  const inexact = found.filter(({ guards }) => guards.some(({ pattern }) => pattern));
  const judges = judgesFor(context, source);
  const [fixes, suggestions] = [provenOf(exact, conversionsOf, judges), provenOf(inexact, conversionsOf, judges)];
  const fixerOf = ({ start, end, edits }: Conversion): Rule.ReportFixer =>
    fixOfSource(context, { start, end, text: applied(source.text, edits, { start, end }) });

  for (const series of found) {
    const { node } = series.guards[0].path;
    const [fix, suggestion] = [fixes.get(series), suggestions.get(series)];
    context.report({
      loc: locationOf(context, { start: spanOf(node).start, end: headOf(source, node).end + 1 }),
      messageId: series.joinsBlock ? "inBlock" : "repeated",
      data: { count: String(series.guards.length) },
      fix: fix && fixerOf(fix),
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
    // Most files have no function with that many guards and checks, and are spared a second parse.
    const counts: number[] = [];
    let mostGuards = 0;
    return {
      onCodePathStart: () => void counts.push(0),
      onCodePathEnd: () => void counts.pop(),
      IfStatement({ alternate, consequent }) {
        const last = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
        if (!alternate && jumpKeyword(last as Node | undefined))
          mostGuards = Math.max(mostGuards, ++counts[counts.length - 1]!);
      },
      "Program:exit"() {
        if (mostGuards < minChecks) return;
        // In the source, the checks that lowering writes do not exist.
        const source = fileOf(context)?.reading.source ?? readPlain(context.sourceCode.text, context.filename);
        if (source) reportSeries(context, source, minChecks);
      },
    };
  },
};
