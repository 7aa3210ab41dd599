// In a handler, `try.result` is lowered to a generated variable, which a refactoring moves like any other variable.
// These functions deal with that variable in the text that the refactoring writes.
import type { Node } from "typescript";
import type { Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor } from "./editor.ts";
import { parseWithTypeScript } from "./whole-forms.ts";

/**
 * For each `try.result` that a refactoring has moved from `replacedSpans` of the source into `newText`, returns the
 * offset of the block that it belongs to.
 */
export function findResultOwners(file: CheckedFile, newText: string, replacedSpans: Span[]): number[] {
  const variablesInText = file.lowered.names.resultsIn(newText);
  const replacedResults = replacedSpans.flatMap((span) => file.lowered.handlerResultsIn(span));
  return replacedResults.filter(({ name }) => variablesInText.includes(name)).map(({ owner }) => owner);
}

/** Whether `root` contains a function or a method that has a body and a parameter of that name. */
function declaresParameter(editor: Editor, root: Node, parameterName: string): boolean {
  const { ts } = editor;
  if (ts.isFunctionDeclaration(root) || ts.isMethodDeclaration(root)) {
    const hasBody = root.body !== undefined && root.body.getWidth() !== 0;
    if (hasBody && root.parameters.some(({ name }) => name.getText() === parameterName)) return true;
  }
  return root.forEachChild((child) => declaresParameter(editor, child, parameterName)) ?? false;
}

/**
 * If `newText` is an extracted function or method that takes the generated variable as a parameter, renames that
 * parameter to `result`. Returns any other text as it is.
 */
export function withResultAsParameter(editor: Editor, file: CheckedFile, newText: string): string {
  const [variable] = file.lowered.names.resultsIn(newText);
  if (!variable) return newText;
  // A method parses only inside a class.
  const isParameter = [newText, `class C {${newText}}`].some((code) =>
    declaresParameter(editor, parseWithTypeScript(editor, file.name, code), variable),
  );
  if (!isParameter) return newText;

  const usedWords = new Set(newText.match(/[\w$]+/g));
  let name = "result";
  for (let count = 1; usedWords.has(name); count++) name = `result_${count}`;
  return newText.replace(new RegExp(`(?<![\\w$])${variable}\\b`, "g"), name);
}
