// Writes the checks of a labeled block. Here those are the two `if` statements, each with its own step's variable:
//
//   break if !try.result {
//     try const user = load();
//     try const page = render(user);
//   }
//
// becomes
//
//   _breakIf: {
//     const user = load(); if (!user) break _breakIf;
//     const page = render(user); if (!page) break _breakIf;
//   }
import { resultName, type BreakIfForm, type StepValue } from "../../analysis/forms.ts";
import { otherOperands } from "../../analysis/result-tests.ts";
import { nodePredicate, someNode, spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, MovedCondition } from "../context.ts";
import { withCheckedStep, statementStart, type Piece } from "../edits/edits.ts";
import { handlerCoverageHint } from "./coverage.ts";
import { UNKNOWN_VALUE, replaceResults } from "./result.ts";
import { NarrowingHints } from "./type-hints/narrowing.ts";

const isAwaitOrYield = nodePredicate("AwaitExpression", "YieldExpression");

/** Whether this part of a condition would behave differently in one shared function than in a copy at each check. */
function preventsSharing(node: Node): boolean {
  // Each copy of a tagged template passes its own array of strings, and the tag can see that array's identity.
  if (node.type === "TaggedTemplateExpression") return true;
  // These belong to the function around the block, and cannot stand in a plain arrow function.
  if (isAwaitOrYield(node)) return true;
  // A direct `eval` works in the scope where it stands, which must be the check's.
  return node.type === "Identifier" && node.name === "eval";
}

/** Writes the checks of one block: `if (test) break label;`. */
export class Checks {
  readonly condition: MovedCondition;
  readonly hints: NarrowingHints;
  /** The name of the function that holds the condition, if the checks call one instead of having copies. */
  readonly #conditionFunction: string | undefined;
  /** The operands of the condition that do not use `try.result`, such as `stop` in `try.result.error || stop`. */
  readonly #otherOperands: Span[];
  /** The user's variables that the checks so far have read. */
  readonly #checkedVariables = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    this.condition = context.style.moveCondition(context, form);
    this.hints = new NarrowingHints(context, form);
    const isShared = context.style.sharesCondition && !someNode(form.node.test, preventsSharing);
    this.#conditionFunction = isShared ? context.names.unique("condition") : undefined;
    this.#otherOperands = form.results.size > 0 ? otherOperands(form) : [];
  }

  /** Returns the declaration of the shared function, for the start of the block, or `[]` if there is none. */
  conditionDeclaration(): Piece[] {
    if (!this.#conditionFunction) return [];
    const parameter = this.context.names.fresh("value");
    const test = replaceResults(this.context, this.condition.copyForCheck(undefined), () => parameter);
    return [` const ${this.#conditionFunction} = (${parameter}) => (`, ...test, ");"];
  }

  /**
   * Returns the check that follows `statement`, with `separator` before it. A block without checks passes `undefined`.
   */
  checkAfter(statement: Node | undefined, separator: Piece): Piece[] {
    const value = statement ? this.form.values.get(statement) : undefined;
    const test = this.#writeTest(statement, value);
    const exit = this.#exitStatement(value);
    const successHints = value ? this.hints.onSuccess(value) : "";
    // In half-typed code, a stray `else` must not attach to the generated `if`.
    const emptyStatement = this.context.isDamaged ? ";" : "";
    const check = [statementStart, "if (", ...test, `) ${exit}${successHints}${emptyStatement}`];
    return this.condition.layOutCheck(check, statement, separator);
  }

  /** Returns what a check runs if the condition is true: `break label;`, or `{ _failed = user; break label; }`. */
  #exitStatement(value: StepValue | undefined): string {
    const { label, handler } = this.form;
    // If an `/* istanbul ignore next */` excludes the handler, it must also exclude each statement that leads there.
    const coverageHint = handlerCoverageHint(this.context, this.form);
    const jump = `${coverageHint}break ${label};`;
    let beforeJump = "";
    if (handler?.value) beforeJump += ` ${coverageHint}${handler.value.variable} = ${value?.name ?? UNKNOWN_VALUE};`;
    if (value) beforeJump += this.hints.onFailure(value);
    return beforeJump ? `{${beforeJump} ${jump} }` : jump;
  }

  /**
   * Returns a call of the shared function, or else a copy of the condition in which `try.result` is the step's value.
   */
  #writeTest(statement: Node | undefined, value: StepValue | undefined): Piece[] {
    if (this.#conditionFunction) return [`${this.#conditionFunction}(${value?.name ?? ""})`];
    const test = this.condition.copyForCheck(statement);
    if (this.form.results.size === 0) return test;
    // A condition that uses `try.result` lacks a value only if the file has an error, or the block has no check.
    if (!value) return replaceResults(this.context, test, () => undefined);

    // A diagnostic in the copy is blamed on the step. But a second `try job;` only looks at the same value again, so it
    // is not at fault if a tool thinks that it knows the outcome.
    const isRecheck = value.kind === "expression" && this.#checkedVariables.has(value.variable!);
    if (value.variable !== undefined) this.#checkedVariables.add(value.variable);
    const step = { statement: isRecheck ? undefined : spanOf(value.statement), otherOperands: this.#otherOperands };
    return replaceResults(this.context, withCheckedStep(step, test), (use) => resultName(use, value));
  }
}
