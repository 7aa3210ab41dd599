// A processor is not told whether comments may configure ESLint, nor how unused ones are reported. So directives of
// ours go into generated text, and ESLint's answers to them tell both.
import type { Linter } from "eslint";
import type { Lowered } from "../../text/index.ts";
import { reportsRuleAsUnused, isUnusedDirectiveReport, type Message } from "./directives.ts";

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

/** Returns `undefined` if the file has no probe, or if directives have no effect, as with `noInlineConfig`. */
export function readProbeAnswers(messages: Linter.LintMessage[]): DirectiveSettings | undefined {
  const answer = messages.find(({ ruleId }) => ruleId === UNKNOWN_RULE);
  if (!answer) return undefined;
  const unused = messages.find(isUnusedDirectiveReport);
  return { unusedSeverity: unused?.severity, probeLine: answer.line };
}

type ESLintModule = { Linter: typeof Linter };

const answersProbeCache = new WeakMap<ESLintModule, boolean>();

/** Whether this ESLint answers the probe, words its reports and hands on suppressed findings as we expect. */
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

/** What a processor is given for the probe and one suppressed finding. */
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
