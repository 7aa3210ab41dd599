// Decides whether a formatter has kept a file's code. Formatters change more than white space, so the comparison
// allows what they are known to do. Each rule below names its case.
import { statementListOf } from "../../analysis/kinds.ts";
import { pathsIn, rootPath, type Path } from "../../analysis/paths.ts";
import { shapeOf } from "../../analysis/shape.ts";
import { nodePredicate, type Node } from "../../syntax/nodes.ts";
import { haveSameForms } from "../editing/keeps-forms.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";
import type { SourceText } from "../reading/source-text.ts";

const isJsxParent = nodePredicate("JSXElement", "JSXFragment");
const isTypeList = nodePredicate("TSUnionType", "TSIntersectionType");

/** The keys under which Angular holds code in a template literal. */
const ANGULAR_KEYS = /^(template|styles)$/;
const LANGUAGE_COMMENT = /^\/\*\s*(CSS|GraphQL|HTML)\s*\*\/$/i;

/** Whether the files have the same forms, the same tree and the same comments. */
export function haveSameCode(first: AnalyzedFile, second: AnalyzedFile): boolean {
  if (!haveSameForms(first, second)) return false;
  if (summarizeComments(first.source) !== summarizeComments(second.source)) return false;
  return summarizeTree(first.source) === summarizeTree(second.source);
}

/**
 * A formatter moves and indents comments, and may join two into `// a // b`. oxfmt may also reword JSDoc, so of that
 * only the presence counts.
 */
function summarizeComments(source: SourceText): string {
  const essences = source.commentsIn(0, source.text.length).flatMap((comment) => {
    const text = source.slice(comment);
    if (text.startsWith("/**")) return "/**";
    return text.replace(/\s/g, "").split(/(?=\/[/*])/);
  });
  return JSON.stringify(essences.sort());
}

function summarizeTree(source: SourceText): string {
  const paths = [...pathsIn(rootPath(source.file.program))];
  const embeddedCode = new Set(paths.filter((path) => mayBeEmbeddedCode(path, source)).map(({ node }) => node));
  const shape = (code: Node | Node[]): string => shapeOf(code, normalize);

  function normalize(node: Node): string | Node {
    if (node.type === "TSParenthesizedType") return shape(node.typeAnnotation);
    if (node.type === "BigIntLiteral") return `${BigInt(node.value)}n`;
    if (node.type === "RegExpLiteral") return { ...node, flags: [...node.flags].sort().join("") };
    if (node.type === "StringLiteral") return JSON.stringify(withSortedWords(node.value));
    if (node.type === "TemplateElement") return JSON.stringify(withSortedWords(node.value.raw));
    if (node.type === "TemplateLiteral" && embeddedCode.has(node)) {
      const texts = node.quasis.map(({ value }) => lettersOf(value.raw));
      return `embedded(${texts.join()}, ${shape(node.expressions)})`;
    }
    if (node.type === "LogicalExpression") return `${node.operator}${shape(operandsOf(node, node.operator))}`;
    // `| A` is `A`.
    if (isTypeList(node) && node.types.length === 1) return shape(node.types[0]!);
    if (isJsxParent(node)) {
      const tag = node.type === "JSXElement" ? node.openingElement : node.openingFragment;
      return `${shape(tag)}(${summarizeJsxChildren(node.children, shape)})`;
    }
    return withPlainKey(withoutEmptyStatements(node));
  }

  // oxfmt may sort the imports.
  const { program } = source.file;
  const imports = program.body.filter(({ type }) => type === "ImportDeclaration");
  const body = program.body.filter(({ type }) => type !== "ImportDeclaration");
  return imports.map(shape).sort().join() + shape({ ...program, body });
}

/** oxfmt may sort Tailwind's classes, in any string that its settings name. */
const withSortedWords = (text: string): string => text.split(" ").sort().join(" ");

/** Formatting CSS, GraphQL or HTML changes white space, punctuation, numbers and case. */
const lettersOf = (text: string): string => text.replace(/\P{L}/gu, "").toLowerCase();

/** Whether the node is a template literal in a place where a formatter may take it for CSS, GraphQL or HTML. */
function mayBeEmbeddedCode({ node, parent }: Path, source: SourceText): boolean {
  if (node.type !== "TemplateLiteral") return false;
  const comment = source.commentBefore(node.start!);
  if (comment && LANGUAGE_COMMENT.test(source.slice(comment))) return true;
  const owner = parent!.node.type === "ArrayExpression" ? parent!.parent!.node : parent!.node;
  if (owner.type === "TaggedTemplateExpression") return source.slice(owner.tag) !== "String.raw";
  if (owner.type === "ObjectProperty") return ANGULAR_KEYS.test(source.slice(owner.key));
  if (owner.type === "CallExpression") return source.slice(owner.callee) === "graphql";
  return owner.type === "JSXExpressionContainer";
}

/** `a && (b && c)` loses its parentheses, so both groupings give `[a, b, c]`. */
function operandsOf(node: Node, operator: string): Node[] {
  if (node.type === "ParenthesizedExpression") return operandsOf(node.expression, operator);
  if (node.type !== "LogicalExpression" || node.operator !== operator) return [node];
  return [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)];
}

/** `haveSameForms` has shown that no check was lost with an empty statement. */
function withoutEmptyStatements(node: Node): Node {
  const statements = statementListOf(node)?.filter(({ type }) => type !== "EmptyStatement");
  if (!statements) return node;
  return { ...node, [node.type === "SwitchCase" ? "consequent" : "body"]: statements };
}

/** A formatter adds or removes the quotes in `{ "a": 1 }`, and in `enum E { "a" }`. */
function withPlainKey(node: Node): Node {
  const field = node.type === "TSEnumMember" ? "id" : "key";
  const { [field]: key, computed } = node as { id?: Node; key?: Node; computed?: boolean };
  if (computed) return node;
  if (key?.type === "Identifier") return { ...node, [field]: key.name };
  if (key?.type === "StringLiteral" || key?.type === "NumericLiteral") return { ...node, [field]: String(key.value) };
  return node;
}

/** A formatter wraps the text in JSX, and trades a space for `{" "}`. This gives the text as it is rendered. */
function summarizeJsxChildren(children: Node[], shape: (node: Node) => string): string {
  const parts = children.map((child) => {
    if (child.type === "JSXText") return renderedJsxText(child.extra!.raw as string);
    const expression = child.type === "JSXExpressionContainer" ? child.expression : undefined;
    const isSpace = expression?.type === "StringLiteral" && expression.value === " ";
    return isSpace ? " " : shape(child);
  });
  return parts.join("").replace(/ +/g, " ");
}

/** White space that holds a line break is dropped at either end of the text, and is one space elsewhere. */
function renderedJsxText(text: string): string {
  const lines = text.split(/[ \t]*[\r\n][ \t\r\n]*/);
  const nonEmptyLines = lines.filter((line) => line !== "");
  return nonEmptyLines.join(" ").replaceAll("\t", " ");
}
