// Finds the place in the source for one change to the lowered text.
import type { TextChange } from "typescript";
import type { SourceEdit, Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor } from "./editor.ts";
import { indentAt, indentedText, lineStartAt } from "./indentation.ts";
import { contains, toSpan } from "./spans.ts";
import { wholeFormsOf, type WholeForm } from "./whole-forms.ts";

export interface Change extends SourceEdit {
  /** The outermost forms in what it replaces. */
  forms: WholeForm[];
  replacesResult?: boolean;
  deletesMark?: boolean;
}

function withoutSpans(text: string, { start, end }: Span, holes: Span[]): string {
  const starts = [start, ...holes.map((hole) => hole.end)];
  return starts.map((from, index) => text.slice(from, holes[index]?.start ?? end)).join("");
}

/** A directive such as `@ts-ignore` above a check or a repeated test belongs above the condition. */
function directiveInSource({ lowered, source }: CheckedFile, offset: number, text: string): Change | undefined {
  const [, comment] = /^(\/\/.*\r?\n)[ \t]*$/.exec(text) ?? [];
  if (!comment || lowered.toSource.offset(offset, "start") !== undefined) return undefined;
  const lineEnd = lowered.code.indexOf("\n", offset);
  const [copy] = lowered.copiesIn({ start: offset, end: lineEnd < 0 ? lowered.code.length : lineEnd });
  if (!copy) return undefined;
  const start = lineStartAt(source, lowered.toSource.offset(copy.start, "start")!);
  return { start, end: start, text: indentAt(source, start) + comment, forms: [] };
}

/** A new statement goes before the `try` of the statement that it was meant to precede. */
function insertionInSource(file: CheckedFile, forms: WholeForm[], offset: number, text: string): Change | undefined {
  const isStatement = /[\n;]\s*$/.test(text);
  const afterForm = forms.find(({ lowered }) => lowered.end === offset)?.source.end;
  const exact = file.lowered.toSource.exact({ start: offset, end: offset })?.start;
  const start = isStatement
    ? (file.lowered.toSource.editStart(offset, forms) ?? exact ?? afterForm)
    : (exact ?? afterForm ?? file.lowered.toSource.editStart(offset, forms));
  if (start === undefined) return undefined;
  const mark = file.lowered.extents.find(
    ({ kind, keyword }) => kind === "mark" && keyword <= start && /^(try\s*)?$/.test(file.source.slice(keyword, start)),
  );
  if (!mark || !isStatement) return { start, end: start, text, forms: [] };
  return mark.isLoneBody ? undefined : { start: mark.start, end: mark.start, text, forms: [] };
}

function replacementInSource(file: CheckedFile, all: WholeForm[], span: Span, text: string): Change | undefined {
  const inside = all.filter(({ lowered }) => contains(span, lowered));
  const forms = inside.filter(
    (form) => !inside.some((outer) => outer !== form && contains(outer.lowered, form.lowered)),
  );
  const [start, end] = [file.lowered.toSource.editStart(span.start, all), file.lowered.toSource.editEnd(span.end, all)];
  if (start === undefined || end === undefined || start > end) return undefined;

  const isBetweenForms = (offset: number): boolean =>
    !forms.some(({ source }) => source.start <= offset && offset < source.end);
  const mark = file.lowered.extents.find(
    (one) =>
      one.kind === "mark" &&
      one.start < end &&
      one.end <= end &&
      isBetweenForms(one.start) &&
      /^(try)?\s*$/.test(file.source.slice(one.keyword, Math.max(start, one.keyword))),
  );
  const deletesMark = mark !== undefined && text.trim() === "";
  const whole = { start: deletesMark ? Math.min(start, mark.keyword) : start, end };

  // Apart from whole forms, the replaced text must be the same in the source and in the lowered text.
  const keyword = deletesMark ? [{ start: mark.keyword, end: mark.keyword + "try".length }] : [];
  const holes = [...forms.map(({ source }) => source), ...keyword].sort((a, b) => a.start - b.start);
  const theirs = withoutSpans(
    file.lowered.code,
    span,
    forms.map(({ lowered }) => lowered),
  );
  const isInCondition = file.lowered.isCopyAt(span.start);
  const translated = isInCondition ? theirs : file.lowered.names.inSourceTerms(theirs);
  if (translated.replace(/\s+/g, "") !== withoutSpans(file.source, whole, holes).replace(/\s+/g, "")) return undefined;
  return { ...whole, text, forms, deletesMark, replacesResult: translated !== theirs };
}

/** TypeScript deletes statements together with their checks. In the source, their marks go instead. */
function deletionInSource(file: CheckedFile, forms: WholeForm[], span: Span): Change | undefined {
  const pieces = file.lowered.toSource.keptParts(span);
  if (pieces.every(({ start, end }) => file.source.slice(start, end).trim() === "")) return undefined;
  const whole = {
    start: Math.min(...pieces.map(({ start }) => start)),
    end: Math.max(...pieces.map(({ end }) => end), file.lowered.toSource.editEnd(span.end, forms) ?? 0),
  };
  const isInside = (offset: number): boolean => whole.start < offset && offset < whole.end;
  const first = file.lowered.extents.find(
    ({ kind, keyword }) => kind === "mark" && /^try\s*$/.test(file.source.slice(keyword, whole.start)),
  );
  const cutsForm = file.lowered.extents.some(
    (form) =>
      form !== first &&
      !contains(form, whole) &&
      !contains(whole, form) &&
      (isInside(form.start) || isInside(form.end)),
  );
  if (cutsForm || (first && first.end > whole.end)) return undefined;
  return { start: first?.keyword ?? whole.start, end: whole.end, text: "", forms: [], deletesMark: true };
}

export function changeInSource(editor: Editor, file: CheckedFile, { span, newText }: TextChange): Change | undefined {
  const exact = file.lowered.toSource.exact(toSpan(span));
  const touchesForm = !exact || file.lowered.extents.some(({ start, end }) => start <= exact.end && exact.start <= end);
  if (!touchesForm) return { ...exact, text: newText, forms: [] };
  const forms = wholeFormsOf(editor, file);
  const change =
    span.length === 0
      ? (directiveInSource(file, span.start, newText) ?? insertionInSource(file, forms, span.start, newText))
      : replacementInSource(file, forms, toSpan(span), newText);
  if (!change) return newText === "" ? deletionInSource(file, forms, toSpan(span)) : undefined;
  const isInForm = file.lowered.extents.some(
    ({ start, end }) => lineStartAt(file.source, start) <= change.start && change.start < end,
  );
  return isInForm ? { ...change, text: indentedText(file, span.start, change) } : change;
}
