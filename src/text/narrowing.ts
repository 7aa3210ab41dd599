// TypeScript remembers that `state.kind === "done"` was false, and calls the next such test an error (TS2367, TS2358),
// although a call in between may have changed it. Ejected code must compile, so there the later test gets a cast.
import type { Expression } from "@babel/types";
import type { BreakIfForm } from "../analysis/forms.ts";
import { forEachChild, spanOf, type Node } from "../syntax/nodes.ts";
import type { Context } from "./context.ts";
import { copy, type Piece } from "./edits.ts";

function isReference(node: Node): boolean {
  if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") return isReference(node.object);
  return node.type === "ThisExpression" || (node.type === "Identifier" && node.name !== "undefined");
}

function isNullish(node: Node): boolean {
  return node.type === "NullLiteral" || (node.type === "Identifier" && node.name === "undefined");
}

/** The references from whose type something is ruled out once `test` has had this outcome. */
function narrowedBy(test: Node, outcome: boolean): Node[] {
  switch (test.type) {
    case "ParenthesizedExpression":
      return narrowedBy(test.expression, outcome);
    case "UnaryExpression":
      return test.operator === "!" ? narrowedBy(test.argument, !outcome) : [];
    case "LogicalExpression":
      if (test.operator !== (outcome ? "&&" : "||")) return [];
      return [...narrowedBy(test.left, outcome), ...narrowedBy(test.right, outcome)];
    case "BinaryExpression": {
      const rulesOut = (outcome ? ["!==", "!="] : ["===", "==", "instanceof"]).includes(test.operator);
      const sides = [test.left, test.right];
      return rulesOut && !sides.some(isNullish) ? sides.filter(isReference).slice(0, 1) : [];
    }
    default:
      return [];
  }
}

/** The source text of all that is assigned in `node`. */
function assignedIn(context: Context, node: Node, isTarget = false): string[] {
  if (isTarget && isReference(node)) return [context.source.slice(node)];
  const assigns = /^(AssignmentExpression|ForInStatement|ForOfStatement)$/.test(node.type);
  const found: string[] = [];
  forEachChild(node, (child, key) => {
    const childIsTarget = assigns
      ? key === "left"
      : node.type === "UpdateExpression" || (isTarget && key !== "key" && key !== "right");
    found.push(...assignedIn(context, child, childIsTarget));
  });
  return found;
}

/** Code that runs between an evaluation of a test, which had `outcome`, and the copy of it. */
export interface SinceLastTest {
  outcome: boolean;
  code: Node[];
}

/** By checked statement: what runs since the last check that every path to it passes, if there is one. */
export function codeBetweenChecks({ node, checkedStatements }: BreakIfForm): Map<Node, SinceLastTest> {
  const checked = new Set<Node>(checkedStatements);
  const found = new Map<Node, SinceLastTest>();

  function visit(parent: Node, outer: Node[] | undefined): void {
    const isList = parent.type === "BlockStatement" || parent.type === "SwitchCase";
    // A loop may come round to a check after any part of itself.
    let since = outer && /^(For|While|DoWhile)/.test(parent.type) ? [...outer, parent] : outer;
    forEachChild(parent, (child) => {
      visit(child, since);
      since &&= [...since, child];
      if (!checked.has(child)) return;
      if (since) found.set(child, { outcome: false, code: since });
      if (isList) since = [];
    });
  }
  visit(node.body, undefined);
  return found;
}

/** Casts the references that are still narrowed. They lose nothing by it, as the earlier test's narrowing holds. */
export function withCasts(
  context: Context,
  test: Expression,
  pieces: Piece[],
  since: () => SinceLastTest | undefined,
): Piece[] {
  if (context.purpose !== "eject" || !context.isTypeScript) return pieces;
  const last = since();
  const narrowed = last ? narrowedBy(test, last.outcome) : [];
  if (!last || narrowed.length === 0) return pieces;

  const assigned = last.code.flatMap((node) => assignedIn(context, node));
  const isReset = (text: string): boolean =>
    assigned.some((target) => text.startsWith(target) && !/[\w$]/.test(text.charAt(target.length)));
  return narrowed.filter((reference) => !isReset(context.source.slice(reference))).reduce(cast, pieces);
}

function cast(pieces: Piece[], reference: Node): Piece[] {
  const { start, end } = spanOf(reference);
  return pieces.flatMap((piece) => {
    if (typeof piece === "string" || piece.kind !== "copy" || start < piece.start || end > piece.end) return piece;
    const part = (from: number, to: number): Piece => copy({ start: from, end: to }, piece.copies);
    return [part(piece.start, start), "(", part(start, end), " as unknown)", part(end, piece.end)];
  });
}
