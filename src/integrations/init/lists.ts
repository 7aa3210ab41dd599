// Adds items to the lists of a config, and lays the lists out as a formatter would. A list is an array, an object or
// the arguments of a call. To spread a list is to give each item a line of its own.
import { hasLineBreak, insertionAt, type Span, type TextEdit } from "../../text/index.ts";
import { isFunction, pathsIn, rootPath, someNode, spanOf, type Node, type SourceText } from "../../text/tree.ts";
import type { ConfigFormatting } from "./formatting.ts";

/** The span excludes the brackets. */
export interface BracketedList extends Span {
  node: Node;
  items: Span[];
}

/** Returns `undefined` if the node is not a list. */
export function asBracketedList(source: SourceText, node: Node): BracketedList | undefined {
  const listFrom = (openingBracket: number, items: (Node | null)[]): BracketedList => ({
    node,
    start: openingBracket + 1,
    end: node.end! - 1,
    items: items.filter((item) => item !== null).map(spanOf),
  });
  if (node.type === "ArrayExpression") return listFrom(node.start!, node.elements);
  if (node.type === "ObjectExpression") return listFrom(node.start!, node.properties);
  if (node.type !== "CallExpression") return undefined;
  const beforeArguments = node.typeParameters ?? node.callee;
  return listFrom(source.codeAfter(beforeArguments.end!), node.arguments);
}

export const isSpread = (source: SourceText, { start, end, items }: BracketedList): boolean =>
  hasLineBreak(source.text.slice(start, items[0]?.start ?? end));

/** A formatter counts a tab as two columns by default. */
export const widthOfLine = (line: string): number => line.replaceAll("\t", "  ").length;

export type ListSide = "start" | "end";

/** Returns the edits that add the code `newItem` to the list `node`, on a line of its own if the list is spread. */
export function editsToAddItem(
  source: SourceText,
  formatting: ConfigFormatting,
  node: Node,
  newItem: string,
  side: ListSide = "end",
): TextEdit[] {
  const list = asBracketedList(source, node)!;
  const first = list.items[0];
  const last = list.items.at(-1);

  if (isSpread(source, list)) return editsToAddLine(source, formatting, list, newItem, side);
  if (!first || !last) {
    const padding = node.type === "ObjectExpression" ? formatting.padding : "";
    return [{ start: source.beforeBlanks(list.end), end: list.end, text: padding + newItem + padding }];
  }
  // A formatter lets an argument share its lines with the brackets, as in `f({⏎…⏎})`, only while it is the last.
  const isHugged = hugsLastArgument(node) && hasLineBreak(source.slice(list));
  if (formatting.hasFormatter && isHugged && canSpread(source, list)) {
    const oldItems = list.items.map((item) => source.slice(item));
    const items = side === "start" ? [newItem, ...oldItems] : [...oldItems, newItem];
    return [editToSpreadList(source, formatting, list, items)];
  }
  return [side === "start" ? insertionAt(first.start, `${newItem}, `) : insertionAt(last.end, `, ${newItem}`)];
}

/** Adds an item to a list that is already spread. A comment at the end of a line stays on that line. */
function editsToAddLine(
  source: SourceText,
  formatting: ConfigFormatting,
  list: BracketedList,
  newItem: string,
  side: ListSide,
): TextEdit[] {
  const first = list.items[0];
  const last = list.items.at(-1);
  const indent = first ? source.indentAt(first.start) : source.indentAt(list.end) + formatting.indent;
  const line = source.lineBreak + indent + newItem;
  const contentEnd = source.beforeSpace(list.end);

  if (!last) return [insertionAt(contentEnd, line + formatting.trailingComma)];
  if (side === "start") return [insertionAt(source.afterTrailingComments(list.start) ?? list.start, `${line},`)];
  const hasTrailingComma = source.text[source.codeAfter(last.end)] === ",";
  if (hasTrailingComma) return [insertionAt(contentEnd, `${line},`)];
  return [insertionAt(last.end, ","), insertionAt(contentEnd, line)];
}

/** Whether spreading would lose no comment between items and no hole of an array, and indent no template literal. */
export function canSpread(source: SourceText, { node, start, end, items }: BracketedList): boolean {
  const isInItem = (comment: Span): boolean =>
    items.some((item) => item.start < comment.start && comment.end < item.end);
  const isMultilineTemplate = (inner: Node): boolean =>
    inner.type === "TemplateElement" && hasLineBreak(source.slice(inner));
  const hasHole = node.type === "ArrayExpression" && node.elements.includes(null);
  return (
    items.length > 0 &&
    source.commentsIn(start, end).every(isInItem) &&
    !hasHole &&
    !someNode(node, isMultilineTemplate)
  );
}

/** Returns the edit that replaces the content of the list with `items`, each on a line of its own. */
export function editToSpreadList(
  source: SourceText,
  { indent, trailingComma, trailingCommaInCalls }: ConfigFormatting,
  list: BracketedList,
  items = list.items.map((item) => source.slice(item)),
): TextEdit {
  const newLine = source.lineBreak + source.indentAt(list.start);
  const indentLaterLines = (item: string): string => item.replaceAll(/\n(?=.)/g, `\n${indent}`);
  const lines = items.map((item) => newLine + indent + indentLaterLines(item));
  const comma = list.node.type === "CallExpression" ? trailingCommaInCalls : trailingComma;
  return { start: list.start, end: list.end, text: lines.join(",") + comma + newLine };
}

/** Returns the text of the line that contains `offset`, without its line break. */
export function lineAround({ text }: SourceText, offset: number): string {
  const lineStart = text.lastIndexOf("\n", offset - 1) + 1;
  return /.*/.exec(text.slice(lineStart))![0];
}

/** Whether a formatter would spread the last argument, as in `f(a, {⏎…⏎})`, and not the call. */
export function hugsLastArgument(node: Node): boolean {
  const last = node.type === "CallExpression" ? node.arguments.at(-1) : undefined;
  if (!last) return false;
  return isFunction(last) || last.type === "ObjectExpression" || last.type === "ArrayExpression";
}

/**
 * Finds the one-line lists that a formatter would spread, as their line is longer than `width`. Outer ones come first.
 */
export function findOverlongLists(source: SourceText, width: number): BracketedList[] {
  const lists: BracketedList[] = [];
  for (const { node } of pathsIn(rootPath(source.file.program))) {
    const list = asBracketedList(source, node);
    if (!list || hasLineBreak(source.slice(list))) continue;
    if (!canSpread(source, list) || hugsLastArgument(node)) continue;
    if (widthOfLine(lineAround(source, list.start)) > width) lists.push(list);
  }
  return lists;
}
