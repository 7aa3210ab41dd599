import { canComplete, type RepeatForm } from "../analysis/forms.ts";
import { spanOf, type Span } from "../syntax/nodes.ts";
import { keywordSpan, type Context } from "./context.ts";
import { copyOfTest } from "./copies.ts";
import { aboveEachCopy, directivesOf, removeAbove } from "./directives.ts";
import { copy, line, shift, standIn, unshift, type Piece } from "./edits.ts";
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
  const directives = directivesOf(
    context,
    { start: head.start, end: spanOf(node.consequent).start + 1 },
    spanOf(node.test),
  );
  const ejected = (comments: Span[], depth: number): Piece[] =>
    purpose === "eject" ? comments.flatMap((comment) => [copy(comment, 0), line(indent(depth))]) : [];
  if (purpose === "eject") removeAbove(context, directives);
  edits.replace(head.start, head.start, head, [
    standIn(opener, head),
    ...chain,
    ...ejected(directives.above, alternate ? 2 : 1),
    shift(outer, indent(alternate ? 2 : 1)),
  ]);

  const test = copyOfTest(context, node.test, 0);
  const newIf = [newLine(0), ...ejected(aboveEachCopy(context, directives), 0), "if ("];
  let previous = node.consequent;
  for (const clause of node.repeats) {
    const [start, end] = [spanOf(previous).end, spanOf(clause.body).start];
    const code = [previous];
    const condition = withCasts(context, node.test, test, () => ({ outcome: true, code }));
    const failure: Piece = { kind: "unmapped", text: onFailure };
    const pieces = [failure, ...newIf, ...condition, ") ", ...triviaOf(context, start, end)];
    edits.replace(start, end, keywordSpan(clause, "repeat"), pieces);
    previous = clause.body;
  }

  if (alternate) {
    const [start, end] = [spanOf(previous).end, spanOf(alternate).start];
    const skip = skipsElse ? [newLine(2), `break ${label};`] : [];
    // The user's `else` stays an `else`, for rules such as `curly`.
    const branch = purpose === "lint" ? "if (0) throw 0; else " : "";
    const pieces = [
      onFailure,
      unshift,
      ...skip,
      newLine(1),
      "}",
      newLine(1),
      branch,
      shift(source.indentAt(end), indent(1)),
    ];
    edits.replace(start, start, undefined, pieces);
    edits.replace(start, end, undefined, triviaOf(context, start, end));
  }
  const { offset, onOwnLine } = after(context, node);
  edits.append(offset, undefined, [unshift, onOwnLine ? line(outer) : newLine(0), "}"]);
}
