import { resultName, type BreakIfForm } from "../../analysis/forms.ts";
import { operandsOf } from "../../analysis/values.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, MovedCondition } from "../context.ts";
import { statementStart, type Piece } from "../edits/edits.ts";
import { withResults } from "./result.ts";

/** Writes the checks of one block: `if (test) break label;`. */
export class Checks {
  readonly condition: MovedCondition;
  /** The parts of the condition that test `try.result`. */
  readonly #operands: Span[];

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    this.condition = context.style.moveCondition(context, form);
    this.#operands = form.results.size > 0 ? operandsOf(form.node.test, form.results) : [];
  }

  /** `separator` goes before the check. */
  after(statement: Node | undefined, separator: Piece): Piece[] {
    const { label, values, handler } = this.form;
    const value = statement && values.get(statement);
    let test = this.condition.copyAfter(statement);
    if (this.#operands.length > 0) {
      const step = value && { statement: spanOf(value.statement), operands: this.#operands };
      test = test.map((piece) => (typeof piece !== "string" && piece.kind === "copy" ? { ...piece, step } : piece));
      test = withResults(this.context, test, (use) => value && resultName(use, value));
    }
    const leave = `break ${label};`;
    const exit = handler?.value && value ? `{ ${handler.value.variable} = ${value.name}; ${leave} }` : leave;
    return this.condition.layOut([statementStart, "if (", ...test, `) ${exit}`], statement, separator);
  }
}
