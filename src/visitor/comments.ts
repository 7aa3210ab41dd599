// Keeps each comment with the code that it describes. Babel attaches a comment between two statements to both, and
// prints it with the first. So the second comment below must move behind the generated check.
//
//   break if stop {
//     try load(); // about load
//     // about save
//     save();
//   }
//
// becomes
//
//   _breakIf: {
//     load(); // about load
//     if (stop) break _breakIf;
//     // about save
//     save();
//   }
import type { Comment } from "@babel/types";
import { coverageHintIn } from "../analysis/coverage-hints.ts";
import { forEachChild, spanOf, type Node } from "../syntax/nodes.ts";
import type { TreeContext } from "./context.ts";

const COMMENT_KEYS = ["leadingComments", "innerComments", "trailingComments"] as const;

type CommentKey = (typeof COMMENT_KEYS)[number];

/** Adds to the comments that the node has under `key`. They end up in source order, and each only once. */
export function attachComments(node: Node, key: CommentKey, comments: readonly Comment[] | null | undefined): void {
  if (!comments?.length) return;
  const merged = new Set([...comments, ...(node[key] ?? [])]);
  node[key] = [...merged].sort((a, b) => spanOf(a).start - spanOf(b).start);
}

/** Whether one of the comments is `istanbul ignore next`, or the same for c8 or V8. */
export function hasCoverageHint(comments: readonly Comment[] | null | undefined): boolean {
  return comments?.some(({ value }) => coverageHintIn(value)) ?? false;
}

/** Returns the comments attached to the node and to all its descendants. */
export function commentsIn(node: Node, comments: Comment[] = []): Comment[] {
  for (const key of COMMENT_KEYS) {
    if (node[key]) comments.push(...node[key]);
  }
  forEachChild(node, (child) => commentsIn(child, comments));
  return comments;
}

/**
 * Keeps the comments at the end of a statement's line with the statement, and moves the later ones behind `check`.
 * The later ones describe the next statement, and one such as `// @ts-ignore` would otherwise apply to the check.
 */
export function passTrailingComments(context: TreeContext, statement: Node, check: Node): void {
  const comments = statement.trailingComments;
  if (!comments) return;
  const lastLine = statement.loc?.end.line;
  const endsLastLine = (comment: Comment): boolean =>
    comment.loc?.start.line === lastLine && context.endsLine(spanOf(comment).end);
  const keptCount = comments.findLastIndex(endsLastLine) + 1;
  statement.trailingComments = comments.slice(0, keptCount);
  attachComments(check, "trailingComments", comments.slice(keptCount));
}

/** Gives the comments of `original` to the statements that replace it, unless it is still the first of them. */
export function inheritComments(original: Node, replacement: Node[]): void {
  const first = replacement[0]!;
  if (first === original) return;
  attachComments(first, "leadingComments", original.leadingComments);
  attachComments(first, "leadingComments", original.innerComments);
  attachComments(replacement.at(-1)!, "trailingComments", original.trailingComments);
}

/**
 * Gives the comments of a mark to the user's statement, which is the first in `replacement`. Only the comments that
 * describe the next statement go to the end of `replacement`.
 */
export function inheritCommentsOfMark(context: TreeContext, mark: Node, replacement: Node[]): void {
  const first = replacement[0]!;
  const last = replacement.at(-1)!;
  inheritComments(mark, [first]);
  if (first !== last) passTrailingComments(context, first, last);
}
