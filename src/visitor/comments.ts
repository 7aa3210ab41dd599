// Babel attaches a comment between two statements to both, and prints it with the first.
import type { Comment } from "@babel/types";
import { coverageHintIn } from "../analysis/coverage-hints.ts";
import { forEachChild, spanOf, type Node } from "../syntax/nodes.ts";
import type { TreeContext } from "./context.ts";

const COMMENT_KEYS = ["leadingComments", "innerComments", "trailingComments"] as const;

type CommentKey = (typeof COMMENT_KEYS)[number];

export function attach(node: Node, key: CommentKey, comments: readonly Comment[] | null | undefined): void {
  if (!comments?.length) return;
  const all = new Set([...comments, ...(node[key] ?? [])]);
  node[key] = [...all].sort((a, b) => spanOf(a).start - spanOf(b).start);
}

export function hasCoverageHint(comments: readonly Comment[] | null | undefined): boolean {
  return comments?.some(({ value }) => coverageHintIn(value)) ?? false;
}

export function commentsIn(node: Node, found: Comment[] = []): Comment[] {
  for (const key of COMMENT_KEYS) if (node[key]) found.push(...node[key]);
  forEachChild(node, (child) => commentsIn(child, found));
  return found;
}

/**
 * Keeps a comment at the end of a statement's line with it, and moves the rest behind the generated `check`.
 * Those speak of the next statement, and directives among them would otherwise apply to the check.
 */
export function passTrailingComments(context: TreeContext, statement: Node, check: Node): void {
  const comments = statement.trailingComments;
  if (!comments) return;
  const line = statement.loc?.end.line;
  const staying =
    comments.findLastIndex((comment) => comment.loc?.start.line === line && context.endsLine(spanOf(comment).end)) + 1;
  statement.trailingComments = comments.slice(0, staying);
  attach(check, "trailingComments", comments.slice(staying));
}

/** Moves a node's comments to the statements that replace it. For a mark, they stay with the user's statement. */
export function inheritComments(context: TreeContext, original: Node, replacement: Node[], isMark = false): void {
  const [first, last] = [replacement[0]!, replacement.at(-1)!];
  if (first !== original) {
    attach(first, "leadingComments", original.leadingComments);
    attach(first, "leadingComments", original.innerComments);
  }
  if (first !== original) attach(isMark ? first : last, "trailingComments", original.trailingComments);
  if (isMark && first !== last) passTrailingComments(context, first, last);
}
