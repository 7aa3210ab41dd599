// In a handler, `try.result` is lowered to a variable, which a refactoring moves like any other.
import type { Node } from "typescript";
import type { Span } from "../../text/index.ts";
import { contains, type Editor } from "./editor.ts";
import type { MappedFile } from "./mapped-file.ts";
import { parse } from "./whole-forms.ts";

/** The variables in `text` that stand for `try.result`. */
function resultNamesIn(file: MappedFile, text: string): string[] {
  return (text.match(/(?<![\w$])_\w+/g) ?? []).filter((name) => file.inSourceTerms(name) !== name);
}

/** Each `try.result` in a stretch of the source, with its variable and the start of the block that declares that. */
export function resultsIn({ homes, lowered, extents }: MappedFile, span: Span): { name: string; owner: number }[] {
  const aliases = homes.filter(({ role, source }) => role === "alias" && contains(span, source!));
  return aliases.map(({ start, end }) => {
    const name = lowered.code.slice(start, end);
    const declaration = lowered.code.lastIndexOf(`const ${name} =`, start);
    // The user's text before the declaration is the end of the block's body.
    const body = lowered.segments.findLast(({ role, end }) => role === "kept" && end <= declaration);
    const bodyEnd = body?.source!.end ?? 0;
    const around = extents.filter(({ keyword, end }) => keyword < bodyEnd && bodyEnd < end);
    return { name, owner: Math.max(-1, ...around.map(({ keyword }) => keyword)) };
  });
}

/** The blocks whose `try.result` is in `text`, which TypeScript took from the `replaced` stretches. */
export function ownersIn(file: MappedFile, text: string, replaced: Span[]): number[] {
  const names = resultNamesIn(file, text);
  return replaced
    .flatMap((span) => resultsIn(file, span))
    .flatMap(({ name, owner }) => (names.includes(name) ? owner : []));
}

/** An extracted function or method that is handed `try.result` needs a name for it. */
export function withResultAsParameter(editor: Editor, file: MappedFile, text: string): string {
  const [variable] = resultNamesIn(file, text);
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
