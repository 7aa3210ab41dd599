// A person's guard narrows the variable that its exit then uses. Our handler has a constant of its own, and a check may
// have to read one too. These hints carry the narrowed types over. None of them ever runs.
import type { BreakIfForm, Handler, StepValue } from "../../../analysis/forms.ts";
import { testedParts, type PartPath } from "../../../analysis/result-tests.ts";
import type { Context } from "../../context.ts";
import { cast, hasHints } from "./casts.ts";

/** Narrows `a` to the type of `b`. */
const SAME = "<T>(a: unknown, b: T) => a is T";
/**
 * Gives a tuple of its arguments, whose literal types a `let` does not widen. The branch that is never taken keeps
 * inference from widening them either.
 */
const TUPLE = "<T, P extends unknown[], Off = 0>(value: T, ...parts: P) => Off extends 1 ? T : [T, ...P]";

/** The hints of one block. Each method gives statements with a space before them, or the empty string. */
export class NarrowingHints {
  /** The variable whose type holds what each failed check knew. */
  readonly #types: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    this.#types = form.handler?.value && hasHints(context) ? context.names.unique("types") : undefined;
  }

  beforeBlock(): string {
    return this.#types ? ` let ${this.#types};` : "";
  }

  onFailure(value: StepValue): string {
    const noted = this.#types && `${this.#types} = ${this.#call(TUPLE, this.#withParts(value.name, true))};`;
    return (noted ? this.#skipped(noted) : "") + this.#toVariable(value, true);
  }

  onSuccess(value: StepValue): string {
    return this.#toVariable(value, false);
  }

  /** Declares the handler's constant. */
  handlerStart({ variable, constant }: NonNullable<Handler["value"]>): string {
    const types = this.#types;
    if (!types) return `const ${constant} = ${variable};`;
    const { context } = this;
    const typed = `${types}[0]`;
    const init =
      context.style.typeHints === "plain"
        ? typed
        : `${cast(context, "0", "1")} ? ${typed} : ${cast(context, variable, "never")}`;
    // The plain variable still knows what the tuple loses: a unique symbol, and the narrowed constraint of a generic.
    const sources = testedParts(this.form.node.test, true).map((_path, index) => `${types}[${index + 1}]`);
    return `const ${constant} = ${init};${this.#narrow(this.#withParts(constant, true), [variable, ...sources])}`;
  }

  #toVariable({ name, variable }: StepValue, outcome: boolean): string {
    if (variable === undefined || variable === name || !hasHints(this.context)) return "";
    return this.#narrow(this.#withParts(variable, outcome), this.#withParts(name, outcome));
  }

  #withParts(name: string, outcome: boolean): string[] {
    // A linter would count `?.` as a branch, and does not ask whether the owner may be missing.
    const isPlain = this.context.style.typeHints === "plain";
    const paths: PartPath[] = [[], ...testedParts(this.form.node.test, outcome)];
    return paths.map((path) => [name, ...path].join(isPlain || path.some((key) => key.startsWith(".#")) ? "" : "?."));
  }

  #narrow(references: string[], sources: string[]): string {
    // The comma keeps a part from narrowing its owner any further than the check did.
    const tests = references.map((one, index) => `!${this.#call(SAME, [`(void 0, ${one})`, sources[index]!])}`);
    return this.#skipped(`if (${tests.join(" || ")}) throw 0;`);
  }

  #call(type: string, args: string[]): string {
    return `${cast(this.context, cast(this.context, "0", "never"), type)}(${args.join(", ")})`;
  }

  /** TypeScript takes this `switch` for exhaustive, and so believes that the statement runs. */
  #skipped(statement: string): string {
    const { context } = this;
    return context.style.typeHints === "plain"
      ? ` ${statement}`
      : ` switch (${cast(context, "0", "1")}) { case 1: ${statement} }`;
  }
}

/** How many branches the plain hints add to a block. */
export function hintBranches({ node, handler, values }: BreakIfForm): number {
  const testsOn = (outcome: boolean): number => 1 + testedParts(node.test, outcome).length;
  const carried = [...values.values()].filter(({ name, variable }) => variable !== undefined && variable !== name);
  return (handler?.value ? testsOn(true) : 0) + carried.length * (testsOn(true) + testsOn(false));
}
