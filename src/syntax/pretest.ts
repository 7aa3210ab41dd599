// A quick test on the text of a file, which spares most plain files a parse with our fork.

const INLINE_SPACE = String.raw`[^\S\n\r\u2028\u2029]`;
const LINE_BREAK = String.raw`[\n\r\u2028\u2029]`;

// Matches what can stand before a statement on its line. This rules out most prose in comments and strings.
const BEFORE_STATEMENT = String.raw`(?:^|${LINE_BREAK}|[;{}):]|\*/|\b(?:else|do|try))${INLINE_SPACE}*`;
// A number or a reserved word after `break` cannot be a label. It starts a condition, which may go on in the next line.
const NOT_A_LABEL = String.raw`\d|(?:if|this|super|null|true|false|new|typeof|void|delete|function|class|import|try|do|throw)\b`;
// Matches what follows `break` as the name of a property or a method: `break: 1`, `break = 1`, `break() {`.
const PROPERTY_TAIL = String.raw`[:,=]|\(\)${INLINE_SPACE}*[{:]`;
// Matches the rest of JavaScript's own `break;` or `break label;`.
const JUMP_TAIL = String.raw`(?:(?!${NOT_A_LABEL})[\w$]+${INLINE_SPACE}*)?(?:[;}]|//|${LINE_BREAK}|$)`;
const PLAIN_BREAK_TAIL = String.raw`${INLINE_SPACE}*(?:${PROPERTY_TAIL}|${JUMP_TAIL})`;
// A mark in a file without a block is an error that we should report. The word "try" is common in prose, so this
// matches only what looks like code after it: `try const`, `try f(`, `try a.b`, `try a =`, `try [` or `try ({`.
const MARKED_CODE = String.raw`${INLINE_SPACE}+(?:(?:const|let|var|await)\b|[\w$]+(?:\(|\.\w|${INLINE_SPACE}*=)|\[|\(\{)`;
// A `try` inside an expression is an error that only we can explain. These two match what may stand before it.
// `BEFORE_OPERAND` is common in prose too, so it counts only together with `MARKED_CODE`.
const BEFORE_VALUE = String.raw`(?:=>?|&&|\|\||\?\?)${INLINE_SPACE}*`;
const BEFORE_OPERAND = String.raw`(?:[(\[,?!+<>-]|[\w)\]] ?[*/])${INLINE_SPACE}*`;
// A keyword may also stand before such a `try`. But parsers list keywords in strings, as in "switch throw try var".
// There, `throw` starts no statement, or the word after `try` starts no value.
const KEYWORD_BEFORE_VALUE = String.raw`(?:${BEFORE_STATEMENT}(?:return|throw)|\b(?:await|yield))${INLINE_SPACE}+`;
const NOT_A_VALUE = String.raw`(?:break|case|catch|const|continue|default|else|finally|for|if|return|switch|var|while|with)(?![\w$])`;

/** The pattern of `mayUseSyntax`. Turbopack takes it as a filter on a file's content. */
export const MAY_BE_A_FORM = new RegExp(
  [
    // `break if stop {` or `break stop {`
    String.raw`\bbreak\b(?!${PLAIN_BREAK_TAIL})(?<=${BEFORE_STATEMENT}break)`,
    // `try f()`, as a statement or as an operand
    String.raw`\btry(?=${MARKED_CODE})(?<=(?:${BEFORE_STATEMENT}|${BEFORE_OPERAND})try)`,
    // `x = try value`
    String.raw`\btry(?=${INLINE_SPACE}+[^\s{])(?<=${BEFORE_VALUE}try)`,
    // `return try value`
    String.raw`\btry(?=${INLINE_SPACE}+(?!${NOT_A_VALUE})[^\s{])(?<=${KEYWORD_BEFORE_VALUE}try)`,
    // `try.result` or a misspelling of it, but not `promise.try.call`
    String.raw`\btry(?<![.#]try)(?:\.[a-z]|\s*\.\s*result\b)`,
    // `on break {`
    String.raw`\bon${INLINE_SPACE}+break\s*\{`,
    // `continue>`, or a comment that may stand before the `>`
    String.raw`\bcontinue${INLINE_SPACE}*(?:>|/\*)`,
    // `repeat {`, or a comment that may stand before the `{`
    String.raw`\brepeat${INLINE_SPACE}*(?:\{|/\*)`,
  ].join("|"),
);

/**
 * The filter for a bundler's `transform` hook. It matches every text that `MAY_BE_A_FORM` matches, and more. It has no
 * look-around, for which Rolldown would switch to a slower regular expression engine.
 */
export const HAS_A_KEYWORD = /(?:break|continue|repeat)[^;a-zA-Z]|(?:^|[^a-zA-Z])try(?:[^ {a-zA-Z]| [^{])/;

/**
 * Whether a file is worth parsing with the fork. It never misses a form; a false match costs one parse.
 * Each alternative starts at a keyword and only crosses the blanks and the word beside it, so time is linear.
 */
export function mayUseSyntax(source: string): boolean {
  return MAY_BE_A_FORM.test(source);
}
