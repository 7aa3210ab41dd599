// Finds the guards of a file. A guard may be read in two ways: as it is written, or as a test of `try.result`. In
// `const user = load(); if (!user) return;` the condition is either `!user` or `!try.result`.
import type { IfStatement, VariableDeclaration } from "@babel/types";
import {
  freeReferences,
  jumpKeyword,
  statementListOf,
  pathsIn,
  rootPath,
  shapeOf,
  type Node,
  type Path,
} from "../../../text/tree.ts";

/** A variable of the step, and the part of `try.result` that it holds. */
export interface ValuePart {
  /** Such as `.error` or `[1]`. It is empty for the whole value. */
  access: string;
  /** The tree of `try.result` with that access. */
  node: Node;
}

/** An `if` without `else` whose body, the exit, ends in a jump. */
export interface Guard {
  path: Path<IfStatement>;
  /** Its index in the statement list. */
  index: number;
  /** Its neighbours there. The unwrapping of a `temporary` goes with the guard, so `next` comes after that. */
  previous: Node | undefined;
  next: Node | undefined;
  /**
   * Maps each use of the step's variables, in the test and the exit, to what replaces it: `try.result` or a part of it.
   * The map is empty for a guard that is read as it is written.
   */
  substitutions: Map<Node, ValuePart>;
  /** The step, if it destructures the value that the guard tests: `const { error } = load(); if (error) …`. */
  pattern?: VariableDeclaration;
  /** Present if the conversion removes the step's variable: see temporaries.ts. */
  temporary?: Temporary;
}

export interface Temporary {
  step: VariableDeclaration;
  /** The statements right after the guard that take the value apart. There are none if only the guard reads it. */
  unwrappings: VariableDeclaration[];
  parts: Unwrapped[];
}

/** `const target = temporary.key;`, or without a key, `const { a, b } = temporary;`. */
export interface Unwrapped {
  key?: string;
  target: Node;
}

const TRY_RESULT_NODE: Node = { type: "TryResult" };

export function exitStatementsOf({ consequent }: IfStatement): Node[] {
  return statementListOf(consequent) ?? [consequent];
}

export function isGuard(node: Node): node is IfStatement {
  return node.type === "IfStatement" && !node.alternate && jumpKeyword(exitStatementsOf(node).at(-1)) !== undefined;
}

/**
 * Serializes the test and the exit of a guard, or the condition and the exit of a block. The strings are equal for
 * guards that one block could replace, and for that block. The `substitutions` are applied first.
 */
export function checkShapeOf(code: Node[], substitutions?: Guard["substitutions"]): string {
  return shapeOf(code, (node) => {
    // `{ error }` must equal `{ error: try.result.error }`.
    if (node.type === "ObjectProperty") return { ...node, shorthand: false };
    return substitutions?.get(node)?.node ?? node;
  });
}

/**
 * Yields each guard as it is written. A guard that tests its step's value is then yielded again, with `substitutions`.
 */
export function* guardsIn(program: Node): Generator<Guard> {
  for (const parent of pathsIn(rootPath(program))) {
    const statements = statementListOf(parent.node) ?? [];
    const key = parent.node.type === "SwitchCase" ? "consequent" : "body";
    for (const [index, node] of statements.entries()) {
      if (!isGuard(node)) continue;
      const previous = statements[index - 1];
      const next = statements[index + 1];
      const guard: Guard = { path: { node, key, parent }, index, previous, next, substitutions: new Map() };
      yield guard;
      const resultGuard = previous ? asResultGuard(previous, guard) : undefined;
      if (resultGuard) yield resultGuard;
    }
  }
}

/** Returns the guard read as a test of the value of `step`, or `undefined` if it cannot be read so. */
function asResultGuard(step: Node, guard: Guard): Guard | undefined {
  const target = valueTargetOf(step);
  if (!target) return undefined;

  const parts = valuePartsByName(target);
  const { node } = guard.path;
  const uses = freeReferences(node).filter(({ name }) => parts.has(name));
  const isTested = uses.some((use) => use.node.end! <= node.test.end!);
  // `try.result` cannot be assigned, nor replace the `JSXIdentifier` of `<View />`.
  if (!isTested || uses.some((use) => use.isAssigned || use.node.type !== "Identifier")) return undefined;
  const substitutions = new Map(uses.map((use) => [use.node, parts.get(use.name)!]));
  if (target.type === "Identifier") return { ...guard, substitutions };
  // `retry()` must not become `try.result.retry()`, which passes the value as `this`.
  const isCalled = [...pathsIn(guard.path)].some((path) => substitutions.has(path.node) && isCallee(path));
  return isCalled ? undefined : { ...guard, substitutions, pattern: step as VariableDeclaration };
}

/** This looks through what has an `expression` and no effect, as in `(retry as F)!()`. */
function isCallee({ key, parent }: Path): boolean {
  return key === "callee" || key === "tag" || (key === "expression" && isCallee(parent!));
}

/**
 * Returns what holds the step's value afterwards: the `x` of `const x = …`, or of any assignment, such as `x = …` and
 * `x += …`. Only in a declaration may it be a pattern.
 */
function valueTargetOf(step: Node): Node | undefined {
  if (step.type === "VariableDeclaration" && step.declarations.length === 1) {
    const { id, init } = step.declarations[0]!;
    return init ? id : undefined;
  }
  if (step.type === "ExpressionStatement" && step.expression.type === "AssignmentExpression") {
    const { left } = step.expression;
    return left.type === "Identifier" ? left : undefined;
  }
  return undefined;
}

/** Maps each variable of `target` to its part of the value. One with a default or in a nested pattern is left out. */
function valuePartsByName(target: Node): Map<string, ValuePart> {
  const parts = new Map<string, ValuePart>();
  function addPart(variable: Node | null, access: string, property: Node): void {
    if (variable?.type !== "Identifier") return;
    const computed = access.startsWith("[");
    const node = { type: "MemberExpression", object: TRY_RESULT_NODE, property, computed } as Node;
    parts.set(variable.name, { access, node });
  }

  if (target.type === "Identifier") {
    parts.set(target.name, { access: "", node: TRY_RESULT_NODE });
  } else if (target.type === "ArrayPattern") {
    for (const [index, element] of target.elements.entries()) {
      addPart(element, `[${index}]`, { type: "NumericLiteral", value: index });
    }
  } else if (target.type === "ObjectPattern") {
    for (const property of target.properties) {
      if (property.type !== "ObjectProperty" || property.computed || property.key.type !== "Identifier") continue;
      addPart(property.value, `.${property.key.name}`, property.key);
    }
  }
  return parts;
}
