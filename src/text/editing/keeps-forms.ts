// Decides whether a tool's edits leave the forms of a source intact. The tool saw only lowered text, so its fix may
// split a marked statement, or drop a semicolon that a form needs.
import type { Form, StepValue } from "../../analysis/forms.ts";
import { shapeOf } from "../../analysis/shape.ts";
import { expressionOf } from "../../analysis/values.ts";
import { isLocatedError } from "../../syntax/errors.ts";
import { formExtentsOf, handlerResultsIn, type FormExtent } from "../mapping/extents.ts";
import { errorCountOf, causesGuessing, errorsToReportOf } from "../reading/errors.ts";
import { readPlain } from "../reading/plain.ts";
import { analyzeFile, type AnalyzedFile, type Tolerance } from "../reading/analyze-file.ts";
import { applyEdits, type TextEdit } from "./text-edit.ts";

export interface SourceEdit extends TextEdit {
  /** For each `try.result` that the edit carries in its text, the start of the block that it must still belong to. */
  resultOwners?: number[];
}

/**
 * A lint fix has no leeway. An edit of the editor plugin has `mayAddOrRemove`: it may add forms and checks, and may
 * remove the ones whose keyword it replaces.
 */
export type Leeway = "none" | "mayAddOrRemove";

/** Like `analyzeFile`, but returns `undefined` instead of throwing an error in the text. */
export function analyzeUnlessInvalid(text: string, filename: string, tolerance?: Tolerance): AnalyzedFile | undefined {
  try {
    return analyzeFile(text, filename, tolerance);
  } catch (error) {
    if (!isLocatedError(error)) throw error;
    return undefined;
  }
}

/** Whether the files have the same forms in the same order, and each block has as many checks in both. */
export function haveSameForms(first: AnalyzedFile, second: AnalyzedFile | undefined): boolean {
  return second !== undefined && summarizeForms(first) === summarizeForms(second);
}

/** For a block with two marks, this is `"2,mark,mark"`. */
function summarizeForms({ analysis }: AnalyzedFile): string {
  return analysis.forms.map((form) => (form.kind === "breakIf" ? form.checkedStatements.length : form.kind)).join();
}

/** A form or a `step:` marker. An edit that touches its span may break it. */
type FormPart = Omit<FormExtent, "kind" | "isLoneBody"> & { kind: string };

/** The forms, and their `step:` markers, which an edit could turn into ordinary labels. */
function formPartsOf(forms: Form[]): FormPart[] {
  const parts: FormPart[] = formExtentsOf(forms);
  for (const block of forms.filter((form) => form.kind === "breakIf")) {
    for (const { marker } of block.steps) {
      // The span starts with the block, since any edit in the block before a marker may affect the marker.
      if (marker) parts.push({ kind: "step", start: block.node.start!, end: marker.end!, keyword: marker.start! });
    }
  }
  return parts;
}

/** The value of each step that `try.result` reads, by the start of its mark. */
function stepValuesByMark(forms: Form[]): Map<number, StepValue> {
  const valuesByMark = new Map<number, StepValue>();
  for (const block of forms.filter((form) => form.kind === "breakIf")) {
    for (const [mark, value] of block.values) valuesByMark.set(mark.start!, value);
  }
  return valuesByMark;
}

/**
 * Whether `try.result` still means the same. A tool preserves the meaning of a step as long as the value goes to the
 * same destination. But the tool does not know that `try.result` is the step's whole right side: if it turns
 * `const a = b.a` into `const { a } = b`, then `try.result` becomes `b`.
 */
function isSameStepValue(before: StepValue, after: StepValue): boolean {
  const destinationOf = (value: StepValue): string => (value.kind === "name" ? `name ${value.target}` : value.kind);
  if (destinationOf(before) === destinationOf(after)) return true;
  return shapeOf(expressionOf(before)) === shapeOf(expressionOf(after));
}

/**
 * Whether the edits add no error, each form that stays has the same statements, each step has the same value, and each
 * `try.result` belongs to the same block. `edits` are in order and do not overlap.
 */
