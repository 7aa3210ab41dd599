// Prettier's own parsers must build the tree, or the result would differ from theirs in a hundred details.
// So each form is first disguised as the standard statement that is laid out most like it.
import type { Form } from "../../analysis/forms.ts";
import { spanOf, statementsOf, type Span } from "../../syntax/nodes.ts";
import { keywordSpan, type Context } from "../../text/context.ts";
import { Edits } from "../../text/edits.ts";
import { terminate, triviaOf } from "../../text/layout.ts";
import type { Reading } from "../../text/read.ts";
import { render, type Rendered } from "../../text/render.ts";
import { SourceText } from "../../text/source-text.ts";

const charAt = (offset: number): Span => ({ start: offset, end: offset + 1 });

export function mask(text: string, { file, analysis }: Reading): Rendered {
  const source = new SourceText(text, file);
  const edits = new Edits();
  const context: Context = {
    source,
    edits,
    names: analysis.names,
    purpose: "types",
    isTypeScript: false,
    isDamaged: false,
  };
  for (const form of analysis.forms) {
    edits.nextForm();
    maskForm(context, form);
  }
  return render(source, edits.inOrder(), context.purpose);
}

function maskForm(context: Context, form: Form): void {
  const { edits, source } = context;
  const replace = ({ start, end }: Span, marker: Span, text: string): void =>
    edits.replace(start, end, marker, [text, ...triviaOf(context, start, end)]);

  switch (form.kind) {
    case "breakIf": {
      const { test, body } = form.node;
      const keyword = keywordSpan(form.node, "break");
      replace({ start: keyword.start, end: spanOf(test).start }, keyword, "while (");
      edits.append(spanOf(test).end, undefined, [")"]);
      const [opener, closer] = [charAt(spanOf(body).start), charAt(spanOf(body).end - 1)];
      replace(opener, opener, "{");
      replace(closer, closer, "}");
      statementsOf(body).forEach((statement, index, all) => {
        if (statement.type !== "StepMarker") return;
        if (index > 0) terminate(context, all[index - 1]!, true);
        replace(spanOf(statement), spanOf(statement), "");
      });
      return;
    }
    case "mark": {
      const keyword = keywordSpan(form.node, "try");
      if (form.place.previous) terminate(context, form.place.previous, true);
      return replace(keyword, keyword, "");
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
