import type { Node } from "typescript";
import type { Span } from "../../text/index.ts";
import type { Editor } from "./editor.ts";

/**
 * Finds the innermost node of TypeScript's tree that contains a span. In our files, the span is in the lowered text.
 */
export function nodeAround({ service }: Editor, fileName: string, { start, end }: Span): Node | undefined {
  // `pos` includes the blanks and comments before a node, and is cheaper to read than `getStart()`.
  const containsSpan = (node: Node): boolean => node.pos <= start && end <= node.end && node.getStart() <= start;
  const descend = (parent: Node): Node =>
    parent.forEachChild((child) => (containsSpan(child) ? descend(child) : undefined)) ?? parent;

  const sourceFile = service.getProgram()?.getSourceFile(fileName);
  // Creating the type checker gives each node its `parent`.
  service.getProgram()?.getTypeChecker();
  return sourceFile ? descend(sourceFile) : undefined;
}
