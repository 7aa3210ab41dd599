// Ejects `try statement`: the statement, its guard, and what its value needs.
import type { MarkForm } from "../../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { terminate } from "../../edits/semicolons.ts";
import { after, makeRoom, remainsOf } from "../layout.ts";
import { holdValue } from "../value.ts";
import type { GuardWriter } from "./guard.ts";
import type { Habits } from "./habits.ts";

export function ejectMark(context: Context, form: MarkForm, guards: GuardWriter, habits: Habits): void {
  const { source, edits, style } = context;
  const { node, statement, slot, block } = form;
  const marker = keywordSpan(node, "try");
  const value = block!.values.get(node);
  const { start, end } = habits.usesSemicolons
    ? spanOf(statement)
    : { ...source.visibleSpanOf(statement), start: statement.start! };
  const tail = source.lineTail(end);
  const following = after(context, statement, slot.parent);
  const indent = following.indent;

  // Linters want braces around the declarations of a `case`.
  const needsScope =
    slot.parent.type === "SwitchCase" && value?.constant && value.statement.type === "ExpressionStatement";
  if (needsScope) edits.replace(start, start, marker, ["{", shift(indent, indent + source.indentUnit), line(indent)]);
  const closeBraces = needsScope ? [unshift, line(indent), "}"] : makeRoom(context, statement, slot, marker);
  const mayStayOpen = slot.inList && !habits.mayRunOn(end);

  // `try;` and `try job;` are their check alone.
  if (
    statement === node &&
    (node.body.type === "EmptyStatement" || (value?.kind === "expression" && !value.constant))
  ) {
    const site = { statement: node, indent, isInline: tail === undefined, mayStayOpen };
    const guard = guards.at(site, line(indent)).slice(1);
    if (slot.previous && source.lineTail(slot.previous.end!) === undefined) terminate(context, slot.previous);
    edits.replace(start, end, marker, [...remainsOf(context, start, end), ...guard]);
    return edits.append(following.offset, marker, closeBraces);
  }

  edits.replace(marker.start, style.afterKeyword(source, marker.end), marker, []);
  if (statement === node && !value?.constant) habits.separate(slot.previous);
  const held = value ? holdValue(context, form, value) : {};

  // A directive on the step speaks of its pattern too, so that stays on its line.
  const isInline = tail === undefined || (value?.kind === "pattern" && style.hasDirective(source, statement));
  const separator = isInline ? " " : line(indent);
  const isOpen = !habits.usesSemicolons && !isInline;
  if (!isOpen) terminate(context, node.body);
  const own = (pieces: Piece[] | undefined, mayOmit: boolean): Piece[] =>
    pieces ? [separator, ...pieces, isOpen && mayOmit ? "" : ";"] : [];
  const offset = isInline ? spanOf(statement).end : tail;
  edits.append(offset, marker, [
    ...own(held.before, true),
    ...guards.at(
      { statement: node, indent, isInline, mayStayOpen: !isInline && (!!held.after || mayStayOpen) },
      separator,
    ),
    ...own(held.after, mayStayOpen),
  ]);
  edits.append(Math.max(offset, following.offset), marker, closeBraces);
}
