import { AT_STEP, Lines, type Finding } from "../../text/index.ts";
import type { Message } from "./directives.ts";
import { withFixesInSource } from "./fixes.ts";
import type { LintedFile } from "./linted-file.ts";
import { isCausedByLowering } from "./caused-by-lowering.ts";
import { recount, SIZE_RULES } from "./size-rules.ts";

/** These report whole statements, and one of our forms may be that statement. */
const STATEMENT_RULES = new Set(["curly", "max-len", "max-lines", "no-unreachable"]);

/** These judge the type of what is tested. A check narrows that, so the later checks may lack the finding. */
const TESTED_TYPE_RULES = /(^|\/)(no-misused-promises|strict-boolean-expressions)$/;

/** eslint-plugin-prettier's rule, under any plugin name. It would format the lowered text, which says nothing of the source. */
export const isFormatterRule = (ruleId: string | null): boolean => ruleId?.endsWith("/prettier") ?? false;

function findingOf(
  lines: Lines,
  { ruleId, messageId, message, line, column, endLine = line, endColumn = column, fatal }: Message,
): Finding {
  const rule = ruleId ?? "";
  // It reports a variable at its last assignment, which may be the one made by `continue>`.
  const isUnusedVariable = rule.endsWith("no-unused-vars");
  const holdsAtAnyCheck = TESTED_TYPE_RULES.test(rule) && !message.includes("always");
  return {
    start: lines.offsetAt(line, Math.max(0, column - 1)),
    end: lines.offsetAt(endLine, Math.max(0, endColumn - 1)),
    // The message may name the value, which has another name at each check.
    kind: `${rule} ${messageId ?? message}`,
    needsEveryCopy: !isUnusedVariable && !fatal && !holdsAtAnyCheck,
    blamesStep: !isUnusedVariable && !fatal,
    countsInEchoes: isUnusedVariable,
    coversStatements: STATEMENT_RULES.has(rule),
    isSyntaxError: fatal,
  };
}

/** On a message that was moved to a step: the line of the condition on which it was found. */
export const FOUND_ON = Symbol();

export type SourceMessage = Message & { [FOUND_ON]?: number };

/** Leads ESLint's messages on the lowered text back to the source. */
export function messagesInSource(file: LintedFile, messages: Message[]): SourceMessage[] {
  const [loweredLines, sourceLines] = [new Lines(file.lowered.code), new Lines(file.source)];
  const describe = (message: Message): Finding => findingOf(loweredLines, message);
  const [placeless, others] = [messages.filter(({ line }) => !line), messages.filter(({ line }) => line)];
  const aboutUsersCode = others.filter(
    ({ ruleId, message }) => !isFormatterRule(ruleId) || message.startsWith("Definition for rule"),
  );

  const placed = file.lowered.placeFindings(aboutUsersCode, describe);
  const result = placed.flatMap(([message, span, inCondition]): SourceMessage[] => {
    const [start, end] = [sourceLines.positionAt(span.start), sourceLines.positionAt(span.end)];
    const text = SIZE_RULES.has(message.ruleId ?? "") ? recount(file, message, start) : message.message;
    if (text === undefined || isCausedByLowering(file, message, span)) return [];
    const ending = message.endLine === undefined ? {} : { endLine: end.line, endColumn: end.column + 1 };
    const column = message.column < 1 ? message.column : start.column + 1;
    const placedMessage = { message: file.lowered.names.inSourceTerms(text), line: start.line, column, ...ending };
    if (!inCondition) return [{ ...withFixesInSource(file, message), ...placedMessage }];

    // A fix would change the condition for all steps.
    const bare = { ...message };
    delete bare.fix;
    delete bare.suggestions;
    const foundOn = sourceLines.positionAt(inCondition.start).line;
    return [{ ...bare, ...placedMessage, message: `${placedMessage.message} ${AT_STEP}`, [FOUND_ON]: foundOn }];
  });
  return [...placeless, ...result].sort((a, b) => a.line - b.line || a.column - b.column);
}
