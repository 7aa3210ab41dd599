// The structure of a file: outline, folding and growing selections.
import type { NavigationBarItem, NavigationTree, OutliningSpan, SelectionRange, TextSpan } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";
import { contains, distinct, isInForm, keyOf, stretchIn, tokenIn, toSpan, toTextSpan } from "./spans.ts";

function spansOf(file: CheckedFile, { text, spans }: NavigationTree | NavigationBarItem): TextSpan[] {
  return file.lowered.names.has(text) ? [] : spans.flatMap((span) => stretchIn(file, span) ?? []);
}

const itemKey = ({ text, spans }: NavigationTree | NavigationBarItem): string => `${keyOf(spans[0]!)} ${text}`;

/** The children of a generated item move up to its place. */
function treesInSource(file: CheckedFile, items: NavigationTree[] = []): NavigationTree[] {
  const trees = items.flatMap((item) => {
    const [spans, children] = [spansOf(file, item), treesInSource(file, item.childItems)];
    const nameSpan = item.nameSpan && tokenIn(file, item.nameSpan);
    if (spans.length === 0) return children;
    return { ...item, spans, nameSpan, childItems: children.length > 0 ? children : undefined };
  });
  return distinct(trees, itemKey);
}

function barInSource(file: CheckedFile, items: NavigationBarItem[]): NavigationBarItem[] {
  const placed = items.map((item) => ({
    ...item,
    spans: spansOf(file, item),
    childItems: barInSource(file, item.childItems),
  }));
  return distinct(
    placed.filter(({ spans }) => spans.length > 0),
    itemKey,
  );
}

function foldsInSource(file: CheckedFile, folds: OutliningSpan[]): OutliningSpan[] {
  const placed = folds.flatMap((fold) => {
    // A block's fold starts at the blank before its brace, which may be ours.
    const blanks = file.lowered.code.slice(fold.textSpan.start).search(/\S/);
    const fromBrace = { start: fold.textSpan.start + blanks, length: fold.textSpan.length - blanks };
    const textSpan = stretchIn(file, fold.textSpan, "withoutStandIns") ?? stretchIn(file, fromBrace, "withoutStandIns");
    return textSpan ? { ...fold, textSpan, hintSpan: stretchIn(file, fold.hintSpan) ?? textSpan } : [];
  });
  return distinct(placed, ({ textSpan }) => keyOf(textSpan));
}

function rangesInSource(file: CheckedFile, range: SelectionRange | undefined): SelectionRange | undefined {
  if (!range) return undefined;
  const textSpan = stretchIn(file, range.textSpan, "withoutStandIns");
  const parent = rangesInSource(file, range.parent);
  return textSpan ? { textSpan, parent } : parent;
}

/** Merges TypeScript's ranges with the forms around the cursor. A range that would break the nesting is left out. */
function selectionInSource(file: CheckedFile, position: number, innermost: SelectionRange): SelectionRange {
  const theirs = rangesInSource(file, innermost);
  if (theirs && !isInForm(file, position)) return theirs;

  const spans = [...file.lowered.extents.map(toTextSpan), { start: 0, length: file.source.length }];
  for (let range = theirs; range; range = range.parent) spans.push(range.textSpan);
  const isOurs = file.lowered.toLowered.cursor(position) === undefined;
  const cursor = (!isOurs && tokenIn(file, innermost.textSpan)) || { start: position, length: 0 };
  const around = distinct(spans, keyOf).filter((span) => contains(toSpan(span), toSpan(cursor)));
  let selection: SelectionRange | undefined;
  for (const textSpan of around.sort((a, b) => b.length - a.length)) {
    if (!selection || contains(toSpan(selection.textSpan), toSpan(textSpan)))
      selection = { textSpan, parent: selection };
  }
  return selection!;
}

export function outlineMethods({ service, files }: Editor): Partial<Service> {
  return {
    getNavigationTree(name) {
      const [file, root] = [files.get(name), service.getNavigationTree(name)];
      return file ? { ...root, spans: spansOf(file, root), childItems: treesInSource(file, root.childItems) } : root;
    },
    getNavigationBarItems(name) {
      const [file, items] = [files.get(name), service.getNavigationBarItems(name)];
      return file ? barInSource(file, items) : items;
    },
    getOutliningSpans(name) {
      const [file, folds] = [files.get(name), service.getOutliningSpans(name)];
      return file ? foldsInSource(file, folds) : folds;
    },
    getSmartSelectionRange(name, position) {
      const file = files.get(name);
      const range = service.getSmartSelectionRange(name, file?.lowered.toLowered.cursorNear(position) ?? position);
      return file ? selectionInSource(file, position, range) : range;
    },
  };
}
