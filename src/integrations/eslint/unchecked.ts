// How the rules on missing checks report a statement.
import type { Rule } from "eslint";
import { soundEdits, spanOf, type Node } from "../../text/tree.ts";
import { fixOfSource } from "./fixes.ts";
import type { LintedFile } from "./linted-file.ts";
import { locationOf } from "./locations.ts";

export interface Unchecked {
  statement: Node;
  /** What in the statement calls for a check. */
  cause: Node;
  /** For the rule's message. */
  data: Record<string, string>;
  /** The statement that `try` should mark. Absent if a check there would not help. */
  toMark: Node | undefined;
}

export const SUGGEST_MARK = "Add `try` to check the condition.";

/** The rule must have the messages `unchecked` and `mark`. A mark is suggested only if it compiles. */
export function reportUnchecked(context: Rule.RuleContext, file: LintedFile, findings: Unchecked[]): void {
  const marks = findings.map(({ toMark }) => toMark && { start: toMark.start!, end: toMark.start!, text: "try " });
  const sound = soundEdits(
    file.source,
    file.filename,
    marks.filter((mark) => !!mark),
  );
  findings.forEach(({ statement, cause, data }, index) => {
    const mark = marks[index];
    // A form starts in generated text, where no message survives.
    const reported = /^(BreakIf|Repeat)/.test(statement.type) ? cause : statement;
    context.report({
      loc: locationOf(context, spanOf(reported)),
      messageId: "unchecked",
      data,
      suggest: mark && sound.has(mark) ? [{ messageId: "mark", fix: fixOfSource(context, mark) }] : [],
    });
  });
}
