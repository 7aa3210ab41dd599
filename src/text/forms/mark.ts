// Lowers a marked statement: its `try` goes, and its check follows it.
//
//   break if stop {
//     try load();
//   }
//
// becomes
//
//   _breakIf: {
//     load(); if (stop) break _breakIf;
//   }
import type { MarkForm } from "../../analysis/forms.ts";
import { keywordSpan, spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { terminate } from "../edits/semicolons.ts";
import type { Checks } from "./checks.ts";
import { placementAfter, ensureBraces, terminatePrevious } from "./layout.ts";
import { holdValue } from "./value.ts";

/** `checks` is `undefined` for a mark outside any block, which is an error. */
export function lowerMark(context: Context, form: MarkForm, checks: Checks | undefined): void {
  const { source, edits, style } = context;
  const { node, statement, slot, block } = form;
  const marker = keywordSpan(node, "try");
  const closeBraces = ensureBraces(context, statement, slot, marker);
  const value = block?.values.get(node);

  // The `try` of `const x = try f()` counts as missing here. `repairDamagedCode` removes that one.
  if (!node.missing) edits.replace(marker.start, style.afterKeyword(source, marker.end), marker, []);
  const hasLabelBeforeTry = statement !== node;
  if (!hasLabelBeforeTry) terminatePrevious(context, slot.previous, source.text.charAt(spanOf(node.body).start));
  const aroundCheck = value ? holdValue(context, form, value) : {};
  parenthesizeObjectAssignment(context, node.body, marker);

  const placement = placementAfter(context, statement, slot.parent);
  // A directive such as `@ts-ignore` on the step must also cover its pattern and its check, so these stay on its line.
  const staysOnLine = value !== undefined && style.hasDirective(source, statement);
  const offset = staysOnLine ? spanOf(statement).end : placement.offset;
  const separator = staysOnLine ? " " : placement.separator;
  if (staysOnLine || style.needsSemicolon(context)) terminate(context, node.body);
  edits.append(offset, marker, [
    ...(aroundCheck.before ? [separator, ...aroundCheck.before, ";"] : []),
    ...(checks?.checkAfter(node, separator) ?? []),
    ...(aroundCheck.after ? [separator, ...aroundCheck.after, ";"] : []),
  ]);
  edits.append(placement.offset, marker, closeBraces);
}

/** Error recovery reads `try { a, b } = f()` as a mark. Without parentheses, the pattern would become a block. */
function parenthesizeObjectAssignment({ source, edits }: Context, statement: Node, marker: Span): void {
  const { start } = spanOf(statement);
  if (statement.type !== "ExpressionStatement" || source.text[start] !== "{") return;
  edits.replace(start, start, marker, ["("]);
  edits.closeExpression(spanOf(statement.expression).end, ")");
}
