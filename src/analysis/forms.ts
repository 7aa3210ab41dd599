// What the analysis finds, and all that the two emitters need to know.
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
  /** False for an unbraced body, which needs braces to hold a second statement. */
  inList: boolean;
  previous: Node | undefined;
}

export interface Step {
  /** Absent for a first step that has no `step:`. */
  marker: StepMarker | undefined;
  statements: Statement[];
  /** False if the step is empty, ends in a jump, or ends in a marked statement, whose check serves both. */
  checked: boolean;
}

export interface BreakIfForm {
  kind: "breakIf";
  node: BreakIfStatement;
  /** The label by which a check leaves the block. */
  label: string;
  /** Empty if the block has no `step:`. */
  steps: Step[];
  /** The statements that a check follows, in source order. */
  checkedStatements: Statement[];
  /** The uses of `try.result` in the condition. */
  results: ReadonlyMap<Node, ResultForm>;
  /** By marked statement. Empty unless the condition or the handler uses `try.result`. */
  values: ReadonlyMap<Node, StepValue>;
  handler: Handler | undefined;
}

export interface Handler {
  node: HandlerClause;
  /** The label by which the block's end jumps over the handler. Absent if that end cannot be reached. */
  skipLabel: string | undefined;
  /** If the handler uses `try.result`: the variable that a failed check sets, and the constant that the handler reads. */
  value: { variable: string; constant: string } | undefined;
  /** The handler declares a name that the block also uses, so it needs braces of its own. */
  needsScope: boolean;
}

/** The variables that have a step's value. At least one of `constant` and `variable` is present. */
export interface ValueNames {
  /**
   * The variable that the check reads, which is `variable` or `constant`. So `name === variable` records that the
   * condition cannot change the user's variable before the check is done with the value: see `Stability.keepsValue`.
   */
  name: string;
  /** A constant of ours that holds the value. */
  constant: string | undefined;
  /** The user's variable that has the value too, and that the check narrows for TypeScript. */
  variable: string | undefined;
}

/** The kinds of marked statement that have a value. */
type ValueStatement =
  /** `try f();`, or any other expression that is not of the kind "name". */
  | { kind: "expression"; statement: t.ExpressionStatement }
  /** The statement declares or assigns the variable `target`. */
  | { kind: "name"; statement: t.VariableDeclaration | t.ExpressionStatement; target: string }
  /** `try const { a } = f();`. `holdsForm` says that the pattern itself contains a form, as a default value can. */
  | { kind: "pattern"; statement: t.VariableDeclaration; holdsForm: boolean };

/** What `try.result` is after one marked statement. */
export type StepValue = ValueNames & ValueStatement;

/** One use of `try.result`. */
export interface ResultForm {
  kind: "result";
  node: TryResult;
  /** It stands in a function within its condition or handler. */
  isCaptured: boolean;
  isInCondition: boolean;
  /** The block whose condition or handler it stands in. Absent only when the analysis went on after an error. */
  block: BreakIfStatement | undefined;
  /** What it becomes in a handler. In a condition that depends on the check: see `resultName`. */
  name: string | undefined;
}

export interface MarkForm {
  kind: "mark";
  node: MarkedStatement;
  /** Absent only when the analysis went on after an error. */
  block: BreakIfForm | undefined;
  /** The marked statement with the labels before its `try`. The check follows all of it. */
  statement: Statement;
  slot: Slot;
}

export interface RepeatForm {
  kind: "repeat";
  node: RepeatStatement;
  label: string;
  elseLabel: string;
  /** The chain has an `else` and can run to its end, so it must jump over that. */
  skipsElse: boolean;
}

export interface LoopForm {
  kind: "loop";
  node: t.Loop;
  /** The user's labels on the loop, outermost first. */
  labels: t.LabeledStatement[];
  /** A label of ours, when the loop has none and a `continue>` in a `switch` must leave it. */
  addedLabel: string | undefined;
  sites: ContinueHereForm[];
  /** A site is inside `try`, so a `catch` or `finally` may keep the loop going after its iterator has ended. */
  hasSiteInTry: boolean;
}

export interface ContinueHereForm {
  kind: "continueHere";
  node: ContinueHereStatement;
  /** Absent only when the analysis went on after an error. */
  loop: LoopForm | undefined;
  slot: Slot;
  /** A plain `break` would leave the `switch` and not the loop. */
  inSwitch: boolean;
}

export type Form = BreakIfForm | MarkForm | RepeatForm | LoopForm | ContinueHereForm | ResultForm;

/** What a `try.result` in a condition becomes at one check. */
export function resultName({ isCaptured }: ResultForm, { name, constant }: StepValue): string {
  return isCaptured ? constant! : name;
}

/** The label by which a `continue>` leaves its loop, if it needs one. */
export function exitLabel(site: ContinueHereForm, loop: LoopForm): string | undefined {
  if (!site.inSwitch) return undefined;
  return loop.labels.at(-1)?.label.name ?? loop.addedLabel;
}
