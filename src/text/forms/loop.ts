// A loop with `continue>` gets a label if it needs one, and an iterating loop becomes its scaffold.
import type * as t from "@babel/types";
import type { ContinueHereForm, LoopForm } from "../../analysis/forms.ts";
import { isIteratingLoop, targetOf } from "../../analysis/kinds.ts";
import { HOLES, type Scaffold } from "../../iteration/template.ts";
import { keywordSpan, spanOf, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { copy, line, shift, softLine, standIn, unshift, type Piece } from "../edits/edits.ts";
import { terminate } from "../edits/semicolons.ts";
import { after, bindsTightly, remainsOf } from "./layout.ts";
import { copyOf, withResults } from "./result.ts";

function scaffoldOf({ style, names, isTypeScript }: Context, loop: t.ForXStatement): Scaffold {
  return style.scaffold(loop, names, isTypeScript);
}

function targetSpan(loop: t.ForXStatement): Span {
  const target = targetOf(loop);
  const annotation = loop.left.type === "VariableDeclaration" && "typeAnnotation" in target && target.typeAnnotation;
  return { start: spanOf(target).start, end: annotation ? spanOf(annotation).start : spanOf(target).end };
}

/** Splits scaffold text at its holes and line breaks. */
function fill(code: string, fillings: Record<string, Piece[]>, lineAt: (depth: number) => Piece): Piece[] {
  return code.split(/(\$LABELS: |\$[A-Z]+|\n *)/).flatMap((part) => {
    if (part.startsWith("\n")) return lineAt((part.length - 1) / 2);
    return fillings[part.replace(": ", "")] ?? (part === "" ? [] : part);
  });
}

export function advanceIterator(
  context: Context,
  loop: t.ForXStatement,
  site: ContinueHereForm,
  exit: string,
): Piece[][] {
  const fillings = { [HOLES.target]: copyOf(context, targetOf(loop), 0, targetSpan(loop)) };
  const statements = scaffoldOf(context, loop).advance(site, exit).split("\n");
  return statements.map((statement) => fill(statement, fillings, () => " "));
}

export function lowerLoop(context: Context, form: LoopForm): void {
  const { node, addedLabel } = form;
  const marker = keywordSpan(node, "for");
  if (isIteratingLoop(node) && scaffoldOf(context, node).frame) return reshape(context, form, node);
  if (addedLabel) context.edits.replace(marker.start, marker.start, marker, [standIn(`${addedLabel}: `, marker)]);
  if (node.type !== "DoWhileStatement") return;

  // Only here does the loop's own test come after a copy of it.
  const test = spanOf(node.test);
  const repeated = context.style.repeatedTest(context, node, [copy(test, 1)]);
  if (repeated.length > 1)
    context.edits.takeAway(
      test,
      marker,
      withResults(context, repeated, ({ name }) => name),
    );
}

/** The loop's source and body stay where they are; its labels and its variable move into the scaffold. */
function reshape(context: Context, { labels, addedLabel }: LoopForm, loop: t.ForXStatement): void {
  const { source, edits, style } = context;
  const { frame, accessesSource } = scaffoldOf(context, loop);
  const marker = keywordSpan(loop, "for");
  const start = spanOf(labels[0] ?? loop).start;
  const [right, body, target] = [spanOf(loop.right), spanOf(loop.body), targetSpan(loop)];
  const isBlock = loop.body.type === "BlockStatement";

  const outer = source.indentAt(start);
  const indent = (depth: number): string => outer + source.indentUnit.repeat(depth);
  const lineAt = (depth: number): Piece => softLine(indent(depth));
  const fillings = {
    [HOLES.target]: copyOf(context, targetOf(loop), 1, target),
    [HOLES.labels]: addedLabel ? [`${addedLabel}: `] : labels.flatMap(({ label }) => [copy(spanOf(label), 1), ": "]),
    [HOLES.sourceAlias]: [standIn(context.names.fresh("source"), right)],
  };
  const [, opening, head, bodyIndent, closing] = /^([^]*)\$SOURCE\b([^]*)\n( *)\$BODY;\n *\}([^]*)$/.exec(frame!)!;
  const loopDepth = bodyIndent!.length / 2 - 1;

  // Sloppy mode allows `for (var key = first in object)`.
  const declarator = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]! : undefined;
  const prefix = declarator?.init ? [...copyOf(context, declarator, 1), ", "] : [];
  const needsParentheses =
    prefix.length > 0 || (accessesSource ? !bindsTightly(loop.right) : loop.right.type === "SequenceExpression");
  const [first, ...rest] = fill(opening!, fillings, lineAt);
  edits.replace(start, right.start, marker, [
    standIn(first as string, marker),
    ...rest,
    needsParentheses ? "(" : "",
    ...prefix,
    shift(outer, indent(1)),
    ...remainsOf(context, start, right.start, target),
  ]);

  const { keepsOpener, movesFirst, movesCloser } = style.innerBlock(source, loop.body);
  const contentStart = isBlock && !keepsOpener ? body.start + 1 : body.start;
  const headTrivia = remainsOf(context, right.end, contentStart);
  const bodyShift = isBlock
    ? shift(outer, indent(loopDepth))
    : shift(source.indentAt(body.start), indent(loopDepth + 1));
  edits.replace(right.end, movesFirst ? source.afterBlanks(contentStart) : contentStart, marker, [
    unshift,
    needsParentheses ? ")" : "",
    ...fill(keepsOpener ? head!.slice(0, -1) : head!, fillings, lineAt),
    ...(movesFirst || !isBlock || headTrivia.length > 0 ? [lineAt(loopDepth + 1)] : []),
    bodyShift,
    ...headTrivia,
  ]);

  const tail = fill(closing!, fillings, lineAt);
  if (isBlock && !movesCloser) {
    edits.append(body.end, undefined, [unshift, ...tail]);
  } else if (isBlock) {
    edits.replace(source.beforeBlanks(body.end - 1), body.end, undefined, [unshift, lineAt(loopDepth), "}", ...tail]);
  } else {
    const { offset, onOwnLine } = after(context, loop);
    terminate(context, loop.body);
    edits.append(offset, undefined, [unshift, onOwnLine ? line(indent(loopDepth)) : lineAt(loopDepth), "}", ...tail]);
  }
}
