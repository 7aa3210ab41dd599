// `continue>` becomes the loop's update and test, or the taking of its next element.
import type * as t from "@babel/types";
import { exitLabel, type ContinueHereForm, type LoopForm } from "../../analysis/forms.ts";
import { isIteratingLoop, testOf } from "../../analysis/kinds.ts";
import { keywordSpan, spanOf, withoutParentheses } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { standIn, statementStart, type Copy, type Piece } from "../edits/edits.ts";
import { after, bindsTightly, makeRoom, remainsOf, separateFrom } from "./layout.ts";
import { advanceIterator } from "./loop.ts";
import { copyOf } from "./result.ts";

export function lowerContinueHere(context: Context, site: ContinueHereForm): void {
  const { source, edits } = context;
  const { node, slot, loop } = site;
  const { start, end } = spanOf(node);
  const marker = keywordSpan(node, "continue>");
  const statements = loop ? statementsFor(context, site, loop) : [];
  const [first = ";", ...rest] = statements.flatMap((statement, index) =>
    index === 0 ? statement : [after(context, node, slot.parent).separator, statementStart, ...statement],
  );
  const firstChar = typeof first === "string" ? first.charAt(0) : source.text.charAt((first as Copy).start);
  separateFrom(context, slot.previous, firstChar);

  const closeBraces = makeRoom(context, node, slot, marker);
  const opening = typeof first === "string" ? standIn(first, marker) : first;
  edits.replace(start, end, marker, [statementStart, opening, ...rest, ...remainsOf(context, start, end)]);
  edits.append(after(context, node).offset, marker, closeBraces);
}

function statementsFor(context: Context, site: ContinueHereForm, loop: LoopForm): Piece[][] {
  const label = exitLabel(site, loop);
  const exit = label ? `break ${label}` : "break";
  if (isIteratingLoop(loop.node)) return advanceIterator(context, loop.node, site, exit);

  const update = loop.node.type === "ForStatement" ? loop.node.update : undefined;
  const test = testOf(loop.node);
  const statements = update ? [asStatement(context, update)] : [];
  if (test) {
    statements.push(["if (", ...context.style.repeatedTest(context, site.node, negation(context, test)), `) ${exit};`]);
  }
  return statements;
}

function asStatement(context: Context, expression: t.Expression): Piece[] {
  const pieces = copyOf(context, expression, 0);
  const looksLikeDeclaration = /^([{@]|(function|class|let|async)\b)/.test(context.source.slice(expression));
  return looksLikeDeclaration ? ["(", ...pieces, ");"] : [...pieces, ";"];
}

function negation(context: Context, parenthesized: t.Expression): Piece[] {
  const test = withoutParentheses(parenthesized);
  if (test.type === "UnaryExpression" && test.operator === "!")
    return copyOf(context, withoutParentheses(test.argument), 0);
  return bindsTightly(test) ? ["!", ...copyOf(context, test, 0)] : ["!(", ...copyOf(context, test, 0), ")"];
}
