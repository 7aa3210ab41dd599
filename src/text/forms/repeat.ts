// Lowers a `repeat` chain to a flat list of `if` statements in labeled blocks. The first test that fails skips the
// rest.
//
//   if (ok) {
//     load();
//   } repeat {
//     show();
//   } else {
//     undo();
//   }
//
// becomes
//
//   _repeat: { _else: { if (ok) {
//     load();
//   } else break _else; if (ok) {
//     show();
//   } else break _else; break _repeat; } {
//     undo();
//   } }
import type { RepeatForm } from "../../analysis/forms.ts";
import { keywordSpan, spanOf, withoutParentheses } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { line, shift, softLine, replacement, unshift, type Piece } from "../edits/edits.ts";
import { placementAfter, keptTriviaIn } from "./layout.ts";
import { duplicateNode } from "./result.ts";

export function lowerRepeat(context: Context, { node, label, elseLabel, skipsElse }: RepeatForm): void {
  const { source, edits, style } = context;
  const { alternate } = node;
  const ifKeyword = keywordSpan(node, "if");
  const outerIndent = source.indentAt(ifKeyword.start);
  const indentAtDepth = (depth: number): string => outerIndent + source.indentUnit.repeat(depth);
  const lineAtDepth = (depth: number): Piece => softLine(indentAtDepth(depth));
  const onFailure = style.chain.onFailure(`break ${alternate ? elseLabel : label};`);
  const head = { start: ifKeyword.start, end: spanOf(node.consequent).start + 1 };
  const directives = style.moveDirectives(context, head, spanOf(node.test));

  /** Opens the labeled blocks before the user's `if`, and indents the chain. */
  function openLabeledBlocks(): void {
    const needsLabel = skipsElse || !alternate || style.chain.isAlwaysLabeled;
    const chainIndent = indentAtDepth(alternate ? 2 : 1);
    edits.replace(ifKeyword.start, ifKeyword.start, ifKeyword, [
      replacement(needsLabel ? `${label}: {` : "{", ifKeyword),
      ...(alternate ? [lineAtDepth(1), `${elseLabel}: {`] : []),
      softLine(chainIndent),
      ...directives.aboveFirstTest(chainIndent),
      shift(outerIndent, chainIndent),
    ]);
  }

  /** Replaces each `repeat` by `else break …; if (test)`. */
  function replaceRepeatKeywords(): void {
    const test = duplicateNode(context, withoutParentheses(node.test));
    const beforeTest: Piece[] = [
      // This `else` belongs to the previous test, so it does not map to the `repeat` that it replaces.
      { kind: "unmapped", text: onFailure },
      lineAtDepth(0),
      ...directives.aboveCopy(outerIndent),
      "if (",
    ];
    let previousBlock = node.consequent;
    for (const clause of node.repeats) {
      const start = spanOf(previousBlock).end;
      const end = spanOf(clause.body).start;
      const condition = style.repeatedTest(context, clause, test);
      const pieces = [...beforeTest, ...condition, ") ", ...keptTriviaIn(context, start, end)];
      edits.replace(start, end, keywordSpan(clause, "repeat"), pieces);
      previousBlock = clause.body;
    }
  }

  /** Ends the inner labeled block where `else` stood, so that a failed test lands on the body of the `else`. */
  function replaceElseKeyword(bodyStart: number): void {
    const chainEnd = spanOf(node.repeats.at(-1)?.body ?? node.consequent).end;
    const jumpOverElse = skipsElse ? [lineAtDepth(2), `break ${label};`] : [];
    const closeChain = [onFailure, unshift, ...jumpOverElse, lineAtDepth(1), "}"];
    const openElse = [lineAtDepth(1), style.chain.beforeElse, shift(source.indentAt(bodyStart), indentAtDepth(1))];
    edits.replace(chainEnd, chainEnd, undefined, [...closeChain, ...openElse]);
    edits.replace(chainEnd, bodyStart, undefined, keptTriviaIn(context, chainEnd, bodyStart));
  }

  openLabeledBlocks();
  replaceRepeatKeywords();
  if (alternate) replaceElseKeyword(spanOf(alternate).start);
  const { offset, onOwnLine } = placementAfter(context, node);
  edits.append(offset, undefined, [unshift, onOwnLine ? line(outerIndent) : lineAtDepth(0), "}"]);
}
