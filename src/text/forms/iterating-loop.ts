// Replaces a `for … of` or `for … in` that has a `continue>` by the style's loop template (see src/iteration). The
// iterated expression and the body stay where they are, and the template's text is written around them. In the `types`
// style:
//
//   for (const arg of args) {
//     continue>;
//   }
//
// becomes
//
//   { const _items = (function* (_source) { for (const _value of _source) yield _value; })(args); let _step;
//     ↪ for (let arg of _items) {
//     _step = _items.next();
//     if (_step.done) break;
//     arg = _step.value;
//   } }
import type * as t from "@babel/types";
import type { ContinueHereForm, LoopForm } from "../../analysis/forms.ts";
import { loopTargetOf } from "../../analysis/kinds.ts";
import { PLACEHOLDERS, type LoopTemplate } from "../../iteration/template.ts";
import { keywordSpan, spanOf, type Span } from "../../syntax/nodes.ts";
import type { BodyLayout, Context } from "../context.ts";
import { soleCopy, line, shift, softLine, replacement, unshift, type Piece } from "../edits/edits.ts";
import { terminate } from "../edits/semicolons.ts";
import { placementAfter, bindsTightly, keptTriviaIn } from "./layout.ts";
import { copyNode, duplicateNode } from "./result.ts";

/** The number of spaces by which a template indents each level. */
const TEMPLATE_INDENT = 2;

/** Matches `$LABELS: `, any other placeholder such as `$TARGET`, or a line break with its indentation. */
const PLACEHOLDER_OR_LINE_BREAK = /(\$LABELS: |\$[A-Z]+|\n *)/;

/** Cuts a template's frame at `$SOURCE`, which is the iterated expression, and at `$BODY;` with the `}` after it. */
const FRAME_PARTS = /^([^]*)\$SOURCE\b([^]*)\n( *)\$BODY;\n *\}([^]*)$/;

/** The pieces to write for each placeholder. */
type PlaceholderPieces = Record<string, Piece[]>;

export function loopTemplateOf({ style, names, isTypeScript }: Context, loop: t.ForXStatement): LoopTemplate {
  return style.loopTemplate(loop, names, isTypeScript);
}

/** Returns the statements by which a `continue>` takes the next element. `exit` is the `break` that leaves the loop. */
export function advanceIterator(
  context: Context,
  loop: t.ForXStatement,
  site: ContinueHereForm,
  exit: string,
): Piece[][] {
  const fillings = { [PLACEHOLDERS.target]: duplicateNode(context, loopTargetOf(loop), loopTargetSpan(loop)) };
  const statements = loopTemplateOf(context, loop).advance(site, exit).split("\n");
  return statements.map((statement) => fillTemplateText(statement, fillings, () => " "));
}

/** Writes the template's frame in three parts: before the iterated expression, before the body, and after the body. */
export function replaceLoopByTemplate(context: Context, form: LoopForm, loop: t.ForXStatement): void {
  const { source, edits, style } = context;
  const { frame, accessesSource } = loopTemplateOf(context, loop);
  const { beforeIterable, beforeBody, afterBody, loopDepth } = splitFrame(frame!);
  const marker = keywordSpan(loop, "for");
  const start = spanOf(form.labels[0] ?? loop).start;
  const iterable = spanOf(loop.right);

  const outerIndent = source.indentAt(start);
  const indentAtDepth = (depth: number): string => outerIndent + source.indentUnit.repeat(depth);
  const lineAtDepth = (depth: number): Piece => softLine(indentAtDepth(depth));
  const fillings = frameFillings(context, form, loop);
  const fill = (text: string): Piece[] => fillTemplateText(text, fillings, lineAtDepth);

  const initializer = forInInitializer(context, loop);
  const bindsTooLoosely = accessesSource ? !bindsTightly(loop.right) : loop.right.type === "SequenceExpression";
  const needsParentheses = initializer.length > 0 || bindsTooLoosely;

  /** Replaces the labels and `for (const x of `. */
  function writeBeforeIterable(): void {
    const [opener, ...rest] = fill(beforeIterable);
    edits.replace(start, iterable.start, marker, [
      replacement(opener as string, marker),
      ...rest,
      needsParentheses ? "(" : "",
      ...initializer,
      shift(outerIndent, indentAtDepth(1)),
      ...keptTriviaIn(context, start, iterable.start, loopTargetSpan(loop)),
    ]);
  }

  /** Replaces `) {`. */
  function writeBeforeBody({ keepsOpener, breaksAfterOpener }: BodyLayout): void {
    const bodyStart = spanOf(loop.body).start;
    const isBlock = loop.body.type === "BlockStatement";
    const contentStart = isBlock && !keepsOpener ? bodyStart + 1 : bodyStart;
    const replacedEnd = breaksAfterOpener ? source.afterBlanks(contentStart) : contentStart;
    const trivia = keptTriviaIn(context, iterable.end, contentStart);
    const startsNewLine = breaksAfterOpener || !isBlock || trivia.length > 0;
    const indentBody = isBlock
      ? shift(outerIndent, indentAtDepth(loopDepth))
      : shift(source.indentAt(bodyStart), indentAtDepth(loopDepth + 1));
    edits.replace(iterable.end, replacedEnd, marker, [
      unshift,
      needsParentheses ? ")" : "",
      ...fill(keepsOpener ? beforeBody.slice(0, -"{".length) : beforeBody),
      ...(startsNewLine ? [lineAtDepth(loopDepth + 1)] : []),
      indentBody,
      ...trivia,
    ]);
  }

  /** Closes the template's loop, with the body's own `}` if that can stay, and writes the rest of the frame. */
  function writeAfterBody({ breaksBeforeCloser }: BodyLayout): void {
    const bodyEnd = spanOf(loop.body).end;
    const rest = fill(afterBody);
    if (loop.body.type !== "BlockStatement") {
      const { offset, onOwnLine } = placementAfter(context, loop);
      const lineBreak = onOwnLine ? line(indentAtDepth(loopDepth)) : lineAtDepth(loopDepth);
      terminate(context, loop.body);
      edits.append(offset, undefined, [unshift, lineBreak, "}", ...rest]);
    } else if (breaksBeforeCloser) {
      const contentEnd = source.beforeBlanks(bodyEnd - 1);
      edits.replace(contentEnd, bodyEnd, undefined, [unshift, lineAtDepth(loopDepth), "}", ...rest]);
    } else {
      edits.append(bodyEnd, undefined, [unshift, ...rest]);
    }
  }

  const bodyLayout = style.bodyLayout(source, loop.body);
  writeBeforeIterable();
  writeBeforeBody(bodyLayout);
  writeAfterBody(bodyLayout);
}

