// Finds the place in the source for one change to the lowered text.
import type { TextChange } from "typescript";
import { exactSourceOf, segmentAt, type Span } from "../../text/index.ts";
import { contains, toSpan, type Editor } from "./editor.ts";
import { indentAt, indentedText, lineStartAt } from "./indentation.ts";
import type { MappedFile } from "./mapped-file.ts";
import { wholeFormsOf, type WholeForm } from "./whole-forms.ts";

export interface Change extends Span {
  text: string;
  /** The outermost forms in what it replaces. */
  forms: WholeForm[];
  replacesResult?: boolean;
  /** For each `try.result` that it puts in a new place, where the block that it belongs to starts. */
  resultOwners?: number[];
  deletesMark?: boolean;
}

/** The source position of the first of the user's text from `offset` on, if only blanks come before it. */
function startInSource(file: MappedFile, forms: WholeForm[], offset: number): number | undefined {
  const { code, segments } = file.lowered;
  const form = forms.find(({ lowered }) => lowered.start === offset);
  if (form || offset >= code.length) return form?.source.start ?? file.source.length;
  const segment = segmentAt(file.lowered, offset);
  const { role, start, end, source } = segment;
  if (role === "kept" || role === "copy") return source!.start + offset - start;
  if (code.slice(offset, end).trim() === "") return startInSource(file, forms, end);
  if (offset > start || !source) return undefined;
  // Generated text counts only where it opens its statement. A check has the same marker, but comes after it.
  const before = segments.findLast((one) => one.role === "kept" && one.end <= start);
  const last = before?.source!.end ?? 0;
  const between = last <= source.start ? file.source.slice(last, source.start) : file.source.slice(source.end, last);
  return role === "alias" || between.trim() === "" ? source.start : undefined;
}

function endInSource(file: MappedFile, forms: WholeForm[], offset: number): number | undefined {
  const form = forms.find(({ lowered }) => lowered.end === offset);
  if (form || offset === 0) return form?.source.end ?? 0;
  const { role, start, end, source } = segmentAt(file.lowered, offset - 1);
  if (role === "kept" || role === "copy") return source!.start + offset - start;
  if (role === "alias") return offset === end ? source!.end : undefined;
  const blanks = file.lowered.code.slice(start, offset);
  const before = blanks.trim() === "" ? endInSource(file, forms, start) : undefined;
  // The line break before a check stands for the one that ends the statement's line.
  const lineBreak = /^\r?\n/.exec(blanks)?.[0] ?? "";
  return before !== undefined && file.source.startsWith(lineBreak, before) ? before + lineBreak.length : before;
}

function withoutSpans(text: string, { start, end }: Span, holes: Span[]): string {
  const starts = [start, ...holes.map((hole) => hole.end)];
  return starts.map((from, index) => text.slice(from, holes[index]?.start ?? end)).join("");
}

/** A directive such as `@ts-ignore` above a check or a repeated test belongs above the condition. */
function directiveInSource({ lowered, source }: MappedFile, offset: number, text: string): Change | undefined {
  const [, comment] = /^(\/\/.*\r?\n)[ \t]*$/.exec(text) ?? [];
  if (!comment || offset >= lowered.code.length || segmentAt(lowered, offset).role !== "generated") return undefined;
  const copy = lowered.segments.find(({ copy, start }) => copy && start >= offset);
  if (!copy?.source || lowered.code.slice(offset, copy.start).includes("\n")) return undefined;
  const start = lineStartAt(source, copy.source.start);
  return { start, end: start, text: indentAt(source, start) + comment, forms: [] };
}

/** A new statement goes before the `try` of the statement that it was meant to precede. */
function insertionInSource(file: MappedFile, forms: WholeForm[], offset: number, text: string): Change | undefined {
  const isStatement = /[\n;]\s*$/.test(text);
  const afterForm = forms.find(({ lowered }) => lowered.end === offset)?.source.end;
  const exact = exactSourceOf(file.lowered, { start: offset, end: offset })?.start;
  const start = isStatement
    ? (startInSource(file, forms, offset) ?? exact ?? afterForm)
    : (exact ?? afterForm ?? startInSource(file, forms, offset));
  if (start === undefined) return undefined;
  const mark = file.extents.find(
    ({ kind, keyword }) => kind === "mark" && keyword <= start && /^(try\s*)?$/.test(file.source.slice(keyword, start)),
  );
  if (!mark || !isStatement) return { start, end: start, text, forms: [] };
  return mark.isLoneBody ? undefined : { start: mark.start, end: mark.start, text, forms: [] };
}

