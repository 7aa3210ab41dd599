// Finds the variables that a piece of code takes from outside.
import { forEachChild, type Node } from "../../syntax/nodes.ts";
import { isDeferred } from "../kinds.ts";
import { declaredNames, opensScope } from "./declarations.ts";

/** One use of a variable. */
export interface Reference {
  name: string;
  node: Node;
  isAssigned: boolean;
  /**
   * The innermost function or instance field around the use, within the searched code. A use there may run later, when
   * the variable has changed.
   */
  capturedBy: Node | undefined;
}

/** The fields of a node that hold only types. */
const TYPE_KEYS = new Set([
  "implements",
  "predicate",
  "returnType",
  "superTypeArguments",
  "superTypeParameters",
  "typeAnnotation",
  "typeArguments",
  "typeParameters",
]);

/** No identifier in a node of these types is a use of a variable. `</A>` only repeats the use in `<A>`. */
const WITHOUT_REFERENCES = new Set<string>([
  "InterfaceDeclaration",
  "JSXClosingElement",
  "JSXNamespacedName",
  "MetaProperty",
  "OpaqueType",
  "PrivateName",
  "TSDeclareFunction",
  "TSDeclareMethod",
  "TSIndexSignature",
  "TSInterfaceDeclaration",
  "TSTypeAliasDeclaration",
  "TypeAlias",
]);

/** Whether the `child` at `key` of `parent` may use a variable. The `b` of `a[b]` does, and that of `a.b` does not. */
export function mayHoldReference(parent: Node, key: string, child: Node): boolean {
  if (key === "key" || key === "property") return "computed" in parent && parent.computed === true;
  if (key === "name" && child.type === "JSXIdentifier") {
    // `<Button>` uses a variable. `<div>`, `<My-Element>` and the name of an attribute do not.
    return parent.type === "JSXOpeningElement" && !/^[a-z]|-/.test(child.name);
  }
  if (key === "id" && parent.type === "TSEnumMember") return false;
  return key !== "label" && !TYPE_KEYS.has(key) && !WITHOUT_REFERENCES.has(child.type);
}

/**
 * Whether the child at `key` is assigned, or is a pattern whose names are. `a = 1`, `a++` and `[a] = b` assign `a`, but
 * `a.b = 1` does not. `parentIsTarget` is the answer for `parent` itself.
 */
function isAssignmentTarget(parent: Node, key: string, parentIsTarget: boolean): boolean {
  switch (parent.type) {
    case "AssignmentExpression":
    case "ForInStatement":
    case "ForOfStatement":
      return key === "left";
    case "VariableDeclarator":
      return key === "id" && parent.init != null;
    case "UpdateExpression":
      return true;
    case "AssignmentPattern":
      return parentIsTarget && key === "left";
    case "MemberExpression":
    case "CallExpression":
    case "OptionalMemberExpression":
      return false;
    default:
      return parentIsTarget && key !== "key";
  }
}

/**
 * Returns the uses of variables that no scope inside `root` declares: `f` and `b` for `f((a) => a + b)`. Names in types
 * do not count. If `root` is a declaration such as `let a = 1`, its `a` counts, since the scope of `a` is outside.
 */
export function freeReferences(root: Node): Reference[] {
  const references: Reference[] = [];
  // The names of each scope between `root` and the visited node.
  const scopes: Set<string>[] = [];

  function visit(node: Node, isAssigned: boolean, capturedBy: Node | undefined): void {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      const { name } = node;
      if (!scopes.some((scope) => scope.has(name))) references.push({ name, node, isAssigned, capturedBy });
    }
    // The children in one list, such as the statements of a block, share one set of names.
    let scope: { key: string; names: Set<string> } | undefined;
    forEachChild(node, (child, key) => {
      if (!mayHoldReference(node, key, child)) return;
      const entersScope = opensScope(node, key);
      if (entersScope) {
        if (scope?.key !== key) scope = { key, names: new Set(declaredNames(node, key).map(({ name }) => name)) };
        scopes.push(scope.names);
      }
      visit(child, isAssignmentTarget(node, key, isAssigned), isDeferred(node, key) ? node : capturedBy);
      if (entersScope) scopes.pop();
    });
  }

  visit(root, false, undefined);
  return references;
}

/** Returns the names of the `freeReferences` in all of `roots`. */
export function freeNames(roots: Node[]): Set<string> {
  return new Set(roots.flatMap(freeReferences).map(({ name }) => name));
}
