// Finds the guards that a statement list repeats.
import type { IfStatement, VariableDeclaration } from "@babel/types";
import {
  freeReferences,
  jumpKeyword,
  listOf,
  pathsIn,
  rootPath,
  shapeOf,
  spanOf,
  type Node,
  type Path,
} from "../../../text/tree.ts";

/** An `if` without `else` whose body, the exit, ends in a jump. */
export interface Guard {
  node: IfStatement;
  /** In its statement list. */
  index: number;
  /** The uses of `value` in the test and the exit, which become `try.result`. */
  results: Set<Node>;
  /** The variable that the previous statement declares. Set if the guards differ only in this name. */
  value?: { name: string; declaration: VariableDeclaration };
}

/** The copies of one guard. */
export interface Series {
  list: Path;
  statements: Node[];
  guards: [Guard, ...Guard[]];
}

export function exitOf({ consequent }: IfStatement): Node[] {
  return (listOf(consequent) ?? [consequent]).filter(({ type }) => type !== "EmptyStatement");
}

export function isGuard(node: Node): node is IfStatement {
  return node.type === "IfStatement" && !node.alternate && jumpKeyword(exitOf(node).at(-1)) !== undefined;
}

export function exitUsesResult({ node, results }: Guard): boolean {
  return [...results].some((use) => spanOf(use).start >= spanOf(node.consequent).start);
}

/** The guard as a test of the value that `declaration` names, if it is one. */
function onValue({ node, index }: Guard, declaration: Node | undefined): Guard | undefined {
  if (declaration?.type !== "VariableDeclaration" || declaration.declarations.length > 1) return undefined;
  const { id, init } = declaration.declarations[0]!;
  if (id.type !== "Identifier" || !init) return undefined;
  const usesIn = (part: Node): Node[] =>
    freeReferences(part).flatMap((use) => (use.name === id.name && use.node.type === "Identifier" ? use.node : []));
  if (usesIn(node.test).length === 0) return undefined;
  return { node, index, results: new Set(usesIn(node)), value: { name: id.name, declaration } };
}

function repeated(guards: Guard[], minChecks: number): Series["guards"][] {
  const byShape = new Map<string, Series["guards"]>();
  for (const guard of guards) {
    const shape = shapeOf([guard.node.test, ...exitOf(guard.node)], guard.results);
    if (!byShape.get(shape)?.push(guard)) byShape.set(shape, [guard]);
  }
  return [...byShape.values()].filter(({ length }) => length >= minChecks);
}

export function seriesIn(program: Node, minChecks: number): Series[] {
  const found: Series[] = [];
  for (const list of pathsIn(rootPath(program))) {
    const statements = listOf(list.node) ?? [];
    const guards = statements.flatMap((node, index) =>
      isGuard(node) ? { node, index, results: new Set<Node>() } : [],
    );
    if (guards.length < minChecks) continue;
    const identical = repeated(guards, minChecks);
    const taken = new Set(identical.flat());
    const onValues = guards.flatMap(
      (guard) => (!taken.has(guard) && onValue(guard, statements[guard.index - 1])) || [],
    );
    for (const copies of [...identical, ...repeated(onValues, minChecks)])
      found.push({ list, statements, guards: copies });
  }
  return found;
}
