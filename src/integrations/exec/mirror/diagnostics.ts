// Leads a native linter's findings back to the source, by the rules that hold for ESLint's.
import { bareMessage, isOurs, isPlacedError, Lines, tokenSpanOf, type Span } from "../../../text/index.ts";
import type { LintedFile } from "../../eslint/linted-file.ts";
import { messagesInSource, type SourceMessage } from "../../eslint/messages.ts";
import { cachedValue } from "../../shared/cache.ts";
import type { MirroredText, OurFile } from "./our-file.ts";

/** Advice, or another place that a finding speaks of. */
export interface Note {
  text?: string;
  span?: Span;
  /** The finding is about this place as much as about its own, which is only the first of them. */
  isPeer?: boolean;
}

/** Its spans are in the file's `text` as the tool gives it, and in the `source` once it is placed. */
export interface LinterFinding<File = MirroredText> {
  file: File;
  /** The path as the tool has printed it. */
  name: string;
  /** Empty if no rule has found it. */
  rule: string;
  severity: "error" | "warning" | "info";
  message: string;
  /** Unset if it is about the whole file. */
  span?: Span;
  label?: string;
  help?: string;
  url?: string;
  notes: Note[];
}

/** `eslintRuleOf` gives the name of ESLint's rule for the same thing, or else any name that tells rules apart. */
export function findingsInSources(
  findings: LinterFinding<OurFile>[],
  eslintRuleOf: (finding: LinterFinding) => string,
  parseRule: string,
): LinterFinding[] {
  function inSource(file: OurFile, own: LinterFinding[]): LinterFinding[] {
    const linted = file.linted();
    if (!isPlacedError(linted)) {
      return [
        ...own.filter(({ span }) => !span),
        ...placed(
          linted,
          own.filter(({ span }) => span),
          eslintRuleOf,
        ),
      ];
    }
    const message = `${bareMessage(linted)}${isOurs(linted) ? ` (${linted.reasonCode})` : ""}`;
    const span = tokenSpanOf(linted, file.source);
    return [{ file, name: own[0]!.name, rule: parseRule, severity: "error", message, span, notes: [] }];
  }

  const byFile = new Map<OurFile, LinterFinding[]>();
  for (const finding of findings) if (!byFile.get(finding.file)?.push(finding)) byFile.set(finding.file, [finding]);
  const withoutFile = (finding: LinterFinding): LinterFinding<undefined> => ({ ...finding, file: undefined });
  return [...byFile]
    .sort(([one], [other]) => (one.path < other.path ? -1 : 1))
    .flatMap(([file, own]) => {
      // Generated code nearly always has findings, so without this each file would be parsed after all.
      const inputs = ["findings", parseRule, own.map((finding) => JSON.stringify(withoutFile(finding))).sort()];
      const known = cachedValue(inputs, file.source, () => inSource(file, own).map(withoutFile));
      return known.map((finding) => ({ ...finding, file }));
    });
}

function placed(
  file: LintedFile,
  findings: LinterFinding[],
  eslintRuleOf: (one: LinterFinding) => string,
): LinterFinding[] {
  const { code, names, toSource } = file.lowered;
  const [loweredLines, sourceLines] = [new Lines(code), new Lines(file.source)];
  const isMoved = ({ span, isPeer }: Note): boolean =>
    !!isPeer && (file.lowered.isCopyAt(span!.start) || !toSource.span(span!));
  // oxlint puts a finding about the whole file on its last character.
  const isAtEnd = ({ span }: LinterFinding): boolean => span!.start === span!.end && span!.end >= code.length - 1;
  const keptSpanOf = (finding: LinterFinding): Span | undefined => {
    const end = file.source.length - 1;
    if (isAtEnd(finding)) return { start: end, end };
    return finding.notes.some(isMoved) ? toSource.span(finding.span!) : undefined;
  };
  const messages = findings.map((finding) => {
    // Of several places, the one that lowering has written decides whether the finding counts, and how often.
    const span = isAtEnd(finding) ? { start: 0, end: code.length } : (finding.notes.find(isMoved) ?? finding).span!;
    const [start, end] = [loweredLines.positionAt(span.start), loweredLines.positionAt(span.end)];
    const place = { line: start.line, column: start.column + 1, endLine: end.line, endColumn: end.column + 1 };
    const message = finding.message + limitInHelp(finding);
    return {
      ...place,
      ruleId: eslintRuleOf(finding),
      messageId: finding.rule || undefined,
      message,
      severity: 2 as const,
      finding,
    };
  });

  // Advice may quote code.
  const ifUsers = (text: string | undefined): string | undefined =>
    text === undefined || names.occurIn(names.inSourceTerms(text)) ? undefined : names.inSourceTerms(text);
  const noteInSource = ({ text, span }: Note): Note[] => {
    const note = { text: ifUsers(text), span: span && toSource.span(span) };
    return (span ? note.span : note.text) ? [note] : [];
  };
  const inSource = messagesInSource(file, messages) as (SourceMessage & { finding: LinterFinding })[];
  return inSource.map(({ finding, message, line, column, endLine, endColumn }) => ({
    ...finding,
    message: message.replace(limitInHelp(finding), ""),
    span: keptSpanOf(finding) ?? {
      start: sourceLines.offsetAt(line, column - 1),
      end: sourceLines.offsetAt(endLine!, endColumn! - 1),
    },
    label: ifUsers(finding.label),
    help: ifUsers(finding.help),
    notes: finding.notes.flatMap(noteInSource),
  }));
}

/** A size is counted anew only if the message has its limit, as ESLint's do. */
const limitInHelp = ({ help }: LinterFinding): string => (help?.startsWith("Maximum allowed is") ? ` ${help}` : "");
