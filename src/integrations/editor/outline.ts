// The structure of a file: its outline, its folds, and the ranges through which "expand selection" grows.
import type { NavigationBarItem, NavigationTree, OutliningSpan, SelectionRange, TextSpan } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";
import {
  contains,
  isInForm,
  mapRegionSpan,
  mapTokenSpan,
  textSpanKey,
  toSpan,
  toTextSpan,
  uniqueByKey,
} from "./spans.ts";

type OutlineItem = NavigationTree | NavigationBarItem;

/** Returns no spans for a generated item. */
function mapItemSpans(file: CheckedFile, { text, spans }: OutlineItem): TextSpan[] {
  if (file.lowered.names.has(text)) return [];
  return spans.map((span) => mapRegionSpan(file, span)).filter((span) => span !== undefined);
}

/** An item in a condition is listed at each check. Once mapped, all of these have the same key. */
const outlineItemKey = ({ text, spans }: OutlineItem): string => `${textSpanKey(spans[0]!)} ${text}`;

/** A generated item is replaced by its children. */
function mapNavigationTrees(file: CheckedFile, items: NavigationTree[] = []): NavigationTree[] {
  const trees = items.flatMap((item) => {
    const spans = mapItemSpans(file, item);
    const children = mapNavigationTrees(file, item.childItems);
    if (spans.length === 0) return children;
    const nameSpan = item.nameSpan ? mapTokenSpan(file, item.nameSpan) : undefined;
    return [{ ...item, spans, nameSpan, childItems: children.length > 0 ? children : undefined }];
  });
  return uniqueByKey(trees, outlineItemKey);
}

/** A generated item is dropped with its children. */
function mapNavigationBar(file: CheckedFile, items: NavigationBarItem[]): NavigationBarItem[] {
  const mapped = items.map((item) => ({
    ...item,
    spans: mapItemSpans(file, item),
    childItems: mapNavigationBar(file, item.childItems),
  }));
  const userItems = mapped.filter(({ spans }) => spans.length > 0);
  return uniqueByKey(userItems, outlineItemKey);
}

function mapFoldSpan(file: CheckedFile, span: TextSpan): TextSpan | undefined {
  const mapped = mapRegionSpan(file, span, "mustStartInUserText");
  if (mapped) return mapped;
  // A block's fold starts at the blank before its brace. That blank may be generated, so we try again from the brace.
  const blankCount = file.lowered.code.slice(span.start).search(/\S/);
  const fromBrace = { start: span.start + blankCount, length: span.length - blankCount };
  return mapRegionSpan(file, fromBrace, "mustStartInUserText");
}

function mapFolds(file: CheckedFile, folds: OutliningSpan[]): OutliningSpan[] {
  const mapped: OutliningSpan[] = [];
  for (const fold of folds) {
    const textSpan = mapFoldSpan(file, fold.textSpan);
    if (textSpan) mapped.push({ ...fold, textSpan, hintSpan: mapRegionSpan(file, fold.hintSpan) ?? textSpan });
  }
  return uniqueByKey(mapped, ({ textSpan }) => textSpanKey(textSpan));
}

/** Maps a range and its chain of parents. Ranges that start in generated code are left out of the chain. */
function mapSelectionRanges(file: CheckedFile, range: SelectionRange | undefined): SelectionRange | undefined {
  if (!range) return undefined;
  const textSpan = mapRegionSpan(file, range.textSpan, "mustStartInUserText");
  const parent = mapSelectionRanges(file, range.parent);
  return textSpan ? { textSpan, parent } : parent;
}

/** Chains spans from the longest to the shortest, and returns the innermost. A span that would not nest is left out. */
function nestSelectionRanges(spans: TextSpan[]): SelectionRange | undefined {
  let innermost: SelectionRange | undefined;
  for (const textSpan of spans.toSorted((a, b) => b.length - a.length)) {
    const nests = !innermost || contains(toSpan(innermost.textSpan), toSpan(textSpan));
    if (nests) innermost = { textSpan, parent: innermost };
  }
  return innermost;
}

/** Merges TypeScript's chain of ranges with the forms around the cursor, whose offset in the source is `position`. */
function buildSelectionRanges(file: CheckedFile, position: number, loweredRange: SelectionRange): SelectionRange {
  const mappedRange = mapSelectionRanges(file, loweredRange);
  if (mappedRange && !isInForm(file, position)) return mappedRange;

  const wholeFile = { start: 0, length: file.source.length };
  const candidates = [...file.lowered.extents.map(toTextSpan), wholeFile];
  for (let range = mappedRange; range; range = range.parent) candidates.push(range.textSpan);

  // For a cursor in one of our keywords, TypeScript was asked about an earlier token, which we must not select.
  const isInOurKeyword = file.lowered.toLowered.cursor(position) === undefined;
  const token = isInOurKeyword ? undefined : mapTokenSpan(file, loweredRange.textSpan);
  const smallest = toSpan(token ?? { start: position, length: 0 });
  const spansAround = uniqueByKey(candidates, textSpanKey).filter((span) => contains(toSpan(span), smallest));
  return nestSelectionRanges(spansAround)!;
}

export function outlineMethods({ service, files }: Editor): Partial<Service> {
  return {
    getNavigationTree(fileName) {
      const file = files.get(fileName);
      const root = service.getNavigationTree(fileName);
      if (!file) return root;
      return { ...root, spans: mapItemSpans(file, root), childItems: mapNavigationTrees(file, root.childItems) };
    },
    getNavigationBarItems(fileName) {
      const file = files.get(fileName);
      const items = service.getNavigationBarItems(fileName);
      return file ? mapNavigationBar(file, items) : items;
    },
    getOutliningSpans(fileName) {
      const file = files.get(fileName);
      const folds = service.getOutliningSpans(fileName);
      return file ? mapFolds(file, folds) : folds;
    },
    getSmartSelectionRange(fileName, position) {
      const file = files.get(fileName);
      const loweredOffset = file?.lowered.toLowered.cursorNear(position) ?? position;
      const range = service.getSmartSelectionRange(fileName, loweredOffset);
      return file ? buildSelectionRanges(file, position, range) : range;
    },
  };
}
