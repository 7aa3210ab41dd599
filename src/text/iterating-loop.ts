import type * as t from "@babel/types";
import { isIteratingLoop, targetOf, type ContinueHereForm, type LoopForm } from "../analysis/forms.ts";
import { HOLES, scaffoldFor, type Scaffold } from "../iteration.ts";
import { spanOf, type Span } from "../syntax/nodes.ts";
import { keywordSpan, type Context } from "./context.ts";
import { bindsTightly, copyOf } from "./copies.ts";
import { copy, line, shift, standIn, unshift, type Piece } from "./edits.ts";
import { after, terminate, triviaOf } from "./layout.ts";

function scaffoldOf({ names, purpose, isTypeScript }: Context, loop: t.ForXStatement): Scaffold {
  const shape = purpose === "lint" ? "sketch" : purpose === "types" ? "relay" : "fastest";
  return scaffoldFor(loop, names, { shape, typed: isTypeScript });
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
  if (isIteratingLoop(node) && context.purpose !== "lint") return reshape(context, form, node);
  if (addedLabel) context.edits.replace(marker.start, marker.start, marker, [standIn(`${addedLabel}: `, marker)]);
}

/** The loop's source and body stay where they are; its labels and its variable move into the scaffold. */
function reshape(context: Context, { labels, addedLabel }: LoopForm, loop: t.ForXStatement): void {
  const { source, edits, purpose } = context;
  const { frame, accessesSource } = scaffoldOf(context, loop);
  const marker = keywordSpan(loop, "for");
  const start = spanOf(labels[0] ?? loop).start;
  const [right, body, target] = [spanOf(loop.right), spanOf(loop.body), targetSpan(loop)];
  const isBlock = loop.body.type === "BlockStatement";

  const outer = source.indentAt(start);
  const indent = (depth: number): string => outer + source.indentUnit.repeat(depth);
  // The type checker needs the head on its own line, for the sake of a directive above it.
  const lineAt = (depth: number): Piece => (purpose === "eject" ? line(indent(depth)) : " ");
  const fillings = {
    [HOLES.target]: copyOf(context, targetOf(loop), 1, target),
    [HOLES.labels]: addedLabel ? [`${addedLabel}: `] : labels.flatMap(({ label }) => [copy(spanOf(label), 1), ": "]),
    [HOLES.sourceAlias]: [standIn(context.names.fresh("source"), right)],
  };
  const [, opening, head, bodyIndent, closing] = /^([^]*)\$SOURCE\b([^]*)\n( *)\$BODY;\n *\}([^]*)$/.exec(frame)!;
  const loopDepth = bodyIndent!.length / 2 - 1;

  // Sloppy mode allows `for (var key = first in object)`.
  const declarator = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]! : undefined;
  const prefix = declarator?.init ? [...copyOf(context, declarator, 1), ", "] : [];
  const needsParentheses =
    prefix.length > 0 || (accessesSource ? !bindsTightly(loop.right) : loop.right.type === "SequenceExpression");
  const trivia =
    purpose === "types"
      ? [...triviaOf(context, start, target.start), ...triviaOf(context, target.end, right.start)]
      : triviaOf(context, start, right.start);
  const [first, ...rest] = fill(opening!, fillings, lineAt);
  edits.replace(start, right.start, marker, [
    standIn(first as string, marker),
    ...rest,
    needsParentheses ? "(" : "",
    ...prefix,
    shift(outer, indent(1)),
    ...trivia,
  ]);

  // The editor folds the body only if its brace is still the user's.
  const keepsBrace = isBlock && purpose === "types";
  const contentStart = isBlock && !keepsBrace ? body.start + 1 : body.start;
  const headTrivia = triviaOf(context, right.end, contentStart);
  const continuesLine = !isBlock || source.lineTail(contentStart) === undefined;
  const ownLine = purpose === "eject" && continuesLine;
  const bodyShift = isBlock
    ? shift(outer, indent(loopDepth))
    : shift(source.indentAt(body.start), indent(loopDepth + 1));
  edits.replace(right.end, ownLine ? source.afterBlanks(contentStart) : contentStart, marker, [
    unshift,
    needsParentheses ? ")" : "",
    ...fill(keepsBrace ? head!.slice(0, -1) : head!, fillings, lineAt),
    ...(ownLine || !isBlock || headTrivia.length > 0 ? [lineAt(loopDepth + 1)] : []),
    bodyShift,
    ...headTrivia,
  ]);

  const tail = fill(closing!, fillings, lineAt);
  if (isBlock && (purpose !== "eject" || source.startsLine(body.end - 1))) {
    edits.append(body.end, undefined, [unshift, ...tail]);
  } else if (isBlock) {
    edits.replace(source.beforeBlanks(body.end - 1), body.end, undefined, [unshift, lineAt(loopDepth), "}", ...tail]);
  } else {
    const { offset, onOwnLine } = after(context, loop);
    terminate(context, loop.body);
    edits.append(offset, undefined, [unshift, onOwnLine ? line(indent(loopDepth)) : lineAt(loopDepth), "}", ...tail]);
  }
}
