// Prettier's own parsers must build the tree, or the result would differ from theirs in a hundred details.
// So each form is first disguised as the standard code that is laid out most like it.
import type { Span } from "../../text/index.ts";
import {
  commentsAndLines,
  Edits,
  keywordSpan,
  rewrite,
  spanOf,
  statementsOf,
  terminate,
  type Form,
  type Reading,
  type Rewritten,
  type SourceText,
} from "../../text/tree.ts";

const charAt = (offset: number): Span => ({ start: offset, end: offset + 1 });

/** `surround` may add edits that go around those of the forms. */
export function mask({ source, analysis }: Reading, surround?: (edits: Edits) => void): Rewritten {
  const edits = new Edits();
  surround?.(edits);
  const context = { source, edits };
  for (const form of analysis.forms) {
    edits.nextForm();
    maskForm(context, form);
  }
  return rewrite(source, edits);
}

function maskForm(context: { source: SourceText; edits: Edits }, form: Form): void {
  const { edits, source } = context;
  const replace = ({ start, end }: Span, marker: Span, text: string): void =>
    edits.replace(start, end, marker, [text, ...commentsAndLines(source, { start, end })]);

  switch (form.kind) {
    case "breakIf": {
      const { test, body, handler } = form.node;
      const keyword = keywordSpan(form.node, "break");
      replace({ start: keyword.start, end: spanOf(test).start }, keyword, "while (");
      edits.append(spanOf(test).end, undefined, [")"]);
      const [opener, closer] = [charAt(spanOf(body).start), charAt(spanOf(body).end - 1)];
      // One block holds both the block and its handler.
      replace(opener, opener, handler ? "{{" : "{");
      replace(closer, closer, "}");
      if (handler) {
        const { start, end } = spanOf(handler);
        replace({ start, end: spanOf(handler.body).start }, spanOf(handler), "");
        edits.append(end, charAt(end - 1), ["}"]);
      }
      statementsOf(body).forEach((statement, index, all) => {
        if (statement.type !== "StepMarker") return;
        if (index > 0) terminate(context, all[index - 1]!, true);
        replace(spanOf(statement), spanOf(statement), "");
      });
      return;
    }
    case "mark": {
      const keyword = keywordSpan(form.node, "try");
      if (form.slot.previous) terminate(context, form.slot.previous, true);
      return replace(keyword, keyword, "");
    }
    case "result": {
      const keyword = keywordSpan(form.node, "try");
      return replace(keyword, keyword, "$");
    }
    case "repeat": {
      // One block holds all the blocks of the chain.
      const [first, last] = [spanOf(form.node.consequent), spanOf(form.node.repeats.at(-1)!)];
      edits.replace(first.start, first.start, charAt(first.start), ["{"]);
      for (const clause of form.node.repeats) replace(keywordSpan(clause, "repeat"), spanOf(clause), "");
      return edits.append(last.end, charAt(last.end - 1), ["}"]);
    }
    case "continueHere": {
      const { start, end } = spanOf(form.node);
      // The semicolon stays the user's, as it may stand lines further down.
      const keywordEnd = source.text[end - 1] === ";" ? source.beforeSpace(end - 1) : end;
      const commentStart = source.commentsIn(start, keywordEnd)[0]?.start ?? keywordEnd;
      return replace({ start, end: keywordEnd }, { start, end: commentStart }, keywordEnd === end ? "$;" : "$ ");
    }
    case "loop":
  }
}
