// Ejects a marked statement: its `try` goes, and its guard follows it. A bare `try;` becomes the guard alone.
//
//   break if stop {
//     try;
//     try load();
//   } on break {
//     throw error;
//   }
//
// becomes
//
//   if (stop) throw error;
//   load();
//   if (stop) throw error;
import type { MarkForm, StepValue } from "../../../analysis/forms.ts";
import { keywordSpan, nodePredicate, spanOf, type Span } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { terminate } from "../../edits/semicolons.ts";
import { placementAfter, ensureBraces, keptTriviaIn } from "../layout.ts";
import { holdValue } from "../value.ts";
import type { Formatting } from "./formatting.ts";
import type { GuardWriter } from "./guard.ts";
import type { BlockPlan } from "./plan.ts";
import { keepTuples } from "./workarounds.ts";

const isExpressionOrVariableStatement = nodePredicate("ExpressionStatement", "VariableDeclaration");

export function ejectMark(
  context: Context,
  form: MarkForm,
  plan: BlockPlan,
  guards: GuardWriter,
  formatting: Formatting,
): void {
  const { source, edits, style } = context;
  const { node, statement, slot } = form;
  const marker = keywordSpan(node, "try");
  const value = plan.form.values.get(node);
  const hasLabelBeforeTry = statement !== node;
  const { start } = spanOf(statement);
  const end = markEnd(context, form);
  // This is the end of any comments after the statement, or `undefined` if more code follows on its line.
  const lineEnd = source.afterTrailingComments(end);
  const placement = placementAfter(context, statement, slot.parent);
  const { indent } = placement;

  const closeBraces = openBracesForGuard(context, form, value, indent, marker);
  // If braces were opened, their `}` follows the guard, and not the user's code.
  const userCodeAfter = closeBraces.length > 0 ? undefined : end;

  function replaceByGuard(): void {
    const site = { statement: node, indent, isInline: lineEnd === undefined, end: userCodeAfter };
    // The separator is cut off again. It only tells a guard that ends in a `//` comment whether the line ends anyway.
    const guard = guards.guardAt(site, source.atLineEnd(end) ? line(indent) : " ").slice(1);
    const { previous } = slot;
    const sharesLineWithPrevious = previous !== undefined && source.afterTrailingComments(previous.end!) === undefined;
    if (sharesLineWithPrevious) terminate(context, previous);
    edits.replace(start, end, marker, [...keptTriviaIn(context, start, end), ...guard]);
    edits.append(placement.offset, marker, closeBraces);
  }

  function appendGuard(): void {
    edits.replace(marker.start, style.afterKeyword(source, marker.end), marker, []);
    // A statement that starts with a label or with `const` cannot continue the previous one.
    if (!hasLabelBeforeTry && !value?.constant) formatting.terminateIfNeeded(slot.previous);
    const { before, after } = value ? holdValue(context, form, value) : {};
    if (value) keepTuples(context, plan, value);

    // A directive such as `@ts-ignore` on the step must also cover its pattern, so the pattern stays on its line.
    const isInline = lineEnd === undefined || (value?.kind === "pattern" && style.hasDirective(source, statement));
    const separator = isInline ? " " : line(indent);
    const addsSemicolons = formatting.conventions.usesSemicolons || isInline;
    if (addsSemicolons) terminate(context, node.body);

    const pieces: Piece[] = [];
    if (before) pieces.push(separator, ...before, addsSemicolons ? ";" : "");
    const site = { statement: node, indent, isInline, end: after ? undefined : userCodeAfter };
    pieces.push(...guards.guardAt(site, separator));
    if (after) pieces.push(separator, ...after, addsSemicolons || formatting.mayRunOn(end) ? ";" : "");

    const offset = isInline ? spanOf(statement).end : lineEnd;
    edits.append(offset, marker, pieces);
    edits.append(Math.max(offset, placement.offset), marker, closeBraces);
  }

  // `try;` and `try job;` do nothing but check.
  const isBareName = value?.kind === "expression" && !value.constant;
  const isOnlyCheck = node.body.type === "EmptyStatement" || isBareName;
  if (isOnlyCheck && !hasLabelBeforeTry) replaceByGuard();
  else appendGuard();
}

/**
 * Returns where the marked statement ends. The semicolon of a following `;[a] = b` is left out, so that the guard goes
 * before it. That is done only for simple statements in a list, since elsewhere another form may need the semicolon.
 */
function markEnd({ source }: Context, { node, statement, slot }: MarkForm): number {
  const isSimple = slot.inList && isExpressionOrVariableStatement(node.body);
  return isSimple ? source.visibleSpanOf(statement).end : spanOf(statement).end;
}

/** Opens braces around the statement and its guard, if they need any. Returns the pieces that close them, or `[]`. */
function openBracesForGuard(
  context: Context,
  form: MarkForm,
  value: StepValue | undefined,
  indent: string,
  marker: Span,
): Piece[] {
  const { statement, slot } = form;
  const gainsDeclaration = value?.constant !== undefined && value.statement.type === "ExpressionStatement";
  // Linters want braces around the declarations of a `case`.
  if (gainsDeclaration && slot.parent.type === "SwitchCase") {
    const { start } = spanOf(statement);
    const indentOneLevel = shift(indent, indent + context.source.indentUnit);
    context.edits.replace(start, start, marker, ["{", indentOneLevel, line(indent)]);
    return [unshift, line(indent), "}"];
  }
  return ensureBraces(context, statement, slot, marker);
}
