// Chooses names that a person might give the constants and labels of ejected code. Here they are `userResult` and
// `saveResult`:
//
//   break if try.result.error {
//     try const { data: user } = load();
//     try save(user);
//   }
//
// becomes
//
//   steps: {
//     const userResult = load();
//     if (userResult.error) break steps;
//     const { data: user } = userResult;
//     const saveResult = save(user);
//     if (saveResult.error) break steps;
//   }
import type { StepValue } from "../../../analysis/forms.ts";
import { isFunction } from "../../../analysis/kinds.ts";
import { ancestryOf, type Path } from "../../../analysis/paths.ts";
import { boundNames } from "../../../analysis/scope/declarations.ts";
import { wordsIn } from "../../../analysis/scope/mentions.ts";
import { isNode, type Node } from "../../../syntax/nodes.ts";

/** The `_` and `$` that start a name. They do not match in `_2fa`, since a name cannot start with a digit. */
const LEADING_SIGILS = /^[_$]+(?=\p{ID_Start}|$)/u;

/** What has been handed out in one function, or at the top level. */
interface GivenNames {
  names: Set<string>;
  /** For each base name, the last number that it was given with. */
  lastSuffixes: Map<string, number>;
}

export class ReadableNames {
  readonly #givenByFunction = new Map<Node, GivenNames>();

  /**
   * Reserves and returns the first free name of `base`, `base2` and so on. A name is free if the function around `path`
   * does not have that word, and it has not been handed out there or in a function further out.
   */
  take(base: string, path: Path): string {
    const functionsAndProgram = ancestryOf(path).filter(({ node, parent }) => !parent || isFunction(node));
    const scopes = functionsAndProgram.map(({ node }) => node);
    const innermost = scopes[0]!;
    const given = this.#givenIn(innermost);
    const wasGiven = (name: string): boolean =>
      scopes.some((scope) => this.#givenByFunction.get(scope)?.names.has(name));

    const lastSuffix = given.lastSuffixes.get(base) ?? 0;
    for (let suffix = lastSuffix + 1; ; suffix++) {
      const name = suffix === 1 ? base : base + suffix;
      if (wordsIn(innermost).has(name) || wasGiven(name)) continue;
      given.names.add(name);
      given.lastSuffixes.set(base, suffix);
      return name;
    }
  }

  #givenIn(scope: Node): GivenNames {
    let given = this.#givenByFunction.get(scope);
    if (!given) {
      given = { names: new Set(), lastSuffixes: new Map() };
      this.#givenByFunction.set(scope, given);
    }
    return given;
  }
}

/** Returns `userResult` for `const { data: user } = get()`, and `getResult` for `const { data } = get()` or `get()`. */
export function suggestConstantName(value: StepValue): string {
  const subject = stepSubject(value)?.replace(LEADING_SIGILS, "");
  if (!subject) return "result";
  const lowercased = subject.replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase());
  return `${lowercased}Result`;
}

/** Returns the name in the step that best says what its value is, if there is one. */
function stepSubject(value: StepValue): string | undefined {
  if (value.kind === "name") return value.target;
  if (value.kind === "expression") return mainNameIn(value.statement.expression);
  const { id, init } = value.statement.declarations[0]!;
  const boundName = boundNames(id)[0]?.name;
  const calledName = mainNameIn(init!);
  // In `{ data }` the user did not choose the name, so the callee says more.
  const hasShorthand =
    id.type === "ObjectPattern" && id.properties.some((property) => "shorthand" in property && property.shorthand);
  return hasShorthand ? (calledName ?? boundName) : (boundName ?? calledName);
}

/** Returns `load` for `await api.load(id)`, `rows` for `rows[i]`, and `x` for `x = f()`. */
function mainNameIn(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if ("property" in node) return mainNameIn("computed" in node && node.computed ? node.object : node.property);
  if ("callee" in node) return mainNameIn(node.callee);
  if (node.type === "AssignmentExpression") return mainNameIn(node.left) ?? mainNameIn(node.right);
  // Look through `await x`, `(x)`, `x as T` and the like. A bare `yield` has no argument, and the `expression` of an
  // arrow function is a boolean.
  if ("argument" in node) return node.argument ? mainNameIn(node.argument) : undefined;
  return "expression" in node && isNode(node.expression) ? mainNameIn(node.expression) : undefined;
}
