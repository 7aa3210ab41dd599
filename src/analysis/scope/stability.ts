// TypeScript narrows the `x` of `try x = f()` only if the check reads `x` itself. That is right unless the condition
// can change `x` while it runs.
import { forEachChild, someNode, spanOf, type Node } from "../../syntax/nodes.ts";
import { isDeferred, isTopLevel } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { declaredNames, opensScope } from "./declarations.ts";
import { freeReferences, type Reference } from "./references.ts";

const CALLS = /^((Optional)?Call|New|TaggedTemplate)Expression$/;
const SUSPENDS = /^(Await|Yield)Expression$/;

interface ScopeFacts {
  key: string;
  declared: Set<string>;
  /** The assignments that stand in inner functions. */
  remote?: Reference[];
}

const scopes = new WeakMap<Node, ScopeFacts>();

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
    let ownFunction: Node | undefined;
    for (let child = step; child.parent; child = child.parent) {
      const { node } = child.parent;
      if (node.type === "WithStatement") return false;
      const scope = isTopLevel(node) || opensScope(node, child.key) ? factsOf(node, child.key) : undefined;
      if (scope?.declared.has(name)) {
        if (!this.#calls && !this.#suspends) return true;
        scope.remote ??= remoteAssignments(node);
        // While the function waits, another call of it may run.
        const harmless = this.#suspends ? undefined : ownFunction;
        return scope.remote.every((use) => use.name !== name || (harmless && isDirectlyIn(harmless, use.node)));
      }
      if (isDeferred(node, child.key)) ownFunction ??= child.node;
    }
    // A global may be an accessor.
    return false;
  }
}

function factsOf(node: Node, key: string): ScopeFacts {
  let facts = scopes.get(node);
  if (facts?.key !== key) {
    facts = { key, declared: new Set(declaredNames(node, key).map(({ name }) => name)) };
    scopes.set(node, facts);
  }
  return facts;
}

function remoteAssignments(scope: Node): Reference[] {
  const found: Reference[] = [];
  forEachChild(scope, (child) => {
    for (const use of freeReferences(child)) if (use.isAssigned && use.isCaptured) found.push(use);
  });
  return found;
}

function isDirectlyIn(functionBody: Node, { start }: Node): boolean {
  let isDirect = spanOf(functionBody).start <= start! && start! < spanOf(functionBody).end;
  const descend = (node: Node): void =>
    forEachChild(node, (child, key) => {
      if (spanOf(child).start > start! || spanOf(child).end <= start!) return;
      if (isDeferred(node, key)) isDirect = false;
      else descend(child);
    });
  if (isDirect) descend(functionBody);
  return isDirect;
}
