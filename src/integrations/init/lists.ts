// Lays out what has items between brackets: arrays, objects and the arguments of a call.
import { hasLineBreak, type Span, type TextEdit } from "../../text/index.ts";
import { isFunction, pathsIn, rootPath, someNode, spanOf, type Node, type SourceText } from "../../text/tree.ts";
import type { ConfigHabits } from "./formatting.ts";

/** The span lies inside the brackets. */
export interface BracketedList extends Span {
  node: Node;
  items: Span[];
}

function bracketedList(source: SourceText, node: Node): BracketedList | undefined {
  const inside = (opener: number, items: (Node | null)[]): BracketedList => ({
    node,
    start: opener + 1,
    end: node.end! - 1,
    items: items.flatMap((item) => (item ? spanOf(item) : [])),
  });
  if (node.type === "ArrayExpression") return inside(node.start!, node.elements);
  if (node.type === "ObjectExpression") return inside(node.start!, node.properties);
  if (node.type !== "CallExpression") return undefined;
  return inside(source.codeAfter((node.typeParameters ?? node.callee).end!), node.arguments);
}

/** Adds an item at the start or the end, on a line of its own if the others have one. */
export function adding(
  source: SourceText,
  habits: ConfigHabits,
  node: Node,
  item: string,
  isFirst = false,
): TextEdit[] {
  const list = bracketedList(source, node)!;
  const [first, last] = [list.items[0], list.items.at(-1)];
  const at = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });

  if (hasLineBreak(source.text.slice(list.start, first?.start ?? list.end))) {
    const indent = first ? source.indentAt(first.start) : source.indentAt(list.end) + habits.indent;
    const line = source.lineBreak + indent + item;
    const end = source.beforeSpace(list.end);
    if (!last) return [at(end, line + habits.trailingComma)];
    if (isFirst) return [at(source.lineTail(list.start) ?? list.start, `${line},`)];
    return source.text[source.codeAfter(last.end)] === "," ? [at(end, `${line},`)] : [at(last.end, ","), at(end, line)];
  }
  if (!first || !last) {
    const padding = node.type === "ObjectExpression" ? habits.padding : "";
    return [{ start: source.beforeBlanks(list.end), end: list.end, text: padding + item + padding }];
  }
  // A formatter lets only a lone item share its lines with the brackets.
  if (habits.hasFormatter && hasLineBreak(source.slice(list)) && canSpread(source, list)) {
    const items = list.items.map((one) => source.slice(one));
    return [spreading(source, habits, list, isFirst ? [item, ...items] : [...items, item])];
  }
  return [isFirst ? at(first.start, `${item}, `) : at(last.end, `, ${item}`)];
}

/** Whether each item can get a line of its own, with no comment lost and no template changed. */
function canSpread(source: SourceText, { node, start, end, items }: BracketedList): boolean {
  const isInItem = (comment: Span): boolean => items.some((one) => one.start < comment.start && comment.end < one.end);
  return (
    items.length > 0 &&
    source.commentsIn(start, end).every(isInItem) &&
    !(node.type === "ArrayExpression" && node.elements.includes(null)) &&
    !someNode(node, (one) => one.type === "TemplateElement" && hasLineBreak(source.slice(one)))
  );
}

export function spreading(
  source: SourceText,
  { indent, trailingComma, trailingCommaInCalls }: ConfigHabits,
  list: BracketedList,
  items = list.items.map((item) => source.slice(item)),
): TextEdit {
  const newLine = source.lineBreak + source.indentAt(list.start);
  const lines = items.map((item) => newLine + indent + item.replaceAll(/\n(?=.)/g, `\n${indent}`));
  const comma = list.node.type === "CallExpression" ? trailingCommaInCalls : trailingComma;
  return { start: list.start, end: list.end, text: lines.join(",") + comma + newLine };
}

export function lineAround({ text }: SourceText, offset: number): string {
  return /.*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1))![0];
}

/** The lists that a formatter would spread, since their one line is too long. Outer ones come first. */
export function crowdedLists(source: SourceText, width: number): BracketedList[] {
  return [...pathsIn(rootPath(source.file.program))].flatMap(({ node }) => {
    const list = bracketedList(source, node);
    if (!list || hasLineBreak(source.slice(list)) || !canSpread(source, list)) return [];
    // A call stays around an object, an array or a function that ends it.
    const last = node.type === "CallExpression" ? node.arguments.at(-1)! : undefined;
    if (last && (isFunction(last) || /^(Object|Array)Expression$/.test(last.type))) return [];
    return lineAround(source, list.start).replaceAll("\t", "  ").length > width ? list : [];
  });
}
