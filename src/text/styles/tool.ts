// What the styles for the type checker and the linters share. A comment can silence these tools for a line, so each
// check gets a line of its own. Copies are exact, so that a diagnostic in one maps to the source. In the `lint` style:
//
//   break if stop /* or */ || failed {
//     try load();
//   }
//
// becomes
//
//   _breakIf: {
//     load();
//     if (stop /* or */ || failed) break _breakIf;
//   }
import { spanOf, type BreakIfStatement, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, Style } from "../context.ts";
import { copy, line, replacement, type Piece } from "../edits/edits.ts";
import { commentsAndLines } from "../edits/trivia.ts";
import {
  conditionWithComments,
  directivesOf,
  hasDirective,
  blockHeadSpan,
  layOutWithDirectives,
} from "./directives.ts";
import { removeMarkerLine } from "./marker-line.ts";
import { conditionCopyCount, runStyle } from "./run.ts";

export const toolStyle: Style = {
  ...runStyle,
  layout: { line: true, softLine: false, shift: false },

  /** An exact copy takes its comments and line breaks along, so only those around it stay. */
  keptTrivia(source, span, copied) {
    if (!copied) return commentsAndLines(source, span);
    const beforeCopied = commentsAndLines(source, { start: span.start, end: copied.start });
    const afterCopied = commentsAndLines(source, { start: copied.end, end: span.end });
    return [...beforeCopied, ...afterCopied];
  },
  removeStepMarker: removeMarkerLine,

  insertionPointAfter(source, statement) {
    const { end } = spanOf(statement);
    return { offset: source.afterTrailingComments(end) ?? end, onOwnLine: true };
  },
  // A line break comes before each check, so a missing semicolon can stay missing, for the linter to judge.
  needsSemicolon: ({ isDamaged }) => isDamaged,
  openBraces: (context, statement, _slot, marker) => openBracesWith("{ ", context, statement, marker),

  copySource: (_source, node, copies, span = spanOf(node)) => [copy(span, copies)],
  hasDirective,
  keepsUncheckedCondition: true,

  moveCondition(context, form) {
    const { source, edits } = context;
    const { node } = form;
    const copies = conditionCopyCount(form);
    const test = conditionWithComments(source, node);
    const directives = directivesOf(source, blockHeadSpan(node), test);
    // The original of a directive counts as one more copy, so it is reported as unused only if it is unused both at the
    // head and at every check.
    const copyDirective = (comment: Span): Piece => copy(comment, copies + 1);
    // The user's next statement may follow a check on the same line.
    const endsLine = (): boolean => false;
    return {
      replaceHead(opener, marker) {
        for (const comment of [...directives.above, ...directives.beside]) {
          edits.replaceUnlessGone(comment, [copyDirective(comment)]);
        }
        replaceHeadForTool(context, node, test, opener, marker);
      },
      copyForCheck: () => [copy(test, copies)],
      layOutCheck: layOutWithDirectives(source, directives, copyDirective, endsLine),
    };
  },

  // The editor folds a block, and the linter reports an empty one, only if its `{` is still the user's.
  bodyLayout: (_source, body) => ({
    keepsOpener: body.type === "BlockStatement",
    breaksAfterOpener: false,
    breaksBeforeCloser: false,
  }),
};

/**
 * Replaces `break if test` by `opener`, and keeps the comments and line breaks around `test`. A diagnostic on the
 * opener's first piece, such as the label, is reported at `marker`, the `break` keyword.
 */
export function replaceHeadForTool(
  { source, edits }: Context,
  block: BreakIfStatement,
  test: Span,
  opener: [string, ...Piece[]],
  marker: Span,
): void {
  const [firstPiece, ...otherPieces] = opener;
  const head = { start: marker.start, end: spanOf(block.body).start };
  const trivia = toolStyle.keptTrivia(source, head, test);
  edits.replace(head.start, head.end, marker, [replacement(firstPiece, marker), ...otherPieces, ...trivia]);
}

/** Writes `opener`, which includes a `{`, before an unbraced body. Returns the pieces that close it on a new line. */
export function openBracesWith(opener: string, { source, edits }: Context, statement: Node, marker: Span): Piece[] {
  const { start } = spanOf(statement);
  edits.replace(start, start, marker, [replacement(opener, marker)]);
  return [line(source.indentAt(start)), "}"];
}
