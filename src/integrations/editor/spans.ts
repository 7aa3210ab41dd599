// TypeScript gives a span by its start and length, and the core by its start and end.
import type { TextSpan } from "typescript";
import type { Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";

export const toSpan = ({ start, length }: TextSpan): Span => ({ start, end: start + length });
export const toTextSpan = ({ start, end }: Span): TextSpan => ({ start, length: end - start });
export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
export const keyOf = ({ start, length }: TextSpan): string => `${start} ${length}`;

/** Keeps the first of each key, and all that have none. */
export function distinct<T>(items: readonly T[], key: (item: T) => string | undefined): T[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const own = key(item);
    return own === undefined || (!seen.has(own) && seen.add(own));
  });
}

/** The source of a name or another token, if the user wrote it. A file without the syntax is its own source. */
export function tokenIn(file: CheckedFile | undefined, span: TextSpan): TextSpan | undefined {
  if (!file) return span;
  const source = file.lowered.toSource.exact(toSpan(span));
  return source && toTextSpan(source);
}

/** The same for a stretch that may hold forms. */
export function stretchIn(
  file: CheckedFile | undefined,
  span: TextSpan,
  mode?: "withoutStandIns",
): TextSpan | undefined {
  if (!file) return span;
  const source = file.lowered.toSource.region(toSpan(span), !mode);
  return source && toTextSpan(source);
}

export function isInForm({ lowered }: CheckedFile, position: number): boolean {
  return lowered.extents.some(({ start, end }) => start <= position && position <= end);
}
