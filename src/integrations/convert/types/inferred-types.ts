// The types that TypeScript infers for the declarations of a file.
import type TypeScript from "typescript";
import type { Node, SignatureDeclaration, Type } from "typescript";
import type { TypedText } from "./project.ts";

/**
 * Returns the types of the file's variables and the inferred return types of its functions, by the source offset of the
 * name or the body. Each type is computed on demand, as a string that is equal for the same type in another program.
 */
export function inferredTypesIn(
  ts: typeof TypeScript,
  { checker, file, toSource }: TypedText,
): Map<number, () => string> {
  const typesByOffset = new Map<number, () => string>();

  function serializeTypeNode(node: Node): string {
    const children: string[] = [];
    ts.forEachChild(node, (child) => {
      children.push(serializeTypeNode(child));
    });
    // The order of a union's members depends on where the checker met them first.
    if (ts.isUnionTypeNode(node)) children.sort();
    return `${node.kind} ${operatorOrTextOf(node)}(${children.join()})`;
  }

  function serializeType(type: Type | undefined): string {
    if (!type) return "";
    const flags = ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.IgnoreErrors;
    const node = checker.typeToTypeNode(type, undefined, flags);
    return node ? serializeTypeNode(node) : "";
  }

  /** Includes the `T` of an inferred type predicate, `x is T`. */
  function serializeReturnType(declaration: SignatureDeclaration): string {
    const signature = checker.getSignatureFromDeclaration(declaration);
    if (!signature) return "";
    const returnType = serializeType(signature.getReturnType());
    return returnType + serializeType(checker.getTypePredicateOfSignature(signature)?.type);
  }

  /** Skips a node in generated code. */
  function record(node: Node, getType: () => string): void {
    const sourceOffset = toSource.offset(node.getStart(file), "start");
    if (sourceOffset !== undefined) typesByOffset.set(sourceOffset, getType);
  }

  function visit(node: Node): void {
    const isVariable =
      ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isParameter(node) ||
      ts.isPropertyDeclaration(node);
    if (isVariable && ts.isIdentifier(node.name)) {
      record(node.name, () => serializeType(checker.getTypeAtLocation(node.name)));
    }
    if (ts.isFunctionLike(node) && "body" in node && node.body && !node.type) {
      record(node.body, () => serializeReturnType(node));
    }
    ts.forEachChild(node, visit);
  }
  visit(file);
  return typesByOffset;
}

/** Returns what tells nodes of one kind apart: an operator such as `keyof`, or the text of a name or a literal. */
function operatorOrTextOf(node: Node): string {
  if ("operator" in node) return String(node.operator);
  return "text" in node ? String(node.text) : "";
}
