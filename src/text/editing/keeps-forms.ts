// Whether edits of a source keep its forms. A fix may split a marked statement, or drop a semicolon that a form needs.
import type { Form, StepValue } from "../../analysis/forms.ts";
import { shapeOf } from "../../analysis/shape.ts";
import { expressionOf } from "../../analysis/values.ts";
import { isPlacedError } from "../../syntax/errors.ts";
import { extentsOf, handlerResultsIn, type FormExtent } from "../mapping/extents.ts";
import { errorCountOf, leavesAGuess, ownErrorsOf } from "../reading/errors.ts";
import { readPlain } from "../reading/plain.ts";
import { read, type Reading, type Tolerance } from "../reading/analyze-file.ts";
import { applied, type TextEdit } from "./text-edit.ts";

export interface SourceEdit extends TextEdit {
  /** For each `try.result` that it takes along: where the block starts that it must still belong to. */
  resultOwners?: number[];
}

/** With `mayAddOrRemove`, forms and checks may come, and those that an edit replaces may go. */
export type Leeway = "none" | "mayAddOrRemove";

/** Like `read`, but it gives nothing for a text that is refused. */
export function readEdited(text: string, filename: string, tolerance?: Tolerance): Reading | undefined {
  try {
    return read(text, filename, tolerance);
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return undefined;
  }
}

/** The same forms in the same order, each block with as many checks. */
export function haveSameForms(one: Reading, other: Reading | undefined): boolean {
  const outlineOf = (reading: Reading | undefined): string | undefined =>
    reading?.analysis.forms.map((form) => (form.kind === "breakIf" ? form.checkedStatements.length : form.kind)).join();
  return outlineOf(one) === outlineOf(other);
}

type FormPart = Omit<FormExtent, "kind" | "isLoneBody"> & { kind: string };

/** The forms, and their `step:` markers, which an edit could turn into ordinary labels. */
function formPartsOf(forms: Form[]): FormPart[] {
  const blocks = forms.filter((form) => form.kind === "breakIf");
  // Any edit in the block before a marker may reach it.
  const markers = blocks.flatMap(({ node, steps }) =>
    steps.flatMap(({ marker }) =>
      marker ? { kind: "step", start: node.start!, end: marker.end!, keyword: marker.start! } : [],
    ),
  );
  return [...extentsOf(forms), ...markers];
}

/** By the start of each mark. */
function valuesOf(forms: Form[]): Map<number, StepValue> {
  const blocks = forms.filter((form) => form.kind === "breakIf");
  return new Map(blocks.flatMap(({ values }) => [...values].map(([mark, value]) => [mark.start!, value] as const)));
}

/**
 * A tool sees a step's value go into a variable, and so keeps its meaning. It does not see which variable `try.result`
 * is: after `const a = b.a` has become `const { a } = b`, that would be `b`.
 */
function isSameValue(one: StepValue, other: StepValue): boolean {
  const wayOf = (value: StepValue): string => (value.kind === "name" ? `name ${value.target}` : value.kind);
  return wayOf(one) === wayOf(other) || shapeOf(expressionOf(one)) === shapeOf(expressionOf(other));
}

/**
 * The edits add no error, each form that stays has the same statements, each step the same value, and each `try.result`
 * the same block.
 */
export function keepsForms(before: Reading, edits: SourceEdit[], leeway: Leeway): boolean {
  const touched = formPartsOf(before.analysis.forms).filter(({ start, end }) =>
    edits.some((edit) => start <= edit.end && edit.start <= end),
  );
  if (touched.length === 0) return true;
  const text = applied(before.source.text, edits);
  const after = readEdited(text, before.filename, before.tolerance);
  const errorsAfter = after ? errorCountOf(after) : Number(!readPlain(text, before.filename));
  if (errorsAfter > errorCountOf(before)) return false;
  if (leeway === "none" && !haveSameForms(before, after)) return false;
  const forms = after?.analysis.forms ?? [];

  /** Where an offset is after the edits: before what they insert there, or behind it. */
  const shifted = (offset: number, side: "before" | "behind"): number =>
    edits
      .filter(({ start, end }) => end <= offset && (side === "behind" || start < offset))
      .reduce((sum, { start, end, text }) => sum + text.length - (end - start), offset);

  function keepsResults({ start, text, resultOwners = [] }: SourceEdit): boolean {
    return resultOwners.every((owner) => {
      const span = { start: shifted(start, "before"), end: shifted(start, "behind") + text.length };
      return handlerResultsIn(forms, span).some((result) => result.owner === shifted(owner, "behind"));
    });
  }

  const isReplaced = (offset: number): boolean => edits.some(({ start, end }) => start <= offset && offset < end);
  const ends = new Map(formPartsOf(forms).map(({ kind, keyword, end }) => [`${kind} ${keyword}`, end]));
  function keepsPart({ kind, keyword, end }: FormPart): boolean {
    if (isReplaced(keyword)) return true;
    const newEnd = ends.get(`${kind} ${shifted(keyword, "behind")}`) ?? Infinity;
    return newEnd <= shifted(end, "behind") && text.slice(newEnd, shifted(end, "before")).trim() === "";
  }

  const [values, valuesAfter] = [valuesOf(before.analysis.forms), valuesOf(forms)];
  function keepsValue({ keyword }: FormPart): boolean {
    const [value, valueAfter] = [values.get(keyword), valuesAfter.get(shifted(keyword, "behind"))];
    return !value || !valueAfter || isReplaced(keyword) || isSameValue(value, valueAfter);
  }

  // Where a half-typed form ends is a guess, which a fix may well change.
  return (
    edits.every(keepsResults) &&
    touched.every(keepsValue) &&
    (ownErrorsOf(before).some(leavesAGuess) || touched.every(keepsPart))
  );
}
