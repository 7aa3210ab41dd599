import type { Rule } from "eslint";
import { loweredOffsetOf } from "../../text/index.ts";
import {
  forEachChild,
  freeNames,
  freeReferences,
  isJumpBoundary,
  jumpKeyword,
  spanOf,
  type BreakIfForm,
  type Node,
} from "../../text/tree.ts";
import { fileOf, locationOf, toReport } from "./places.ts";

interface UncheckedAssignment {
  name: string;
  reference: Node;
  statement: Node;
  /** What `try` must mark for this block to check: the statement, or the inner block that holds it. */
  toMark: Node;
}

const STATEMENT_KEYS = new Set(["body", "consequent", "alternate"]);

function isStatement(node: Node, key: string): boolean {
  return STATEMENT_KEYS.has(key) && /(Statement|Declaration)$/.test(node.type);
}

function uncheckedAssignments({ node: block }: BreakIfForm, checked: Set<Node>): UncheckedAssignment[] {
  const read = freeNames([block.test]);
  const assignments = freeReferences(block.body).filter(({ name, isAssigned }) => isAssigned && read.has(name));
  const names = new Map(assignments.map(({ node, name }) => [node, name]));
  const found: UncheckedAssignment[] = [];

  function visit(node: Node, statement: Node, innerBlock: Node | undefined): void {
    if (checked.has(node) || jumpKeyword(node)) return;
    const name = names.get(node);
    if (name !== undefined) found.push({ name, reference: node, statement, toMark: innerBlock ?? statement });
    forEachChild(node, (child, key) => {
      if (isJumpBoundary(node, key)) return;
      visit(
        child,
        isStatement(child, key) ? child : statement,
        innerBlock ?? (child.type === "BreakIfStatement" ? child : undefined),
      );
    });
  }
  if (names.size > 0) visit(block.body, block.body, undefined);
  return found;
}

export const requireCheckpoint: Rule.RuleModule = {
  meta: {
    type: "problem",
    docs: { description: "Require a check after each assignment to a variable of a `break if` condition" },
    hasSuggestions: true,
    schema: [],
    messages: {
      unchecked: "This statement assigns `{{name}}`, but the condition is not checked after it.",
      mark: "Add `try` to check the condition.",
    },
  },

  create: (context) => ({
    Program() {
      const file = fileOf(context);
      if (!file) return;
      const blocks = file.reading.analysis.forms.filter((form) => form.kind === "breakIf");
      const checked = new Set<Node>(blocks.flatMap(({ checkedStatements }) => checkedStatements));
      const reported = new Set<Node>();

      // Inner blocks first: where both read the variable, the nearer mark is the one to suggest.
      for (const { name, reference, statement, toMark } of blocks
        .toReversed()
        .flatMap((block) => uncheckedAssignments(block, checked))) {
        if (reported.has(statement)) continue;
        reported.add(statement);
        const span = spanOf(toReport(statement, reference));
        const markAt = loweredOffsetOf(file.lowered, spanOf(toMark).start, "start");
        context.report({
          loc: locationOf(context, span),
          messageId: "unchecked",
          data: { name },
          suggest: [{ messageId: "mark", fix: (fixer) => fixer.insertTextBeforeRange([markAt, markAt], "try ") }],
        });
      }
    },
  }),
};
