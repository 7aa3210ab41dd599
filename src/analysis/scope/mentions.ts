// The names that code mentions. Unlike references they include types, since a block hides those too.
import { someNode, type Node } from "../../syntax/nodes.ts";
import { ancestryOf, pathsIn, rootPath, type Path } from "../paths.ts";
import { namesDeclaredBy } from "./declarations.ts";
import { freeNames } from "./references.ts";

const TYPE =
  /TypeAnnotation$|TypeParameter|TypeAlias|^OpaqueType$|Interface|Implements$|^TS(?!Module|ParameterProperty|Enum|TypeAssertion|(As|Satisfies|NonNull|Instantiation)Expression)/;
const MEMBER_KEYS = new Set(["key", "property", "right"]);

function isNameInType(path: Path): boolean {
  const parent = path.parent?.node;
  const isMember = MEMBER_KEYS.has(path.key) && !(parent && "computed" in parent && parent.computed);
  return !isMember && ancestryOf(path).some(({ node }) => TYPE.test(node.type));
}

const mentions = new WeakMap<Node, Set<string>>();

/** The names that `code` declares, or takes from outside. In doubt, a name counts. */
export function namesMentionedIn(code: Node): ReadonlySet<string> {
  let names = mentions.get(code);
  if (!names) {
    mentions.set(code, (names = new Set([...freeNames([code]), ...namesDeclaredBy(code)])));
    for (const path of pathsIn(rootPath(code))) {
      if (path.node.type === "Identifier" && isNameInType(path)) names.add(path.node.name);
    }
  }
  return names;
}

/** Whether `code` could see one of the declarations of `statements`. It is quick, since it only compares words. */
export function maySeeDeclarations(code: Node[], statements: Node[]): boolean {
  const declared = new Set(statements.flatMap(namesDeclaredBy));
  const isMention = (node: Node): boolean =>
    "name" in node && (declared.has(node.name as string) || node.name === "eval");
  return declared.size > 0 && code.some((node) => someNode(node, isMention));
}

const words = new WeakMap<Node, Map<string, Path[]>>();

/** By name: each word of `code` that could be a variable, a type or a label, in any scope. */
export function wordsIn(code: Node): ReadonlyMap<string, Path[]> {
  let found = words.get(code);
  if (!found) {
    words.set(code, (found = new Map<string, Path[]>()));
    for (const path of pathsIn(rootPath(code))) {
      const { node, key, parent } = path;
      if (node.type !== "Identifier" && node.type !== "JSXIdentifier") continue;
      const isMember = (key === "property" || key === "key") && !("computed" in parent!.node && parent!.node.computed);
      if (!isMember && !found.get(node.name)?.push(path)) found.set(node.name, [path]);
    }
  }
  return found;
}
