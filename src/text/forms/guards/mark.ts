// Ejects `try statement`: the statement, its guard, and what its value needs.
import type { MarkForm } from "../../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { terminate } from "../../edits/semicolons.ts";
import { after, makeRoom, remainsOf } from "../layout.ts";
import { holdValue } from "../value.ts";
import type { GuardWriter } from "./guard.ts";
import type { Habits } from "./conventions.ts";
import type { BlockPlan } from "./plan.ts";
import { keepTuples } from "./workarounds.ts";

export function ejectMark(
  context: Context,
  form: MarkForm,
  plan: BlockPlan,
  guards: GuardWriter,
  habits: Habits,
): void {
  const { source, edits, style } = context;
  const { node, statement, slot } = form;
  const marker = keywordSpan(node, "try");
  const value = plan.form.values.get(node);
  // The guard goes before the semicolon of a following `;[a] = b`, unless another form may have a claim to that.
  const isSimple = slot.inList && /^(ExpressionStatement|VariableDeclaration)$/.test(node.body.type);
  const [{ start }, { end }] = [spanOf(statement), isSimple ? source.visibleSpanOf(statement) : spanOf(statement)];
  const tail = source.lineTail(end);
  const following = after(context, statement, slot.parent);
  const indent = following.indent;

  // Linters want braces around the declarations of a `case`.
  const needsScope =
    slot.parent.type === "SwitchCase" && value?.constant && value.statement.type === "ExpressionStatement";
  if (needsScope) edits.replace(start, start, marker, ["{", shift(indent, indent + source.indentUnit), line(indent)]);
  const closeBraces = needsScope ? [unshift, line(indent), "}"] : makeRoom(context, statement, slot, marker);
  const next = closeBraces.length > 0 ? undefined : end;

  // `try;` and `try job;` are their check alone.
  if (
    statement === node &&
    (node.body.type === "EmptyStatement" || (value?.kind === "expression" && !value.constant))
  ) {
    const site = { statement: node, indent, isInline: tail === undefined, end: next };
    // The separator is not written. It tells a guard that ends in a `//` comment whether the line ends anyway.
    const guard = guards.at(site, source.atLineEnd(end) ? line(indent) : " ").slice(1);
    if (slot.previous && source.lineTail(slot.previous.end!) === undefined) terminate(context, slot.previous);
    edits.replace(start, end, marker, [...remainsOf(context, start, end), ...guard]);
    return edits.append(following.offset, marker, closeBraces);
  }

  edits.replace(marker.start, style.afterKeyword(source, marker.end), marker, []);
  if (statement === node && !value?.constant) habits.separate(slot.previous);
  const held = value ? holdValue(context, form, value) : {};
  if (value) keepTuples(context, plan, value);

  // A directive on the step speaks of its pattern too, so that stays on its line.
  const isInline = tail === undefined || (value?.kind === "pattern" && style.hasDirective(source, statement));
  const separator = isInline ? " " : line(indent);
  const staysOpen = !habits.usesSemicolons && !isInline;
  if (!staysOpen) terminate(context, node.body);
  const own = (pieces: Piece[] | undefined, mayRunOn: boolean): Piece[] =>
    pieces ? [separator, ...pieces, staysOpen && !mayRunOn ? "" : ";"] : [];
  const offset = isInline ? spanOf(statement).end : tail;
  edits.append(offset, marker, [
    ...own(held.before, false),
    ...guards.at({ statement: node, indent, isInline, end: held.after ? undefined : next }, separator),
    ...own(held.after, habits.mayRunOn(end)),
  ]);
  edits.append(Math.max(offset, following.offset), marker, closeBraces);
}
