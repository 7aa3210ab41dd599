/**
 * If a comment tells a coverage tool to ignore the next statement, returns those words: "c8 ignore next" for
 * `// c8 ignore next 3`. The tool may be istanbul, c8 or v8. Returns `undefined` for any other comment.
 */
export function coverageHintIn(comment: string): string | undefined {
  return /^[/*\s]*((?:istanbul|[cv]8)\s+ignore\s+next)\b/.exec(comment)?.[1];
}
