// A check reads the `x` of `try x = f()` itself, as a person's guard would. That is right unless `x` can change before
// the last read of `try.result`.
import { someNode, spanOf } from "../../syntax/nodes.ts";
import type { BreakIfForm } from "../forms.ts";
import { mayRunCode } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { bindingOf, functionOf, isAssignedElsewhere } from "./bindings.ts";
import { freeReferences, type Reference } from "./references.ts";

export class Stability {
  readonly #assigned: Set<string>;
  /** The names that the condition reads before its last read of `try.result`. */
  readonly #readEarlier: Reference[];
  readonly #runsCodeEarlier: boolean;

  constructor({ node: { test }, results, handler }: BreakIfForm) {
    // A handler gets the value after the whole condition has run.
    const lastRead = handler?.value ? Infinity : spanOf([...results.keys()].at(-1)!).start;
    const references = freeReferences(test);
    this.#assigned = new Set(references.flatMap(({ name, isAssigned }) => (isAssigned ? name : [])));
    this.#readEarlier = references.filter(({ name, node }) => name !== "undefined" && spanOf(node).start < lastRead);
    this.#runsCodeEarlier = someNode(test, (node) => spanOf(node).start < lastRead && mayRunCode(node));
  }

  isAssignedByCondition(name: string): boolean {
    return this.#assigned.has(name);
  }

  /** Whether the variable is sure to keep the value that it has after `step` until the check is over. */
  holds(name: string, step: Path): boolean {
    if (this.#assigned.has(name) || mayBeAccessor(name, step)) return false;
    if (!this.#runsCodeEarlier && !this.#readEarlier.some((one) => mayBeAccessor(one.name, step))) return true;
    const binding = bindingOf(name, step)!;
    return !isAssignedElsewhere(binding, functionOf(step)) && !binding.isExposed();
  }
}

/** A global may be one, and so may a property that `with` brings. */
export function mayBeAccessor(name: string, at: Path): boolean {
  return bindingOf(name, at)?.isBehindWith ?? true;
}
