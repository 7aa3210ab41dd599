// The reports on comments that disable or enable nothing, in ESLint's words.
import type { Rule } from "eslint";
import { Lines } from "../../text/index.ts";
import { callsUnused, type Directive, type Entry, type Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";
import { isFormatterRule } from "./messages.ts";

/** Whether ESLint has run the entry's rule. `--quiet` skips the rules that only warn, and a rule may not exist. */
function wasTried({ ruleId }: Entry, onLowered: Message[]): boolean {
  if (isFormatterRule(ruleId)) return false;
  return onLowered.some(
    (one) =>
      callsUnused(one, ruleId) || (ruleId && one.ruleId === ruleId && !one.message.startsWith("Definition for rule")),
  );
}

/** The entries of `eslint-enable` comments that end a region. */
function usedEnables(directives: Directive[]): Entry[] {
  const used: Entry[] = [];
  const next = new Map<string | null, Entry>();
  for (const { kind, entries } of directives.toReversed()) {
    for (const entry of entries) {
      const { ruleId } = entry;
      if (kind === "disable") {
        const ends = ruleId === null ? [...next.values()] : [next.get(ruleId) ?? next.get(null)];
        used.push(...ends.filter((end) => end !== undefined));
      }
      if (ruleId === null && (kind === "disable" || kind === "enable")) next.clear();
      if (kind === "enable") next.set(ruleId, entry);
    }
  }
  return used;
}

/** The names of the rules that are unused in one comment, and the fix that removes them. */
function removalsOf({ start, end, entries }: Directive, unused: Entry[]): [string, Rule.Fix][] {
  if (unused.length < entries.length) {
    return unused.map((entry) => {
      const index = entries.indexOf(entry);
      const next = entries[index + 1];
      const range: [number, number] = next ? [entry.start, next.start] : [entries[index - 1]!.end, entry.end];
      return [`'${entry.ruleId}'`, { range, text: "" }];
    });
  }
  const names = entries.flatMap(({ ruleId }) => (ruleId ? `'${ruleId}'` : []));
  const list = names.length > 2 ? `${names.slice(0, -1).join(", ")}, or ${names.at(-1)}` : names.join(" or ");
  return [[list, { range: [start, end], text: " " }]];
}

export function unusedDirectives(
  { source, directives }: LintedFile,
  usedDisables: Set<Entry>,
  onLowered: Message[],
  severity: Message["severity"],
): Message[] {
  const lines = new Lines(source);
  const used = new Set([...usedDisables, ...usedEnables(directives)]);
  return directives.flatMap((directive) => {
    const unused = directive.entries.filter((entry) => !used.has(entry) && wasTried(entry, onLowered));
    const { line, column } = lines.positionAt(directive.start);
    return removalsOf(directive, unused).map(([rules, fix]): Message => {
      const message =
        directive.kind === "enable"
          ? `Unused eslint-enable directive (no matching eslint-disable directives were found${rules && ` for ${rules}`}).`
          : `Unused eslint-disable directive (no problems were reported${rules && ` from ${rules}`}).`;
      return { ruleId: null, message, line, column: column + 1, severity, fix };
    });
  });
}
