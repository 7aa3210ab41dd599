// Builds the source map of a lowered text from its segments.
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { Lines } from "../../syntax/lines.ts";
import type { Rendered } from "../edits/render.ts";
import { isExact } from "./segments.ts";

/** A source map of version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

const SPACE_CODE = 0x20;
const BOM_CODE = 0xfeff;

/** Tests for `[A-Za-z0-9_$]`. */
function isWordChar(charCode: number): boolean {
  const lowerCase = charCode | 0x20;
  const isLetter = lowerCase >= 0x61 && lowerCase <= 0x7a;
  const isDigit = charCode >= 0x30 && charCode <= 0x39;
  return isLetter || isDigit || charCode === 0x5f || charCode === 0x24;
}

/**
 * Returns the decoded mappings, a list for each line of the lowered text. Each word and each punctuator of the user's
 * text gets a mapping. Any other segment gets at most one, which leads to its marker or to the text it replaces.
 */
export function mappingsOf({ code, segments }: Rendered, source: string): SourceMapSegment[][] {
  const sourceLines = new Lines(source);
  const sourceLineStarts = sourceLines.starts;
  const loweredLineStarts = new Lines(code).starts;
  const mappings: SourceMapSegment[][] = [[]];

  /** Adds lines to `mappings` up to the line of `offset`, and returns the column there. Offsets must ascend. */
  function advanceTo(offset: number): number {
    while (mappings.length < loweredLineStarts.length && offset >= loweredLineStarts[mappings.length]!) {
      mappings.push([]);
    }
    return offset - loweredLineStarts[mappings.length - 1]!;
  }

  function addToLastLine(mapping: SourceMapSegment): void {
    mappings[mappings.length - 1]!.push(mapping);
  }

  for (const segment of segments) {
    const { start, end, source: origin } = segment;
    if (!origin) {
      // A mapping with only a column says that the text from there on has no source.
      const column = advanceTo(start);
      addToLastLine([column]);
      continue;
    }

    const isUserText = isExact(segment);
    let sourceLine = sourceLines.positionAt(origin.start).line - 1;
    let isInWord = false;
    for (let offset = start; offset < end; offset++) {
      const charCode = code.charCodeAt(offset);
      const wasInWord: boolean = isInWord;
      isInWord = isWordChar(charCode);
      const isSpace = charCode <= SPACE_CODE || charCode === BOM_CODE;
      if (isSpace || (isInWord && wasInWord)) continue;

      const sourceOffset = isUserText ? origin.start + offset - start : origin.start;
      while (sourceLine + 1 < sourceLineStarts.length && sourceOffset >= sourceLineStarts[sourceLine + 1]!) {
        sourceLine++;
      }
      const column = advanceTo(offset);
      addToLastLine([column, 0, sourceLine, sourceOffset - sourceLineStarts[sourceLine]!]);
      if (!isUserText) break;
    }
  }
  return mappings;
}

export function sourceMapOf(mappings: SourceMapSegment[][], source: string, url: string): SourceMap {
  return { version: 3, sources: [url], sourcesContent: [source], names: [], mappings: encode(mappings) };
}

/**
 * Turns a path with slashes into an entry of `sources`, which is a URL. Only the characters that a URL would read
 * differently are escaped: many tools take the entry for a path, and so still find names with spaces or accents.
 */
export function sourceUrlOf(path: string): string {
  const escaped = path.replace(/[%#?\\\t\n\r]|^ | $/g, encodeURIComponent);
  // `a:b.js` would be read as a URL with the scheme `a`. A Windows path such as `C:/b.js` stays as it is.
  const seemsToHaveScheme = /^[a-z][a-z\d+.-]*:/i.test(escaped) && !/^[a-z]:\//i.test(escaped);
  return seemsToHaveScheme ? `./${escaped}` : escaped;
}

export function inlineMapComment(map: object): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
