import { applyEdits, lastAtOrBefore, type Span } from "../../../text/index.ts";
import type { Conversion, CopyingEdit } from "../writing/conversion.ts";

/** The span that an edit replaces in the source, and the span of its new text in the edited text. */
interface EditSpans {
  source: CopyingEdit;
  edited: Span;
}

/** The source with the edits of some conversions applied. The conversions must be in order and must not overlap. */
export class ConvertedSource {
  readonly text: string;
  readonly #edits: EditSpans[] = [];
  /** The span of each conversion in the edited text. */
  readonly #conversionSpans: Span[] = [];

  constructor(
    readonly source: string,
    readonly conversions: Conversion[],
    getEdits: (conversion: Conversion) => CopyingEdit[] = ({ edits }) => edits,
  ) {
    this.text = applyEdits(source, conversions.flatMap(getEdits));
    let growth = 0;
    for (const conversion of conversions) {
      const start = conversion.start + growth;
      for (const edit of getEdits(conversion)) {
        const editedStart = edit.start + growth;
        this.#edits.push({ source: edit, edited: { start: editedStart, end: editedStart + edit.text.length } });
        growth += edit.text.length - (edit.end - edit.start);
      }
      this.#conversionSpans.push({ start, end: conversion.end + growth });
    }
  }

  /** Returns the conversion that covers an offset of the edited text, if any does. */
  conversionAt(offset: number): Conversion | undefined {
    const spans = this.#conversionSpans;
    const index = lastAtOrBefore(spans.length, (i) => spans[i]!.start, offset);
    return index >= 0 && offset < spans[index]!.end ? this.conversions[index] : undefined;
  }

  /** Returns `undefined` for an offset in text that an edit has replaced. */
  toEditedOffset(sourceOffset: number): number | undefined {
    const edit = this.#lastEditUpTo(sourceOffset, "source");
    if (!edit) return sourceOffset;
    return sourceOffset < edit.source.end ? undefined : sourceOffset - edit.source.end + edit.edited.end;
  }

  /** Returns `undefined` for an offset in text that an edit has written, unless it has copied that from the source. */
  toSourceOffset(editedOffset: number): number | undefined {
    const edit = this.#lastEditUpTo(editedOffset, "edited");
    if (!edit) return editedOffset;
    const { source, edited } = edit;
    if (editedOffset >= edited.end) return editedOffset - edited.end + source.end;
    return source.copiedFrom === undefined ? undefined : editedOffset - edited.start + source.copiedFrom;
  }

  #lastEditUpTo(offset: number, text: keyof EditSpans): EditSpans | undefined {
    return this.#edits[lastAtOrBefore(this.#edits.length, (i) => this.#edits[i]![text].start, offset)];
  }
}
