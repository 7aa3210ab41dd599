// Names that a person might choose for the constants and labels of ejected code.
import type { StepValue } from "../../../analysis/forms.ts";
import { isFunction } from "../../../analysis/kinds.ts";
import { ancestryOf, type Path } from "../../../analysis/paths.ts";
import { boundNames } from "../../../analysis/scope/declarations.ts";
import { wordsIn } from "../../../analysis/scope/mentions.ts";
import type { Node } from "../../../syntax/nodes.ts";

export class ReadableNames {
  /** By function: the names given so far, and for each hint the last number tried. */
  readonly #given = new Map<Node, { names: Set<string>; suffixes: Map<string, number> }>();

  /** `hint`, `hint2` and so on. It is new in the function around `at`, and hides none that was given further out. */
  take(hint: string, at: Path): string {
    const scopes = ancestryOf(at).flatMap(({ node, parent }) => (!parent || isFunction(node) ? node : []));
    const own = this.#given.get(scopes[0]!) ?? { names: new Set<string>(), suffixes: new Map<string, number>() };
    this.#given.set(scopes[0]!, own);
    for (let suffix = (own.suffixes.get(hint) ?? 0) + 1; ; suffix++) {
      const name = suffix === 1 ? hint : hint + suffix;
      if (wordsIn(scopes[0]!).has(name) || scopes.some((scope) => this.#given.get(scope)?.names.has(name))) continue;
      own.names.add(name);
      own.suffixes.set(hint, suffix);
      return name;
    }
  }
}

/** `userResult` for `const { data: user } = get()`, and `getResult` for `const { data } = get()` or `get()`. */
export function hintFor(value: StepValue): string {
  // `_2fa` keeps its underscore, since a name cannot start with a digit.
  const subject = subjectOf(value)?.replace(/^[_$]+(?=\p{ID_Start}|$)/u, "");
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
