import { applyEdits, lastAtOrBefore, type Span, type TextEdit } from "../../../text/index.ts";
import type { Conversion } from "../writing/write.ts";

/** The span that an edit replaces in the source, and the span of its new text in the edited text. */
interface EditSpans {
  source: Span;
  edited: Span;
}

/** The source with the edits of some conversions applied. The conversions must be in order and must not overlap. */
export class ConvertedSource {
  readonly text: string;
  readonly #edits: EditSpans[] = [];
  /** The span of each conversion in the edited text. */
  readonly #conversionSpans: Span[] = [];

  constructor(
    source: string,
    private readonly conversions: Conversion[],
    getEdits: (conversion: Conversion) => TextEdit[],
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
    return this.#mapOffset(sourceOffset, "source", "edited");
  }

  /** Returns `undefined` for an offset in text that an edit has written. */
  toSourceOffset(editedOffset: number): number | undefined {
    return this.#mapOffset(editedOffset, "edited", "source");
  }

  #mapOffset(offset: number, from: keyof EditSpans, to: keyof EditSpans): number | undefined {
    const edit = this.#edits[lastAtOrBefore(this.#edits.length, (i) => this.#edits[i]![from].start, offset)];
    if (!edit) return offset;
    return offset < edit[from].end ? undefined : offset - edit[from].end + edit[to].end;
  }
}
