// Reports the directives that disable or enable nothing in the source, in the words that ESLint would use.
import type { Rule } from "eslint";
import { Lines } from "../../text/index.ts";
import { reportsRuleAsUnused, type Directive, type DirectiveEntry, type Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";
import { isFormatterRule, isUnknownRuleReport } from "./messages.ts";

/**
 * Whether ESLint has run the entry's rule: `--quiet` skips the rules that only warn, and a rule may not exist. A rule
 * that has run leaves either a message of its own, or a report that its directive is unused.
 */
function wasRuleRun({ ruleId }: DirectiveEntry, loweredMessages: Message[]): boolean {
  // We drop this rule's messages, so we cannot tell whether a directive for it is needed.
  if (isFormatterRule(ruleId)) return false;
  const isFromRule = (message: Message): boolean =>
    Boolean(ruleId) && message.ruleId === ruleId && !isUnknownRuleReport(message);
  return loweredMessages.some((message) => reportsRuleAsUnused(message, ruleId) || isFromRule(message));
}

/** Returns the entries of `eslint-enable` comments that end the region of an `eslint-disable`. */
function usedEnables(directives: Directive[]): DirectiveEntry[] {
  const used: DirectiveEntry[] = [];
  // We go backwards, so this has the next `eslint-enable` entry for each rule. The key `null` stands for all rules.
  const nextEnables = new Map<string | null, DirectiveEntry>();
  for (const { kind, entries } of directives.toReversed()) {
    if (kind !== "disable" && kind !== "enable") continue;
    for (const entry of entries) {
      const { ruleId } = entry;
      if (kind === "disable") {
        const enables =
          ruleId === null ? [...nextEnables.values()] : [nextEnables.get(ruleId) ?? nextEnables.get(null)];
        used.push(...enables.filter((enable) => enable !== undefined));
      }
      // A directive for all rules hides the later enables from the directives before it.
      if (ruleId === null) nextEnables.clear();
      if (kind === "enable") nextEnables.set(ruleId, entry);
    }
  }
  return used;
}

interface DirectiveRemoval {
  /** The unused rules as the message lists them, such as `'a' or 'b'`. It is empty for a directive for all rules. */
  ruleNames: string;
  fix: Rule.Fix;
}

/** Returns a removal for each unused entry, or a single one for the whole comment if all its entries are unused. */
function planRemovals({ start, end, entries }: Directive, unused: DirectiveEntry[]): DirectiveRemoval[] {
  if (unused.length < entries.length) {
    return unused.map((entry) => {
      const index = entries.indexOf(entry);
      const next = entries[index + 1];
      // An entry goes with the comma after it, and the last one with the comma before it.
      const range: [number, number] = next ? [entry.start, next.start] : [entries[index - 1]!.end, entry.end];
      return { ruleNames: `'${entry.ruleId}'`, fix: { range, text: "" } };
    });
  }
  const names = entries.filter(({ ruleId }) => ruleId).map(({ ruleId }) => `'${ruleId}'`);
  const ruleNames = names.length > 2 ? `${names.slice(0, -1).join(", ")}, or ${names.at(-1)}` : names.join(" or ");
  return [{ ruleNames, fix: { range: [start, end], text: " " } }];
}

function describeUnusedDirective(kind: Directive["kind"], ruleNames: string): string {
  if (kind === "enable") {
    const forRules = ruleNames ? ` for ${ruleNames}` : "";
    return `Unused eslint-enable directive (no matching eslint-disable directives were found${forRules}).`;
  }
  const fromRules = ruleNames ? ` from ${ruleNames}` : "";
  return `Unused eslint-disable directive (no problems were reported${fromRules}).`;
}

/**
 * Returns a report, with a fix, for each directive or entry that is unused in the source. `usedDisables` are the
 * entries that suppress a message. `loweredMessages` are all that ESLint gave the processor.
 */
export function unusedDirectives(
  { source, directives }: LintedFile,
  usedDisables: Set<DirectiveEntry>,
  loweredMessages: Message[],
  severity: Message["severity"],
): Message[] {
  const lines = new Lines(source);
  const used = new Set([...usedDisables, ...usedEnables(directives)]);
  return directives.flatMap((directive) => {
    const unused = directive.entries.filter((entry) => !used.has(entry) && wasRuleRun(entry, loweredMessages));
    const { line, column } = lines.positionAt(directive.start);
    return planRemovals(directive, unused).map(({ ruleNames, fix }): Message => {
      const message = describeUnusedDirective(directive.kind, ruleNames);
      return { ruleId: null, message, line, column: column + 1, severity, fix };
    });
  });
}