export function keepsForms(before: AnalyzedFile, edits: SourceEdit[], leeway: Leeway): boolean {
  const touchedParts = formPartsOf(before.analysis.forms).filter(({ start, end }) =>
    edits.some((edit) => start <= edit.end && edit.start <= end),
  );
  if (touchedParts.length === 0) return true;

  const text = applyEdits(before.source.text, edits);
  const after = analyzeUnlessInvalid(text, before.filename, before.tolerance);
  const errorCountAfter = after ? errorCountOf(after) : plainErrorCount(text, before.filename);
  if (errorCountAfter > errorCountOf(before)) return false;
  if (leeway === "none" && !haveSameForms(before, after)) return false;

  const edited: EditOutcome = { text, edits, forms: after?.analysis.forms ?? [] };
  if (!edits.every((edit) => keepsResultOwners(edit, edited))) return false;
  if (!keepsStepValues(touchedParts, before.analysis.forms, edited)) return false;
  // Where a half-typed form ends is only a guess, which a fix may well change.
  return errorsToReportOf(before).some(causesGuessing) || keepsPartEnds(touchedParts, edited);
}

/** The error count of a text that has no analysis, usually because no form is left: 0 if it parses, or else 1. */
function plainErrorCount(text: string, filename: string): number {
  return readPlain(text, filename) ? 0 : 1;
}

/** The text and the forms after the edits. The edits themselves have the offsets of the old text. */
interface EditOutcome {
  text: string;
  forms: Form[];
  edits: SourceEdit[];
}

/** Maps an offset of the old text to the edited text. `side` says where it lands if text is inserted right there. */
function offsetAfterEdits(edits: TextEdit[], offset: number, side: "beforeInsertion" | "afterInsertion"): number {
  let shift = 0;
  for (const { start, end, text } of edits) {
    const comesFirst = end <= offset && (side === "afterInsertion" || start < offset);
    if (comesFirst) shift += text.length - (end - start);
  }
  return offset + shift;
}

function isReplacedAt(edits: TextEdit[], offset: number): boolean {
  return edits.some(({ start, end }) => start <= offset && offset < end);
}

/** Whether each `try.result` that the edit carries is still in the handler of its own block. */
function keepsResultOwners(edit: SourceEdit, { edits, forms }: EditOutcome): boolean {
  return (edit.resultOwners ?? []).every((owner) => {
    const start = offsetAfterEdits(edits, edit.start, "beforeInsertion");
    const end = offsetAfterEdits(edits, edit.start, "afterInsertion") + edit.text.length;
    const newOwner = offsetAfterEdits(edits, owner, "afterInsertion");
    return handlerResultsIn(forms, { start, end }).some((result) => result.owner === newOwner);
  });
}

function keepsStepValues(parts: FormPart[], oldForms: Form[], { edits, forms }: EditOutcome): boolean {
  const oldValues = stepValuesByMark(oldForms);
  const newValues = stepValuesByMark(forms);
  return parts.every(({ keyword }) => {
    const oldValue = oldValues.get(keyword);
    const newValue = newValues.get(offsetAfterEdits(edits, keyword, "afterInsertion"));
    if (!oldValue || !newValue || isReplacedAt(edits, keyword)) return true;
    return isSameStepValue(oldValue, newValue);
  });
}

/** Whether each part whose keyword stays still exists, and has neither swallowed later code nor lost its own. */
function keepsPartEnds(parts: FormPart[], { text, edits, forms }: EditOutcome): boolean {
  const newEnds = new Map(formPartsOf(forms).map(({ kind, keyword, end }) => [`${kind} ${keyword}`, end]));
  return parts.every(({ kind, keyword, end }) => {
    if (isReplacedAt(edits, keyword)) return true;
    const newEnd = newEnds.get(`${kind} ${offsetAfterEdits(edits, keyword, "afterInsertion")}`);
    if (newEnd === undefined || newEnd > offsetAfterEdits(edits, end, "afterInsertion")) return false;
    const lostText = text.slice(newEnd, offsetAfterEdits(edits, end, "beforeInsertion"));
    return lostText.trim() === "";
  });
}
