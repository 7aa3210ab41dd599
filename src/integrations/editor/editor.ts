// What the mapped methods share. Their arguments and results are in the source; those of `service` are in lowered text.
import type * as TypeScript from "typescript";
import type { DocumentSpan, TextSpan } from "typescript";
import type { Span } from "../../text/index.ts";
import type { ProjectFiles } from "./project-files.ts";

export type Service = TypeScript.LanguageService;

export interface Editor {
  ts: typeof TypeScript;
  service: Service;
  files: ProjectFiles;
}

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

/** Asks at the cursor's place in the lowered text. In one of our keywords there is no such place, and no answer. */
export function askAt<T>({ files }: Editor, name: string, position: number, ask: (offset: number) => T): T | undefined {
  const file = files.get(name);
  const offset = file ? file.offsetOf(position) : position;
  return offset === undefined ? undefined : ask(offset);
}

/** The source of a name or another token, if the user wrote it. */
export function tokenIn({ files }: Editor, name: string, span: TextSpan): TextSpan | undefined {
  const file = files.get(name);
  return file ? file.tokenInSource(span) : span;
}

/** The source of a stretch that may hold forms. */
export function stretchIn({ files }: Editor, name: string, span: TextSpan): TextSpan | undefined {
  const file = files.get(name);
  return file ? file.stretchInSource(span) : span;
}

export function placeInSource<T extends DocumentSpan>({ files }: Editor, place: T): T | undefined {
  const file = files.get(place.fileName);
  if (!file) return place;
  const textSpan = file.stretchInSource(place.textSpan, "withoutStandIns");
  const contextSpan = textSpan && place.contextSpan && file.stretchInSource(place.contextSpan);
  // A check around a name is no context in the source. But an arrow function is one, though its name is outside.
  const losesName =
    contextSpan &&
    contains(toSpan(place.contextSpan!), toSpan(place.textSpan)) &&
    !contains(toSpan(contextSpan), toSpan(textSpan));
  return textSpan && { ...place, textSpan, contextSpan: losesName ? undefined : contextSpan };
}

/** A place in a condition is found at each check, and given once. */
export function placesInSource<T extends DocumentSpan>(editor: Editor, places: readonly T[]): T[] {
  return distinct(
    places.flatMap((place) => placeInSource(editor, place) ?? []),
    ({ fileName, textSpan }) => editor.files.get(fileName) && `${keyOf(textSpan)} ${fileName}`,
  );
}
