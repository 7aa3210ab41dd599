import { canComplete, type RepeatForm } from "../analysis/forms.ts";
import { spanOf } from "../syntax/nodes.ts";
import { keywordSpan, type Context } from "./context.ts";
import { copyOfTest } from "./copies.ts";
import { line, shift, standIn, unshift, type Piece } from "./edits.ts";
import { after, triviaOf } from "./layout.ts";
import { withCasts } from "./narrowing.ts";

export function lowerRepeat(context: Context, { node, label, elseLabel }: RepeatForm): void {
  const { source, edits, purpose } = context;
  const { alternate } = node;
  const head = keywordSpan(node, "if");
  const outer = source.indentAt(head.start);
  const indent = (depth: number): string => outer + source.indentUnit.repeat(depth);
  // Tools need the first condition on its own line, for the sake of a directive above it.
  const newLine = (depth: number): Piece => (purpose === "eject" ? line(indent(depth)) : " ");
  const skipsElse = alternate !== null && canComplete(node);

  const leave = `break ${alternate ? elseLabel : label};`;
  // A plain `else` would wake rules such as `no-negated-condition`. To the linter, `if (0)` may go either way.
  const onFailure = purpose === "lint" ? ` else if (0) ${leave} else ${leave}` : ` else ${leave}`;

  const opener = skipsElse || !alternate || purpose === "lint" ? `${label}: {` : "{";
  const chain = alternate ? [newLine(1), `${elseLabel}: {`, newLine(2)] : [newLine(1)];
  edits.replace(head.start, head.start, head, [
    standIn(opener, head),
    ...chain,
    shift(outer, indent(alternate ? 2 : 1)),
  ]);

  const test = copyOfTest(context, node.test, 0);
  let previous = node.consequent;
  for (const clause of node.repeats) {
    const [start, end] = [spanOf(previous).end, spanOf(clause.body).start];
    const code = [previous];
    const condition = withCasts(context, node.test, test, () => ({ outcome: true, code }));
    const failure: Piece = { kind: "unmapped", text: onFailure };
    const pieces = [failure, newLine(0), "if (", ...condition, ") ", ...triviaOf(context, start, end)];
    edits.replace(start, end, keywordSpan(clause, "repeat"), pieces);
    previous = clause.body;
  }

  if (alternate) {
    const [start, end] = [spanOf(previous).end, spanOf(alternate).start];
    const skip = skipsElse ? [newLine(2), `break ${label};`] : [];
    // The user's `else` stays an `else`, for rules such as `curly`.
    const branch = purpose === "lint" ? "if (0) throw 0; else " : "";
    const pieces = [onFailure, unshift, ...skip, newLine(1), "}", newLine(1), branch, shift(outer, indent(1))];
    edits.replace(start, start, undefined, pieces);
    edits.replace(start, end, undefined, triviaOf(context, start, end));
  }
  const { offset, onOwnLine } = after(context, node);
  edits.append(offset, undefined, [unshift, onOwnLine ? line(outer) : newLine(0), "}"]);
}
