import { Errors, type Locator, type Problem } from "../../syntax/errors.ts";
import { forEachChild, spanOf, type Node } from "../../syntax/nodes.ts";
import { declaredNames } from "./declarations.ts";
import { freeNames } from "./references.ts";

/** A link in the chain of scopes around a statement. */
export interface Scope {
  node: Node;
  key: string;
  outer: Scope | undefined;
}

/** The expressions that are copied to each checkpoint of one form, and must mean the same there. */
export class CopiedCode {
  readonly length: number;
  #names: Set<string> | undefined;
  /** Each scope is searched once, however many checkpoints it holds. */
  readonly #searched = new Set<Node>();

  constructor(
    private readonly expressions: Node[],
    private readonly home: Scope | undefined,
    /** It is a block's condition, so the message may suggest `try.result`. */
    private readonly hasResult = false,
  ) {
    this.length = expressions.map(spanOf).reduce((sum, { start, end }) => sum + end - start, 0);
  }

  shadowingAt(checkpointScope: Scope | undefined, locator: Locator): Problem | undefined {
    const lineOf = (node: Node): number => locator.positionAt(spanOf(node).start).line;
    for (let scope = checkpointScope; scope && scope !== this.home; scope = scope.outer) {
      if (this.#searched.has(scope.node)) break;
      this.#searched.add(scope.node);

      if (scope.node.type === "WithStatement") {
        const [name] = this.#usedNames();
        if (name !== undefined) return Errors.ShadowedByWith(name, lineOf(scope.node));
      } else {
        const inner = declaredNames(scope.node, scope.key).find(({ name }) => this.#usedNames().has(name));
        if (!inner) continue;
        const problem =
          this.hasResult && isInStep(scope.node, inner) ? Errors.ShadowedByStep : Errors.ShadowedCondition;
        return problem(inner.name, lineOf(inner));
      }
    }
    return undefined;
  }

  #usedNames(): Set<string> {
    return (this.#names ??= freeNames(this.expressions));
  }
}

/** Whether a marked statement of the scope declares the name. */
function isInStep(scope: Node, name: Node): boolean {
  let isMarked = false;
  forEachChild(scope, (child) => {
    if (spanOf(child).start > spanOf(name).start || spanOf(child).end < spanOf(name).end) return;
    isMarked = child.type === "MarkedStatement" || (child.type === "SwitchCase" && isInStep(child, name));
  });
  return isMarked;
}
