// TypeScript narrows the `x` of `try x = f()` only if the check reads `x` itself. That is right unless the condition
// can change `x` while it runs.
import { someNode, type Node } from "../../syntax/nodes.ts";
import type { Path } from "../paths.ts";
import { bindingOf, functionOf } from "./bindings.ts";
import { freeReferences } from "./references.ts";

const CALLS = /^((Optional)?Call|New|TaggedTemplate)Expression$/;
const SUSPENDS = /^(Await|Yield)Expression$/;

export class Stability {
  readonly #assigned: Set<string>;
  readonly #calls: boolean;
  readonly #suspends: boolean;

  constructor(condition: Node) {
    this.#assigned = new Set(freeReferences(condition).flatMap(({ name, isAssigned }) => (isAssigned ? name : [])));
    this.#calls = someNode(condition, ({ type }) => CALLS.test(type));
    this.#suspends = someNode(condition, ({ type }) => SUSPENDS.test(type));
  }

  /** Whether the variable is sure to keep the value that `step` gave it until the check is over. */
  holds(name: string, step: Path): boolean {
    if (this.#assigned.has(name)) return false;
    const binding = bindingOf(name, step);
    // A global may be an accessor.
    if (!binding || binding.isBehindWith) return false;
    if (!this.#calls && !this.#suspends) return true;
    // While the function waits, another call of it may run.
    const own = this.#suspends ? undefined : functionOf(step);
    for (const assigner of binding.assigners()) if (assigner !== binding.home && assigner !== own) return false;
    return true;
  }
}
