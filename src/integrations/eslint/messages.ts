import { hasLineBreak, Lines, type Finding, type Span } from "../../text/index.ts";
import { spanOf } from "../../text/tree.ts";
import type { Message } from "./directives.ts";
import { withFixesInSource } from "./fixes.ts";
import type { LintedFile } from "./linted-file.ts";
import { recount, SIZE_RULES } from "./size-rules.ts";

/** These report whole statements, and one of our forms may be that statement. */
const STATEMENT_RULES = new Set(["curly", "max-len", "max-lines", "no-unreachable"]);

/** eslint-plugin-prettier's rule, under any plugin name. It would format the lowered text, which says nothing of the source. */
export const isFormatterRule = (ruleId: string | null): boolean => ruleId?.endsWith("/prettier") ?? false;

function findingOf(
  lines: Lines,
  { ruleId, message, line, column, endLine = line, endColumn = column, fatal }: Message,
): Finding {
  const rule = ruleId ?? "";
  // It reports a variable at its last assignment, which may be the one made by `continue>`.
  const isUnusedVariable = rule.endsWith("no-unused-vars");
  return {
    start: lines.offsetAt(line, Math.max(0, column - 1)),
    end: lines.offsetAt(endLine, Math.max(0, endColumn - 1)),
    kind: `${rule} ${message}`,
    needsEveryCopy: !isUnusedVariable && !fatal,
    countsInEchoes: isUnusedVariable,
    coversStatements: STATEMENT_RULES.has(rule),
    isSyntaxError: fatal,
  };
}

/** Lowering changes the nesting in a form and adds statements to its first line. Findings on that are not the user's. */
function isAboutOurLayout({ reading, source }: LintedFile, { ruleId, message }: Message, { start }: Span): boolean {
  const someForm = (test: (span: Span) => boolean): boolean =>
    reading.analysis.forms.some(({ node }) => test(spanOf(node)));
  if (/(^|\/)indent(-legacy)?$/.test(ruleId ?? "")) return someForm((form) => form.start < start && start < form.end);
  // Without its keyword `try;` is a stray semicolon, and `try a.b = c` may be the value of a constant.
  if (/(^|\/)(no-extra-semi|no-multi-assign|semi-spacing|semi-style)$/.test(ruleId ?? "")) {
    return reading.analysis.forms.some(({ kind, node }) => kind === "mark" && spanOf(node.body).start === start);
  }
  // The constants that hold the steps' values stand among the user's declarations.
  if (ruleId === "one-var" && message.startsWith("Combine")) {
    return reading.analysis.forms.some(
      (form) =>
        form.kind === "breakIf" &&
        form.values.size > 0 &&
        spanOf(form.node).start < start &&
        start < spanOf(form.node).end,
    );
  }
  if (!ruleId?.endsWith("max-statements-per-line")) return false;
  return someForm((form) => form.start <= start && !hasLineBreak(source.slice(form.start, start)));
}

/** Leads ESLint's messages on the lowered text back to the source. */
export function messagesInSource(file: LintedFile, messages: Message[]): Message[] {
  const [loweredLines, sourceLines] = [new Lines(file.lowered.code), new Lines(file.source)];
  const describe = (message: Message): Finding => findingOf(loweredLines, message);
  const [placeless, others] = [messages.filter(({ line }) => !line), messages.filter(({ line }) => line)];
  const aboutUsersCode = others.filter(
    ({ ruleId, message }) => !isFormatterRule(ruleId) || message.startsWith("Definition for rule"),
  );

  const placed = file.lowered.placeFindings(aboutUsersCode, describe);
  const result = placed.flatMap(([message, span]): Message[] => {
    const [start, end] = [sourceLines.positionAt(span.start), sourceLines.positionAt(span.end)];
    const text = SIZE_RULES.has(message.ruleId ?? "") ? recount(file, message, start) : message.message;
    if (text === undefined || isAboutOurLayout(file, message, span)) return [];
    const ending = message.endLine === undefined ? {} : { endLine: end.line, endColumn: end.column + 1 };
    const column = message.column < 1 ? message.column : start.column + 1;
    return [{ ...withFixesInSource(file, message), message: text, line: start.line, column, ...ending }];
  });
  return [...placeless, ...result].sort((a, b) => a.line - b.line || a.column - b.column);
}
