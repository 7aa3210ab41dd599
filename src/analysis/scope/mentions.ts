// Finds the names that code mentions. Unlike references, mentions include the names of types, since a block hides
// those too. `namesMentionedIn` respects scopes, while `wordsIn` and `maySeeDeclarations` go by spelling alone.
import { appendTo } from "../../collections.ts";
import { someNode, type Node } from "../../syntax/nodes.ts";
import { ancestryOf, pathsIn, rootPath, type Path } from "../paths.ts";
import { namesDeclaredBy } from "./declarations.ts";
import { freeNames } from "./references.ts";
import { isTypeSyntax } from "./type-syntax.ts";

/** The fields that hold the `b` of `{ b: 1 }`, of `a.b`, and of the qualified type `A.b`. */
const MEMBER_KEYS = new Set(["key", "property", "right"]);

/** Whether the parent's key or property is in brackets, as in `a[b]`. */
function hasComputedParent({ parent }: Path): boolean {
  return parent !== undefined && "computed" in parent.node && parent.node.computed === true;
}

/**
 * Whether an identifier stands in a type and is not the name of a member. In `: { a: B.C }`, only `B` is such a name.
 */
function isNameInType(path: Path): boolean {
  const isMember = MEMBER_KEYS.has(path.key) && !hasComputedParent(path);
  return !isMember && ancestryOf(path).some(({ node }) => isTypeSyntax(node));
}

const mentionedNamesByNode = new WeakMap<Node, Set<string>>();

/**
 * Returns the names that `code` declares or takes from outside: `a`, `T` and `f` for `const a: T = f((b) => b.c);`.
 * In doubt, a name counts.
 */
export function namesMentionedIn(code: Node): ReadonlySet<string> {
  const cached = mentionedNamesByNode.get(code);
  if (cached) return cached;

  const names = new Set([...freeNames([code]), ...namesDeclaredBy(code)]);
  for (const path of pathsIn(rootPath(code))) {
    if (path.node.type === "Identifier" && isNameInType(path)) names.add(path.node.name);
  }
  mentionedNamesByNode.set(code, names);
  return names;
}

/**
 * Whether `code` might use a name that `statements` declare, if both stood in one scope. To be fast this only compares
 * words, so the property of `a.name` counts too.
 */
export function maySeeDeclarations(code: Node[], statements: Node[]): boolean {
  const declared = new Set(statements.flatMap(namesDeclaredBy));
  const isMention = (node: Node): boolean =>
    "name" in node && (declared.has(node.name as string) || node.name === "eval");
  return declared.size > 0 && code.some((node) => someNode(node, isMention));
}

const wordsByNode = new WeakMap<Node, Map<string, Path[]>>();

/**
 * Groups by name each identifier of `code` that could be a variable, a type or a label, in any scope. The `b` of `a.b`
 * and of `{ b: 1 }` is left out.
 */
export function wordsIn(code: Node): ReadonlyMap<string, Path[]> {
  const cached = wordsByNode.get(code);
  if (cached) return cached;

  const words = new Map<string, Path[]>();
  for (const path of pathsIn(rootPath(code))) {
    const { node, key } = path;
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") continue;
    const isMember = (key === "property" || key === "key") && !hasComputedParent(path);
    if (!isMember) appendTo(words, node.name, path);
  }
  wordsByNode.set(code, words);
  return words;
}
