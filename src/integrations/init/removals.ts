// Takes an item out of a list in a config. This undoes `editsToAddItem` in lists.ts, and any spreading.
import { hasLineBreak, type Span, type TextEdit } from "../../text/index.ts";
import {
  ancestryOf,
  childrenOf,
  pathsIn,
  rootPath,
  someNode,
  type Node,
  type Path,
  type SourceText,
} from "../../text/tree.ts";
import type { ConfigFile } from "./config-file.ts";
import {
  asBracketedList,
  canSpread,
  hugsLastArgument,
  isSpread,
  lineAround,
  widthOfLine,
  type BracketedList,
} from "./lists.ts";
import { maySupply, trailingName, unrecognisedCodeError } from "./values.ts";

const deletionOf = (start: number, end: number): TextEdit => ({ start, end, text: "" });

/** Returns the offset of the comma after an item, or `undefined` if it has none. */
function commaAfter(source: SourceText, item: Span): number | undefined {
  const next = source.codeAfter(item.end);
  return source.text[next] === "," ? next : undefined;
}

/** Returns the edits that remove the item at `index` and one comma. All comments stay. */
function editsToRemoveItem(source: SourceText, list: BracketedList, index: number): TextEdit[] {
  const item = list.items[index]!;
  const previous = list.items[index - 1];
  const becomesEmpty = list.items.length === 1 && source.commentsIn(list.start, list.end).length === 0;
  if (becomesEmpty) return [deletionOf(list.start, list.end)];

  const ownComma = commaAfter(source, item);
  const startsLine = source.startsLine(item.start);
  const takesPreviousComma = previous !== undefined && (ownComma === undefined || !startsLine);
  const comma = takesPreviousComma ? commaAfter(source, previous) : ownComma;
  const endsInComma = comma === item.end;
  const end = endsInComma ? item.end + 1 : item.end;
  const commaEdits = comma === undefined || endsInComma ? [] : [deletionOf(comma, comma + 1)];

  // Code after the item must not move up into a `//` comment.
  const mayJoinLines =
    source.atLineEnd(end) || (source.afterBlanks(end) === list.end && !source.commentBefore(item.start)?.isLine);
  // `[⏎ a,⏎ ours,⏎]` loses a line.
  if (startsLine && mayJoinLines) return [...commaEdits, deletionOf(source.previousLineEnd(item.start), end)];
  // `[ours, a]` loses the blanks after the item, and `[a, ours]` those before it.
  if (startsLine || endsInComma) return [...commaEdits, deletionOf(item.start, source.afterBlanks(end))];
  return [...commaEdits, deletionOf(source.beforeBlanks(item.start), end)];
}

/** Whether the list could stand on one line of the file, with all that it holds. */
export function fitsOnOneLine({ source, formatting, width }: ConfigFile, list: BracketedList): boolean {
  if (source.commentsIn(list.start, list.end).some(({ isLine }) => isLine)) return false;
  const lineStart = source.text.lastIndexOf("\n", list.start - 1) + 1;
  const [restOfLine] = /.*/.exec(source.text.slice(list.end))!;
  const joined = (source.text.slice(lineStart, list.end) + restOfLine)
    .replaceAll(/,?\s*\n\s*(?=\})|(?<=\{)\s*\n\s*/g, formatting.padding)
    .replaceAll(/,?\s*\n\s*(?=[\])])|(?<=[[(])\s*\n\s*/g, "")
    .replaceAll(/\s*\n\s*/g, " ");
  return widthOfLine(joined) <= width;
}

/** Returns the edit that puts the items beside the brackets, or `undefined` if a formatter would not. */
function editToJoinList(file: ConfigFile, list: BracketedList): TextEdit | undefined {
  const { source, formatting, width } = file;
  // A formatter keeps an object spread if it finds it so.
  if (!formatting.hasFormatter || list.node.type === "ObjectExpression" || !canSpread(source, list)) return undefined;
  const items = list.items.map((item) => source.slice(item));
  const mustBeOneLine = hugsLastArgument(list.node) ? items.slice(0, -1) : items;
  if (mustBeOneLine.some(hasLineBreak)) return undefined;

  const text = items.join(", ").replaceAll(`\n${formatting.indent}`, "\n");
  const [firstLine] = text.split(/\r?\n/);
  const closing = hasLineBreak(text) ? "" : lineAround(source, list.end).trim();
  const line = lineAround(source, list.start) + firstLine + closing;
  return widthOfLine(line) <= width ? { start: list.start, end: list.end, text } : undefined;
}

