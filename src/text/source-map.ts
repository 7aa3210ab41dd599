import { Lines } from "../syntax/lines.ts";
import { MappingsWriter } from "./mappings-writer.ts";
import type { Rendered } from "./render.ts";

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
export function sourceMapOf({ code, segments }: Rendered, source: string, filename: string): SourceMap {
  const original = new Lines(source);
  const mappings = new MappingsWriter(new Lines(code).starts);

  for (const { start, end, role, source: origin } of segments) {
    if (!origin) {
      mappings.addUnmapped(start);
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
      mappings.add(index, line, offset - original.starts[line]!);
      if (!isExact) break;
    }
  }
  return { version: 3, sources: [filename], sourcesContent: [source], names: [], mappings: mappings.toString() };
}

export function unchanged(source: string): Rendered {
  const whole = { start: 0, end: source.length };
  return { code: source, segments: [{ ...whole, role: "kept", source: whole, copies: 0 }] };
}

export function inlineMapComment(map: object): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
