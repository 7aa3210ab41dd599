// The messages of our syntax errors, and the means to turn one into an error like Babel's own.
import type { ParserOptions } from "@babel/parser";
import { Lines } from "./lines.ts";
import type { Position, Span } from "./nodes.ts";

/** How deep forms may nest. */
export const MAX_NESTING = 200;
/** How many characters the copies of conditions in one file may add up to. */
export const MAX_COPIED_LENGTH = 16 * 1024 * 1024;

/** An error that has no location yet. */
export interface Problem {
  reasonCode: string;
  message: string;
}

function problem(reasonCode: string, message: string): Problem {
  return { reasonCode, message };
}

/** The errors of the parser, the analysis and the ejector. Reason codes are public: docs/errors.md lists each one. */
export const Errors = {
  AssignedLoopConstant: (name: string) =>
    problem(
      "AssignedLoopConstant",
      `\`${name}\` is a constant and cannot be assigned. Declare the loop variable with \`let\`.`,
    ),
  AssignedResult: problem(
    "MisplacedResult",
    "`try.result` cannot be assigned or deleted. Copy it into a variable: `let value = try.result`.",
  ),
  CapturedLoopConstant: (name: string, line: number) =>
    problem(
      "CapturedLoopConstant",
      `\`continue>\` assigns the constant \`${name}\`, and the function that uses it on line ${line} would see it change. ` +
        `Declare it with \`let\` if that is intended, or let the function use a copy: \`const current = ${name}\`.`,
    ),
  CheckpointWithoutResult: problem(
    "CheckpointWithoutResult",
    "This block uses `try.result`, but this checkpoint has no value. Mark an expression, `try f()`, " +
      "or a declaration of one name or pattern, `try const x = f()`.",
  ),
  ConstructInCondition: (form: string) =>
    problem(
      "ConstructInCondition",
      `\`${form}\` cannot stand inside a condition or loop head that is copied to each checkpoint. ` +
        "Declare the function outside and call it here.",
    ),
  ContinueHereOutsideLoop: problem(
    "ContinueHereOutsideLoop",
    "`continue>` has no loop in its own function. Move it into the body of a `for`, `while` or `do` loop.",
  ),
  DisposableLoopVariable: problem(
    "DisposableLoopVariable",
    "`continue>` cannot assign a `using` variable, as its old value would never be disposed. " +
      "Loop with `const` and write `using resource = item` in the body.",
  ),
  HandlerParameter: problem(
    "MisplacedHandler",
    "A handler takes no parameter. Write `on break { … }`, where `try.result` is the value of the step that failed.",
  ),
  MisplacedHandler: problem(
    "MisplacedHandler",
    "A handler must follow its block directly, and only one may. Write `break if condition { … } on break { … }`.",
  ),
  MisplacedResult: problem(
    "MisplacedResult",
    "`try.result` can only stand in the condition of a `break if` or in its `on break` handler. " +
      "In the block, give the value a name: `try const x = f()`.",
  ),
  MisplacedRepeat: problem(
    "MisplacedRepeat",
    "`repeat` must follow the braced block of an `if`, before any `else`. Write `if (test) { … } repeat { … }`.",
  ),
  EjectFailed: problem(
    "EjectFailed",
    "Ejecting would change the code here, which is a fault in babel-plugin-break-if. " +
      "Rewrite the nearest form by hand, or leave the file out with --exclude.",
  ),
  MissingBlock: (hint: string) =>
    problem("MissingBlock", `Expected \`{\` after the condition. Write \`break if condition { … }\`.${hint}`),
  MissingCondition: problem("MissingCondition", "The block has no condition. Write `break if condition { … }`."),
  MissingHandlerBlock: problem("MissingBlock", "Expected `{` after `on break`. Write `on break { … }`."),
  NoCheckpoint: problem(
    "NoCheckpoint",
    "This block never checks its condition. Put `try` before a statement, or divide the block with `step:`. " +
      "(`try { … }` is JavaScript's own statement and no checkpoint.)",
  ),
  NotAHandler: (keyword: string) =>
    problem(
      "MisplacedHandler",
      `A \`break if\` block takes no \`${keyword}\`. For code that runs when a check ends the block, ` +
        "write `break if condition { … } on break { … }`.",
    ),
  ShadowedCondition: (name: string, line: number) =>
    problem(
      "ShadowedCondition",
      `At this checkpoint \`${name}\` would mean the declaration on line ${line}, not the outer \`${name}\`. ` +
        "Rename the inner one, or declare it only outside and assign to it here.",
    ),
  ShadowedByStep: (name: string, line: number) =>
    problem(
      "ShadowedCondition",
      `At this checkpoint \`${name}\` would mean the declaration on line ${line}, not the outer \`${name}\`. ` +
        "To test each step's own value, use `try.result` in the condition, as in `break if try.result[1]` or " +
        "`break if try.result.error`. Otherwise rename the inner one.",
    ),
  ShadowedByWith: (name: string, line: number) =>
    problem(
      "ShadowedCondition",
      `At this checkpoint \`${name}\` could mean a property of the \`with\` object on line ${line}. ` +
        "Move the checkpoint out of the `with` statement.",
    ),
  TooDeep: problem(
    "LimitExceeded",
    `This code is nested too deeply: forms may nest ${MAX_NESTING} deep. Move the inner part into a function of its own.`,
  ),
  TooManyCopies: problem(
    "LimitExceeded",
    "The copies of conditions in this file would pass 16 MiB. Move the condition into a function and call that.",
  ),
  TryBeforeBrace: problem(
    "TryBeforeBrace",
    "`try {` always starts JavaScript's own statement. To destructure at a checkpoint, write " +
      "`try ({ a, b } = f())` or `try const { a, b } = f()`.",
  ),
  TryInExpression: problem(
    "TryInExpression",
    "`try` marks a whole statement and cannot stand in an expression. " +
      "In a `break if` block, write `try const x = f()`, then use `x`. It catches no exception.",
  ),
  TryOutsideBreakIf: problem(
    "TryOutsideBreakIf",
    "This `try` has no `break if` in its own function. Wrap it in `break if condition { … }`, " +
      "or write `try { … } catch { … }` to catch an exception.",
  ),
  TryWithoutCatch: problem(
    "NoCatchOrFinally",
    "`try {` always starts JavaScript's own statement, which needs a `catch` or `finally`. To check the condition, " +
      "mark each statement: `try a(); try b();`. To check once after several, end them with `try;`.",
  ),
  UnclosedAngleBlock: problem(
    "UnclosedAngleBlock",
    "This `<` block is never closed. Put its `>` on a line of its own, or write the block with braces.",
  ),
  UnknownTryProperty: problem("MisplacedResult", "The only property of `try` is `result`. Write `try.result`."),
  UnreachableCheckpoint: (keyword: string) =>
    problem(
      "UnreachableCheckpoint",
      `The check after \`${keyword}\` could never run. Remove the \`try\`, or mark an earlier statement: ` +
        "`try const x = f()`, then use `x`.",
    ),
};

