// Our rules judge the source, while ESLint has the lowered text, so these functions map from the first to the second.
// A plain file is its own lowered text.
import type { AST, Rule } from "eslint";
import type { Span } from "../../text/index.ts";
import { filesInProgress, type LintedFile } from "./linted-file.ts";

/** Returns the file that the rule is running on, or `undefined` if that is a plain file. */
export function lintedFileOf({ filename }: Rule.RuleContext): LintedFile | undefined {
  const file = filesInProgress.get(filename);
  return file && "lowered" in file ? file : undefined;
}

function lintedSpanOf(context: Rule.RuleContext, { start, end }: Span): Span {
  return lintedFileOf(context)?.lowered.toLowered.span({ start, end }) ?? { start, end };
}

/** Returns the location in the lowered text at which to report a span of the source. The processor maps it back. */
export function locationOf(context: Rule.RuleContext, span: Span): AST.SourceLocation {
  const { start, end } = lintedSpanOf(context, span);
  return { start: context.sourceCode.getLocFromIndex(start), end: context.sourceCode.getLocFromIndex(end) };
}

/** Returns ESLint's node for an expression of the source: the innermost node that covers its lowered text. */
export function lintedNodeOf(context: Rule.RuleContext, span: Span): Rule.Node {
  const { start, end } = lintedSpanOf(context, span);
  let node = (context.sourceCode.getNodeByRangeIndex(start) ?? context.sourceCode.ast) as Rule.Node;
  while (node.parent && node.range![1] < end) node = node.parent;
  return node;
}