function replacementInSource(file: MappedFile, all: WholeForm[], span: Span, text: string): Change | undefined {
  const inside = all.filter(({ lowered }) => contains(span, lowered));
  const forms = inside.filter(
    (form) => !inside.some((outer) => outer !== form && contains(outer.lowered, form.lowered)),
  );
  const [start, end] = [startInSource(file, all, span.start), endInSource(file, all, span.end)];
  if (start === undefined || end === undefined || start > end) return undefined;

  const isBetweenForms = (offset: number): boolean =>
    !forms.some(({ source }) => source.start <= offset && offset < source.end);
  const mark = file.extents.find(
    (one) =>
      one.kind === "mark" &&
      one.start < end &&
      one.end <= end &&
      isBetweenForms(one.start) &&
      /^(try)?\s*$/.test(file.source.slice(one.keyword, Math.max(start, one.keyword))),
  );
  const deletesMark = mark !== undefined && text.trim() === "";
  const whole = { start: deletesMark ? Math.min(start, mark.keyword) : start, end };

  // Beside whole forms, it may replace only what both texts have.
  const keyword = deletesMark ? [{ start: mark.keyword, end: mark.keyword + "try".length }] : [];
  const holes = [...forms.map(({ source }) => source), ...keyword].sort((a, b) => a.start - b.start);
  const theirs = withoutSpans(
    file.lowered.code,
    span,
    forms.map(({ lowered }) => lowered),
  );
  const isInCondition = segmentAt(file.lowered, span.start).copy !== undefined;
  const translated = isInCondition ? theirs : file.inSourceTerms(theirs);
  if (translated.replace(/\s+/g, "") !== withoutSpans(file.source, whole, holes).replace(/\s+/g, "")) return undefined;
  return { ...whole, text, forms, deletesMark, replacesResult: translated !== theirs };
}

/** Statements go with their marks, where TypeScript deletes them with their checks. */
function deletionInSource(file: MappedFile, forms: WholeForm[], span: Span): Change | undefined {
  const { code, segments } = file.lowered;
  const pieces = segments.flatMap(({ role, start, end, source }) => {
    const [from, to] = [Math.max(start, span.start), Math.min(end, span.end)];
    if (role !== "kept" || from >= to) return [];
    return { start: source!.start + from - start, end: source!.start + to - start, text: code.slice(from, to) };
  });
  if (pieces.every(({ text }) => text.trim() === "")) return undefined;
  const whole = {
    start: Math.min(...pieces.map(({ start }) => start)),
    end: Math.max(...pieces.map(({ end }) => end), endInSource(file, forms, span.end) ?? 0),
  };
  const isInside = (offset: number): boolean => whole.start < offset && offset < whole.end;
  const first = file.extents.find(
    ({ kind, keyword }) => kind === "mark" && /^try\s*$/.test(file.source.slice(keyword, whole.start)),
  );
  const cutsForm = file.extents.some(
    (form) =>
      form !== first &&
      !contains(form, whole) &&
      !contains(whole, form) &&
      (isInside(form.start) || isInside(form.end)),
  );
  if (cutsForm || (first && first.end > whole.end)) return undefined;
  return { start: first?.keyword ?? whole.start, end: whole.end, text: "", forms: [], deletesMark: true };
}

export function changeInSource(editor: Editor, file: MappedFile, { span, newText }: TextChange): Change | undefined {
  const exact = exactSourceOf(file.lowered, toSpan(span));
  const touchesForm = !exact || file.extents.some(({ start, end }) => start <= exact.end && exact.start <= end);
  if (!touchesForm) return { ...exact, text: newText, forms: [] };
  const forms = wholeFormsOf(editor, file);
  const change =
    span.length === 0
      ? (directiveInSource(file, span.start, newText) ?? insertionInSource(file, forms, span.start, newText))
      : replacementInSource(file, forms, toSpan(span), newText);
  if (!change) return newText === "" ? deletionInSource(file, forms, toSpan(span)) : undefined;
  const isInForm = file.extents.some(
    ({ start, end }) => lineStartAt(file.source, start) <= change.start && change.start < end,
  );
  return isInForm ? { ...change, text: indentedText(file, span.start, change) } : change;
}