interface FrameParts {
  beforeIterable: string;
  /** Ends with the `{` of the template's loop. */
  beforeBody: string;
  /** Starts after the `}` of that loop. */
  afterBody: string;
  /** How many levels the template indents that loop. */
  loopDepth: number;
}

function splitFrame(frame: string): FrameParts {
  const [, beforeIterable, beforeBody, bodyIndent, afterBody] = FRAME_PARTS.exec(frame)!;
  const loopDepth = bodyIndent!.length / TEMPLATE_INDENT - 1;
  return { beforeIterable: beforeIterable!, beforeBody: beforeBody!, afterBody: afterBody!, loopDepth };
}

/** The loop's variable and its labels move into the frame. */
function frameFillings(context: Context, { labels, addedLabel }: LoopForm, loop: t.ForXStatement): PlaceholderPieces {
  const userLabels = labels.flatMap(({ label }) => [soleCopy(spanOf(label)), ": "]);
  return {
    [PLACEHOLDERS.target]: copyNode(context, loopTargetOf(loop), 1, loopTargetSpan(loop)),
    [PLACEHOLDERS.labels]: addedLabel ? [`${addedLabel}: `] : userLabels,
    [PLACEHOLDERS.sourceAlias]: [replacement(context.names.fresh("source"), spanOf(loop.right))],
  };
}

/** Sloppy mode allows `for (var key = first in object)`. Returns `key = first, `, or `[]` for any other loop. */
function forInInitializer(context: Context, loop: t.ForXStatement): Piece[] {
  if (loop.left.type !== "VariableDeclaration") return [];
  const declarator = loop.left.declarations[0];
  return declarator?.init ? [...copyNode(context, declarator, 1), ", "] : [];
}

/** Returns the span of the loop's variable or pattern, without its type annotation. */
function loopTargetSpan(loop: t.ForXStatement): Span {
  const target = loopTargetOf(loop);
  const isDeclared = loop.left.type === "VariableDeclaration";
  const annotation = isDeclared && "typeAnnotation" in target ? target.typeAnnotation : undefined;
  return { start: spanOf(target).start, end: annotation ? spanOf(annotation).start : spanOf(target).end };
}

/** Turns a template's text into pieces. Placeholders get their fillings, and `lineAtDepth` gives each line break. */
function fillTemplateText(text: string, fillings: PlaceholderPieces, lineAtDepth: (depth: number) => Piece): Piece[] {
  const pieces: Piece[] = [];
  for (const part of text.split(PLACEHOLDER_OR_LINE_BREAK)) {
    // The filling for `$LABELS: ` brings its own colons.
    const filling = fillings[part.replace(": ", "")];
    if (filling) pieces.push(...filling);
    else if (part.startsWith("\n")) pieces.push(lineAtDepth((part.length - 1) / TEMPLATE_INDENT));
    else if (part !== "") pieces.push(part);
  }
  return pieces;
}
