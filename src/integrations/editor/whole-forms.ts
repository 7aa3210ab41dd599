// A refactoring that moves code prints it anew, lowered. These find the forms in such text, and put their source back.
import type { Node, SourceFile } from "typescript";
import type { Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor } from "./editor.ts";
import { indentAt, reindent } from "./indentation.ts";

/** A form that becomes one statement, and so can be moved. A mark or `continue>` only moves within one. */
export interface WholeForm {
  file: CheckedFile;
  source: Span;
  lowered: Span;
  node: Node;
}

export function parse({ ts }: Editor, name: string, text: string): SourceFile {
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
}

export function statementAt(parent: Node, offset: number, isStatement: (node: Node) => boolean): Node | undefined {
  return parent.forEachChild((node) => {
    if (offset < node.pos || offset >= node.end) return undefined;
    return isStatement(node) && node.getStart() === offset ? node : statementAt(node, offset, isStatement);
  });
}

const found = new WeakMap<CheckedFile, WholeForm[]>();

/** Outermost first. */
export function wholeFormsOf(editor: Editor, file: CheckedFile): WholeForm[] {
  if (found.has(file)) return found.get(file)!;
  const { code, extents, toLowered, toSource } = file.lowered;
  const parsed = parse(editor, file.name, code);
  const forms = extents.flatMap((extent) => {
    if (extent.kind === "mark" || extent.kind === "continueHere") return [];
    const offset = toLowered.formStart(extent);
    const node = offset === undefined ? undefined : statementAt(parsed, offset, editor.ts.isStatement);
    if (!node) return [];
    // Our closing brace comes after a comment at the end of the line.
    const source = { start: extent.start, end: Math.max(extent.end, toSource.keptEndBefore(node.end)) };
    return { file, node, source, lowered: { start: offset!, end: node.end } };
  });
  found.set(file, forms);
  return forms;
}

/** The same for two statements that differ only in layout and comments. */
function shapeOf(editor: Editor, node: Node): string {
  const { ts } = editor;
  if (ts.isParenthesizedExpression(node)) return shapeOf(editor, node.expression);
  const { text, operator } = node as { text?: string; operator?: number };
  const own = ts.isJsxText(node) ? node.text.replace(/\s+/g, "") : text;
  let shape = JSON.stringify([node.kind, own, operator, node.flags & ts.NodeFlags.BlockScoped]);
  node.forEachChild((child) => void (shape += `(${shapeOf(editor, child)})`));
  return shape;
}

function sourceAtIndent({ file, source }: WholeForm, indent: string): string {
  return reindent(file.source.slice(source.start, source.end), indentAt(file.source, source.start), indent);
}

/** `text` with the source of each of `forms` in place of its lowered statement. Adds those it finds to `restored`. */
export function restoreForms(editor: Editor, text: string, forms: WholeForm[], restored: Set<WholeForm>): string {
  if (forms.length === 0) return text;
  let [result, position] = ["", 0];
  function visit(node: Node): void {
    const sameKind = forms.filter((form) => form.node.kind === node.kind);
    const shape = sameKind.length > 0 && shapeOf(editor, node);
    const alike = sameKind.filter((form) => shapeOf(editor, form.node) === shape);
    const form = alike.find((one) => !restored.has(one)) ?? alike[0];
    if (!form) return node.forEachChild(visit);
    restored.add(form);
    result += text.slice(position, node.getStart()) + sourceAtIndent(form, indentAt(text, node.getStart()));
    position = node.end;
  }
  parse(editor, forms[0]!.file.name, text).forEachChild(visit);
  return result + text.slice(position);
}
