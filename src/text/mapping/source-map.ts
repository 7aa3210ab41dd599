import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { Lines } from "../../syntax/lines.ts";
import type { Rendered } from "../edits/render.ts";

/** A source map of version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

function isWordChar(code: number): boolean {
  const letter = code | 0x20;
  return (letter >= 0x61 && letter <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x5f || code === 0x24;
}

/** Maps each word and each punctuator of the user's text, and each stretch of ours as a whole. */
export function mappingsOf({ code, segments }: Rendered, source: string): SourceMapSegment[][] {
  const original = new Lines(source);
  const { starts } = new Lines(code);
  const mappings: SourceMapSegment[][] = [[]];
  /** Offsets must ascend. Moves on to the line of this one, and gives its column. */
  function columnAt(offset: number): number {
    while (mappings.length < starts.length && offset >= starts[mappings.length]!) mappings.push([]);
    return offset - starts[mappings.length - 1]!;
  }
  const add = (segment: SourceMapSegment): number => mappings[mappings.length - 1]!.push(segment);

  for (const { start, end, role, source: origin } of segments) {
    if (!origin) {
      add([columnAt(start)]);
      continue;
    }
    let line = original.positionAt(origin.start).line - 1;
    const isExact = role === "kept" || role === "copy";
    for (let index = start, inWord = false; index < end; index++) {
      const char = code.charCodeAt(index);
      const continuesWord: boolean = inWord;
      inWord = isWordChar(char);
      if (char <= 0x20 || char === 0xfeff || (inWord && continuesWord)) continue;

      const offset = isExact ? origin.start + index - start : origin.start;
      while (line + 1 < original.starts.length && offset >= original.starts[line + 1]!) line++;
      add([columnAt(index), 0, line, offset - original.starts[line]!]);
      if (!isExact) break;
    }
  }
  return mappings;
}

export function sourceMapOf(mappings: SourceMapSegment[][], source: string, url: string): SourceMap {
  return { version: 3, sources: [url], sourcesContent: [source], names: [], mappings: encode(mappings) };
}

/**
 * A path with slashes as an entry of `sources`, which is a URL. Only what a URL would read differently is escaped:
 * many tools take the entry for a path, and so still find names with spaces or accents.
 */
export function sourceUrlOf(path: string): string {
  const escaped = path.replace(/[%#?\\\t\n\r]|^ | $/g, encodeURIComponent);
  const seemsToHaveScheme = /^[a-z][a-z\d+.-]*:/i.test(escaped) && !/^[a-z]:\//i.test(escaped);
  return seemsToHaveScheme ? `./${escaped}` : escaped;
}

export function inlineMapComment(map: object): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
