// Volar leaves a mapped file without outline and folding. These lead TypeScript's back to the source.
import type { NavigationTree, OutliningSpan, TextSpan } from "typescript";
import { sourceOf } from "../../text/findings.ts";
import type { CheckedFile } from "./checked-file.ts";

function inSource({ source, lowered }: CheckedFile, { start, length }: TextSpan): TextSpan | undefined {
  const span = sourceOf(lowered, { start: start - source.length, end: start - source.length + length });
  return span && { start: span.start, length: span.end - span.start };
}

function distinct<T>(items: T[], spanOf: (item: T) => TextSpan): T[] {
  return [...new Map(items.map((item) => [`${spanOf(item).start} ${spanOf(item).length}`, item])).values()];
}

export function outlineInSource(file: CheckedFile, root: NavigationTree): NavigationTree {
  /** The children of a generated item move up to its place. */
  function itemsFor(item: NavigationTree): NavigationTree[] {
    const childItems = childrenOf(item);
    const nameSpan = item.nameSpan && inSource(file, item.nameSpan);
    const spans = item.spans.flatMap((span) => inSource(file, span) ?? []);
    if (spans.length === 0) return childItems;
    return [{ ...item, spans, nameSpan, childItems: childItems.length > 0 ? childItems : undefined }];
  }
  function childrenOf({ childItems = [] }: NavigationTree): NavigationTree[] {
    return distinct(childItems.flatMap(itemsFor), ({ spans }) => spans[0]!);
  }
  return { ...root, spans: [{ start: 0, length: file.source.length }], childItems: childrenOf(root) };
}

export function foldingInSource(file: CheckedFile, folds: OutliningSpan[]): OutliningSpan[] {
  const { source, lowered } = file;
  const placed = folds.flatMap((fold) => {
    // A block's fold starts at the blank before its brace, which may be ours.
    const blanks = lowered.code.slice(fold.textSpan.start - source.length).search(/\S/);
    const fromBrace = { start: fold.textSpan.start + blanks, length: fold.textSpan.length - blanks };
    const textSpan = inSource(file, fold.textSpan) ?? inSource(file, fromBrace);
    return textSpan ? { ...fold, textSpan, hintSpan: inSource(file, fold.hintSpan) ?? textSpan } : [];
  });
  return distinct(placed, ({ textSpan }) => textSpan);
}
