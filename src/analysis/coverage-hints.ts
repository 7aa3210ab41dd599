/** The words of a comment that tells a coverage tool to ignore the statement after it. */
export function coverageHintIn(comment: string): string | undefined {
  return /^[/*\s]*((?:istanbul|[cv]8)\s+ignore\s+next)\b/.exec(comment)?.[1];
}
