// Finds the declarations that would change the meaning of a copied expression. Here the check would read the inner
// `err`, and not the one that the condition names:
//
//   break if err { let err; try load(); }
import { Errors, type Locator, type Problem } from "../../syntax/errors.ts";
import { forEachChild, spanOf, type Node } from "../../syntax/nodes.ts";
import { declaredNames } from "./declarations.ts";
import { freeNames } from "./references.ts";

/** A link in the chain of scopes around a statement, innermost first. */
export interface Scope {
  node: Node;
  /** The field of `node` that holds the statement. */
  key: string;
  outer: Scope | undefined;
}

/** The expressions that lowering copies: a block's condition to each check, or a loop's head to each `continue>`. */
export class CopiedCode {
  /** The number of characters in one copy. */
  readonly length: number;
  #names: Set<string> | undefined;
  /** Each scope is searched once, however many copies it holds. */
  readonly #searchedScopes = new Set<Node>();

  constructor(
    private readonly expressions: Node[],
    /** The scope in which the user wrote the expressions. */
    private readonly originalScope: Scope | undefined,
    /** Only for a block's condition may the message suggest `try.result`. */
    private readonly isBlockCondition = false,
  ) {
    this.length = expressions.map(spanOf).reduce((sum, { start, end }) => sum + end - start, 0);
  }

  /**
   * Returns the problem if a scope between the copy and the original hides a name that the expressions use. Scopes that
   * an earlier call has searched are skipped, so each problem is returned only once.
   */
  findShadowing(scopeOfCopy: Scope | undefined, locator: Locator): Problem | undefined {
    const lineOfNode = (node: Node): number => locator.positionAt(spanOf(node).start).line;
    for (let scope = scopeOfCopy; scope && scope !== this.originalScope; scope = scope.outer) {
      if (this.#searchedScopes.has(scope.node)) break;
      this.#searchedScopes.add(scope.node);

      if (scope.node.type === "WithStatement") {
        // The object of a `with` may hide any name, so the message names the first.
        const [name] = this.#usedNames();
        if (name !== undefined) return Errors.ShadowedByWith(name, lineOfNode(scope.node));
      } else {
        const shadowingId = declaredNames(scope.node, scope.key).find(({ name }) => this.#usedNames().has(name));
        if (!shadowingId) continue;
        const suggestsResult = this.isBlockCondition && isDeclaredByMark(scope.node, shadowingId);
        const createProblem = suggestsResult ? Errors.ShadowedByStep : Errors.ShadowedCondition;
        return createProblem(shadowingId.name, lineOfNode(shadowingId));
      }
    }
    return undefined;
  }

  #usedNames(): Set<string> {
    this.#names ??= freeNames(this.expressions);
    return this.#names;
  }
}

/** Whether the identifier `id` lies in a marked statement of the scope, as in `try const id = f();`. */
function isDeclaredByMark(scope: Node, id: Node): boolean {
  let isMarked = false;
  forEachChild(scope, (child) => {
    const containsId = spanOf(child).start <= spanOf(id).start && spanOf(id).end <= spanOf(child).end;
    if (!containsId) return;
    isMarked = child.type === "MarkedStatement" || (child.type === "SwitchCase" && isDeclaredByMark(child, id));
  });
  return isMarked;
}
