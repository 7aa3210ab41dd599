// A processor is not told whether comments may configure ESLint, nor how unused ones are reported. So directives of
// ours go into generated text, and ESLint's answers to them tell both.
import type { Linter } from "eslint";
import type { Lowered } from "../../text/index.ts";
import { callsUnused, isOnUnusedDirective, type Message } from "./directives.ts";

const UNKNOWN_RULE = "break-if-probe";
// Any core rule will do that exists in every version, and is hardly ever on.
const IDLE_RULE = "no-div-regex";
// Of two directives for all rules, the first is always unused. `--quiet` keeps ESLint from saying so.
const PROBE = ["", "", `${IDLE_RULE}, ${UNKNOWN_RULE}`]
  .map((rules) => `/* eslint-disable-line ${rules} -- probe */`)
  .join("");

export const withProbe = (lowered: Lowered): Lowered => lowered.withComment(PROBE);

export interface DirectiveSettings {
  /** Absent if unused directives are not reported. */
  unusedSeverity: Linter.LintMessage["severity"] | undefined;
  /** In the lowered text. */
  probeLine: number;
}

/** Gives nothing if directives have no effect. */
export function settingsFrom(messages: Linter.LintMessage[]): DirectiveSettings | undefined {
  const answer = messages.find(({ ruleId }) => ruleId === UNKNOWN_RULE);
  if (!answer) return undefined;
  const unused = messages.find(isOnUnusedDirective);
  return { unusedSeverity: unused?.severity, probeLine: answer.line };
}

type ESLintModule = { Linter: typeof Linter };

const verdicts = new WeakMap<ESLintModule, boolean>();

/** Whether this ESLint answers the probe, words its reports and hands on suppressed findings as we expect. */
export function answersProbe(eslint: ESLintModule): boolean {
  if (!verdicts.has(eslint)) {
    const seen = messagesOnSample(eslint);
    const knowsUnused = [null, IDLE_RULE].every((ruleId) => seen.some((message) => callsUnused(message, ruleId)));
    const seesSuppressed = seen.some(({ suppressions }) => suppressions?.length);
    verdicts.set(eslint, settingsFrom(seen)?.probeLine === 1 && knowsUnused && seesSuppressed);
  }
  return verdicts.get(eslint)!;
}

/** What a processor is given for the probe and one suppressed finding. */
function messagesOnSample({ Linter }: ESLintModule): Message[] {
  let seen: Message[] = [];
  const processor = {
    preprocess: (text: string) => [text],
    postprocess: (lists: Message[][]) => (seen = lists.flat()),
  };
  // Only ESLint 8 needs to be told that the config is flat.
  const linter = new Linter(parseInt(Linter.version) < 9 ? { configType: "flat" } : undefined);
  linter.verify(`${PROBE};\ndebugger; // eslint-disable-line`, [
    { processor, linterOptions: { reportUnusedDisableDirectives: true }, rules: { "no-debugger": 1 } },
  ]);
  return seen;
}
