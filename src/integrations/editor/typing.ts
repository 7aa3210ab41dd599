// The small requests that an editor makes at the cursor while the user types, such as signature help and brace
// matching. Each `position` is an offset in the source, and each `offset` is in the lowered text.
import type { TextSpan } from "typescript";
import { askAtCursor, type Editor, type Service } from "./editor.ts";
import { mapDocLinks } from "./links.ts";
import { mapRegionSpan, mapTokenSpan } from "./spans.ts";

export function typingMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;

  /**
   * Maps tokens that only count together, such as a pair of braces. Returns `undefined` if any of them is generated.
   */
  function mapAllTokens(fileName: string, spans: TextSpan[] | undefined): TextSpan[] | undefined {
    if (!spans) return undefined;
    const mapped = spans.map((span) => mapTokenSpan(files.get(fileName), span));
    return mapped.every((span) => span !== undefined) ? mapped : undefined;
  }

  /** Calls `ask` at the cursor, and maps the span that it returns to the source. */
  function askForSpan(
    fileName: string,
    position: number,
    ask: (offset: number) => TextSpan | undefined,
  ): TextSpan | undefined {
    const span = askAtCursor(editor, fileName, position, ask);
    return span ? mapRegionSpan(files.get(fileName), span) : undefined;
  }

  return {
    getSignatureHelpItems(fileName, position, options) {
      const file = files.get(fileName);
      const help = askAtCursor(editor, fileName, position, (offset) =>
        service.getSignatureHelpItems(fileName, offset, options),
      );
      if (!help) return undefined;
      const items = help.items.map((item) => ({
        ...mapDocLinks(editor, item),
        parameters: item.parameters.map((parameter) => mapDocLinks(editor, parameter)),
      }));
      if (!file) return { ...help, items };

      const parameters = items.flatMap((item) => item.parameters);
      const isGeneratedFunction = parameters.some(({ name }) => file.lowered.names.has(name));
      if (isGeneratedFunction) return undefined;
      // The span of an unclosed call reaches into the generated code after it, and then may have no source.
      const applicableSpan = mapRegionSpan(file, help.applicableSpan) ?? { start: position, length: 0 };
      return { ...help, items, applicableSpan };
    },

    getJsxClosingTagAtPosition: (fileName, position) =>
      askAtCursor(editor, fileName, position, (offset) => service.getJsxClosingTagAtPosition(fileName, offset)),
    getLinkedEditingRangeAtPosition(fileName, position) {
      const info = askAtCursor(editor, fileName, position, (offset) =>
        service.getLinkedEditingRangeAtPosition(fileName, offset),
      );
      const ranges = mapAllTokens(fileName, info?.ranges);
      return ranges ? { ...info, ranges } : undefined;
    },
    getBraceMatchingAtPosition(fileName, position) {
      const braces = askAtCursor(editor, fileName, position, (offset) =>
        service.getBraceMatchingAtPosition(fileName, offset),
      );
      return mapAllTokens(fileName, braces) ?? [];
    },
    isValidBraceCompletionAtPosition(fileName, position, brace) {
      const ask = (offset: number): boolean => service.isValidBraceCompletionAtPosition(fileName, offset, brace);
      // Inside one of our keywords, TypeScript cannot be asked, and we allow the completion.
      return askAtCursor(editor, fileName, position, ask) ?? true;
    },
    getDocCommentTemplateAtPosition: (fileName, position, ...rest) =>
      askAtCursor(editor, fileName, position, (offset) =>
        service.getDocCommentTemplateAtPosition(fileName, offset, ...rest),
      ),
    getIndentationAtPosition(fileName, position, options) {
      const offset = files.get(fileName)?.lowered.toLowered.cursorNear(position) ?? position;
      return service.getIndentationAtPosition(fileName, offset, options);
    },

    getSpanOfEnclosingComment: (fileName, position, onlyMultiLine) =>
      askForSpan(fileName, position, (offset) => service.getSpanOfEnclosingComment(fileName, offset, onlyMultiLine)),
    getBreakpointStatementAtPosition: (fileName, position) =>
      askForSpan(fileName, position, (offset) => service.getBreakpointStatementAtPosition(fileName, offset)),
    getNameOrDottedNameSpan: (fileName, position, end) =>
      askForSpan(fileName, position, (offset) =>
        service.getNameOrDottedNameSpan(fileName, offset, offset + end - position),
      ),
  };
}
