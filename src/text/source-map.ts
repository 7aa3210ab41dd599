import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { Lines } from "../syntax/lines.ts";
import type { Rendered } from "./render.ts";

/** A source map of version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** Maps each word and each punctuator of the user's text, and each stretch of ours as a whole. */
export function sourceMapOf({ code, segments }: Rendered, source: string, filename: string): SourceMap {
  const original = new Lines(source);
  const generatedStarts = new Lines(code).starts;
  const lines: SourceMapSegment[][] = generatedStarts.map(() => []);
  let line = 0;

  function columnAt(offset: number): number {
    while (offset >= (generatedStarts[line + 1] ?? Infinity)) line++;
    return Math.max(0, offset - generatedStarts[line]!);
  }

  const token = /[\w$]+|\S/g;
  for (const { start, end, role, source: origin } of segments) {
    if (!origin) {
      const column = columnAt(start);
      lines[line]!.push([column]);
      continue;
    }
    let sourceLine = original.positionAt(origin.start).line - 1;
    const isExact = role === "kept" || role === "copy";
    token.lastIndex = start;
    for (let match; (match = token.exec(code)) && match.index < end;) {
      const offset = isExact ? origin.start + match.index - start : origin.start;
      while (offset >= (original.starts[sourceLine + 1] ?? Infinity)) sourceLine++;
      const column = columnAt(match.index);
      lines[line]!.push([column, 0, sourceLine, offset - original.starts[sourceLine]!]);
      if (!isExact) break;
    }
  }
  return { version: 3, sources: [filename], sourcesContent: [source], names: [], mappings: encode(lines) };
}

export function unchanged(source: string): Rendered {
  const whole = { start: 0, end: source.length };
  return { code: source, segments: [{ ...whole, role: "kept", source: whole, copies: 0 }] };
}

export function inlineMapComment(map: object): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
