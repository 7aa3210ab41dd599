import type { Rule } from "eslint";
import {
  forEachChild,
  freeNames,
  freeReferences,
  isJumpBoundary,
  jumpKeyword,
  type BreakIfForm,
  type Node,
} from "../../text/tree.ts";
import { fileOf } from "./locations.ts";
import { reportUnchecked, SUGGEST_MARK, type Unchecked } from "./unchecked.ts";

const STATEMENT_KEYS = new Set(["body", "consequent", "alternate"]);

function isStatement(node: Node, key: string): boolean {
  return STATEMENT_KEYS.has(key) && /(Statement|Declaration)$/.test(node.type);
}

function uncheckedAssignments({ node: block }: BreakIfForm, checked: Set<Node>): Unchecked[] {
  const read = freeNames([block.test]);
  const assignments = freeReferences(block.body).filter(({ name, isAssigned }) => isAssigned && read.has(name));
  const names = new Map(assignments.map(({ node, name }) => [node, name]));
  const found: Unchecked[] = [];

  /** For this block to check after a statement of an inner block, `try` must mark that whole block. */
  function visit(node: Node, statement: Node, innerBlock: Node | undefined): void {
    if (checked.has(node) || jumpKeyword(node)) return;
    const name = names.get(node);
    if (name !== undefined) found.push({ statement, cause: node, data: { name }, toMark: innerBlock ?? statement });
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
      mark: SUGGEST_MARK,
    },
  },

  create: (context) => ({
    Program() {
      const file = fileOf(context);
      if (!file) return;
      const blocks = file.reading.analysis.forms.filter((form) => form.kind === "breakIf");
      const checked = new Set<Node>(blocks.flatMap(({ checkedStatements }) => checkedStatements));
      const byStatement = new Map<Node, Unchecked>();
      // Inner blocks first: where both read the variable, the nearer mark is the one to suggest.
      for (const found of blocks.toReversed().flatMap((block) => uncheckedAssignments(block, checked))) {
        if (!byStatement.has(found.statement)) byStatement.set(found.statement, found);
      }
      reportUnchecked(context, file, [...byStatement.values()]);
    },
  }),
};
