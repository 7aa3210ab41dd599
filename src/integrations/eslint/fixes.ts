// ESLint's rules fix the lowered text. Ours write forms, which that text cannot hold, so they fix the source.
import type { Rule } from "eslint";
import type { TextEdit } from "../../text/index.ts";
import type { Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";
import { fileOf } from "./locations.ts";

/** ESLint copies a fix, so it is known again by its contents. */
const keyOf = (ruleId: string | null, { range, text }: Rule.Fix): string => JSON.stringify([ruleId, range, text]);

/** For a rule to report. The edit is one of the source, and must have been compiled. */
export function fixOfSource(context: Rule.RuleContext, { start, end, text }: TextEdit): Rule.ReportFixer {
  const fix: Rule.Fix = { range: [start, end], text };
  fileOf(context)?.fixesOfSource.add(keyOf(context.id, fix));
  return () => fix;
}

/** The message without the fixes and suggestions that touch generated text or would change a form. */
export function withFixesInSource(file: LintedFile, { fix, suggestions, ...message }: Message): Message {
  const inSource = (one: Rule.Fix): Rule.Fix | undefined =>
    file.fixesOfSource.has(keyOf(message.ruleId, one)) ? one : loweredFixInSource(file, one);
  const placedFix = fix && inSource(fix);
  const placedSuggestions = suggestions?.flatMap((suggestion) => {
    const placed = inSource(suggestion.fix);
    return placed ? { ...suggestion, fix: placed } : [];
  });
  return {
    ...message,
    ...(placedFix && { fix: placedFix }),
    ...(placedSuggestions?.length && { suggestions: placedSuggestions }),
  };
}

function loweredFixInSource({ lowered }: LintedFile, { range, text }: Rule.Fix): Rule.Fix | undefined {
  // ESLint removes a byte-order mark by a range that starts at -1.
  if (range[0] < 0) return range[1] === 0 ? { range, text } : undefined;
  const whole = { start: range[0], end: range[1], text };
  const edit = lowered.toSource.exact(whole) ? whole : withoutUnchangedEnds(lowered.code, whole);
  const span = lowered.toSource.exact(edit);
  if (!span || !lowered.keepsForms([{ ...span, text: edit.text }], "none")) return undefined;
  return { range: [span.start, span.end], text: edit.text };
}

/** Some rules widen a fix over its neighbours, only to keep other fixes away. */
function withoutUnchangedEnds(code: string, { start, end, text }: TextEdit): TextEdit {
  let [from, to] = [0, text.length];
  for (; start < end && from < to && code[start] === text[from]; start++) from++;
  for (; start < end && from < to && code[end - 1] === text[to - 1]; end--) to--;
  return { start, end, text: text.slice(from, to) };
}
