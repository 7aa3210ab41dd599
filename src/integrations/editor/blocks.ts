// Questions about `try.result` at a cursor, and about the block that it belongs to. Each `position` is an offset in the
// source.
import type { DefinitionInfoAndBoundSpan } from "typescript";
import type { BlockParts } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import { askAtCursor, type Editor } from "./editor.ts";
import { lineStartAt } from "./indentation.ts";
import { toTextSpan } from "./spans.ts";

/** Matches a text that ends in `try.result` and any accesses after it, finished or not: `try.result?.a[0].` */
const ENDS_IN_RESULT_PATH = /\btry\.result(?:[?!]*\.[\w$#]*|(?:\?\.)?\[[^\]]*\]?)*$/;

/**
 * Finds the innermost block whose condition or handler contains the cursor. A `try.result` there would belong to it.
 */
export function resultOwnerAt({ lowered }: CheckedFile, position: number): BlockParts | undefined {
  return lowered.blocks.findLast(({ condition, handler }) => {
    const isInCondition = condition.start <= position && position <= condition.end;
    const isInHandler = handler !== undefined && handler.start <= position && position < handler.end;
    return isInCondition || isInHandler;
  });
}

/** Whether the cursor touches `try.result` itself, and not one of its properties. */
export function isAtTryResult({ files }: Editor, fileName: string, position: number): boolean {
  return files.get(fileName)?.lowered.toLowered.resultAt(position) !== undefined;
}

/**
 * Like `askAtCursor`, but returns `undefined` for a cursor on `try.result` itself. That may be lowered to the `user` of
 * `try const user = …`, and TypeScript would then answer as if the cursor were on `user`.
 */
export function askUnlessAtTryResult<T>(
  editor: Editor,
  fileName: string,
  position: number,
  ask: (loweredOffset: number) => T,
): T | undefined {
  return isAtTryResult(editor, fileName, position) ? undefined : askAtCursor(editor, fileName, position, ask);
}

/**
 * Answers "go to definition" on `try.result`. Returns the span of `try.result`, and one definition for each step of its
 * block: the step's variable, or else its expression. Returns `undefined` for any other cursor.
 */
export function findTryResultDefinitions(
  { ts, files }: Editor,
  fileName: string,
  position: number,
): DefinitionInfoAndBoundSpan | undefined {
  const file = files.get(fileName);
  const resultSpan = file?.lowered.toLowered.resultAt(position);
  if (!file || !resultSpan) return undefined;
  const definitions = resultOwnerAt(file, resultSpan.start)?.steps.map(({ statement, target, expression }) => ({
    fileName,
    textSpan: toTextSpan(target ?? expression),
    contextSpan: toTextSpan(statement),
    name: "try.result",
    kind: ts.ScriptElementKind.constElement,
    containerName: "",
    containerKind: ts.ScriptElementKind.unknown,
  }));
  return { textSpan: toTextSpan(resultSpan), definitions };
}

/** Returns the text from the start of the line to the cursor. */
export function lineBefore(source: string, position: number): string {
  return source.slice(lineStartAt(source, position), position);
}

/** Whether the cursor is in `try.result`, or in a chain of accesses on it, such as `try.result.error.code`. */
export function isInResultPath({ source, lowered }: CheckedFile, position: number): boolean {
  return lowered.toLowered.resultAt(position) !== undefined || ENDS_IN_RESULT_PATH.test(lineBefore(source, position));
}
