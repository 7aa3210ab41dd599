// The types that TypeScript infers for the declarations of a file.
import type {
  BinaryExpression,
  ElementAccessExpression,
  FunctionLikeDeclaration,
  Node,
  PropertyAccessExpression,
  Type,
  VariableDeclaration,
} from "typescript";
import { memoize } from "../../../collections.ts";
import { childNodesOf, isBindingPattern, typedNodesIn } from "./nodes.ts";
import type { TypedText } from "./typed-project.ts";

/** Each type is a string that is equal for the same type in another program. */
export interface InferredType {
  /** The source offset of the variable's name, or of the function's body. */
  offset: number;
  /** Present for a property that is assigned in that function, such as `this.errors`. */
  property?: string;
  type: string;
}

/**
 * Returns the types of the file's variables and fields, the inferred return types of its functions, and the types of
 * the properties that it assigns. In JavaScript, such an assignment may be all that declares the property.
 */
export function inferredTypesIn({ ts, checker, file, toSource }: TypedText): InferredType[] {
  const { SyntaxKind } = ts;
  const variableKinds = new Set([
    SyntaxKind.VariableDeclaration,
    SyntaxKind.BindingElement,
    SyntaxKind.Parameter,
    SyntaxKind.PropertyDeclaration,
  ]);

  function serializeTypeNode(node: Node): string {
    const children = childNodesOf(node).map(serializeTypeNode);
    // The order of a union's members depends on where the checker met them first.
    if (node.kind === SyntaxKind.UnionType) children.sort();
    // These tell nodes of one kind apart: an operator such as `keyof`, and the text of a name or a literal.
    const { operator, text } = node as { operator?: number; text?: string };
    return `${node.kind} ${operator ?? text}(${children.join()})`;
  }

  const serializeType = memoize((type: Type | undefined): string => {
    const flags = ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.IgnoreErrors;
    const node = type && checker.typeToTypeNode(type, undefined, flags);
    return node ? serializeTypeNode(node) : "";
  });

  /** Includes the `T` of an inferred type predicate, `x is T`. */
  function serializeReturnType(declaration: FunctionLikeDeclaration): string {
    const signature = checker.getSignatureFromDeclaration(declaration);
    if (!signature) return "";
    const returnType = serializeType(signature.getReturnType());
    return returnType + serializeType(checker.getTypePredicateOfSignature(signature)?.type);
  }

  /** Returns the `b` of `a.b = c` and of `a["b"] = c`. */
  function assignedPropertyOf(node: Node): Node | undefined {
    if (node.kind !== SyntaxKind.BinaryExpression) return undefined;
    const { left, operatorToken } = node as BinaryExpression;
    if (operatorToken.kind !== SyntaxKind.EqualsToken) return undefined;
    if (left.kind === SyntaxKind.PropertyAccessExpression) return (left as PropertyAccessExpression).name;
    if (left.kind !== SyntaxKind.ElementAccessExpression) return undefined;
    const { argumentExpression } = left as ElementAccessExpression;
    return argumentExpression.kind === SyntaxKind.StringLiteral ? argumentExpression : undefined;
  }

  function bodyOf(node: Node): Node | undefined {
    return ts.isFunctionLike(node) ? (node as FunctionLikeDeclaration).body : undefined;
  }

  /** Returns the body of the function around the node, or else the file. */
  function bodyAround(node: Node): Node {
    return node === file ? file : (bodyOf(node.parent) ?? bodyAround(node.parent));
  }

  const types: InferredType[] = [];
  /** Skips a node in generated code. */
  function record(node: Node, getType: () => string, property?: string): void {
    const offset = node === file ? 0 : toSource.offset(node.getStart(file), "start");
    if (offset !== undefined) types.push({ offset, property, type: getType() });
  }

  for (const node of typedNodesIn(file)) {
    const { name, type: annotation } = node as VariableDeclaration;
    const isVariable = variableKinds.has(node.kind) && !annotation;
    // In TypeScript 7, the hole in `[, a]` is an element without a name.
    const declaresName = isVariable && name !== undefined && !isBindingPattern(ts, name);
    if (declaresName) record(name, () => serializeType(checker.getTypeAtLocation(node)));

    const body = bodyOf(node);
    if (body && !annotation) record(body, () => serializeReturnType(node as FunctionLikeDeclaration));

    const property = assignedPropertyOf(node);
    const symbol = property && checker.getSymbolAtLocation(property);
    if (symbol) {
      record(bodyAround(node), () => serializeType(checker.getTypeOfSymbol(symbol)), property.parent.getText(file));
    }
  }
  return types;
}
