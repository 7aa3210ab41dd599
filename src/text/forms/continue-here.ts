// Lowers `continue>` to the loop's update and test:
//
//   for (let i = 0; i < n; i++) {
//     continue>;
//   }
//
// becomes
//
//   for (let i = 0; i < n; i++) {
//     i++; if (!(i < n)) break;
//   }
//
// In `for … of` and `for … in`, it takes the next element instead: see iterating-loop.ts.
import type * as t from "@babel/types";
import { exitLabel, type ContinueHereForm, type LoopForm } from "../../analysis/forms.ts";
import { isIteratingLoop, loopTestOf } from "../../analysis/kinds.ts";
import { keywordSpan, spanOf, withoutParentheses } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { replacement, statementStart, type Copy, type Piece } from "../edits/edits.ts";
import { advanceIterator } from "./iterating-loop.ts";
import { placementAfter, bindsTightly, ensureBraces, keptTriviaIn, terminatePrevious } from "./layout.ts";
import { duplicateNode } from "./result.ts";

/** At the start of a statement, these could begin a block, a decorator or a declaration rather than an expression. */
const AMBIGUOUS_STATEMENT_START = /^([{@]|(function|class|let|async)\b)/;

export function lowerContinueHere(context: Context, site: ContinueHereForm): void {
  const { source, edits } = context;
  const { node, slot, loop } = site;
  const { start, end } = spanOf(node);
  const marker = keywordSpan(node, "continue>");
  const { offset: endOffset, separator } = placementAfter(context, node, slot.parent);

  const statements = loop ? nextIterationStatements(context, site, loop) : [];
  const pieces: Piece[] = [];
  for (const [index, statement] of statements.entries()) {
    if (index > 0) pieces.push(separator, statementStart);
    pieces.push(...statement);
  }
  // `for (;;)` has neither an update nor a test, which leaves an empty statement.
  const [firstPiece = ";", ...otherPieces] = pieces;
  const isGenerated = typeof firstPiece === "string";
  const firstChar = isGenerated ? firstPiece.charAt(0) : source.text.charAt((firstPiece as Copy).start);
  terminatePrevious(context, slot.previous, firstChar);

  const closeBraces = ensureBraces(context, node, slot, marker);
  const opening = isGenerated ? replacement(firstPiece, marker) : firstPiece;
  edits.replace(start, end, marker, [statementStart, opening, ...otherPieces, ...keptTriviaIn(context, start, end)]);
  edits.append(endOffset, marker, closeBraces);
}

/** Returns the statements that advance the loop in place, such as `i++;` and `if (!(i < n)) break;`. */
function nextIterationStatements(context: Context, site: ContinueHereForm, loop: LoopForm): Piece[][] {
  const label = exitLabel(site, loop);
  const exit = label ? `break ${label}` : "break";
  if (isIteratingLoop(loop.node)) return advanceIterator(context, loop.node, site, exit);

  const statements: Piece[][] = [];
  const update = loop.node.type === "ForStatement" ? loop.node.update : undefined;
  if (update) statements.push(copyAsStatement(context, update));
  const test = loopTestOf(loop.node);
  if (test) {
    const endTest = context.style.repeatedTest(context, site.node, negatedCopy(context, test));
    statements.push(["if (", ...endTest, `) ${exit};`]);
  }
  return statements;
}

function copyAsStatement(context: Context, expression: t.Expression): Piece[] {
  const pieces = duplicateNode(context, expression);
  const needsParentheses = AMBIGUOUS_STATEMENT_START.test(context.source.slice(expression));
  return needsParentheses ? ["(", ...pieces, ");"] : [...pieces, ";"];
}

/** Returns `!a` for `a`, `!(a < b)` for `a < b`, and `a` for `!a`. */
function negatedCopy(context: Context, expression: t.Expression): Piece[] {
  const test = withoutParentheses(expression);
  if (test.type === "UnaryExpression" && test.operator === "!") {
    return duplicateNode(context, withoutParentheses(test.argument));
  }
  const pieces = duplicateNode(context, test);
  return bindsTightly(test) ? ["!", ...pieces] : ["!(", ...pieces, ")"];
}
