// Disguises each form as the standard code that is laid out most like it. Prettier's own parsers must build the tree,
// or the result would differ from theirs in a hundred details. unmask.ts then restores the forms in that tree.
//
// A block is masked as a `while` loop, whose body holds both the block and its handler. A mark loses its `try`, and
// `try.result` is masked as `$.result`.
//
//   break if try.result.error {
//     try load();
//   } on break {
//     report();
//   }
//
// becomes
//
//   while ($.result.error) {{
//      load();
//   } {
//     report();
//   }}
//
// Each `step:` is dropped.
//
//   break if stop {
//     step: load();
//     step: save();
//   }
//
// becomes
//
//   while (stop) {
//      load();
//      save();
//   }
//
// A `repeat` chain is masked as one block that holds all the blocks of the chain.
//
//   if (ok) { load(); } repeat { save(); }
//
// becomes
//
//   if (ok) {{ load(); }  { save(); }}
//
// `continue>` is masked as the identifier `$`.
//
//   while (more()) { continue>; }
//
// becomes
//
//   while (more()) { $ ; }
import type { Span } from "../../text/index.ts";
import {
  commentsAndLines,
  Edits,
  keywordSpan,
  rewrite,
  spanOf,
  statementsOf,
  terminate,
  type AnalyzedFile,
  type BreakIfStatement,
  type Form,
  type Node,
  type Rewritten,
  type SourceText,
} from "../../text/tree.ts";

interface MaskContext {
  source: SourceText;
  edits: Edits;
}

const charSpanAt = (offset: number): Span => ({ start: offset, end: offset + 1 });

/** Returns the masked text and its map. `surround` may insert text that encloses the masks of the forms. */
export function mask({ source, analysis }: AnalyzedFile, surround?: (edits: Edits) => void): Rewritten {
  const edits = new Edits();
  surround?.(edits);
  const context = { source, edits };
  for (const form of analysis.forms) {
    edits.nextForm();
    maskForm(context, form);
  }
  return rewrite(source, edits);
}

function maskForm(context: MaskContext, form: Form): void {
  switch (form.kind) {
    case "breakIf":
      return maskBreakIf(context, form.node);
    case "mark": {
      const keyword = keywordSpan(form.node, "try");
      if (form.slot.previous) keepStatementClosed(context, form.slot.previous);
      return replaceKeepingComments(context, keyword, keyword, "");
    }
    case "result": {
      const keyword = keywordSpan(form.node, "try");
      return replaceKeepingComments(context, keyword, keyword, "$");
    }
    case "repeat":
      return maskRepeat(context, form.node);
    case "continueHere":
      return maskContinueHere(context, form.node);
    case "loop":
      // The loop around a `continue>` is standard code already.
      return;
  }
}

function maskBreakIf(context: MaskContext, block: BreakIfStatement): void {
  const { test, body, handler } = block;
  const keyword = keywordSpan(block, "break");
  replaceKeepingComments(context, { start: keyword.start, end: spanOf(test).start }, keyword, "while (");
  context.edits.append(spanOf(test).end, undefined, [")"]);

  // The body may be written with angle brackets, so both of its ends are replaced.
  const opener = charSpanAt(spanOf(body).start);
  const closer = charSpanAt(spanOf(body).end - 1);
  replaceKeepingComments(context, opener, opener, handler ? "{{" : "{");
  replaceKeepingComments(context, closer, closer, "}");
  if (handler) {
    const { start, end } = spanOf(handler);
    const keywords = { start, end: spanOf(handler.body).start };
    replaceKeepingComments(context, keywords, spanOf(handler), "");
    context.edits.append(end, charSpanAt(end - 1), ["}"]);
  }

  const statements = statementsOf(body);
  for (const [index, statement] of statements.entries()) {
    if (statement.type !== "StepMarker") continue;
    if (index > 0) keepStatementClosed(context, statements[index - 1]!);
    replaceKeepingComments(context, spanOf(statement), spanOf(statement), "");
  }
}

function maskRepeat(context: MaskContext, chain: Extract<Node, { type: "RepeatStatement" }>): void {
  const { start } = spanOf(chain.consequent);
  const { end } = spanOf(chain.repeats.at(-1)!);
  context.edits.replace(start, start, charSpanAt(start), ["{"]);
  for (const clause of chain.repeats) {
    replaceKeepingComments(context, keywordSpan(clause, "repeat"), spanOf(clause), "");
  }
  context.edits.append(end, charSpanAt(end - 1), ["}"]);
}

function maskContinueHere(context: MaskContext, statement: Node): void {
  const { source } = context;
  const { start, end } = spanOf(statement);
  // The user's own semicolon is not replaced, since it may stand several lines further down.
  const hasSemicolon = source.text[end - 1] === ";";
  const replacedEnd = hasSemicolon ? source.beforeSpace(end - 1) : end;
  const markerEnd = source.commentsIn(start, replacedEnd)[0]?.start ?? replacedEnd;
  replaceKeepingComments(context, { start, end: replacedEnd }, { start, end: markerEnd }, hasSemicolon ? "$ " : "$;");
}

/** Replaces `span` with `text`, which maps to `marker`. The comments and line breaks of `span` follow the text. */
function replaceKeepingComments({ source, edits }: MaskContext, span: Span, marker: Span, text: string): void {
  edits.replace(span.start, span.end, marker, [text, ...commentsAndLines(source, span)]);
}

/** Adds a missing semicolon before a keyword is dropped. Without its `try`, `a \n try (b)` would be the call `a(b)`. */
function keepStatementClosed(context: MaskContext, statement: Node): void {
  const entersMarks = true;
  terminate(context, statement, entersMarks);
}
