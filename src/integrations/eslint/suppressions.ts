// Lowering moves code to other lines, so ESLint's verdicts on what a disable comment reaches are set aside. They are
// made anew here, for the findings in their places in the source.
import { Lines } from "../../text/index.ts";
import { isOnUnusedDirective, type Directive, type Entry, type Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";
import { FOUND_ON, messagesInSource, type SourceMessage } from "./messages.ts";
import { settingsFrom } from "./probe.ts";
import { unusedDirectives } from "./unused-directives.ts";

type Match = [Directive, Entry];

/** Those that silence a finding at `offset`: for its region, and for its line. */
function matchesOf(directives: Directive[], message: SourceMessage, offset: number): [Match[], Match[]] {
  const { ruleId, line, column, [FOUND_ON]: foundOn = line } = message;
  let region: Match[] = [];
  const own: Match[] = [];
  for (const directive of directives) {
    const entry = directive.entries.find((one) => one.ruleId === null || one.ruleId === ruleId);
    if (!entry) continue;
    // Rules that judge disable comments report at column 0, so that the comment cannot silence them.
    if ((directive.line === line || directive.line === foundOn) && column > 0) own.push([directive, entry]);
    if (directive.line !== undefined || directive.start > offset) continue;
    region = directive.kind === "enable" ? [] : [...region, [directive, entry]];
  }
  return [region, own];
}

/** The messages for the source, each suppressed if a comment there reaches it, and those on unused comments. */
export function messagesWithDirectives(file: LintedFile, messages: Message[]): Message[] {
  const settings = settingsFrom(messages);
  if (!settings) return messagesInSource(file, messages);

  const lines = new Lines(file.source);
  const findings = messages
    .filter((message) => !isOnUnusedDirective(message) && !(message.line === settings.probeLine && message.column < 1))
    .map((message) => ({ ...message }));
  for (const finding of findings) delete finding.suppressions;
  const used = new Set<Entry>();
  const judged = messagesInSource(file, findings).map((message): Message => {
    if (!message.line) return message;
    const [region, own] = matchesOf(file.directives, message, lines.offsetAt(message.line, message.column - 1));
    const deciding = region.at(-1) ?? own.at(-1);
    if (!deciding) return message;
    used.add(deciding[1]);
    const suppressions = [...region, ...own].map(([{ justification }]) => ({ kind: "directive", justification }));
    return { ...message, suppressions };
  });

  const severity = settings.unusedSeverity;
  if (!severity) return judged;
  const onUnused = unusedDirectives(file, used, messages, severity);
  return [...judged, ...onUnused].sort((a, b) => a.line - b.line || a.column - b.column);
}
