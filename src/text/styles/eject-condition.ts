// Moves a condition, with its comments and its directives (see directives.ts), to where it is tested. In the `eject`
// style they leave the block's head, unless the block has no check:
//
//   // @ts-ignore
//   break if /* by the user */ job.stop {
//     try load();
//   }
//
// becomes
//
//   steps: {
//     load();
//     // @ts-ignore
//     if (/* by the user */ job.stop) break steps;
//   }
import type { BreakIfForm } from "../../analysis/forms.ts";
import { spanOf, type BreakIfStatement, type Span } from "../../syntax/nodes.ts";
import type { ChainDirectives, Context, MovedCondition } from "../context.ts";
import { copy, duplicate, line, shift, unshift, type Piece } from "../edits/edits.ts";
import { commentsOnly } from "../edits/trivia.ts";
import type { CommentSpan, SourceText } from "../reading/source-text.ts";
import {
  blockHeadSpan,
  conditionWithComments,
  directivesOf,
  isForNextLine,
  layOutWithDirectives,
  type Directives,
} from "./directives.ts";
import { castSettledReferences } from "./narrowing.ts";

interface MovableDirectives extends Directives {
  /** The directives within the head. The copy of a `repeat` chain's test has no comments, so these go above it. */
  inside: CommentSpan[];
}

export function moveEjectedCondition(context: Context, form: BreakIfForm): MovedCondition {
  const { source, edits } = context;
  const { node } = form;
  const checkCount = form.checkedStatements.length;
  const test = ejectedConditionSpan(source, node);
  // Without a check to move to, directives and comments stay at the head.
  const directives: Directives =
    checkCount > 0 ? movableDirectives(source, blockHeadSpan(node), spanOf(node.test)) : { above: [], beside: [] };
  const copyComment = (comment: Span): Piece => copy(comment, checkCount + 1);
  const endsLine = (separator: Piece): boolean => separator !== " ";

  return {
    replaceHead(opener, marker) {
      removeDirectivesAbove(context, directives);
      for (const { start, end } of directives.beside) edits.replace(source.beforeBlanks(start), end, undefined, []);
      const head = { start: spanOf(node).start, end: spanOf(node.body).start };
      const movedComments = checkCount > 0 ? commentsInCopies(source, form, test) : [];
      const remainingComments = commentsOnly(source, head, movedComments);
      edits.replace(head.start, head.end, marker, [...opener, ...remainingComments]);
    },
    // The later lines of a wrapped condition are indented to match the check.
    copyForCheck: (statement) => [
      shift(source.indentAt(spanOf(node).start), source.indentAt(spanOf(statement!).start)),
      ...castSettledReferences(context, statement, [copy(test, checkCount)]),
      unshift,
    ],
    layOutCheck: layOutWithDirectives(source, directives, copyComment, endsLine),
  };
}

/** Returns the span that each guard copies. It includes a block comment that directly follows the condition. */
function ejectedConditionSpan(source: SourceText, node: BreakIfStatement): Span {
  const { start, end } = conditionWithComments(source, node);
  const [trailingComment] = source.commentsIn(end, source.afterBlanks(end) + 1);
  return { start, end: trailingComment && !trailingComment.isLine ? trailingComment.end : end };
}

/** Returns the comments that the copies of `test` keep: all but those inside a `try.result`, which a name replaces. */
function commentsInCopies(source: SourceText, { results }: BreakIfForm, test: Span): CommentSpan[] {
  const insideResults = [...results.keys()].flatMap((result) => source.commentsIn(result.start!, result.end!));
  return source.commentsIn(test.start, test.end).filter((comment) => !insideResults.includes(comment));
}

/**
 * Removes the directives above a `repeat` chain, and returns them for its first test and for each copy of that test.
 */
export function moveChainDirectives(context: Context, head: Span, test: Span): ChainDirectives {
  const directives = movableDirectives(context.source, head, test);
  removeDirectivesAbove(context, directives);
  const forCopies = directivesAboveCopy(context.source, directives);
  return {
    aboveFirstTest: (indent) => duplicateAsLines(directives.above, indent),
    aboveCopy: (indent) => duplicateAsLines(forCopies, indent),
  };
}

function duplicateAsLines(comments: Span[], indent: string): Piece[] {
  return comments.flatMap((comment) => [duplicate(comment), line(indent)]);
}

function movableDirectives(source: SourceText, head: Span, test: Span): MovableDirectives {
  // If statements share the head's line, the directives may be meant for those statements.
  if (source.afterTrailingComments(head.end) === undefined) return { above: [], inside: [], beside: [] };
  const inside = source.commentsIn(head.start, test.end).filter((comment) => isForNextLine(source, comment));
  return { ...directivesOf(source, head, test), inside };
}

function directivesAboveCopy(source: SourceText, { above, inside }: MovableDirectives): CommentSpan[] {
  if (inside.length === 0) return above;
  // A copy is one line, so it gets only the first `@ts-expect-error`. TypeScript would call any other unused.
  const all = [...above, ...inside];
  const expectErrors = all.filter((comment) => source.slice(comment).includes("@ts-expect-error"));
  const surplus = expectErrors.slice(1);
  return all.filter((comment) => !surplus.includes(comment));
}

function removeDirectivesAbove({ source, edits }: Context, { above }: Directives): void {
  for (const { start, end } of above) edits.replace(start, source.afterSpace(end), undefined, []);
}
