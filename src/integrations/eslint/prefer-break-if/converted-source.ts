import { applied, lastAtOrBefore, type Span, type TextEdit } from "../../../text/index.ts";
import type { Conversion } from "./write.ts";

/** The source with the edits of some conversions, which are in order and do not overlap. */
export class EditedSource {
  readonly text: string;
  /** Each edit, with the place of its new text. */
  readonly #edits: { old: Span; now: Span }[] = [];
  readonly #spans: Span[] = [];

  constructor(
    source: string,
    private readonly conversions: Conversion[],
    editsOf: (conversion: Conversion) => TextEdit[],
  ) {
    this.text = applied(source, conversions.flatMap(editsOf));
    let growth = 0;
    for (const conversion of conversions) {
      const start = conversion.start + growth;
      for (const old of editsOf(conversion)) {
        this.#edits.push({ old, now: { start: old.start + growth, end: old.start + growth + old.text.length } });
        growth += old.text.length - (old.end - old.start);
      }
      this.#spans.push({ start, end: conversion.end + growth });
    }
  }

  conversionAt(offset: number): Conversion | undefined {
    const index = lastAtOrBefore(this.#spans.length, (i) => this.#spans[i]!.start, offset);
    return index >= 0 && offset < this.#spans[index]!.end ? this.conversions[index] : undefined;
  }

  /** Where an offset of the source is now, or the reverse. Gives nothing in text that was replaced. */
  moved(offset: number, from: "old" | "now"): number | undefined {
    const edit = this.#edits[lastAtOrBefore(this.#edits.length, (i) => this.#edits[i]![from].start, offset)];
    if (!edit) return offset;
    return offset < edit[from].end ? undefined : offset - edit[from].end + edit[from === "old" ? "now" : "old"].end;
  }
}
