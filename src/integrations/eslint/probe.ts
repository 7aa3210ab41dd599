// A processor is not told whether comments may configure ESLint, nor how unused directives are reported. So we put
// directives of our own, the *probe*, into generated code, and read both settings from ESLint's messages about them.
import type { Linter } from "eslint";
import type { Lowered } from "../../text/index.ts";
import { reportsRuleAsUnused, isUnusedDirectiveReport, type Message } from "./directives.ts";

/** ESLint reports that this rule does not exist, but only if it reads directives at all. */
const UNKNOWN_RULE = "break-if-probe";
/**
 * ESLint reports the directive for this rule as unused. It could be any core rule of all versions that is rarely on.
 */
const IDLE_RULE = "no-div-regex";
// Of the two directives for all rules, the first is always unused. ESLint says so, except under `--quiet`.
const PROBE = ["", "", `${IDLE_RULE}, ${UNKNOWN_RULE}`]
  .map((rules) => `/* eslint-disable-line ${rules} -- probe */`)
  .join("");

export const withProbe = (lowered: Lowered): Lowered => lowered.withComment(PROBE);

export interface DirectiveSettings {
  /** This is `undefined` if unused directives are not reported. */
  unusedSeverity: Linter.LintMessage["severity"] | undefined;
  /** The line of the probe in the lowered text. */
  probeLine: number;
}

/** Returns `undefined` if the file has no probe, or if directives have no effect, as with `noInlineConfig`. */
export function readProbeAnswers(messages: Linter.LintMessage[]): DirectiveSettings | undefined {
  const answer = messages.find(({ ruleId }) => ruleId === UNKNOWN_RULE);
  if (!answer) return undefined;
  const unused = messages.find(isUnusedDirectiveReport);
  return { unusedSeverity: unused?.severity, probeLine: answer.line };
}

type ESLintModule = { Linter: typeof Linter };

const answersProbeCache = new WeakMap<ESLintModule, boolean>();

/** Whether this ESLint answers the probe, words its reports and passes on suppressed messages as we expect. */
export function answersProbe(eslint: ESLintModule): boolean {
  if (!answersProbeCache.has(eslint)) {
    const messages = messagesOnSample(eslint);
    const knowsUnused = [null, IDLE_RULE].every((ruleId) =>
      messages.some((message) => reportsRuleAsUnused(message, ruleId)),
    );
    const seesSuppressed = messages.some(({ suppressions }) => suppressions?.length);
    const findsProbe = readProbeAnswers(messages)?.probeLine === 1;
    answersProbeCache.set(eslint, findsProbe && knowsUnused && seesSuppressed);
  }
  return answersProbeCache.get(eslint)!;
}

/** Lints a sample that has the probe and one suppressed problem, and returns the messages that a processor gets. */
function messagesOnSample({ Linter }: ESLintModule): Message[] {
  let messages: Message[] = [];
  const processor = {
    preprocess: (text: string) => [text],
    postprocess(lists: Message[][]) {
      messages = lists.flat();
      return messages;
    },
  };
  // Only ESLint 8 needs to be told that the config is flat.
  const linter = new Linter(parseInt(Linter.version) < 9 ? { configType: "flat" } : undefined);
  linter.verify(`${PROBE};\ndebugger; // eslint-disable-line`, [
    { processor, linterOptions: { reportUnusedDisableDirectives: true }, rules: { "no-debugger": 1 } },
  ]);
  return messages;
}