function listStartingAt({ source }: ConfigFile, start: number): BracketedList | undefined {
  const lists = [...pathsIn(rootPath(source.file.program))].map(({ node }) => asBracketedList(source, node));
  return lists.find((list) => list?.start === start);
}

/** Returns the spread lists around `path` that a formatter would keep spread, the innermost first. */
function listsSpreadForWidth(file: ConfigFile, path: Path): BracketedList[] {
  const lists = ancestryOf(path).flatMap(({ node }) => asBracketedList(file.source, node) ?? []);
  return lists.filter((list) => isSpread(file.source, list) && !fitsOnOneLine(file, list));
}

/** Applies `edits` inside `parent`. If only the removed text kept a list around them spread, that is joined again. */
function editAndRejoin(file: ConfigFile, parent: Path, edits: TextEdit[]): void {
  // The edits come after the opening brackets of these lists, so their starts stay.
  const starts = listsSpreadForWidth(file, parent).map(({ start }) => start);
  file.edit(edits);
  for (const start of starts) {
    const list = listStartingAt(file, start);
    if (!list || !isSpread(file.source, list)) continue;
    const join = editToJoinList(file, list);
    // The user may have spread the list too.
    if (join || fitsOnOneLine(file, list)) file.isGuessed = true;
    if (join) file.edit([join]);
  }
}

/** Whether `init` may have added `property`, as `key`: it is the last in its object, and hides no other value. */
export function mayBeAdded(property: Path, key: string | undefined): boolean {
  const { node } = property;
  if (node.type !== "ObjectProperty" || key === undefined || trailingName(node.key) !== key) return false;
  const siblings = childrenOf(property.parent!, "properties");
  const spreads = siblings.filter((sibling) => sibling.node.type === "SpreadElement");
  return siblings.at(-1)!.node === node && !spreads.some((spread) => maySupply(spread, key));
}

/**
 * Removes an element, an argument or a property. `keys` are those that `init` would add on the way to the item's list.
 * A property among them goes too, if it is left empty.
 */
export function removeItem(file: ConfigFile, item: Path, keys: string[] = []): void {
  const { source } = file;
  const parent = item.parent!;
  const list = asBracketedList(source, parent.node);
  const index = list?.items.findIndex(({ start }) => start === item.node.start) ?? -1;
  if (!list || index === -1) throw unrecognisedCodeError(item);

  const isOnlyItem = list.items.length === 1;
  // The user may have had an empty list here, in any layout.
  if (isOnlyItem) file.isGuessed = true;
  const isOwnComment = ({ start }: Span): boolean => start > item.node.start! && start < item.node.end!;
  const becomesEmpty = isOnlyItem && source.commentsIn(list.start, list.end).every(isOwnComment);
  if (becomesEmpty && mayBeAdded(parent.parent!, keys.at(-1))) removeItem(file, parent.parent!, keys.slice(0, -1));
  else editAndRejoin(file, parent, editsToRemoveItem(source, list, index));
}

/** Replaces `outer` by the `inner` expression in it, such as `wrap(config)` by `config`. */
export function unwrap(file: ConfigFile, outer: Path, inner: Node): void {
  const { source } = file;
  const { start, end } = outer.node as Span;
  const isLost = (comment: Span): boolean => comment.start < inner.start! || comment.start > inner.end!;
  if (source.commentsIn(start, end).some(isLost)) throw unrecognisedCodeError(outer);

  const extraIndent = source.indentAt(inner.start!).slice(source.indentAt(start).length);
  const hasTemplate = someNode(inner, (node) => node.type === "TemplateLiteral");
  const text = hasTemplate ? source.slice(inner) : source.slice(inner).replaceAll(`\n${extraIndent}`, "\n");
  const innerList = asBracketedList(source, inner);
  const wasSpreadForWidth = innerList && isSpread(source, innerList) && !fitsOnOneLine(file, innerList);
  editAndRejoin(file, outer.parent!, [{ start, end, text }]);

  const movedList = innerList && listStartingAt(file, start + innerList.start - inner.start!);
  if (wasSpreadForWidth && movedList && fitsOnOneLine(file, movedList)) file.isGuessed = true;
}
