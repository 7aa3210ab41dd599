import type { Rule } from "eslint";
import { isTypeScript, readPlain, soundEdits, spanOf, type SourceText } from "../../../text/tree.ts";
import { fixOfSource } from "../fixes.ts";
import { fileOf, locationOf } from "../places.ts";
import { extentsOf, type Subject } from "./extent.ts";
import { seriesIn, type Series } from "./guards.ts";
import { headOf } from "./layout.ts";
import { projectOf } from "./project.ts";
import { keepsTypes } from "./types.ts";
import { readsAsMeant } from "./verify.ts";
import { conversionOf, type Conversion } from "./write.ts";

const DEFAULT_MIN_CHECKS = 3;

/** The source, in which the checks that lowering writes do not exist. */
function sourceOf(context: Rule.RuleContext): SourceText | undefined {
  return fileOf(context)?.reading.source ?? readPlain(context.sourceCode.text, context.filename);
}

function isTypeChecked(context: Rule.RuleContext, text: string): boolean {
  return isTypeScript(context.filename) || /@(ts-check|flow)\b/.test(text) || !!projectOf(context)?.options.checkJs;
}

function bestConversion(context: Rule.RuleContext, subject: Subject, series: Series): Conversion | undefined {
  for (const extent of extentsOf(subject, series)) {
    const conversion = conversionOf(subject.source, series, extent);
    if (!conversion) continue;
    if (!subject.isTyped || keepsTypes(context, subject.source, conversion)) return conversion;
  }
  return undefined;
}

function reportSeries(context: Rule.RuleContext, source: SourceText, minChecks: number): void {
  const found = seriesIn(source.file.program, minChecks);
  if (found.length === 0) return;
  const { filename } = context;
  const forms = fileOf(context)?.reading.analysis.forms ?? [];
  const subject = { source, filename, forms, isTyped: isTypeChecked(context, source.text) };
  const conversions = found.flatMap((series) => bestConversion(context, subject, series) ?? []);
  const sound = soundEdits(source.text, filename, conversions, readsAsMeant);
  const fixes = new Map([...sound].map((conversion) => [conversion.series, fixOfSource(context, conversion)]));

  for (const series of found) {
    const { node } = series.guards[0];
    context.report({
      loc: locationOf(context, { start: spanOf(node).start, end: headOf(source, node).end + 1 }),
      messageId: "repeated",
      data: { count: String(series.guards.length) },
      fix: fixes.get(series),
    });
  }
}

export const preferBreakIf: Rule.RuleModule = {
  meta: {
    type: "suggestion",
    docs: { description: "Prefer a `break if` block to a guard that one statement list repeats" },
    fixable: "code",
    schema: [
      { type: "object", properties: { minChecks: { type: "integer", minimum: 2 } }, additionalProperties: false },
    ],
    defaultOptions: [{ minChecks: DEFAULT_MIN_CHECKS }],
    messages: { repeated: "This guard is written {{count}} times. A `break if` block would state it once." },
  },

  create(context) {
    // ESLint applies `defaultOptions` only from 9.15 on.
    const { minChecks = DEFAULT_MIN_CHECKS } = (context.options[0] ?? {}) as { minChecks?: number };
    // Most files have no list with that many `if` statements, and are spared a second parse.
    const counts = new Map<Rule.Node, number>();
    return {
      IfStatement({ alternate, parent }) {
        if (!alternate) counts.set(parent, (counts.get(parent) ?? 0) + 1);
      },
      "Program:exit"() {
        const source = [...counts.values()].some((count) => count >= minChecks) && sourceOf(context);
        if (source) reportSeries(context, source, minChecks);
      },
    };
  },
};
