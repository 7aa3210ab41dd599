// Maps ESLint's messages from the lowered text to the source, for the processor and for the linters of the mirror.
//
// A message about a test of `try.result` that only some checks have is moved from the condition to the steps of those
// checks, since their values are at fault.
import { BLAMED_STEP_NOTE, Lines, type LoweredDiagnostic, type Span } from "../../text/index.ts";
import { isCausedByLowering } from "./caused-by-lowering.ts";
import type { Message } from "./directives.ts";
import { withFixesInSource } from "./fixes.ts";
import type { LintedFile } from "./linted-file.ts";
import { recount, SIZE_RULES } from "./size-rules.ts";

/** These rules report whole statements, and one of our forms may be that statement. */
const STATEMENT_RULES = new Set(["curly", "max-len", "max-lines", "no-unreachable"]);

/** These rules judge the type of a tested value. A check narrows that type, so later checks may lack the message. */
const TESTED_TYPE_RULES = /(^|\/)(no-misused-promises|strict-boolean-expressions)$/;

/**
 * Whether this is eslint-plugin-prettier's rule, under any plugin name. Its messages are dropped, since the layout of
 * the lowered text says nothing about the source's.
 */
export const isFormatterRule = (ruleId: string | null): boolean => ruleId?.endsWith("/prettier") ?? false;

/** Whether the message is ESLint's "Definition for rule 'x' was not found.", which it reports under that rule's id. */
export const isUnknownRuleReport = ({ message }: Message): boolean => message.startsWith("Definition for rule");

export const byLineAndColumn = (a: Message, b: Message): number => a.line - b.line || a.column - b.column;

/** Tells `mapDiagnostics` where a message is in the lowered text, which has these `lines`, and how to treat it. */
function describeLintMessage(lines: Lines, lintMessage: Message): LoweredDiagnostic {
  const { ruleId, messageId, message, line, column, endLine = line, endColumn = column, fatal } = lintMessage;
  const rule = ruleId ?? "";
  // This rule reports a variable at its last assignment, which may be the one made by `continue>`.
  const isUnusedVariable = rule.endsWith("no-unused-vars");
  // A message such as "The condition is always true" is right only if every check has it.
  const holdsAtAnyCheck = TESTED_TYPE_RULES.test(rule) && !message.includes("always");
  const subject = STATEMENT_RULES.has(rule) ? "statements" : "userCode";
  const quorum = fatal || holdsAtAnyCheck ? "anyCopy" : "everyCopy";
  return {
    start: lines.offsetAt(line, Math.max(0, column - 1)),
    end: lines.offsetAt(endLine, Math.max(0, endColumn - 1)),
    // The message may name the value, which has another name at each check.
    kind: `${rule} ${messageId ?? message}`,
    subject: fatal ? "syntax" : subject,
    quorum: isUnusedVariable ? "anyCopyOrDuplicate" : quorum,
    blame: isUnusedVariable || fatal ? "condition" : "stepUnlessAll",
  };
}

/**
 * A message that was moved to a step keeps its line in the condition under this key, so that suppressions.ts can let a
 * directive on either line suppress the message.
 */
export const CONDITION_LINE = Symbol();

export type SourceMessage = Message & { [CONDITION_LINE]?: number };

/** Returns the messages that apply to the source, in order, with their positions, words and fixes mapped to it. */
export function messagesInSource(file: LintedFile, messages: Message[]): SourceMessage[] {
  const loweredLines = new Lines(file.lowered.code);
  const sourceLines = new Lines(file.source);

  /**
   * Returns the message at `span` of the source, or `undefined` if it does not apply there. `conditionSpan` is given
   * only for a message that is moved to a step, and is where the rule has reported it.
   */
  function toSourceMessage(message: Message, span: Span, conditionSpan: Span | undefined): SourceMessage | undefined {
    const start = sourceLines.positionAt(span.start);
    const end = sourceLines.positionAt(span.end);
    const text = SIZE_RULES.has(message.ruleId ?? "") ? recount(file, message, start) : message.message;
    const isWithinSizeLimit = text === undefined;
    if (isWithinSizeLimit || isCausedByLowering(file, message, span)) return undefined;

    const result: SourceMessage = conditionSpan ? { ...message } : withFixesInSource(file, message);
    result.message = file.lowered.names.inSourceTerms(text);
    result.line = start.line;
    // Columns count from 1. A rule that judges directives reports at column 0, where a directive for that line cannot
    // suppress the message, so such a column stays.
    result.column = message.column < 1 ? message.column : start.column + 1;
    if (message.endLine !== undefined) {
      result.endLine = end.line;
      result.endColumn = end.column + 1;
    }
    if (conditionSpan) {
      // A fix would change the condition for all steps.
      delete result.fix;
      delete result.suggestions;
      result.message += ` ${BLAMED_STEP_NOTE}`;
      result[CONDITION_LINE] = sourceLines.positionAt(conditionSpan.start).line;
    }
    return result;
  }

  const withoutPosition = messages.filter(({ line }) => !line);
  const toMap = messages.filter(
    (message) => message.line && (!isFormatterRule(message.ruleId) || isUnknownRuleReport(message)),
  );
  const mapped = file.lowered
    .mapDiagnostics(toMap, (message) => describeLintMessage(loweredLines, message))
    .map(([message, span, conditionSpan]) => toSourceMessage(message, span, conditionSpan))
    .filter((message) => message !== undefined);
  return [...withoutPosition, ...mapped].sort(byLineAndColumn);
}