/** Only the recovering parser reports these. The strict parser stops at the same code with Babel's own error. */
export const IncompleteErrors = {
  Block: problem("UnexpectedToken", "This block is never closed. Add a `}`."),
  Mark: problem("UnexpectedToken", "A statement must follow `try`."),
  Statement: problem("UnexpectedToken", "A statement is missing before this."),
};

/** Returns the sentence to append to an error in `break if err < a(); … >`, where the `<` was taken for an operator. */
export function angleBlockHint(line: number): string {
  return ` If the \`<\` on line ${line} is meant to open the block, \`try\` must come right after it.`;
}

/** The shape of Babel's own syntax errors. */
export interface LocatedError extends SyntaxError {
  code: string;
  reasonCode: string;
  loc: Position;
  pos: number;
}

export function isLocatedError(error: unknown): error is LocatedError {
  return error instanceof SyntaxError && "loc" in error && "reasonCode" in error;
}

/** The errors that `Locator.errorAt` has created. */
const ourErrors = new WeakSet<SyntaxError>();

/** Whether the error is about our syntax, and so unknown to every other tool. */
export function isOurError(error: SyntaxError): error is LocatedError {
  return ourErrors.has(error);
}

/** The message without the `(line:column)` that Babel's convention appends. */
export function bareMessage(error: LocatedError): string {
  return error.message.replace(/ \(\d+:\d+\)$/, "");
}

/** Returns the span to underline for an error: one of our compound keywords, or else a word or a single character. */
export function tokenSpanOf({ pos }: LocatedError, source: string): Span {
  const [token] = /^(continue>|try\.\w*|on break|[\w$]+|\S)?/.exec(source.slice(pos))!;
  return { start: pos, end: pos + token.length };
}

/**
 * Turns offsets in one source into positions and errors. Like a node's offsets, they include the `startIndex` option.
 */
export class Locator {
  #lines: Lines | undefined;

  constructor(
    readonly source: string,
    private readonly options: ParserOptions,
  ) {}

  /**
   * The offset of the source's first character. Without the option, Babel takes `startColumn` if it starts on line 1.
   */
  get startIndex(): number {
    const { startIndex, startLine = 1, startColumn = 0 } = this.options;
    return startIndex ?? (startLine === 1 ? startColumn : 0);
  }

  positionAt(offset: number): Position {
    this.#lines ??= new Lines(this.source);
    const { startLine = 1, startColumn = startLine === 1 ? this.startIndex : 0 } = this.options;
    const { line, column } = this.#lines.positionAt(offset - this.startIndex);
    return { line: line + startLine - 1, column: line === 1 ? column + startColumn : column, index: offset };
  }

  errorAt(offset: number, { reasonCode, message }: Problem): LocatedError {
    const loc = this.positionAt(offset);
    const error = new SyntaxError(`${message} (${loc.line}:${loc.column})`);
    ourErrors.add(error);
    return Object.assign(error, { code: "BABEL_PARSER_SYNTAX_ERROR", reasonCode, loc, pos: offset });
  }
}

/** If no dialect can parse a text, the one that got furthest has the most useful error. In a tie, the first wins. */
export function furthestError<T extends { pos?: number }>(errors: T[]): T | undefined {
  return errors.toSorted((a, b) => (b.pos ?? 0) - (a.pos ?? 0))[0];
}
