// Lowering moves code to other lines, so ESLint's decisions on which messages a directive suppresses are discarded.
// They are made again here, after the messages have been mapped to the source.
import { Lines } from "../../text/index.ts";
import { isUnusedDirectiveReport, type Directive, type DirectiveEntry, type Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";
import { byLineAndColumn, CONDITION_LINE, messagesInSource, type SourceMessage } from "./messages.ts";
import { readProbeAnswers } from "./probe.ts";
import { unusedDirectives } from "./unused-directives.ts";

/** A directive, and its entry that covers a message's rule. */
interface DirectiveMatch {
  directive: Directive;
  entry: DirectiveEntry;
}

interface Suppressors {
  /** The `eslint-disable` comments before the message that no `eslint-enable` has ended. */
  forRegion: DirectiveMatch[];
  /** The `eslint-disable-line` and `eslint-disable-next-line` comments for the message's line. */
  forLine: DirectiveMatch[];
}

/** `offset` is where the message starts in the source. */
function findSuppressors(directives: Directive[], message: SourceMessage, offset: number): Suppressors {
  const { ruleId, line, column } = message;
  // A message that was moved to a step can also be suppressed at the condition.
  const conditionLine = message[CONDITION_LINE] ?? line;
  let forRegion: DirectiveMatch[] = [];
  const forLine: DirectiveMatch[] = [];
  for (const directive of directives) {
    const entry = directive.entries.find((candidate) => candidate.ruleId === null || candidate.ruleId === ruleId);
    if (!entry) continue;
    if (directive.line !== undefined) {
      const isOnLine = directive.line === line || directive.line === conditionLine;
      // Rules that judge directives report at column 0, so that the directive cannot suppress them.
      if (isOnLine && column > 0) forLine.push({ directive, entry });
    } else if (directive.start <= offset) {
      if (directive.kind === "enable") forRegion = [];
      else forRegion.push({ directive, entry });
    }
  }
  return { forRegion, forLine };
}

/** Undoes ESLint's own handling of directives, and drops what rules that judge directives say about our probe. */
function withoutDirectiveEffects(messages: Message[], probeLine: number): Message[] {
  const result: Message[] = [];
  for (const message of messages) {
    const isAboutProbe = message.line === probeLine && message.column < 1;
    if (isUnusedDirectiveReport(message) || isAboutProbe) continue;
    const unsuppressed = { ...message };
    delete unsuppressed.suppressions;
    result.push(unsuppressed);
  }
  return result;
}

/**
 * Maps the messages to the source, and gives `suppressions` to each that a directive covers there. Adds reports on
 * unused directives if the config asks for them.
 */
export function messagesWithDirectives(file: LintedFile, messages: Message[]): Message[] {
  const settings = readProbeAnswers(messages);
  if (!settings) return messagesInSource(file, messages);

  const lines = new Lines(file.source);
  const usedEntries = new Set<DirectiveEntry>();
  const mapped = messagesInSource(file, withoutDirectiveEffects(messages, settings.probeLine));
  for (const message of mapped) {
    if (!message.line) continue;
    const offset = lines.offsetAt(message.line, message.column - 1);
    const { forRegion, forLine } = findSuppressors(file.directives, message, offset);
    // Only one directive counts as used: the last for the region, or else the last for the line.
    const deciding = forRegion.at(-1) ?? forLine.at(-1);
    if (!deciding) continue;
    usedEntries.add(deciding.entry);
    message.suppressions = [...forRegion, ...forLine].map(({ directive }) => ({
      kind: "directive",
      justification: directive.justification,
    }));
  }

  if (!settings.unusedSeverity) return mapped;
  const unusedReports = unusedDirectives(file, usedEntries, messages, settings.unusedSeverity);
  return [...mapped, ...unusedReports].sort(byLineAndColumn);
}
