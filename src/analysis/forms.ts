// The results of the analysis: a record for each form, with all that the two emitters need to know about it.
import type * as t from "@babel/types";
import type {
  BreakIfStatement,
  ContinueHereStatement,
  HandlerClause,
  MarkedStatement,
  Node,
  RepeatStatement,
  Statement,
  StepMarker,
  TryResult,
} from "../syntax/nodes.ts";

/** Where a statement stands. */
export interface Slot {
  parent: Node;
  /** False for an unbraced body, as in `if (a) try b();`, which needs braces to hold a second statement. */
  inList: boolean;
  /** The statement before this one in the list, if any. */
  previous: Node | undefined;
}

/** The statements from one `step:` to the next. */
export interface Step {
  /** Absent for a first step that has no `step:`. */
  marker: StepMarker | undefined;
  statements: Statement[];
  /**
   * Whether the step needs a check of its own at its end. It does not if it is empty, ends in a jump, or ends in a
   * marked statement, which has a check already.
   */
  checked: boolean;
}

/** `break if condition { … }`, with its handler if it has one. */
export interface BreakIfForm {
  kind: "breakIf";
  node: BreakIfStatement;
  /** The label by which a check leaves the block. */
  label: string;
  /** Empty if the block has no `step:`. */
  steps: Step[];
  /**
   * The statements that a check follows: the `node` of each mark, and the last statement of each checked `step:`.
   * They are in the order of their checks, so a mark comes after the marks inside it.
   */
  checkedStatements: Statement[];
  /** The uses of `try.result` in the condition. */
  results: ReadonlyMap<Node, ResultForm>;
  /** The value of each marked statement. Empty unless the condition or the handler uses `try.result`. */
  values: ReadonlyMap<Node, StepValue>;
  handler: Handler | undefined;
}

/** `on break { … }` */
export interface Handler {
  node: HandlerClause;
  /** The label by which the block's end jumps over the handler. Absent if that end cannot be reached. */
  skipLabel: string | undefined;
  /**
   * Present if the handler uses `try.result`. A failed check sets the `variable`, and the handler starts by copying it
   * to the `constant`: `const _failure = _failed;`.
   */
  value: { variable: string; constant: string } | undefined;
  /** Whether the handler needs braces of its own, since it declares a name that the block or its condition may use. */
  needsScope: boolean;
}

/** The variables that have a step's value. At least one of `constant` and `variable` is present. */
export interface ValueNames {
  /**
   * The variable that the check reads, which is `variable` or `constant`. So `name === variable` records that the
   * condition cannot change the user's variable before the check is done with the value: see `Stability.keepsValue`.
   */
  name: string;
  /**
   * The generated constant that holds the value, such as `_result`. It is absent if the check reads `variable` and no
   * function in the condition uses `try.result`.
   */
  constant: string | undefined;
  /**
   * The user's variable that has the value, and that the check narrows for TypeScript: the `x` of `try x = f();` or
   * `try x;`. It is absent if there is none, or if the condition itself has an assignment to it.
   */
  variable: string | undefined;
}

/** The kinds of marked statement that have a value. */
type ValueStatement =
  /** `try f();`, or any other expression that is not of the kind "name". */
  | { kind: "expression"; statement: t.ExpressionStatement }
  /** `try const target = f();` or `try target = f();` */
  | { kind: "name"; statement: t.VariableDeclaration | t.ExpressionStatement; target: string }
  /** `try const { a } = f();`. `holdsForm` says that the pattern itself contains a form, as a default value can. */
  | { kind: "pattern"; statement: t.VariableDeclaration; holdsForm: boolean };

/** What `try.result` is after one marked statement. */
export type StepValue = ValueNames & ValueStatement;

/** One use of `try.result`. */
export interface ResultForm {
  kind: "result";
  node: TryResult;
  /** Whether the use is in a function within its condition or handler, as in `codes.some((c) => c === try.result)`. */
  isCaptured: boolean;
  isInCondition: boolean;
  /** The block whose condition or handler has this use. Absent only when the analysis went on after an error. */
  block: BreakIfStatement | undefined;
  /** In a handler, the constant that the use becomes. In a condition, the name differs by check: see `resultName`. */
  name: string | undefined;
}

/** `try statement` */
export interface MarkForm {
  kind: "mark";
  /** The mark alone, from its `try` on: the `try for (…) {}` of `outer: try for (…) {}`. */
  node: MarkedStatement;
  /** Absent only when the analysis went on after an error. */
  block: BreakIfForm | undefined;
  /**
   * `node` with the labels before its `try`: all of `outer: try for (…) {}`. Without such labels it is `node` itself,
   * and not the statement after the `try`, which is `node.body`. The check follows this whole statement.
   */
  statement: Statement;
  /** Where `statement` stands. */
  slot: Slot;
}

/** `if (test) { … } repeat { … } else { … }` */
export interface RepeatForm {
  kind: "repeat";
  node: RepeatStatement;
  /** The label by which control leaves the whole chain. */
  label: string;
  /** The label by which a falsy test goes to the `else`. Unused if the chain has none. */
  elseLabel: string;
  /** Whether the chain has an `else` and may run through all its blocks, so that it must jump over the `else`. */
  skipsElse: boolean;
}

/** A loop that has a `continue>`. */
export interface LoopForm {
  kind: "loop";
  node: t.Loop;
  /** The user's labels on the loop, outermost first. */
  labels: t.LabeledStatement[];
  /** A generated label, if the loop has none and a `continue>` in a `switch` must be able to leave the loop. */
  addedLabel: string | undefined;
  /** The `continue>` statements that belong to this loop. */
  sites: ContinueHereForm[];
  /**
   * Whether a `continue>` is inside JavaScript's own `try` statement. Then a `catch` or `finally` may keep the loop
   * going after its iterator has ended.
   */
  hasSiteInTry: boolean;
}

/** `continue>` */
export interface ContinueHereForm {
  kind: "continueHere";
  node: ContinueHereStatement;
  /** Absent only when the analysis went on after an error. */
  loop: LoopForm | undefined;
  slot: Slot;
  /** Whether a `switch` lies between this statement and its loop, so that a plain `break` would not leave the loop. */
  inSwitch: boolean;
}

export type Form = BreakIfForm | MarkForm | RepeatForm | LoopForm | ContinueHereForm | ResultForm;

/** Returns the variable that a `try.result` in a condition becomes, in the check after the step with this value. */
export function resultName({ isCaptured }: ResultForm, { name, constant }: StepValue): string {
  return isCaptured ? constant! : name;
}

/** Returns the label by which a `continue>` leaves its loop, or `undefined` if a plain `break` does that. */
export function exitLabel(site: ContinueHereForm, loop: LoopForm): string | undefined {
  if (!site.inSwitch) return undefined;
  return loop.labels.at(-1)?.label.name ?? loop.addedLabel;
}
