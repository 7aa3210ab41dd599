// `if (test) a repeat b else c` becomes a flat list of `if (test) … else break` in labeled blocks.
import type { RepeatForm } from "../../analysis/forms.ts";
import { keywordSpan, spanOf, withoutParentheses } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { line, shift, softLine, standIn, unshift, type Piece } from "../edits/edits.ts";
import { after, remainsOf } from "./layout.ts";
import { copyOf } from "./result.ts";

export function lowerRepeat(context: Context, { node, label, elseLabel, skipsElse }: RepeatForm): void {
  const { source, edits, style } = context;
  const { alternate } = node;
  const head = keywordSpan(node, "if");
  const outer = source.indentAt(head.start);
  const indent = (depth: number): string => outer + source.indentUnit.repeat(depth);
  const newLine = (depth: number): Piece => softLine(indent(depth));
  const onFailure = style.chain.onFailure(`break ${alternate ? elseLabel : label};`);

  const chainIndent = indent(alternate ? 2 : 1);
  const headSpan = { start: head.start, end: spanOf(node.consequent).start + 1 };
  const directives = style.moveDirectives(context, headSpan, spanOf(node.test));
  edits.replace(head.start, head.start, head, [
    standIn(skipsElse || !alternate || style.chain.isAlwaysLabeled ? `${label}: {` : "{", head),
    ...(alternate ? [newLine(1), `${elseLabel}: {`] : []),
    softLine(chainIndent),
    ...directives.first(chainIndent),
    shift(outer, chainIndent),
  ]);

  const test = copyOf(context, withoutParentheses(node.test), 0);
  const newIf: Piece[] = [{ kind: "unmapped", text: onFailure }, newLine(0), ...directives.copy(outer), "if ("];
  let previous = node.consequent;
  for (const clause of node.repeats) {
    const [start, end] = [spanOf(previous).end, spanOf(clause.body).start];
    const condition = style.repeatedTest(context, clause, test);
    const pieces = [...newIf, ...condition, ") ", ...remainsOf(context, start, end)];
    edits.replace(start, end, keywordSpan(clause, "repeat"), pieces);
    previous = clause.body;
  }

  if (alternate) {
    const [start, end] = [spanOf(previous).end, spanOf(alternate).start];
    const skip = skipsElse ? [newLine(2), `break ${label};`] : [];
    const openElse = [newLine(1), style.chain.beforeElse, shift(source.indentAt(end), indent(1))];
    edits.replace(start, start, undefined, [onFailure, unshift, ...skip, newLine(1), "}", ...openElse]);
    edits.replace(start, end, undefined, remainsOf(context, start, end));
  }
  const { offset, onOwnLine } = after(context, node);
  edits.append(offset, undefined, [unshift, onOwnLine ? line(outer) : newLine(0), "}"]);
}
