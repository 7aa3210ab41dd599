// Recognizes lowered text by its labels, even after a tool has changed it. That tells it apart from a rewrite by hand
// or by `compile --write`, since neither a person nor ejecting writes these names.

/** Captures the label in `break _breakIf2` or `break _onBreak`. */
const BREAK_TO_GENERATED_LABEL = /\bbreak\s+(_(?:breakIf|onBreak)\w*)/g;

function generatedLabelsIn(text: string): string[] {
  return Array.from(text.matchAll(BREAK_TO_GENERATED_LABEL), (match) => match[1]!);
}

/** Returns the generated labels that `text` jumps to and `source` does not. If there are any, `text` is lowered. */
export function labelsAddedByLowering(text: string, source: string): string[] {
  const sourceLabels = new Set(generatedLabelsIn(source));
  return generatedLabelsIn(text).filter((label) => !sourceLabels.has(label));
}

/** Makes lowered text recognizable. A file with only `repeat` or `continue>` has no label, so a comment gets one. */
export function withLoweredLabel(lowered: string, source: string): string {
  return labelsAddedByLowering(lowered, source).length > 0 ? lowered : `${lowered}/* break _breakIfExec */`;
}
