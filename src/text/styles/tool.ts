// What the styles for the type checker and the linter share. A comment can silence these tools for a line, so each check
// gets a line of its own. Copies are exact, so that a finding in one has a place in the source.
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, Style } from "../context.ts";
import { copy, line, standIn, type Piece } from "../edits/edits.ts";
import { commentsAndLines } from "../edits/trivia.ts";
import { conditionWithComments, directivesOf, hasDirective, headOf, withDirectives } from "./directives.ts";
import { removeWithLine } from "./marker-line.ts";
import { run } from "./run.ts";

export const tool: Style = {
  ...run,
  layout: { line: true, softLine: false, shift: false },

  remainsOf(source, { start, end }, copied) {
    const parts = copied
      ? [
          { start, end: copied.start },
          { start: copied.end, end },
        ]
      : [{ start, end }];
    return parts.flatMap((part) => commentsAndLines(source, part));
  },
  removeMarker: removeWithLine,

  after(source, statement) {
    const { end } = spanOf(statement);
    return { offset: source.lineTail(end) ?? end, onOwnLine: true };
  },
  // Before a line break a missing semicolon can stay missing, for the linter to judge.
  needsSemicolon: ({ isDamaged }) => isDamaged,
  openBraces: (context, statement, _slot, marker) => openBracesWith("{ ", context, statement, marker),

  copyOf: (_source, node, copies, span = spanOf(node)) => [copy(span, copies)],
  hasDirective,
  seesUncheckedCondition: true,

  moveCondition({ source, edits }, { node, checkedStatements }) {
    const count = Math.max(1, checkedStatements.length);
    const test = conditionWithComments(source, node);
    const directives = directivesOf(source, headOf(node), test);
    // A directive is unused only if it is unused in its own place and at every check.
    const copyOfDirective = (comment: Span): Piece => copy(comment, count + 1);
    return {
      replaceHead([first, ...rest], marker) {
        for (const comment of [...directives.above, ...directives.beside]) {
          edits.replaceUnlessGone(comment, [copyOfDirective(comment)]);
        }
        const head = { start: marker.start, end: spanOf(node.body).start };
        edits.replace(head.start, head.end, marker, [
          standIn(first, marker),
          ...rest,
          ...tool.remainsOf(source, head, test),
        ]);
      },
      copyAfter: () => [copy(test, count)],
      layOut: withDirectives(source, directives, copyOfDirective, () => false),
    };
  },

  // The editor folds a block, and the linter finds it empty, only if its brace is still the user's.
  innerBlock: (_source, { type }) => ({
    keepsOpener: type === "BlockStatement",
    movesFirst: false,
    movesCloser: false,
  }),
};

export function openBracesWith(opener: string, { source, edits }: Context, statement: Node, marker: Span): Piece[] {
  const { start } = spanOf(statement);
  edits.replace(start, start, marker, [standIn(opener, marker)]);
  return [line(source.indentAt(start)), "}"];
}
