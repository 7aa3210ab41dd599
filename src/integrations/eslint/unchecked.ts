// Reports statements that lack a check, for the three rules that look for them.
import type { Rule } from "eslint";
import { insertionAt } from "../../text/index.ts";
import { nodePredicate, editsThatCompile, spanOf, type Node } from "../../text/tree.ts";
import { fixOfSource } from "./fixes.ts";
import type { LintedFile } from "./linted-file.ts";
import { locationOf } from "./locations.ts";

export interface UncheckedStatement {
  statement: Node;
  /** The part of the statement that calls for a check, such as an `await`. */
  cause: Node;
  /** The values for the placeholders in the rule's message. */
  data: Record<string, string>;
  /** The statement that `try` should mark. It is `undefined` if a check there would not help. */
  toMark: Node | undefined;
}

export const SUGGEST_MARK = "Add `try` to check the condition.";

/** A message at the start of such a form would be dropped, like any other in generated code. */
const startsInGeneratedCode = nodePredicate("BreakIfStatement", "RepeatStatement", "RepeatClause");

/** The rule must have the messages `unchecked` and `mark`. A mark is suggested only if it compiles. */
export function reportUnchecked(context: Rule.RuleContext, file: LintedFile, statements: UncheckedStatement[]): void {
  const marks = statements.map(({ toMark }) => (toMark ? insertionAt(toMark.start!, "try ") : undefined));
  const proposedMarks = marks.filter((mark) => mark !== undefined);
  const compilingMarks = editsThatCompile(file.source, file.filename, proposedMarks);
  for (const [index, { statement, cause, data }] of statements.entries()) {
    const mark = marks[index];
    const reported = startsInGeneratedCode(statement) ? cause : statement;
    context.report({
      loc: locationOf(context, spanOf(reported)),
      messageId: "unchecked",
      data,
      suggest: mark && compilingMarks.has(mark) ? [{ messageId: "mark", fix: fixOfSource(context, mark) }] : [],
    });
  }
}
