// Whether a fix keeps the types. Each copy of the exit had the types at its own guard. The one handler gets their union,
// and loses the narrowing of a value's properties. The fix is safe if the exit cannot tell the difference.
import type { Rule } from "eslint";
import {
  ancestryOf,
  freeNames,
  freeReferences,
  isTypeScript,
  ownerOf,
  pathsIn,
  rootPath,
  someNode,
  spanOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { checkerOf, gainsNoError, hasOneSignature } from "./checker.ts";
import { exitUsesResult, type Guard, type Series } from "./guards.ts";
import { allowsImplicitAny, projectOf } from "./project.ts";
import type { Conversion } from "./write.ts";

const MEMBER = /^(Optional)?MemberExpression$/;
const SAME_VALUE = /^(Parenthesized|TSNonNull)Expression$/;
const HANDS_ON = /^(Parenthesized|TSNonNull|Logical|Conditional|Sequence|Await)Expression$/;
const TAKES_ANY_TYPE = /^(String|Boolean|JSON\.stringify|Promise\.reject|console\.\w+)$/;
const BUILT_IN_ERROR = /^(Eval|Range|Reference|Syntax|Type|URI)?Error$/;

export function keepsTypes(context: Rule.RuleContext, source: SourceText, conversion: Conversion): boolean {
  const { series, extent, start, end, text } = conversion;
  const isSealed = keepsTypesInside(series);
  if (!isSealed && exitUsesResult(series.guards[0]) && hasUntypedResult(context)) return false;
  if (takesJoinedTypes(context, source, series, extent.hasHandler)) return true;
  // No type outside the exit can change, so a new error is the only harm left.
  return isSealed && gainsNoError(context, source.text.slice(0, start) + text + source.text.slice(end));
}

/** The value reaches the handler through a `let` without a type. */
function hasUntypedResult(context: Rule.RuleContext): boolean {
  const project = isTypeScript(context.filename) && projectOf(context);
  return !!project && allowsImplicitAny(project);
}

/** Whether no type is inferred from the exit: neither that of a variable nor that of the function's result. */
function keepsTypesInside({ list, guards }: Series): boolean {
  const { node: owner } = ownerOf(list);
  const isAnnotated = "returnType" in owner && !!owner.returnType;
  return !someNode(guards[0].node.consequent, (node) => {
    if (node.type === "AssignmentExpression") return true;
    if (node.type === "VariableDeclaration") return node.kind === "var";
    if (isAnnotated || (node.type !== "ReturnStatement" && node.type !== "YieldExpression")) return false;
    return !!node.argument && someNode(node.argument, isVariable);
  });
}

const isVariable = (node: Node): boolean =>
  node.type === "ThisExpression" || (node.type === "Identifier" && node.name !== "undefined");

function takesJoinedTypes(context: Rule.RuleContext, source: SourceText, series: Series, hasHandler: boolean): boolean {
  const { list, guards } = series;
  if (!guards.every((guard) => keepsNarrowing(context, source, series, guard))) return false;
  if (!hasHandler) return true;

  const varying = varyingReferences(source, series);
  const sensitive = guards.map(({ node, results }) =>
    [...pathsIn({ node: node.consequent, key: "consequent", parent: { node, key: "body", parent: list } })]
      .filter((path) => results.has(path.node) || (isReference(path) && varying.has(source.slice(path.node))))
      .map((use) => chainFrom(use).at(-1)!)
      .filter((value) => !takesUnion(context, source, value)),
  );
  return sensitive.every(
    (values) =>
      values.length === sensitive[0]!.length &&
      values.every(({ node }, index) => checkerOf(context)?.haveOneType(node, sensitive[0]![index]!.node)),
  );
}

const isReference = ({ node, key }: Path): boolean =>
  MEMBER.test(node.type) || (node.type === "Identifier" && key !== "key" && key !== "property");

/** The references whose type may be wider at a later guard. One that is only narrowed keeps its first type as the union. */
function varyingReferences(source: SourceText, { statements, guards }: Series): Set<string> {
  const between = statements.slice(guards[0].index, guards.at(-1)!.index);
  const targets = between
    .flatMap((statement) => [...pathsIn(rootPath(statement))])
    .filter((path) => isReference(path) && isTarget(path))
    .map(({ node }) => source.slice(node));
  // A test of `const isText = typeof x === "string"` narrows `x`.
  const aliased = guards.flatMap(({ value }) => {
    const init = value?.declaration.declarations[0]!.init;
    return init && /^(Binary|Logical|Unary)Expression$/.test(init.type) ? [...freeNames([init])] : [];
  });
  return new Set([...targets, ...aliased]);
}

/** Arithmetic such as `a += 1` does not count: it gives no new type. */
function isTarget({ key, parent }: Path): boolean {
  const { node } = parent!;
  if (SAME_VALUE.test(node.type)) return isTarget(parent!);
  if (node.type === "ObjectProperty") return key === "value" && parent!.parent!.node.type === "ObjectPattern";
  if (node.type === "AssignmentExpression") return key === "left" && /^(&&|\|\||\?\?)?=$/.test(node.operator);
  if (node.type === "VariableDeclarator") return key === "id";
  return /^(ArrayPattern|RestElement)$/.test(node.type) || (key === "left" && /^(Assignment|For)/.test(node.type));
}

/** `a`, `a.b` and `a.b.c` for the `a` of `a.b.c.method()`. */
function chainFrom(use: Path): Path[] {
  const parent = use.parent!;
  const isRead = MEMBER.test(parent.node.type) && use.key === "object" && parent.key !== "callee";
  return [use, ...(isRead || SAME_VALUE.test(parent.node.type) ? chainFrom(parent) : [])];
}

function userOf(value: Path): Path {
  return HANDS_ON.test(value.parent!.node.type) ? userOf(value.parent!) : value;
}

function takesAnyType(source: SourceText, value: Path): boolean {
  const { key, parent } = userOf(value);
  const { node } = parent!;
  if (node.type === "TemplateLiteral") return parent!.key !== "quasi";
  if (node.type === "CallExpression") return key === "arguments" && TAKES_ANY_TYPE.test(source.slice(node.callee));
  return node.type === "ThrowStatement";
}

/** Overloads, inferred type arguments and the types of object literals may accept each member but not their union. */
function takesUnion(context: Rule.RuleContext, source: SourceText, value: Path): boolean {
  const { key, parent } = userOf(value);
  const { node } = parent!;
  if (takesAnyType(source, value) || /Statement$|^(Unary|Update|TSAs)Expression$/.test(node.type)) return true;
  if (node.type === "BinaryExpression") {
    return /^([!=]==?|instanceof)$/.test(node.operator) || [node.left, node.right].some(isText);
  }
  if (node.type === "AssignmentExpression") return node.operator === "=" && takesUnion(context, source, parent!);
  if (key !== "arguments" || !("callee" in node)) return false;
  return BUILT_IN_ERROR.test(source.slice(node.callee)) || hasOneSignature(context, node.callee, parent!);
}

const isText = ({ type }: Node): boolean => type === "StringLiteral" || type === "TemplateLiteral";

/** Whether `try.result` is narrowed as far as the step's variable was. */
function keepsNarrowing(context: Rule.RuleContext, source: SourceText, { list }: Series, guard: Guard): boolean {
  const { node, results, value } = guard;
  if (!value) return true;
  // A function in the condition reads a copy, which the rest of the condition does not narrow.
  if (freeReferences(node.test).some((use) => results.has(use.node) && use.capturedBy)) return false;
  if (!exitUsesResult(guard)) return true;
  const { id, init } = value.declaration.declarations[0]!;
  if (!("typeAnnotation" in id && id.typeAnnotation) && mayWiden(source, init!)) return false;

  const uses = [...pathsIn(rootPath(node))].filter((path) => results.has(path.node));
  const reads = uses.map((use) => chainFrom(use).filter((link) => MEMBER.test(link.node.type)));
  const isInTest = ([read]: Path[]): boolean => spanOf(read!.node).end <= spanOf(node.test).end;
  const propertyOf = ([read]: Path[]): string =>
    source.slice((read!.node as { property: Node }).property).replace(/["'`]/g, "");
  const chains = reads.filter(({ length }) => length > 0);
  const tested = new Set(chains.filter(isInTest).map(propertyOf));
  const inExit = chains.filter((chain) => !isInTest(chain));
  // A value whose type is a type parameter is narrowed only where a property of it is read.
  if (inExit.length > 0 && ancestryOf(list).some((one) => hasConstraint(one.node))) return false;

  // A test of `a.error` narrows that property, but `a` only if its type is a union that the property tells apart.
  return inExit.every(
    (chain) =>
      !tested.has(propertyOf(chain)) ||
      (chain.length === 1 && takesAnyType(source, chain[0]!)) ||
      chain.every((read) => checkerOf(context)?.followsFromObject(read.node)),
  );
}

/** The value reaches the handler through a `let`, where `"a"` becomes `string`, and an enum's member the enum. */
function mayWiden(source: SourceText, value: Node): boolean {
  if (value.type === "ConditionalExpression")
    return [value.consequent, value.alternate].some((one) => mayWiden(source, one));
  if (value.type === "LogicalExpression") return [value.left, value.right].some((one) => mayWiden(source, one));
  if (value.type === "ParenthesizedExpression") return mayWiden(source, value.expression);
  return isText(value) || /^(-?\d[\w.]*|true|false|[A-Z][\w.]*)$/.test(source.slice(value));
}

function hasConstraint(node: Node): boolean {
  const { typeParameters: parameters } = node as { typeParameters?: Node | null };
  return parameters?.type === "TSTypeParameterDeclaration" && parameters.params.some(({ constraint }) => constraint);
}
