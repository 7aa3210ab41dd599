import type { Rule } from "eslint";
import { exactSourceOf, type Span, type TextEdit } from "../../text/index.ts";
import { read, spanOf, type Form } from "../../text/tree.ts";
import type { LintedFile } from "./linted-file.ts";

/** The same fix for the source, or nothing if it touches generated text or would change a form. */
export function fixInSource(file: LintedFile, { range, text }: Rule.Fix, mayAddForms: boolean): Rule.Fix | undefined {
  // ESLint removes a byte-order mark by a range that starts at -1.
  if (range[0] < 0) return range[1] === 0 ? { range, text } : undefined;
  const whole = { start: range[0], end: range[1], text };
  const edit = exactSourceOf(file.lowered, whole) ? whole : withoutUnchangedEnds(file.lowered.code, whole);
  const span = exactSourceOf(file.lowered, edit);
  return span && keepsForms(file, span, edit.text, mayAddForms)
    ? { range: [span.start, span.end], text: edit.text }
    : undefined;
}

/** Some rules widen a fix over its neighbours, only to keep other fixes away. */
function withoutUnchangedEnds(code: string, { start, end, text }: TextEdit): TextEdit {
  let [from, to] = [0, text.length];
  for (; start < end && from < to && code[start] === text[from]; start++) from++;
  for (; start < end && from < to && code[end - 1] === text[to - 1]; end--) to--;
  return { start, end, text: text.slice(from, to) };
}

/** A rule may split a marked statement in two, or drop a semicolon that only the lowered text can spare. */
function keepsForms(
  { source, filename, reading }: LintedFile,
  { start, end }: Span,
  text: string,
  mayAddForms: boolean,
): boolean {
  const { forms } = reading.analysis;
  if (!forms.some(({ node }) => spanOf(node).start <= end && start <= spanOf(node).end)) return true;

  let after: Form[];
  try {
    after = read(source.slice(0, start) + text + source.slice(end), filename)?.analysis.forms ?? [];
  } catch {
    return false;
  }
  const growth = text.length - (end - start);
  const isIntact = (form: Form, index: number): boolean => {
    const [old, now] = [spanOf(form.node), spanOf(after[index]!.node)];
    if (form.kind === "breakIf")
      return form.checkedStatements.length === (after[index] as typeof form).checkedStatements?.length;
    return form.kind !== "mark" || start < old.start || end > old.end || now.end === old.end + growth;
  };
  return mayAddForms || (after.length === forms.length && forms.every(isIntact));
}
