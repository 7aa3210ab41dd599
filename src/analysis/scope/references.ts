import { forEachChild, type Node } from "../../syntax/nodes.ts";
import { isDeferred } from "../kinds.ts";
import { declaredNames, opensScope } from "./declarations.ts";

export interface Reference {
  name: string;
  node: Node;
  isAssigned: boolean;
  /** The innermost function around it within the searched code. There it may run after the variable has changed. */
  capturedBy: Node | undefined;
}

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

export function mayHoldReference(parent: Node, key: string, child: Node): boolean {
  if (key === "key" || key === "property") return "computed" in parent && parent.computed === true;
  if (key === "name" && child.type === "JSXIdentifier") {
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

/** The uses of variables in `root` that no scope inside `root` declares. Types hold none. */
export function freeReferences(root: Node): Reference[] {
  const references: Reference[] = [];
  const scopes: Set<string>[] = [];

  function visit(node: Node, isAssigned: boolean, capturedBy: Node | undefined): void {
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      const { name } = node;
      if (!scopes.some((scope) => scope.has(name))) references.push({ name, node, isAssigned, capturedBy });
    }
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

export function freeNames(roots: Node[]): Set<string> {
  return new Set(roots.flatMap(freeReferences).map(({ name }) => name));
}
