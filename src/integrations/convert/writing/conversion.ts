import type { Span, TextEdit } from "../../../text/index.ts";
import type { Series } from "../finding/series.ts";

export interface CopyingEdit extends TextEdit {
  /** The offset at which the source has this edit's whole text. Types are then compared with those at that place. */
  copiedFrom?: number;
}

/** One way to write a series as a block. Its edits are in order, and lie within its span. */
export interface Conversion extends Span {
  series: Series;
  edits: CopyingEdit[];
  /**
   * These turn the source into what the block should eject to. There are none if that is the source itself, as it is
   * unless a guard has a `pattern`: see patterns.ts.
   */
  counterpartEdits: TextEdit[];
}
