// Parses the directives of a source, such as `// eslint-disable-next-line no-console -- why`, just as ESLint does.
import type { Linter } from "eslint";
import { hasLineBreak, Lines, type Span } from "../../text/index.ts";
import type { SourceText } from "../../text/tree.ts";

export type Message = Linter.LintMessage & { suppressions?: Linter.LintSuppression[] };

/** A rule that a directive names. A directive for all rules has one entry, whose `ruleId` is `null`. */
export interface DirectiveEntry extends Span {
  ruleId: string | null;
}

export interface Directive extends Span {
  kind: "disable" | "enable" | "disable-line" | "disable-next-line";
  entries: DirectiveEntry[];
  /** The text after ` -- `. */
  justification: string;
  /** The line that it disables. It is `undefined` for `disable` and `enable`, which start and end a region. */
  line: number | undefined;
}

export const isUnusedDirectiveReport = ({ ruleId, message }: Message): boolean =>
  !ruleId && message.startsWith("Unused eslint-");

/** Whether `report` says that a directive for this rule is unused. `null` stands for a directive for all rules. */
export function reportsRuleAsUnused(report: Message, ruleId: string | null): boolean {
  // ESLint ends with "(no problems were reported from 'rule')." or "(no problems were reported).".
  return isUnusedDirectiveReport(report) && report.message.includes(ruleId ? `'${ruleId}'` : "reported).");
}

/** For ` eslint-disable-line a, b` this captures ` eslint-disable-line`, `disable-line` and ` a, b`. */
const ESLINT_DIRECTIVE = /^(\s*eslint-(disable(?:-next-line|-line)?|enable))(?=\s|$)([^]*)/;
const JUSTIFICATION_SEPARATOR = /\s-{2,}\s/;
/** The text between two commas, without the white space at its ends. */
const RULE_LIST_ITEM = /[^,\s](?:[^,]*[^,\s])?/g;
const QUOTED_RULE = /^(["'])(.*)\1$/;

/** `offset` is where `list` starts in the source. A rule that is listed twice gets one entry. */
function parseRuleList(list: string, offset: number): DirectiveEntry[] {
  const entries: DirectiveEntry[] = [];
  for (const match of list.matchAll(RULE_LIST_ITEM)) {
    const [item] = match;
    const ruleId = item.replace(QUOTED_RULE, "$2");
    if (entries.some((entry) => entry.ruleId === ruleId)) continue;
    const start = offset + match.index;
    entries.push({ ruleId, start, end: start + item.length });
  }
  return entries.length > 0 ? entries : [{ ruleId: null, start: offset, end: offset }];
}

export function directivesIn(source: SourceText): Directive[] {
  const lines = new Lines(source.text);
  const directives: Directive[] = [];
  for (const { start, end, isLine: isLineComment } of source.commentsIn(0, source.text.length)) {
    const contentStart = start + "/*".length;
    const content = source.text.slice(contentStart, isLineComment ? end : end - "*/".length);
    const separator = JUSTIFICATION_SEPARATOR.exec(content);
    const match = ESLINT_DIRECTIVE.exec(content.slice(0, separator?.index));
    if (!match) continue;
    const [, keyword, kindText, ruleList] = match;
    const kind = kindText as Directive["kind"];
    // ESLint accepts neither `// eslint-disable` nor an `eslint-disable-line` that spans lines.
    const isForRegion = kind === "disable" || kind === "enable";
    if (isForRegion && isLineComment) continue;
    if (kind === "disable-line" && hasLineBreak(content)) continue;

    const entries = parseRuleList(ruleList!, contentStart + keyword!.length);
    const justification = separator ? content.slice(separator.index + separator[0].length).trim() : "";
    const linesAhead = kind === "disable-next-line" ? 1 : 0;
    const line = isForRegion ? undefined : lines.positionAt(end).line + linesAhead;
    directives.push({ start, end, kind, entries, justification, line });
  }
  return directives;
}
