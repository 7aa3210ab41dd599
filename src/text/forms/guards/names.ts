// Names that a person might choose for the constants and labels of ejected code.
import type { StepValue } from "../../../analysis/forms.ts";
import { isFunction } from "../../../analysis/kinds.ts";
import { ancestryOf, pathsIn, rootPath, type Path } from "../../../analysis/paths.ts";
import { boundNames } from "../../../analysis/scope/declarations.ts";
import type { Node } from "../../../syntax/nodes.ts";

interface UsedNames {
  /** Every word of the function that could be a variable or a label. */
  written: Set<string>;
  given: Set<string>;
  lastSuffix: Map<string, number>;
}

export class ReadableNames {
  readonly #byFunction = new Map<Node, UsedNames>();

  /** `hint`, `hint2` and so on. It is new in the function around `at`, and hides none that was given further out. */
  take(hint: string, at: Path): string {
    const scopes = ancestryOf(at).filter(({ node, parent }) => !parent || isFunction(node));
    const own = this.#usedIn(scopes[0]!.node);
    const isTaken = (name: string): boolean =>
      own.written.has(name) || scopes.some(({ node }) => this.#byFunction.get(node)?.given.has(name));
    for (let suffix = (own.lastSuffix.get(hint) ?? 0) + 1; ; suffix++) {
      const name = suffix === 1 ? hint : hint + suffix;
      if (isTaken(name)) continue;
      own.given.add(name);
      own.lastSuffix.set(hint, suffix);
      return name;
    }
  }

  #usedIn(scope: Node): UsedNames {
    let used = this.#byFunction.get(scope);
    if (!used) {
      const isWord = ({ node, key, parent }: Path): boolean =>
        node.type.endsWith("Identifier") &&
        ((key !== "property" && key !== "key") || ("computed" in parent!.node && !!parent!.node.computed));
      const words = [...pathsIn(rootPath(scope))].filter(isWord).map(({ node }) => (node as { name: string }).name);
      this.#byFunction.set(scope, (used = { written: new Set(words), given: new Set(), lastSuffix: new Map() }));
    }
    return used;
  }
}

/** `userResult` for `const { data: user } = get()`, and `getResult` for `const { data } = get()` or `get()`. */
export function hintFor(value: StepValue): string {
  const subject = subjectOf(value)?.replace(/^[_$]+/, "");
  return subject ? `${subject.replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase())}Result` : "result";
}

function subjectOf(value: StepValue): string | undefined {
  if (value.kind === "name") return value.target;
  if (value.kind === "expression") return lastNameIn(value.statement.expression);
  const { id, init } = value.statement.declarations[0]!;
  const isShorthand = id.type === "ObjectPattern" && id.properties.some((one) => "shorthand" in one && one.shorthand);
  const [bound, called] = [boundNames(id)[0]?.name, lastNameIn(init!)];
  return isShorthand ? (called ?? bound) : (bound ?? called);
}

function lastNameIn(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if ("property" in node) return lastNameIn("computed" in node && node.computed ? node.object : node.property);
  if ("callee" in node) return lastNameIn(node.callee);
  if (node.type === "AssignmentExpression") return lastNameIn(node.left) ?? lastNameIn(node.right);
  const inner = "argument" in node ? node.argument : "expression" in node && node.expression;
  return typeof inner === "object" && inner ? lastNameIn(inner) : undefined;
}
