// In a handler, `try.result` is lowered to a variable, which a refactoring moves like any other.
import type { Node } from "typescript";
import type { Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor } from "./editor.ts";
import { parse } from "./whole-forms.ts";

/** The blocks whose `try.result` is in `text`, which TypeScript took from the `replaced` stretches. */
export function ownersIn(file: CheckedFile, text: string, replaced: Span[]): number[] {
  const names = file.lowered.names.resultsIn(text);
  return replaced
    .flatMap((span) => file.lowered.handlerResultsIn(span))
    .flatMap(({ name, owner }) => (names.includes(name) ? owner : []));
}

/** An extracted function or method that is handed `try.result` needs a name for it. */
export function withResultAsParameter(editor: Editor, file: CheckedFile, text: string): string {
  const [variable] = file.lowered.names.resultsIn(text);
  if (!variable) return text;
  const { ts } = editor;
  const declares = (node: Node): boolean =>
    ((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) &&
      !!node.body?.getWidth() &&
      node.parameters.some(({ name }) => name.getText() === variable)) ||
    !!node.forEachChild(declares);
  if (![text, `class C {${text}}`].some((code) => declares(parse(editor, file.name, code)))) return text;

  const words = new Set(text.match(/[\w$]+/g));
  let name = "result";
  for (let count = 1; words.has(name); count++) name = `result_${count}`;
  return text.replace(new RegExp(`(?<![\\w$])${variable}\\b`, "g"), name);
}
