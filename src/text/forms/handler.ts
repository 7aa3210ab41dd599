// Lowers `on break`. An outer block holds both the block and the handler's statements. A failed check leaves the inner
// block and so reaches the handler, and the inner block's end jumps over the handler. This file writes the outer block,
// `_breakIf`, and that jump:
//
//   break if stop {
//     try load();
//   } on break {
//     undo();
//   }
//
// becomes
//
//   _breakIf: { _onBreak: {
//     load(); if (stop) break _onBreak; break _breakIf;
//   }
//     undo();
//   }
import type { BreakIfForm, Handler } from "../../analysis/forms.ts";
import { spanOf, statementsOf } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { line, shift, softLine, replacement, statementStart, unshift, type Piece } from "../edits/edits.ts";
import { terminate } from "../edits/semicolons.ts";
import { handlerCoverageHint } from "./coverage.ts";
import { placementAfter, keptTriviaIn } from "./layout.ts";
import { UNKNOWN_VALUE } from "./result.ts";

interface BlockIndentation {
  /** The indentation of the line on which `break if` starts. */
  outerIndent: string;
  /** One level deeper. */
  innerIndent: string;
  /** Returns a line break. It is a space if the statement stands on one line, or if the style adds no such lines. */
  newLine: (indent: string) => Piece;
}

export function blockIndentation({ source }: Context, { node }: BreakIfForm): BlockIndentation {
  const outerIndent = source.indentAt(spanOf(node).start);
  const isOneLine = !/[\n\r]/.test(source.slice(node));
  return {
    outerIndent,
    innerIndent: outerIndent + source.indentUnit,
    newLine: (indent) => (isOneLine ? " " : softLine(indent)),
  };
}

/**
 * Returns the start of the outer block, which goes before the inner block's label. `declaration` declares the variable
 * in which a failed check leaves its value, if the handler needs one.
 */
export function openOuterBlock(
  context: Context,
  form: BreakIfForm,
  { skipLabel }: Handler,
  declaration: Piece[] | undefined,
): [string, ...Piece[]] {
  const { outerIndent, innerIndent, newLine } = blockIndentation(context, form);
  return [
    skipLabel ? `${skipLabel}: {` : "{",
    ...(declaration ? [newLine(innerIndent), ...declaration] : []),
    newLine(innerIndent),
    shift(outerIndent, innerIndent),
  ];
}

/**
 * Ends the block with a `break` past the handler, unless that end cannot be reached. Call this after lowering the
 * block's steps, so that the jump comes after the last check.
 */
export function jumpOverHandler(context: Context, form: BreakIfForm): void {
  const { skipLabel } = form.handler!;
  const lastStatement = statementsOf(form.node.body).at(-1);
  if (!skipLabel || !lastStatement) return;
  const { offset, onOwnLine } = placementAfter(context, lastStatement);
  if (context.style.needsSemicolon(context)) terminate(context, lastStatement);
  const separator = onOwnLine ? line(blockIndentation(context, form).innerIndent) : " ";
  context.edits.append(offset, undefined, [separator, statementStart, `break ${skipLabel};`]);
}

/** Text that the caller adds to a handler. Either may be `""`. */
interface HandlerAdditions {
  /** Goes after the block's last statement, so that it applies to the line of `on break`. */
  directive: string;
  /** Declares the constant that `try.result` becomes, before the handler's statements. */
  declaration: string;
}

/** Writes the jump over the handler, removes `on break`, and closes the outer block. */
export function lowerHandler(context: Context, form: BreakIfForm, handler: Handler, added: HandlerAdditions): void {
  const { source, edits, style } = context;
  const { node } = handler;
  const { outerIndent, innerIndent, newLine } = blockIndentation(context, form);
  const blockEnd = spanOf(form.node.body).end;
  const body = spanOf(node.body);

  jumpOverHandler(context, form);
  const lastStatement = statementsOf(form.node.body).at(-1);
  if (lastStatement) edits.append(placementAfter(context, lastStatement).offset, undefined, [added.directive]);

  const marker = { start: spanOf(node).start, end: source.beforeSpace(body.start) };
  const coverageHint = handlerCoverageHint(context, form);
  const declaration = added.declaration ? [newLine(innerIndent), coverageHint, added.declaration] : [];
  const trivia = keptTriviaIn(context, blockEnd, body.start);
  // A coverage hint applies to one statement, so it needs the braces to cover the whole handler.
  if (!coverageHint && canMergeIntoOuterBlock(context, handler)) {
    const comments = trivia.length > 0 ? [newLine(innerIndent), ...trivia] : [];
    edits.replace(blockEnd, body.start + 1, marker, [unshift, ...declaration, ...comments]);
    return;
  }

  const label = style.beforeLoneBlock(context.names);
  edits.replace(blockEnd, body.start, marker, [
    unshift,
    ...declaration,
    newLine(innerIndent),
    ...trivia,
    replacement(label, marker),
    shift(source.indentAt(body.start), innerIndent),
  ]);
  // The parser has recovered from `catch (e)` in place of `on break`. Declaring `e` spares the user further errors.
  if (node.parameter && !node.missing) {
    const parameter = source.slice(node.parameter);
    edits.replace(body.start + 1, body.start + 1, marker, [` const ${parameter} = ${UNKNOWN_VALUE};`]);
  }
  edits.append(body.end, undefined, [unshift, newLine(outerIndent), "}"]);
}

/** Whether the handler's `{` can go, so that its `}` closes the outer block. */
function canMergeIntoOuterBlock({ source, style }: Context, { node, needsScope }: Handler): boolean {
  if (node.missing || needsScope) return false;
  const { keepsOpener, breaksAfterOpener, breaksBeforeCloser } = style.bodyLayout(source, node.body);
  return !keepsOpener && !breaksAfterOpener && !breaksBeforeCloser;
}
