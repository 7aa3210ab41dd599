const SPACE = String.raw`[^\S\n\r\u2028\u2029]`;
const LINE_BREAK = String.raw`[\n\r\u2028\u2029]`;

// What can stand before a statement on its line. This rules out most prose in comments and strings.
const BEFORE_STATEMENT = String.raw`(?:^|${LINE_BREAK}|[;{}):]|\*/|\b(?:else|do|try))${SPACE}*`;
// A plain `break` or `break label`, or `break` as the name of a property or method.
const PLAIN_BREAK_TAIL = String.raw`${SPACE}*(?:[:,=]|\(\)${SPACE}*[{:]|(?:(?!if\b)[\w$]+${SPACE}*)?(?:[;}]|//|${LINE_BREAK}|$))`;
// A file with marks and no block is in error. Only what looks like code is sought, since "try" is common in prose.
const MARKED_CODE = String.raw`${SPACE}+(?:(?:const|let|var|await)\b|[\w$]+(?:\(|\.\w|${SPACE}*=)|\[|\(\{)`;

const MAY_BE_A_FORM = new RegExp(
  [
    String.raw`\bbreak\b(?!${PLAIN_BREAK_TAIL})(?<=${BEFORE_STATEMENT}break)`,
    String.raw`\btry(?=${MARKED_CODE})(?<=${BEFORE_STATEMENT}try)`,
    String.raw`\bcontinue${SPACE}*(?:>|/\*)`,
    String.raw`\brepeat${SPACE}*(?:\{|/\*)`,
  ].join("|"),
);

/**
 * Whether a file is worth parsing with the fork. It never misses a form; a false match costs one parse.
 * Each alternative starts at a keyword and only crosses the blanks and the word beside it, so time is linear.
 */
export function mayUseSyntax(source: string): boolean {
  return MAY_BE_A_FORM.test(source);
}
