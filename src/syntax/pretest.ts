const SPACE = String.raw`[^\S\n\r\u2028\u2029]`;
const LINE_BREAK = String.raw`[\n\r\u2028\u2029]`;

// What can stand before a statement on its line. This rules out most prose in comments and strings.
const BEFORE_STATEMENT = String.raw`(?:^|${LINE_BREAK}|[;{}):]|\*/|\b(?:else|do|try))${SPACE}*`;
// A number or a reserved word after `break` starts a condition, which may go on in the next line.
const NO_LABEL = String.raw`\d|(?:if|this|super|null|true|false|new|typeof|void|delete|function|class|import|try|do|throw)\b`;
// A plain `break` or `break label`, or `break` as the name of a property or method.
const PLAIN_BREAK_TAIL = String.raw`${SPACE}*(?:[:,=]|\(\)${SPACE}*[{:]|(?:(?!${NO_LABEL})[\w$]+${SPACE}*)?(?:[;}]|//|${LINE_BREAK}|$))`;
// A file with marks and no block is in error. Only what looks like code is sought, since "try" is common in prose.
const MARKED_CODE = String.raw`${SPACE}+(?:(?:const|let|var|await)\b|[\w$]+(?:\(|\.\w|${SPACE}*=)|\[|\(\{)`;
// A `try` inside an expression is an error that only we can explain.
const BEFORE_VALUE = String.raw`(?:=>?|&&|\|\||\?\?|\b(?:return|throw|await|yield))${SPACE}*`;
const BEFORE_OPERAND = String.raw`(?:[(\[,?!+<>-]|[\w)\]] ?[*/])${SPACE}*`;

export const MAY_BE_A_FORM = new RegExp(
  [
    String.raw`\bbreak\b(?!${PLAIN_BREAK_TAIL})(?<=${BEFORE_STATEMENT}break)`,
    String.raw`\btry(?=${MARKED_CODE})(?<=(?:${BEFORE_STATEMENT}|${BEFORE_OPERAND})try)`,
    String.raw`\btry(?=${SPACE}+[^\s{])(?<=${BEFORE_VALUE}try)`,
    String.raw`\btry(?<![.#]try)(?:\.[a-z]|\s*\.\s*result\b)`,
    String.raw`\bon${SPACE}+break\s*\{`,
    String.raw`\bcontinue${SPACE}*(?:>|/\*)`,
    String.raw`\brepeat${SPACE}*(?:\{|/\*)`,
  ].join("|"),
);

/** Matches all that `MAY_BE_A_FORM` does. It has no look-around, for which Rolldown would take its slow engine. */
export const HAS_A_KEYWORD = /(?:break|continue|repeat)[^;a-zA-Z]|(?:^|[^a-zA-Z])try(?:[^ {a-zA-Z]| [^{])/;

/**
 * Whether a file is worth parsing with the fork. It never misses a form; a false match costs one parse.
 * Each alternative starts at a keyword and only crosses the blanks and the word beside it, so time is linear.
 */
export function mayUseSyntax(source: string): boolean {
  return MAY_BE_A_FORM.test(source);
}
