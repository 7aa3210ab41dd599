// A bundler or an engine. Line numbers stay as they are.
import { coverageHintIn } from "../../analysis/coverage-hints.ts";
import { fastest } from "../../iteration/fastest.ts";
import { spanOf, withoutParentheses } from "../../syntax/nodes.ts";
import type { Style } from "../context.ts";
import { standIn } from "../edits/edits.ts";
import { oneLineCopy } from "../edits/one-line-copy.ts";
import { commentsAndLines } from "../edits/trivia.ts";

export const run: Style = {
  layout: { line: false, softLine: false, shift: false },
  writesGuards: false,

  afterKeyword: (source, offset) => source.afterBlanks(offset),
  remainsOf: commentsAndLines,

  removeMarker({ source, edits }, marker) {
    const end = source.afterBlanks(marker.end);
    const trivia = commentsAndLines(source, marker);
    const isAlone = trivia.length === 0 && source.atLineEnd(end);
    edits.replace(isAlone ? source.beforeBlanks(marker.start) : marker.start, end, marker, trivia);
    return [];
  },

  after: (_source, statement) => ({ offset: spanOf(statement).end, onOwnLine: false }),
  needsSemicolon: () => true,

  openBraces({ source, edits }, statement, _slot, marker) {
    const { start } = spanOf(statement);
    // A coverage hint must follow our brace, and keep a line of its own. Otherwise it would speak of the check, or be dropped.
    const comment = source.commentBefore(start);
    const at = comment && coverageHintIn(source.slice(comment)) ? source.codeBefore(start) : start;
    edits.replace(at, at, marker, [standIn("{ ", marker)]);
    return [" }"];
  },

  copyOf: oneLineCopy,
  repeatedTest: (_context, _site, copy) => copy,
  seesUncheckedCondition: false,
  sharesCondition: false,

  moveCondition({ source, edits }, { node, checkedStatements }) {
    const test = oneLineCopy(source, withoutParentheses(node.test), Math.max(1, checkedStatements.length));
    const head = { start: spanOf(node).start, end: spanOf(node.body).start };
    return {
      replaceHead: (opener, marker) =>
        edits.replace(head.start, head.end, marker, [...opener, ...commentsAndLines(source, head)]),
      copyAfter: () => test,
      layOut: (check, _statement, separator) => [separator, ...check],
    };
  },
  hasDirective: () => false,
  moveDirectives: () => ({ first: () => [], copy: () => [] }),

  typeHints: "none",
  chain: { onFailure: (leave) => ` else ${leave}`, beforeElse: "", isAlwaysLabeled: false },
  beforeLoneBlock: () => "",
  scaffold: fastest,
  innerBlock: () => ({ keepsOpener: false, movesFirst: false, movesCloser: false }),
};
