// The door to the core. An integration gets all from here: lowered text, its map, its errors and the way back.
import { isPlacedError } from "../syntax/errors.ts";
import { ejectVerified } from "./eject.ts";
import type { Remedies } from "./forms/guards/plan.ts";
import { lowerReading, type StyleName } from "./lower.ts";
import type { Lowered } from "./lowered.ts";
import { read } from "./reading/analyze-file.ts";

export { bareMessage, isOurs, isPlacedError, tokenSpanOf, type PlacedError } from "../syntax/errors.ts";
export { BOM, hasLineBreak, lastAtOrBefore, Lines, withoutBom } from "../syntax/lines.ts";
export type { Position, Span } from "../syntax/nodes.ts";
export { HAS_A_KEYWORD, MAY_BE_A_FORM } from "../syntax/pretest.ts";
export type { SourceEdit } from "./editing/keeps-forms.ts";
export { applied, changeBetween, type TextEdit } from "./editing/text-edit.ts";
export type { Remedy } from "./forms/guards/plan.ts";
export type { StyleName } from "./lower.ts";
export { unchanged, type Lowered } from "./lowered.ts";
export { codeFrameOf, lineOf, withCodeFrame } from "./mapping/code-frame.ts";
export type { BlockParts, StepParts } from "./mapping/extents.ts";
export { AT_STEP, type Finding } from "./mapping/diagnostics.ts";
export type { Marker } from "./mapping/markers.ts";
export { inlineMapComment, sourceUrlOf } from "./mapping/source-map.ts";
export { SCRIPT_FILE } from "./reading/dialect.ts";
export { leavesAGuess } from "./reading/errors.ts";
export { lowerTolerantly } from "./relower.ts";
export { withCommentEdits } from "./verifying/comment-edits.ts";

/**
 * Gives nothing for a file without the syntax, even a broken one. `remedies` are for ejecting, which verifies its text.
 *
 * @throws {PlacedError}
 */
export function lower(source: string, filename: string, style: StyleName, remedies?: Remedies): Lowered | undefined {
  const reading = read(source, filename);
  if (!reading) return undefined;
  return style === "eject" ? ejectVerified(reading, remedies) : lowerReading(reading, style);
}

/** Whether another tool would misread the file. */
export function usesSyntax(source: string, filename: string): boolean {
  try {
    return read(source, filename) !== undefined;
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return true;
  }
}
