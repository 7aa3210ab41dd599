// What the editor paints over a stretch of text: colours, inlay hints and to-do comments.
import type { Classifications, InlayHint, TextSpan } from "typescript";
import { segmentAt } from "../../text/index.ts";
import { distinct, keyOf, tokenIn, toSpan, toTextSpan, type Editor, type Service } from "./editor.ts";
import type { MappedFile } from "./mapped-file.ts";

function tokensInSource<T extends { textSpan: TextSpan }>(file: MappedFile, tokens: T[]): T[] {
  const placed = tokens.flatMap((token) => {
    const textSpan = file.tokenInSource(token.textSpan);
    return textSpan ? { ...token, textSpan } : [];
  });
  return distinct(placed, ({ textSpan }) => keyOf(textSpan)).sort((a, b) => a.textSpan.start - b.textSpan.start);
}

/** These come as a flat list of start, length and kind. */
function encodedInSource(file: MappedFile, encoded: Classifications): Classifications {
  const tokens = Array.from({ length: encoded.spans.length / 3 }, (_, index) => {
    const [start, length, kind] = encoded.spans.slice(index * 3, index * 3 + 3) as [number, number, number];
    return { textSpan: { start, length }, kind };
  });
  const spans = tokensInSource(file, tokens).flatMap(({ textSpan, kind }) => [textSpan.start, textSpan.length, kind]);
  return { ...encoded, spans };
}

/** A parameter's name belongs to the text after it, and any other hint to the text before it. */
function hintInSource(file: MappedFile, hint: InlayHint): InlayHint[] {
  const isBefore = (hint.kind as string) === "Parameter";
  const { role, start, source } = segmentAt(file.lowered, isBefore ? hint.position : hint.position - 1);
  const text = hint.text + (hint.displayParts ?? []).map((part) => part.text).join("");
  if (role === "generated" || role === "standIn" || file.hasGeneratedName(text)) return [];
  return [{ ...hint, position: source!.start + hint.position - start }];
}

export function decorationMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;

  function over<Rest extends unknown[], T>(
    method: (name: string, span: TextSpan, ...rest: Rest) => T,
    inSource: (file: MappedFile, found: T) => T,
  ): (name: string, span: TextSpan, ...rest: Rest) => T {
    return (name, span, ...rest) => {
      const file = files.get(name);
      return file
        ? inSource(file, method(name, toTextSpan(file.hullOf(toSpan(span))), ...rest))
        : method(name, span, ...rest);
    };
  }

  const hintsOver = over(service.provideInlayHints.bind(service), (file, hints) =>
    distinct(
      hints.flatMap((hint) => hintInSource(file, hint)),
      ({ position, kind }) => `${position} ${kind}`,
    ),
  );
  const classificationsBy = (method: "getSyntacticClassifications" | "getSemanticClassifications") =>
    over<[], { textSpan: TextSpan }[]>(service[method].bind(service), tokensInSource) as Service[typeof method];

  return {
    getSyntacticClassifications: classificationsBy("getSyntacticClassifications"),
    getSemanticClassifications: classificationsBy("getSemanticClassifications"),
    getEncodedSyntacticClassifications: over(service.getEncodedSyntacticClassifications.bind(service), encodedInSource),
    getEncodedSemanticClassifications: over(service.getEncodedSemanticClassifications.bind(service), encodedInSource),

    // The parts of a hint link to declarations in any file.
    provideInlayHints: (...args) =>
      hintsOver(...args).map((hint) => {
        const displayParts = hint.displayParts?.map((part) => {
          const span = part.file && part.span && tokenIn(editor, part.file, part.span);
          return span ? { ...part, span } : { text: part.text };
        });
        return displayParts ? { ...hint, displayParts } : hint;
      }),

    getTodoComments(name, descriptors) {
      const [file, comments] = [files.get(name), service.getTodoComments(name, descriptors)];
      if (!file) return comments;
      const tokens = comments.map((comment) => ({ comment, textSpan: { start: comment.position, length: 1 } }));
      return tokensInSource(file, tokens).map(({ comment, textSpan }) => ({ ...comment, position: textSpan.start }));
    },
  };
}
