// Hides the differences that the round trip allows. None of them changes what the code does:
//
//   const saved = save();                 const saveResult = save();
//   if (saved.error) { return; }          if (saveResult.error) return;
//   const id = saved.data;                const { data: id } = saveResult;
//
// A name can also be seen by `eval`, and as the name of an anonymous function. temporaries.ts keeps those variables.
import type { Identifier, VariableDeclaration, VariableDeclarator } from "@babel/types";
import {
  bindingOf,
  jumpKeyword,
  pathsIn,
  rootPath,
  shapeOf,
  statementListOf,
  wordsIn,
  type Node,
  type Path,
} from "../../../text/tree.ts";

/**
 * Returns a rule for `shapeOf`. Each variable that is declared right before an `if` gets a number in place of its name.
 * `regionOf` names the part of the file in which it is counted, so that a fault in one part leaves the others equal.
 */
export function spellingRuleFor(program: Node, regionOf: (node: Node) => string): (node: Node) => Node | string {
  const numbered = numberTestedVariables(program, regionOf);

  /** Serializes each read of a property as a statement of its own. Returns `undefined` for any other declaration. */
  function serializeUnwrapping({ kind, declarations }: VariableDeclaration): string | undefined {
    const reads = declarations.flatMap((declarator) => propertyReadsOf(declarator) ?? [undefined]);
    if (!reads.every((read) => read && numbered.has(read.object))) return undefined;
    return reads.map((read) => `${kind} ${read!.key} ${shapeOf([read!.target, read!.object], normalize)}`).join();
  }

  function normalize(node: Node): Node | string {
    switch (node.type) {
      case "Identifier":
        return { ...node, name: numbered.get(node) ?? node.name };
      case "VariableDeclaration": {
        const isNumbered = node.declarations.every(({ id }) => numbered.has(id));
        return serializeUnwrapping(node) ?? (isNumbered ? { ...node, kind: "const" } : node);
      }
      case "ObjectProperty": {
        // Only `{ __proto__: a }` sets the prototype.
        const isPrototype = node.key.type === "Identifier" && node.key.name === "__proto__";
        return isPrototype ? node : { ...node, shorthand: false };
      }
      case "IfStatement": {
        const statements = node.consequent.type === "BlockStatement" ? node.consequent.body : [];
        const isLoneJump = statements.length === 1 && jumpKeyword(statements[0]);
        return isLoneJump ? { ...node, consequent: statements[0]! } : node;
      }
      default:
        return node;
    }
  }
  return normalize;
}

/** Returns the new name for the declaration and for each use of the variables that never change and precede an `if`. */
function numberTestedVariables(program: Node, regionOf: (node: Node) => string): Map<Node, string> {
  const countsByRegion = new Map<string, number>();
  const newNames = new Map<Node, string>();
  const oldNames = new Set<string>();
  for (const [id, statement] of testedVariablesIn(program)) {
    const region = regionOf(statement);
    const count = (countsByRegion.get(region) ?? 0) + 1;
    countsByRegion.set(region, count);
    newNames.set(id, `${region} ${count}`);
    oldNames.add(id.name);
  }

  for (const name of oldNames) {
    for (const use of wordsIn(program).get(name)!) {
      const declaration = bindingOf(name, use)?.declarations[0];
      if (declaration && newNames.has(declaration)) newNames.set(use.node, newNames.get(declaration)!);
    }
  }
  return newNames;
}

/** Yields each variable with the statement that declares it. */
function* testedVariablesIn(program: Node): Generator<[Identifier, Node]> {
  for (const list of pathsIn(rootPath(program))) {
    const statements = statementListOf(list.node) ?? [];
    for (const [index, node] of statements.entries()) {
      if (node.type !== "VariableDeclaration" || statements[index + 1]?.type !== "IfStatement") continue;
      // Both spellings of an unwrapping must yield the same: the `b` of `a = c.a, b = c.b` and of `{ a, b } = c`.
      const declarator = node.declarations.at(-1)!;
      const id = propertyReadsOf(declarator)?.at(-1)!.target ?? declarator.id;
      if (id.type !== "Identifier") continue;
      const path: Path = { node, key: list.node.type === "SwitchCase" ? "consequent" : "body", parent: list };
      const isConstant = node.kind === "const" || (node.kind === "let" && bindingOf(id.name, path)!.isFixed());
      if (isConstant) yield [id, node];
    }
  }
}

/** `target = object.key`, in either spelling. */
interface PropertyRead {
  target: Node;
  object: Node;
  key: string;
}

/** Returns one read for `a = b.c`, and two for `{ c: a, d } = b`. Returns `undefined` if more than that happens. */
function propertyReadsOf({ id, init }: VariableDeclarator): PropertyRead[] | undefined {
  if (init?.type === "MemberExpression" && !init.computed && init.property.type === "Identifier") {
    return [{ target: id, object: init.object, key: init.property.name }];
  }
  if (!init || id.type !== "ObjectPattern" || id.typeAnnotation || id.properties.length === 0) return undefined;
  const reads: PropertyRead[] = [];
  for (const property of id.properties) {
    if (property.type !== "ObjectProperty" || property.computed || property.key.type !== "Identifier") return undefined;
    reads.push({ target: property.value, object: init, key: property.key.name });
  }
  return reads;
}
