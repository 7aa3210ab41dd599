// The nodes that our parser adds to Babel's, and helpers that work on any node.
import type * as t from "@babel/types";

/** `line` counts from 1 and `column` from 0. `index` is the offset. */
export interface Position {
  line: number;
  column: number;
  index: number;
}

export interface Span {
  start: number;
  end: number;
}

export type SpanEdge = "start" | "end";

type NodeFields = Omit<t.EmptyStatement, "type">;

/** `break if test { … }`, in any spelling. `StepMarker`s stand among the statements of `body`. */
export interface BreakIfStatement extends NodeFields {
  type: "BreakIfStatement";
  test: t.Expression;
  body: t.BlockStatement;
  handler?: HandlerClause;
  /** Only after recovery: the block has no closing `}` or `>`, or is not there at all. */
  missing?: "closer" | "block";
}

/** `on break body` */
export interface HandlerClause extends NodeFields {
  type: "HandlerClause";
  body: t.BlockStatement;
  /** Only after recovery: the `e` of `catch (e)`. */
  parameter?: t.Node;
  /** Only after recovery: `body` holds the one statement that follows, or none. */
  missing?: "braces";
}

/** `try.result` */
export interface TryResult extends NodeFields {
  type: "TryResult";
}

/** Only after recovery: code that did not parse and was skipped. */
export interface SkippedCode extends NodeFields {
  type: "SkippedCode";
  end: number;
  /** The blocks and expressions in the skipped code that did parse. They may hold forms. */
  parsedParts: (t.BlockStatement | t.Expression)[];
}

/** `try body` */
export interface MarkedStatement extends NodeFields {
  type: "MarkedStatement";
  body: Statement;
  /** Only after recovery: the `try` stands inside `body`, as in `const x = try f()`. */
  missing?: "keyword";
}

/** `step:` */
export interface StepMarker extends NodeFields {
  type: "StepMarker";
}

/** `if (test) consequent repeat { … } else alternate` */
export interface RepeatStatement extends NodeFields {
  type: "RepeatStatement";
  test: t.Expression;
  consequent: t.BlockStatement;
  repeats: RepeatClause[];
  alternate: Statement | null;
}

/** `repeat body` */
export interface RepeatClause extends NodeFields {
  type: "RepeatClause";
  body: t.BlockStatement;
}

/** `continue>` */
export interface ContinueHereStatement extends NodeFields {
  type: "ContinueHereStatement";
}

export type Statement =
  t.Statement | BreakIfStatement | MarkedStatement | StepMarker | RepeatStatement | ContinueHereStatement | SkippedCode;

export type Node = t.Node | Statement | RepeatClause | HandlerClause | TryResult;

/** Babel's `estree` option makes these types, which @babel/types does not declare. */
type EstreeType =
  "AccessorProperty" | "ChainExpression" | "Literal" | "MethodDefinition" | "Property" | "PropertyDefinition";

/**
 * Makes a test for nodes of these types. The compiler checks the names, and narrows by the test.
 *
 *     const isSuspension = nodePredicate("AwaitExpression", "YieldExpression");
 */
export function nodePredicate<Type extends Node["type"] | EstreeType>(...types: Type[]) {
  const accepted = new Set<string>(types);
  return (node: Node): node is Extract<Node, { type: Type }> => accepted.has(node.type);
}

const OUR_TYPES = new Set<Node["type"]>([
  "BreakIfStatement",
  "ContinueHereStatement",
  "HandlerClause",
  "MarkedStatement",
  "RepeatClause",
  "RepeatStatement",
  "StepMarker",
  "TryResult",
]);

/** Whether the node is a part of our syntax, which standard code never has. */
export function isOurNode({ type }: Node): boolean {
  return OUR_TYPES.has(type);
}

export type ParsedFile = t.File & { errors: SyntaxError[] };

/** Only a cast. Babel types `start` and `end` as optional because of generated nodes, but a parsed node has both. */
export function spanOf(node: Pick<Node, "start" | "end">): Span {
  return node as Span;
}

/** Only a cast: the statements of a block may include ours, which Babel's types do not know. */
export function statementsOf(block: t.BlockStatement): Statement[] {
  return block.body;
}

/** Whether this field of a node may hold child nodes. Comments have a `type` too, but are not children. */
export function isChildKey(key: string): boolean {
  switch (key) {
    case "type":
    case "start":
    case "end":
    case "loc":
    case "extra":
    case "range":
    case "leadingComments":
    case "innerComments":
    case "trailingComments":
      return false;
    default:
      return true;
  }
}

export function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && typeof (value as Node).type === "string";
}

/** Only a cast, for code that reads or writes a node's fields by key. */
export function fieldsOf(node: Node): Record<string, unknown> {
  return node as unknown as Record<string, unknown>;
}

/**
 * Calls `visit` for each direct child. `previous` is the item before it, if the child is in a list. This needs no table
 * of node types, so it serves Babel 7, Babel 8, ESTree and our own nodes alike.
 */
export function forEachChild(node: Node, visit: (child: Node, key: string, previous?: Node) => void): void {
  const fields = fieldsOf(node);
  // `for … in` would be slow here, because Babel 7's nodes inherit an enumerable method.
  for (const key of Object.keys(fields)) {
    if (!isChildKey(key)) continue;
    const value = fields[key];
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        const item: unknown = value[i];
        if (isNode(item)) visit(item, key, i > 0 ? (value[i - 1] as Node) : undefined);
      }
    } else if (isNode(value)) {
      visit(value, key);
    }
  }
}

/** Removes one pair of parentheses. They are nodes only with the parser's `createParenthesizedExpressions` option. */
export function withoutParentheses(expression: t.Expression): t.Expression {
  return expression.type === "ParenthesizedExpression" ? expression.expression : expression;
}

/** Returns the span of the keyword that starts `node`. */
export function keywordSpan(node: Node, keyword: string): Span {
  const { start } = spanOf(node);
  return { start, end: start + keyword.length };
}

/** Whether the node, or any node in it, passes the test. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  let passes = test(node);
  forEachChild(node, (child) => {
    passes ||= someNode(child, test);
  });
  return passes;
}
