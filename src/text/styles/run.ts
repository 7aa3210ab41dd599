// The style for bundlers and engines, and the base of all others. Line numbers stay as they are: a check goes on the
// line of its step, a copy takes one line, and removed text leaves its line breaks behind.
//
//   break if stop ||
//       failed {
//     try load();
//   }
//
// becomes
//
//   _breakIf:
//       {
//     load(); if (stop || failed) break _breakIf;
//   }
import { coverageHintIn } from "../../analysis/coverage-hints.ts";
import type { BreakIfForm } from "../../analysis/forms.ts";
import { fastestTemplate } from "../../iteration/fastest.ts";
import { spanOf, withoutParentheses } from "../../syntax/nodes.ts";
import type { Style } from "../context.ts";
import { replacement } from "../edits/edits.ts";
import { oneLineCopy } from "../edits/one-line-copy.ts";
import { commentsAndLines } from "../edits/trivia.ts";

/** Returns how many copies replace a block's condition. It is never 0, which would say that the original stays. */
export function conditionCopyCount({ checkedStatements }: BreakIfForm): number {
  return Math.max(1, checkedStatements.length);
}

export const runStyle: Style = {
  layout: { line: false, softLine: false, shift: false },
  writesGuards: false,

  afterKeyword: (source, offset) => source.afterBlanks(offset),
  keptTrivia: commentsAndLines,

  removeStepMarker({ source, edits }, marker) {
    const end = source.afterBlanks(marker.end);
    const trivia = commentsAndLines(source, marker);
    // If nothing follows on the line, the blanks before the marker go too.
    const endsLine = trivia.length === 0 && source.atLineEnd(end);
    edits.replace(endsLine ? source.beforeBlanks(marker.start) : marker.start, end, marker, trivia);
    return [];
  },

  insertionPointAfter: (_source, statement) => ({ offset: spanOf(statement).end, onOwnLine: false }),
  needsSemicolon: () => true,

  openBraces({ source, edits }, statement, _slot, marker) {
    const { start } = spanOf(statement);
    // The brace goes before a coverage hint, which must also keep its own line. Otherwise the hint would cover the
    // check too, or be dropped.
    const comment = source.commentBefore(start);
    const hasCoverageHint = comment !== undefined && coverageHintIn(source.slice(comment)) !== undefined;
    const offset = hasCoverageHint ? source.codeBefore(start) : start;
    edits.replace(offset, offset, marker, [replacement("{ ", marker)]);
    return [" }"];
  },

  copySource: oneLineCopy,
  repeatedTest: (_context, _site, copy) => copy,
  keepsUncheckedCondition: false,
  sharesCondition: false,

  moveCondition({ source, edits }, form) {
    const { node } = form;
    const copies = conditionCopyCount(form);
    const test = oneLineCopy(source, withoutParentheses(node.test), copies);
    const head = { start: spanOf(node).start, end: spanOf(node.body).start };
    return {
      replaceHead: (opener, marker) =>
        edits.replace(head.start, head.end, marker, [...opener, ...commentsAndLines(source, head)]),
      copyForCheck: () => test,
      layOutCheck: (check, _statement, separator) => [separator, ...check],
    };
  },
  hasDirective: () => false,
  moveDirectives: () => ({ aboveFirstTest: () => [], aboveCopy: () => [] }),

  typeHints: "none",
  chain: { onFailure: (exit) => ` else ${exit}`, beforeElse: "", isAlwaysLabeled: false },
  beforeLoneBlock: () => "",
  loopTemplate: fastestTemplate,
  bodyLayout: () => ({ keepsOpener: false, breaksAfterOpener: false, breaksBeforeCloser: false }),
};
