// The disable comments of a source, read by ESLint's rules.
import type { Linter } from "eslint";
import { hasLineBreak, Lines, type Span } from "../../text/index.ts";
import type { SourceText } from "../../text/tree.ts";

export type Message = Linter.LintMessage & { suppressions?: Linter.LintSuppression[] };

/** A rule that a comment names. One that names none has the single entry `null`, for all. */
export interface Entry extends Span {
  ruleId: string | null;
}

export interface Directive extends Span {
  kind: "disable" | "enable" | "disable-line" | "disable-next-line";
  entries: Entry[];
  justification: string;
  /** The line that it disables, unless it is for a region. */
  line: number | undefined;
}

export const isOnUnusedDirective = ({ ruleId, message }: Message): boolean =>
  !ruleId && message.startsWith("Unused eslint-");

/** Whether the message says that a comment names this rule for nothing. `null` stands for a comment that names none. */
export const callsUnused = (one: Message, ruleId: string | null): boolean =>
  isOnUnusedDirective(one) && one.message.includes(ruleId ? `'${ruleId}'` : "reported).");

const DIRECTIVE = /^(\s*eslint-(disable(?:-next-line|-line)?|enable))(?=\s|$)([^]*)/;

function entriesOf(list: string, offset: number): Entry[] {
  const entries = [...list.matchAll(/[^,\s](?:[^,]*[^,\s])?/g)].map(({ 0: name, index }) => ({
    ruleId: name.replace(/^(["'])(.*)\1$/, "$2"),
    start: offset + index,
    end: offset + index + name.length,
  }));
  const once = entries.filter((entry, index) => entries.findIndex(({ ruleId }) => ruleId === entry.ruleId) === index);
  return once.length > 0 ? once : [{ ruleId: null, start: offset, end: offset }];
}

export function directivesIn(source: SourceText): Directive[] {
  const lines = new Lines(source.text);
  return source.commentsIn(0, source.text.length).flatMap(({ start, end, isLine }): Directive[] => {
    const value = source.text.slice(start + 2, isLine ? end : end - 2);
    const dashes = /\s-{2,}\s/.exec(value);
    const match = DIRECTIVE.exec(value.slice(0, dashes?.index));
    if (!match) return [];
    const kind = match[2] as Directive["kind"];
    const isForLine = kind.endsWith("line");
    if ((isLine && !isForLine) || (kind === "disable-line" && hasLineBreak(value))) return [];
    const entries = entriesOf(match[3]!, start + 2 + match[1]!.length);
    const justification = dashes ? value.slice(dashes.index + dashes[0].length).trim() : "";
    const line = isForLine ? lines.positionAt(end).line + (kind === "disable-line" ? 0 : 1) : undefined;
    return [{ start, end, kind, entries, justification, line }];
  });
}
