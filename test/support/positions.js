import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

const linesOf = (text) => text.replace(/^\uFEFF/, "").split(/\r?\n/);

/** The line (from 1) and column (from 0) of each occurrence of `needle`. */
export function positionsOf(text, needle) {
  return linesOf(text).flatMap((content, index) => {
    const found = [];
    for (let column = content.indexOf(needle); column >= 0; column = content.indexOf(needle, column + 1)) {
      found.push({ line: index + 1, column });
    }
    return found;
  });
}

/** Where the source map leads each occurrence of `needle` in the generated code. */
export function originsOf({ code, map }, needle) {
  const tracer = new TraceMap(map);
  return positionsOf(code, needle).map((position) => {
    const { line, column } = originalPositionFor(tracer, position);
    return { line, column };
  });
}
