// Decides whether a check can read the user's own variable for `try.result`. After `try x = f();` it reads `x`, as a
// person's guard would. That is wrong if `x` can change before the last read of `try.result`, as with the condition
// `reset() || try.result.error`, where `reset` assigns `x`.
import { someNode, spanOf } from "../../syntax/nodes.ts";
import type { BreakIfForm } from "../forms.ts";
import { mayRunCode } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { bindingOf, functionOf, isAssignedElsewhere } from "./bindings.ts";
import { freeReferences, type Reference } from "./references.ts";

/** Knows which variables one block's condition may change. */
export class Stability {
  readonly #assignedByCondition: Set<string>;
  /** The variables that the condition uses before the last read of `try.result`. */
  readonly #earlierReferences: Reference[];
  /** Whether the condition may call a function, a getter or a conversion before that read. */
  readonly #runsCodeEarlier: boolean;

  /** The block's condition or its handler must use `try.result`. */
  constructor({ node, results, handler }: BreakIfForm) {
    const { test } = node;
    // A handler gets the value after the whole condition has run.
    const lastReadOffset = handler?.value ? Infinity : spanOf([...results.keys()].at(-1)!).start;
    const references = freeReferences(test);
    const assignments = references.filter(({ isAssigned }) => isAssigned);
    this.#assignedByCondition = new Set(assignments.map(({ name }) => name));
    this.#earlierReferences = references.filter(
      (reference) => reference.name !== "undefined" && spanOf(reference.node).start < lastReadOffset,
    );
    this.#runsCodeEarlier = someNode(test, (part) => spanOf(part).start < lastReadOffset && mayRunCode(part));
  }

  isAssignedByCondition(name: string): boolean {
    return this.#assignedByCondition.has(name);
  }

  /** Whether the variable is sure to keep the value that it has after `step`, until the check no longer needs it. */
  keepsValue(name: string, step: Path): boolean {
    if (this.#assignedByCondition.has(name) || mayBeAccessor(name, step)) return false;
    const mayRunOtherCode =
      this.#runsCodeEarlier || this.#earlierReferences.some((reference) => mayBeAccessor(reference.name, step));
    if (!mayRunOtherCode) return true;
    // `mayBeAccessor` has ruled out a name without a binding.
    const binding = bindingOf(name, step)!;
    return !isAssignedElsewhere(binding, functionOf(step)) && !binding.isExposed();
  }
}

/**
 * Whether using the name may call a getter or a setter. That is so for a name without a binding, such as a global, and
 * for one that a `with` may hide.
 */
export function mayBeAccessor(name: string, at: Path): boolean {
  const binding = bindingOf(name, at);
  return !binding || binding.isBehindWith;
}
