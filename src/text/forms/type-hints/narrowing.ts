// Type hints that make TypeScript narrow as it would for guards. None of them ever runs.
//
// A guard narrows the very variable that its exit then uses. A handler reads a generated constant instead, so hints
// carry the narrowed types over: `_hold(…)` records them in the type of `_types`, and `_same(a, b)` narrows `a` to the
// type of `b`. A linter never runs its text, so the hints stand bare in the `lint` style:
//
//   break if try.result.error {
//     try const user = load();
//   } on break {
//     report(try.result.error);
//   }
//
// becomes
//
//   _breakIf: { let _failed; let _types;
//     ↪ const _hold = ((null as never) as <T0, T1, Off = false>(a0: T0, a1: T1)
//     ↪ => Off extends true ? T0 | T1 : { a0: T0, a1: T1 }); _onBreak: {
//     const user = load();
//     if (user.error) { _failed = user; (_types = _hold(user, user["error"]), null); break _onBreak; }
//     break _breakIf;
//   } const _failure = (({ a0: _failed } as never) as typeof _types).a0;
//     ↪ { const _same = ((null as never) as <T>(a: unknown, b: T) => asserts a is T);
//     ↪ (_same((void null, _failure), _failed), _same((void null, _failure["error"]), _types.a1), null); } _body: {
//     report(_failure.error);
//   } }
//
// A check may also read a constant in place of the step's own variable. `_same` then narrows that variable too.
//
// A "part" is a property that the condition tests, such as `["error"]`. The hints contain no number literals, since the
// order in which TypeScript meets literals decides how it prints their unions.
import type { BreakIfForm, Handler, StepValue } from "../../../analysis/forms.ts";
import { passesOnlyObjects, testedParts, withoutOptional } from "../../../analysis/result-tests.ts";
import { spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { TS_DIRECTIVE_NAME } from "../../edits/extend-directives.ts";
import { castCode } from "./cast.ts";
import { neverRunStatement, istanbulIgnore } from "./never-run.ts";

/** The value of the condition when a check fails, and when it passes. */
const CHECK_FAILED = true;
const CHECK_PASSED = false;

/** The type of `_same`, which narrows `a` to the type of `b`. */
const SAME_SIGNATURE = "<T>(a: unknown, b: T) => asserts a is T";

/**
 * Returns the type of `_hold`, which gives the object `{ a0, a1, … }` of its arguments. A `let` does not widen the
 * literal types in that object. The branch on `Off`, which is never taken, keeps inference from widening them either.
 */
function holdSignature(argumentCount: number): string {
  const types = Array.from({ length: argumentCount }, (_item, index) => `T${index}`);
  const members = types.map((type, index) => `a${index}: ${type}`).join(", ");
  return `<${types.join(", ")}, Off = false>(${members}) => Off extends true ? ${types.join(" | ")} : { ${members} }`;
}

/** Hints cost the checker time. An object with no narrowed part keeps its exact type without them. */
function handlerNeedsHints({ node, handler, values }: BreakIfForm): boolean {
  if (!handler?.value || values.size === 0) return false;
  return testedParts(node.test, CHECK_FAILED).length > 0 || !passesOnlyObjects(node.test);
}

/** Writes the hints of one block. A method returns its code with a space before it, or `""` if no hint is needed. */
export class NarrowingHints {
  /** The name `_types`, if the handler needs hints. The type of this variable holds what each failed check knew. */
  readonly #typesVariable: string | undefined;
  /** The name `_hold`, if the handler needs hints. */
  readonly #holdFunction: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    if (context.style.typeHints !== "none" && handlerNeedsHints(form)) {
      this.#typesVariable = context.names.unique("types");
      this.#holdFunction = context.names.unique("hold");
    }
  }

  /** Returns the declarations of `_types` and `_hold`. */
  beforeBlock(): string {
    if (!this.#typesVariable) return "";
    // `_hold` takes the value, and then each of its parts.
    const argumentCount = 1 + testedParts(this.form.node.test, CHECK_FAILED).length;
    const hold = this.#nullOfType(holdSignature(argumentCount));
    return ` let ${this.#typesVariable}; ${istanbulIgnore(this.context)}const ${this.#holdFunction} = ${hold};`;
  }

  /** Returns the hints that go before the `break` of a failed check. */
  onFailure(value: StepValue): string {
    return this.#recordTypes(value) + this.#narrowStepVariable(value, CHECK_FAILED);
  }

  /** Returns the hints that go after a check. */
  onSuccess(value: StepValue): string {
    return this.#narrowStepVariable(value, CHECK_PASSED);
  }

  /**
   * Returns a `@ts-ignore` for the end of the line before `} on break {`. Where the user has silenced an error in the
   * block, the handler's hints may repeat that error, and a tool that reads from disk would report it.
   */
  handlerDirective(): string {
    const { source, style } = this.context;
    if (!this.#typesVariable || style.typeHints !== "skipped") return "";
    const { node } = this.form;
    const { start } = spanOf(node);
    const blockEnd = spanOf(node.body).end;
    const handlerContentStart = spanOf(node.handler!.body).start + 1;
    // The directive must not silence any of the user's code.
    const isAloneOnLine =
      source.startsLine(blockEnd - 1) && source.afterTrailingComments(handlerContentStart) !== undefined;
    if (!isAloneOnLine) return "";

    const comments = source.commentsIn(source.commentBefore(start)?.start ?? start, blockEnd);
    const silencesError = comments.some((comment) => TS_DIRECTIVE_NAME.test(source.slice(comment)));
    return silencesError ? " /* @ts-ignore */" : "";
  }

  /**
   * Returns `const _failure = _failed;`, with hints if the handler needs them. This code is never empty, and does run.
   */
  handlerDeclaration({ variable, constant }: NonNullable<Handler["value"]>): string {
    const types = this.#typesVariable;
    if (!types) return `const ${constant} = ${variable};`;
    const { context } = this;
    const holder = castCode(context, castCode(context, `{ a0: ${variable} }`, "never"), `typeof ${types}`);
    const heldParts = testedParts(this.form.node.test, CHECK_FAILED).map((_part, index) => `${types}.a${index + 1}`);
    // The constant is also narrowed by the plain variable, which still knows what the holder loses: a unique symbol,
    // and the narrowed constraint of a generic.
    const narrowing = this.#narrowEach(this.#valueAndParts(constant, CHECK_FAILED), [variable, ...heldParts]);
    return `const ${constant} = ${holder}.a0;${narrowing}`;
  }

  /** Returns `_types = _hold(user, user["error"])`, as a statement that never runs. */
  #recordTypes(value: StepValue): string {
    if (!this.#typesVariable) return "";
    const references = this.#valueAndParts(value.name, CHECK_FAILED);
    const assignment = `${this.#typesVariable} = ${this.#holdFunction}(${references.join(", ")})`;
    return ` ${istanbulIgnore(this.context)}${neverRunStatement(this.context, [assignment])}`;
  }

  /** If the check read a constant in place of the user's variable, returns hints that narrow that variable likewise. */
  #narrowStepVariable({ name, variable }: StepValue, conditionValue: boolean): string {
    if (variable === undefined || variable === name || this.context.style.typeHints === "none") return "";
    return this.#narrowEach(this.#valueAndParts(variable, conditionValue), this.#valueAndParts(name, conditionValue));
  }

  /** Returns `name` and each part of it that is narrowed once the condition has this value: `user`, `user["error"]`. */
  #valueAndParts(name: string, conditionValue: boolean): string[] {
    let parts = testedParts(this.form.node.test, conditionValue);
    // A linter would count `?.` as a branch, and does not ask whether the object before it may be missing.
    if (this.context.style.typeHints === "plain") parts = parts.map(withoutOptional);
    return [name, ...parts.map((part) => name + part)];
  }

  /** Returns a block that narrows each of `targets` to the type of the expression at the same index in `models`. */
  #narrowEach(targets: string[], models: string[]): string {
    const { context } = this;
    // TypeScript heeds an assertion function only if it is called by a name.
    const same = context.names.fresh("same");
    const declaration = `const ${same} = ${this.#nullOfType(SAME_SIGNATURE)};`;
    // Write `(void null, x.error)`, so that TypeScript narrows `x.error`, but `x` no further than the check did.
    const calls = targets.map((target, index) => `${same}((void null, ${target}), ${models[index]!})`);
    return ` ${istanbulIgnore(context)}{ ${declaration} ${neverRunStatement(context, calls)} }`;
  }

  /** Returns `null as never as Type`, for a function that exists only as a type. */
  #nullOfType(type: string): string {
    return castCode(this.context, castCode(this.context, "null", "never"), type);
  }
}
