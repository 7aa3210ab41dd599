// Rendered text as a list of parts, for a pass that cuts and reorders them.
import type { Rendered, Segment } from "./render.ts";

/** A segment that carries its text instead of its offsets in the lowered text. */
export type Part = Omit<Segment, "start" | "end"> & { text: string };

export const generatedPart = (text: string): Part => ({ role: "generated", source: undefined, text });

export function splitIntoParts({ code, segments }: Rendered): Part[] {
  return segments.map(({ start, end, ...rest }) => ({ ...rest, text: code.slice(start, end) }));
}

/** Slices a kept part. `from` and `to` are offsets into the part's text. */
export function slicePart(part: Part, from: number, to = part.text.length): Part {
  const { start } = part.source!;
  return { ...part, text: part.text.slice(from, to), source: { start: start + from, end: start + to } };
}

export function joinParts(parts: Part[]): Rendered {
  let code = "";
  const segments: Segment[] = [];
  for (const { text, ...rest } of parts) {
    if (text === "") continue;
    segments.push({ ...rest, start: code.length, end: code.length + text.length });
    code += text;
  }
  return { code, segments };
}
