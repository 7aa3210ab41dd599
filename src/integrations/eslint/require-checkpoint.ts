// The rule `require-checkpoint`. In `break if err { … }`, it reports a statement that assigns `err` and has no check.
import type { Rule } from "eslint";
import {
  forEachChild,
  freeNames,
  freeReferences,
  isJumpBoundary,
  isStatement,
  jumpKeyword,
  type BreakIfForm,
  type Node,
} from "../../text/tree.ts";
import { lintedFileOf } from "./locations.ts";
import { reportUnchecked, SUGGEST_MARK, type UncheckedStatement } from "./unchecked.ts";

const STATEMENT_KEYS = new Set(["body", "consequent", "alternate"]);

/** `key` is the property that holds `node`. The declaration in a loop's head does not count, as it cannot be marked. */
function isNestedStatement(node: Node, key: string): boolean {
  return STATEMENT_KEYS.has(key) && isStatement(node);
}

/**
 * Returns the block's assignments to a variable of its condition that lie outside the `checked` statements. A
 * statement is checked if a check follows it, even the check of another block.
 */
function uncheckedAssignments({ node: block }: BreakIfForm, checked: Set<Node>): UncheckedStatement[] {
  const conditionNames = freeNames([block.test]);
  const assignments = freeReferences(block.body).filter(
    ({ name, isAssigned }) => isAssigned && conditionNames.has(name),
  );
  const assignedNames = new Map(assignments.map(({ node, name }) => [node, name]));
  const unchecked: UncheckedStatement[] = [];

  /** `statement` is the innermost statement around `node`. `innerBlock` is the outermost nested block around it. */
  function visit(node: Node, statement: Node, innerBlock: Node | undefined): void {
    // No check could run after a jump such as `return (err = f())`.
    if (checked.has(node) || jumpKeyword(node)) return;
    const name = assignedNames.get(node);
    // A `try` in an inner block belongs to that block, so for our check it must mark the inner block as a whole.
    if (name !== undefined) unchecked.push({ statement, cause: node, data: { name }, toMark: innerBlock ?? statement });
    forEachChild(node, (child, key) => {
      if (isJumpBoundary(node, key)) return;
      const childStatement = isNestedStatement(child, key) ? child : statement;
      const childAsBlock = child.type === "BreakIfStatement" ? child : undefined;
      visit(child, childStatement, innerBlock ?? childAsBlock);
    });
  }
  if (assignedNames.size > 0) visit(block.body, block.body, undefined);
  return unchecked;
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
      const file = lintedFileOf(context);
      if (!file) return;
      const blocks = file.analyzed.analysis.forms.filter((form) => form.kind === "breakIf");
      const checked = new Set<Node>(blocks.flatMap(({ checkedStatements }) => checkedStatements));
      const byStatement = new Map<Node, UncheckedStatement>();
      // `forms` lists outer blocks first. If two conditions read the variable, the inner block's mark is suggested.
      for (const unchecked of blocks.toReversed().flatMap((block) => uncheckedAssignments(block, checked))) {
        if (!byStatement.has(unchecked.statement)) byStatement.set(unchecked.statement, unchecked);
      }
      reportUnchecked(context, file, [...byStatement.values()]);
    },
  }),
};
