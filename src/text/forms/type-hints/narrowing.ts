// A person's guard narrows the variable that its exit then uses. Our handler has a constant of its own, and a check may
// have to read one too. These hints carry the narrowed types over. None of them ever runs.
// They hold no numbers, since the order in which TypeScript meets literals decides how it prints their unions.
import type { BreakIfForm, Handler, StepValue } from "../../../analysis/forms.ts";
import { takesOnlyObjects, testedParts, withoutOptional } from "../../../analysis/result-tests.ts";
import type { Context } from "../../context.ts";
import { cast } from "./cast.ts";
import { neverRun, uncounted } from "./never-run.ts";

/** Narrows `a` to the type of `b`. */
const SAME = "<T>(a: unknown, b: T) => asserts a is T";

/**
 * Gives an object of its arguments, whose literal types a `let` does not widen. The branch that is never taken keeps
 * inference from widening them either.
 */
function holderOf(values: string[]): string {
  const types = values.map((_value, index) => `T${index}`);
  const members = types.map((type, index) => `a${index}: ${type}`).join(", ");
  return `<${types.join(", ")}, Off = false>(${members}) => Off extends true ? ${types.join(" | ")} : { ${members} }`;
}

/** Hints cost the checker time. An object with no narrowed part reaches the handler whole without them. */
function handlerNeedsHints({ node: { test }, handler, values }: BreakIfForm): boolean {
  return !!handler?.value && values.size > 0 && (testedParts(test, true).length > 0 || !takesOnlyObjects(test));
}

/** The hints of one block. Each method gives statements with a space before them, or the empty string. */
export class NarrowingHints {
  /** The variable whose type holds what each failed check knew. */
  readonly #types: string | undefined;
  /** The function that gives it that type. */
  readonly #hold: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    const isNeeded = context.style.typeHints !== "none" && handlerNeedsHints(form);
    [this.#types, this.#hold] = isNeeded ? [context.names.unique("types"), context.names.unique("hold")] : [];
  }

  beforeBlock(): string {
    if (!this.#types) return "";
    const hold = this.#unreal(holderOf(this.#withParts("", true)));
    return ` let ${this.#types}; ${uncounted(this.context)}const ${this.#hold} = ${hold};`;
  }

  onFailure(value: StepValue): string {
    const noted = this.#types && `${this.#types} = ${this.#hold}(${this.#withParts(value.name, true).join(", ")})`;
    return (
      (noted ? ` ${uncounted(this.context)}${neverRun(this.context, [noted])}` : "") + this.#toVariable(value, true)
    );
  }

  onSuccess(value: StepValue): string {
    return this.#toVariable(value, false);
  }

  /**
   * For the end of the line before the handler. Where an error in the block is silenced, the handler's hints may repeat
   * it, and a tool that reads from disk would report that.
   */
  beforeHandlerLine(): string {
    const { source, style } = this.context;
    const { start, body, handler } = this.form.node;
    const isOwnLine = source.startsLine(body.end! - 1) && source.lineTail(handler!.body.start! + 1) !== undefined;
    if (!this.#types || style.typeHints !== "skipped" || !isOwnLine) return "";
    const comments = source.commentsIn(source.commentBefore(start!)?.start ?? start!, body.end!);
    return comments.some((comment) => /@ts-(expect-error|ignore)/.test(source.slice(comment)))
      ? " /* @ts-ignore */"
      : "";
  }

  /** Declares the handler's constant. */
  handlerStart({ variable, constant }: NonNullable<Handler["value"]>): string {
    const types = this.#types;
    if (!types) return `const ${constant} = ${variable};`;
    const { context } = this;
    const holder = cast(context, cast(context, `{ a0: ${variable} }`, "never"), `typeof ${types}`);
    // The plain variable still knows what the holder loses: a unique symbol, and the narrowed constraint of a generic.
    const sources = testedParts(this.form.node.test, true).map((_path, index) => `${types}.a${index + 1}`);
    return `const ${constant} = ${holder}.a0;${this.#narrow(this.#withParts(constant, true), [variable, ...sources])}`;
  }

  #toVariable({ name, variable }: StepValue, outcome: boolean): string {
    if (variable === undefined || variable === name || this.context.style.typeHints === "none") return "";
    return this.#narrow(this.#withParts(variable, outcome), this.#withParts(name, outcome));
  }

  #withParts(name: string, outcome: boolean): string[] {
    // A linter would count `?.` as a branch, and does not ask whether the owner may be missing.
    const isPlain = this.context.style.typeHints === "plain";
    const paths = testedParts(this.form.node.test, outcome).map((path) => (isPlain ? withoutOptional(path) : path));
    return ["", ...paths].map((path) => name + path);
  }

  #narrow(references: string[], sources: string[]): string {
    const { context } = this;
    // TypeScript heeds an assertion only if it is called by a name.
    const same = context.names.fresh("same");
    // The comma keeps a part from narrowing its owner any further than the check did.
    const calls = references.map((one, index) => `${same}((void null, ${one}), ${sources[index]!})`);
    return ` ${uncounted(context)}{ const ${same} = ${this.#unreal(SAME)}; ${neverRun(context, calls)} }`;
  }

  #unreal(type: string): string {
    return cast(this.context, cast(this.context, "null", "never"), type);
  }
}
