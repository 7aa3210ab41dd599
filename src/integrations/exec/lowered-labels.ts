// Tells lowered text from a rewrite by hand or by `compile --write`, even after a tool has changed it.

/** A jump to the label of a lowered block. Neither a person nor ejecting writes these names. */
const SIGN = /\bbreak\s+(_(?:breakIf|onBreak)\w*)/g;

const signsIn = (text: string): string[] => [...text.matchAll(SIGN)].map(([, label]) => label!);

export function signsOfLowering(text: string, source: string): string[] {
  const own = new Set(signsIn(source));
  return signsIn(text).filter((word) => !own.has(word));
}

/** A file with only `repeat` or `continue>` has no such label, so a comment at its end stands in. */
export function withSign(lowered: string, source: string): string {
  return signsOfLowering(lowered, source).length > 0 ? lowered : `${lowered}/* break _breakIfExec */`;
}
