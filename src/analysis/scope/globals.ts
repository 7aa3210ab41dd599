import type { Node } from "../../syntax/nodes.ts";
import { ancestryOf, pathsIn, rootPath, type Path } from "../paths.ts";
import { bindingOf } from "./bindings.ts";

/** Whether a name such as `Set` is sure to mean the global at the node `at`, and nothing that the file declares. */
export function isGlobal(name: string, at: Path): boolean {
  const ancestry = ancestryOf(at);
  if (bindingOf(name, at) || ancestry.some(({ node }) => node.type === "WithStatement")) return false;
  const program = ancestry.at(-1)!.node;
  return !namesIntroducedIn(program).has(name);
}

const introducedByProgram = new WeakMap<Node, Set<string>>();

/**
 * Returns the names that imports, declarations and type parameters introduce anywhere in the file. Imports and types
 * have no `Binding`, so to be safe each name counts for the whole file, whatever its scope.
 */
function namesIntroducedIn(program: Node): ReadonlySet<string> {
  const cached = introducedByProgram.get(program);
  if (cached) return cached;

  const names = new Set<string>();
  for (const { node, key } of pathsIn(rootPath(program))) {
    // `local` is the `b` of `import { a as b }`, and `id` is the name of a declaration.
    const isDeclared = node.type === "Identifier" && (key === "local" || key === "id");
    if (isDeclared || node.type === "TSTypeParameter" || node.type === "TypeParameter") names.add(node.name);
  }
  introducedByProgram.set(program, names);
  return names;
}
