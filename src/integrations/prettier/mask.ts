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
import {
  charSpanAt,
  Edits,
  keywordSpan,
  maskBrackets,
  maskContinueHere,
  replaceKeepingComments,
  rewrite,
  spanOf,
  statementsOf,
  terminate,
  type AnalyzedFile,
  type BreakIfStatement,
  type Form,
  type MaskContext,
  type Node,
  type Rewritten,
} from "../../text/tree.ts";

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
    case "mark":
      if (form.slot.previous) keepStatementClosed(context, form.slot.previous);
      return replaceKeepingComments(context, keywordSpan(form.node, "try"), "");
    case "result":
      return replaceKeepingComments(context, keywordSpan(form.node, "try"), "$");
    case "repeat":
      return maskRepeat(context, form.node);
    case "continueHere":
      return maskContinueHere(context, form.node, "$");
    case "loop":
      // The loop around a `continue>` is standard code already.
      return;
  }
}

function maskBreakIf(context: MaskContext, block: BreakIfStatement): void {
  const { test, body, handler } = block;
  const keyword = keywordSpan(block, "break");
  replaceKeepingComments(context, { start: keyword.start, end: spanOf(test).start }, "while (", keyword);
  context.edits.append(spanOf(test).end, undefined, [")"]);

  maskBrackets(context, body, handler ? "{{" : "{");
  if (handler) {
    const { start, end } = spanOf(handler);
    const keywords = { start, end: spanOf(handler.body).start };
    replaceKeepingComments(context, keywords, "", spanOf(handler));
    context.edits.append(end, charSpanAt(end - 1), ["}"]);
  }

  const statements = statementsOf(body);
  for (const [index, statement] of statements.entries()) {
    if (statement.type !== "StepMarker") continue;
    if (index > 0) keepStatementClosed(context, statements[index - 1]!);
    replaceKeepingComments(context, spanOf(statement), "");
  }
}

function maskRepeat(context: MaskContext, chain: Extract<Node, { type: "RepeatStatement" }>): void {
  const { start } = spanOf(chain.consequent);
  const { end } = spanOf(chain.repeats.at(-1)!);
  context.edits.replace(start, start, charSpanAt(start), ["{"]);
  for (const clause of chain.repeats) {
    replaceKeepingComments(context, keywordSpan(clause, "repeat"), "", spanOf(clause));
  }
  context.edits.append(end, charSpanAt(end - 1), ["}"]);
}

/** Adds a missing semicolon before a keyword is dropped. Without its `try`, `a \n try (b)` would be the call `a(b)`. */
function keepStatementClosed(context: MaskContext, statement: Node): void {
  const entersMarks = true;
  terminate(context, statement, entersMarks);
}
