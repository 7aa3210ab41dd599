// Finds a JSON report in a tool's output. A config or a plugin may have printed lines of its own before and after it.
import type { Span } from "../../../text/index.ts";

interface FoundJson<Value> extends Span {
  value: Value;
}

/** Returns the longest object or array that passes the test, or `undefined` if there is none, or it is cut short. */
export function findJson<Value>(output: string, test: (value: Value) => boolean): FoundJson<Value> | undefined {
  let longest: FoundJson<Value> | undefined;
  let parsedUpTo = 0;
  for (const { index: start } of output.matchAll(/[[{]/g)) {
    const found = start < parsedUpTo ? undefined : tryParseJsonAt<Value>(output, start);
    if (!found) continue;
    parsedUpTo = found.end;
    const isLongest = !longest || found.end - found.start >= longest.end - longest.start;
    if (isLongest && test(found.value)) longest = found;
  }
  return longest;
}

function tryParseJsonAt<Value>(text: string, start: number): FoundJson<Value> | undefined {
  const end = endOfBrackets(text, start);
  try {
    return { start, end, value: JSON.parse(text.slice(start, end)) as Value };
  } catch {
    return undefined;
  }
}

/** Returns the offset after the bracket that closes the one at `start`. Returns `start` if none does. */
function endOfBrackets(text: string, start: number): number {
  const stringOrBracket = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[[\]{}]/g;
  stringOrBracket.lastIndex = start;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(stringOrBracket)) {
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (depth === 0) return index + 1;
  }
  return start;
}
