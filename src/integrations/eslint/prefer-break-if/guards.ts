// The guards of a file, and the ways to read each as a check.
import type { IfStatement, VariableDeclaration } from "@babel/types";
import {
  freeReferences,
  jumpKeyword,
  listOf,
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
  node: Node;
}

/** An `if` without `else` whose body, the exit, ends in a jump. */
export interface Guard {
  path: Path<IfStatement>;
  /** Its neighbours in the statement list. */
  previous: Node | undefined;
  next: Node | undefined;
  /** The names in the test and the exit that become `try.result`, or a part of it. */
  results: Map<Node, ValuePart>;
  /** The previous statement, if the guard tests what that has taken apart. */
  pattern?: VariableDeclaration;
}

const RESULT: Node = { type: "TryResult" };

export function exitOf({ consequent }: IfStatement): Node[] {
  return listOf(consequent) ?? [consequent];
}

export function isGuard(node: Node): node is IfStatement {
  return node.type === "IfStatement" && !node.alternate && jumpKeyword(exitOf(node).at(-1)) !== undefined;
}

/** The same for guards that one block could stand for, and for that block's condition and way out. */
export function checkShapeOf(code: Node[], results?: Guard["results"]): string {
  return shapeOf(code, (node) =>
    node.type === "ObjectProperty" ? { ...node, shorthand: false } : (results?.get(node)?.node ?? node),
  );
}

/** Each guard as it is, and again as a test of its step's value if it is one. */
export function* guardsIn(program: Node): Generator<Guard> {
  for (const list of pathsIn(rootPath(program))) {
    const statements = listOf(list.node) ?? [];
    const key = list.node.type === "SwitchCase" ? "consequent" : "body";
    for (const [index, node] of statements.entries()) {
      if (!isGuard(node)) continue;
      const [previous, next] = [statements[index - 1], statements[index + 1]];
      const guard: Guard = { path: { node, key, parent: list }, previous, next, results: new Map() };
      yield guard;
      const onValue = previous && asTestOf(previous, guard);
      if (onValue) yield onValue;
    }
  }
}

function asTestOf(step: Node, guard: Guard): Guard | undefined {
  const declarator =
    step.type === "VariableDeclaration" && step.declarations.length === 1 ? step.declarations[0] : undefined;
  const assignment =
    step.type === "ExpressionStatement" && step.expression.type === "AssignmentExpression" && step.expression;
  const target = declarator?.init
    ? declarator.id
    : assignment && assignment.left.type === "Identifier" && assignment.left;
  if (!target) return undefined;

  const parts = partsOf(target);
  const { node } = guard.path;
  const uses = freeReferences(node).filter(({ name }) => parts.has(name));
  const isTested = uses.some((use) => use.node.end! <= node.test.end!);
  if (!isTested || uses.some((use) => use.isAssigned || use.node.type !== "Identifier")) return undefined;
  const results = new Map(uses.map((use) => [use.node, parts.get(use.name)!]));
  if (target.type === "Identifier") return { ...guard, results };
  // A part that is called would get the value as its `this`.
  const isCalled = [...pathsIn(guard.path)].some(
    ({ node, key }) => results.has(node) && (key === "callee" || key === "tag"),
  );
  return isCalled ? undefined : { ...guard, results, pattern: step as VariableDeclaration };
}

/** By name. One with a default value or in an inner pattern is left out. */
function partsOf(target: Node): Map<string, ValuePart> {
  const parts = new Map<string, ValuePart>();
  const add = (name: Node | null, access: string, property: Node): void => {
    const node = { type: "MemberExpression", object: RESULT, property, computed: access.startsWith("[") } as Node;
    if (name?.type === "Identifier") parts.set(name.name, { access, node });
  };
  if (target.type === "Identifier") parts.set(target.name, { access: "", node: RESULT });
  if (target.type === "ArrayPattern") {
    target.elements.forEach((element, value) => add(element, `[${value}]`, { type: "NumericLiteral", value }));
  }
  for (const one of target.type === "ObjectPattern" ? target.properties : []) {
    if (one.type === "ObjectProperty" && !one.computed && one.key.type === "Identifier")
      add(one.value, `.${one.key.name}`, one.key);
  }
  return parts;
}
