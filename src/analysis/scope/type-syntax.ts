// Tells the nodes of type syntax from those of code that runs.
import type { Node } from "../../syntax/nodes.ts";

/** The node types of Babel 7, Babel 8 and ESTree. Those without children, like `TSStringKeyword`, are left out. */
const TYPE_SYNTAX = new Set<string>([
  // TypeScript
  "TSAbstractAccessorProperty",
  "TSAbstractMethodDefinition",
  "TSAbstractPropertyDefinition",
  "TSArrayType",
  "TSCallSignatureDeclaration",
  "TSClassImplements",
  "TSConditionalType",
  "TSConstructSignatureDeclaration",
  "TSConstructorType",
  "TSDeclareFunction",
  "TSDeclareMethod",
  "TSEmptyBodyFunctionExpression",
  "TSExportAssignment",
  "TSExpressionWithTypeArguments",
  "TSExternalModuleReference",
  "TSFunctionType",
  "TSImportEqualsDeclaration",
  "TSImportType",
  "TSIndexSignature",
  "TSIndexedAccessType",
  "TSInferType",
  "TSInterfaceBody",
  "TSInterfaceDeclaration",
  "TSInterfaceHeritage",
  "TSIntersectionType",
  "TSLiteralType",
  "TSMappedType",
  "TSMethodSignature",
  "TSNamedTupleMember",
  "TSNamespaceExportDeclaration",
  "TSOptionalType",
  "TSParenthesizedType",
  "TSPropertySignature",
  "TSQualifiedName",
  "TSRestType",
  "TSTemplateLiteralType",
  "TSTupleType",
  "TSTypeAliasDeclaration",
  "TSTypeAnnotation",
  "TSTypeCastExpression",
  "TSTypeLiteral",
  "TSTypeOperator",
  "TSTypeParameter",
  "TSTypeParameterDeclaration",
  "TSTypeParameterInstantiation",
  "TSTypePredicate",
  "TSTypeQuery",
  "TSTypeReference",
  "TSUnionType",

  // Flow
  "ArrayTypeAnnotation",
  "ClassImplements",
  "DeclareInterface",
  "DeclareTypeAlias",
  "FunctionTypeAnnotation",
  "GenericTypeAnnotation",
  "InterfaceDeclaration",
  "InterfaceExtends",
  "InterfaceTypeAnnotation",
  "IntersectionTypeAnnotation",
  "NullableTypeAnnotation",
  "ObjectTypeAnnotation",
  "OpaqueType",
  "TupleTypeAnnotation",
  "TypeAlias",
  "TypeAnnotation",
  "TypeParameter",
  "TypeParameterDeclaration",
  "TypeParameterInstantiation",
  "TypeofTypeAnnotation",
  "UnionTypeAnnotation",
]);

/**
 * Whether the identifiers in this node belong to a type, as in `: Map<Key, Value>` or `interface A {}`. This is false
 * for `x as T`, `x!`, enums and namespaces, which hold code that runs.
 */
export function isTypeSyntax(node: Node): boolean {
  return TYPE_SYNTAX.has(node.type);
}
