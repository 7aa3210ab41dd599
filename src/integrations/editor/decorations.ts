// What the editor paints over a stretch of text: colours, inlay hints and to-do comments.
import type { Classifications, InlayHint, TextSpan } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";
import { distinct, keyOf, tokenIn, toSpan, toTextSpan } from "./spans.ts";

function tokensInSource<T extends { textSpan: TextSpan }>(file: CheckedFile, tokens: T[]): T[] {
  const placed = tokens.flatMap((token) => {
    const textSpan = tokenIn(file, token.textSpan);
    return textSpan ? { ...token, textSpan } : [];
  });
  return distinct(placed, ({ textSpan }) => keyOf(textSpan)).sort((a, b) => a.textSpan.start - b.textSpan.start);
}

/** These come as a flat list of start, length and kind. */
function encodedInSource(file: CheckedFile, encoded: Classifications): Classifications {
  const tokens = Array.from({ length: encoded.spans.length / 3 }, (_, index) => {
    const [start, length, kind] = encoded.spans.slice(index * 3, index * 3 + 3) as [number, number, number];
    return { textSpan: { start, length }, kind };
  });
  const spans = tokensInSource(file, tokens).flatMap(({ textSpan, kind }) => [textSpan.start, textSpan.length, kind]);
  return { ...encoded, spans };
}

/** A parameter's name belongs to the text after it, and any other hint to the text before it. */
function hintInSource({ lowered }: CheckedFile, hint: InlayHint): InlayHint[] {
  const position = lowered.toSource.offset(hint.position, (hint.kind as string) === "Parameter" ? "start" : "end");
  const text = hint.text + (hint.displayParts ?? []).map((part) => part.text).join("");
  return position === undefined || lowered.names.occurIn(text) ? [] : [{ ...hint, position }];
}

export function decorationMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;

  function over<Rest extends unknown[], T>(
    method: (name: string, span: TextSpan, ...rest: Rest) => T,
    inSource: (file: CheckedFile, found: T) => T,
  ): (name: string, span: TextSpan, ...rest: Rest) => T {
    return (name, span, ...rest) => {
      const file = files.get(name);
      return file
        ? inSource(file, method(name, toTextSpan(file.lowered.toLowered.hull(toSpan(span))), ...rest))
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
          const span = part.file && part.span && tokenIn(files.get(part.file), part.span);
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
