import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Lowered } from "../../../../text/index.ts";

/** Matches the base64 data of a `//# sourceMappingURL=data:…` comment that has only whitespace after it. */
const FINAL_INLINE_MAP_DATA = /(?<=^\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$(?![^]))/m;

/** Makes an output's source map point to the source, not to `lowered`. `text` is a map, or has one inline. */
export function remapOutput(path: string, text: string, lowered: Lowered): string {
  if (path.endsWith(".map")) return composeWithLowering(text, lowered);
  return text.replace(FINAL_INLINE_MAP_DATA, (base64) => {
    const json = Buffer.from(base64, "base64").toString();
    return Buffer.from(composeWithLowering(json, lowered)).toString("base64");
  });
}

/**
 * Turns a map to the lowered text into a map to the source, without the mappings whose target has no position there.
 * TypeScript 7 has no bundles, so a map has only one source.
 */
function composeWithLowering(json: string, lowered: Lowered): string {
  const map = JSON.parse(json) as { mappings: string; sourcesContent?: string[] };
  const remapSegment = (segment: SourceMapSegment): SourceMapSegment[] => {
    if (segment.length === 1) return [segment];
    const [outputColumn, sourceIndex, loweredLine, loweredColumn] = segment;
    const position = lowered.toSource.position(loweredLine, loweredColumn);
    return position ? [[outputColumn, sourceIndex, ...position]] : [];
  };
  const mappings = encode(decode(map.mappings).map((line) => line.flatMap(remapSegment)));
  const sourcesContent = map.sourcesContent ? [lowered.source] : undefined;
  return JSON.stringify({ ...map, mappings, sourcesContent });
}
