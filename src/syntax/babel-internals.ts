// The private parts of @babel/parser that the mixins rely on. They are the same in Babel 7 and 8.
import type { ParserOptions } from "@babel/parser";
import type { BlockStatement, Expression, Identifier } from "@babel/types";
import type { Node, ParsedFile, Position, Statement } from "./nodes.ts";

export type TokenType = number;

type TokenName =
  | "_break"
  | "_catch"
  | "_continue"
  | "_do"
  | "_else"
  | "_finally"
  | "_for"
  | "_if"
  | "_try"
  | "_while"
  | "braceBarL"
  | "braceBarR"
  | "braceL"
  | "braceR"
  | "bracketL"
  | "bracketR"
  | "colon"
  | "comma"
  | "eof"
  | "eq"
  | "gt"
  | "jsxTagStart"
  | "lt"
  | "name"
  | "parenL"
  | "parenR"
  | "semi"
  | "templateNonTail"
  | "templateTail";

/**
 * A token's `start` and `end` are indexes into the input. Unlike a node's, they do not include the `startIndex` option.
 */
export interface Token {
  type: TokenType;
  value: unknown;
  start: number;
  end: number;
}

export interface State extends Token {
  /** Where the tokenizer will read on. */
  pos: number;
  lineStart: number;
  /** Whether the current name is written with an escape, as in `st\u0065p`. */
  containsEsc: boolean;
  /** The tokenizer's stack of JSX contexts. */
  context: unknown[];
  startLoc: Position;
  lastTokEndLoc: Position;
  errors: SyntaxError[];
  /** The labels and loops around the current token, which `break` and `continue` may target. */
  labels: { kind: number | null; statementStart?: number }[];
  clone(): State;
}

/** A node between `startNode` and `finishNode`. */
export type Unfinished<T extends Node> = Omit<T, "type">;

export declare class Parser {
  constructor(options: ParserOptions, input: string, plugins: unknown);
  input: string;
  options: ParserOptions;
  state: State;
  scope: { enter(flags: number): void; exit(): void };

  isLookahead: boolean;

  hasPlugin(name: string): boolean;
  /** Subtracts the `startIndex` option, and so turns a node's offset into an index into the input. */
  offsetToSourcePos(offset: number): number;
  sourceToOffsetPos(position: number): number;

  next(): void;
  eat(type: TokenType): boolean;
  match(type: TokenType): boolean;
  expect(type: TokenType): void;
  semicolon(allowAsi?: boolean): void;
  /** Consumes a `;` if there is one. Returns whether the statement may end here. */
  isLineTerminator(): boolean;
  unexpected(): never;
  lookahead(): Token;
  /** Returns the first offset from `offset` on that is not in whitespace or a comment. */
  nextTokenStartSince(offset: number): number;
  hasPrecedingLineBreak(): boolean;
  isBinaryOperator(type: TokenType): boolean;
  getTokenFromCode(code: number): void;
  finishOp(type: TokenType, size: number): void;
  /**
   * Parses speculatively. If `parse` throws or records an error, the parser goes back to the state before, and
   * `failState` is the state that it had reached.
   */
  tryParse<T>(
    parse: () => T,
    from?: State,
  ): { node: T | null; error: SyntaxError | null; thrown: boolean; failState: State | null };

  startNode<T extends Node>(): Unfinished<T>;
  finishNode<T extends Node>(node: Unfinished<T>, type: T["type"]): T;

  checkLVal(node: Node, ...rest: unknown[]): void;
  checkToRestConversion(node: Node, ...rest: unknown[]): void;
  toAssignable(node: Node, ...rest: unknown[]): void;

  parseBindingList(close: TokenType, closeCharCode: number, flags: number): Node[];
  parseBlock(): BlockStatement;
  parseBreakContinueStatement(node: Unfinished<Node>, isBreak: boolean): Statement;
  parseDecorator(): unknown;
  parseExprAtom(errors?: unknown): Expression;
  parseExpression(): Expression;
  parseExpressionStatement(node: Unfinished<Node>, expression: Expression): Statement;
  parseHeaderExpression(): Expression;
  parseIdentifier(isProperty?: boolean): Identifier;
  parseIfStatement(node: Unfinished<Node>): Statement;
  parseMaybeAssign(...args: unknown[]): Expression;
  parseStatementContent(flags: number, decorators?: unknown): Statement;
  parseStatementLike(flags: number): Statement;
  parseStatementListItem(): Statement;
  parseStatementOrSloppyAnnexBFunctionDeclaration(): Statement;
  parseTemplateSubstitution(): Expression;
  parseTryStatement(node: Unfinished<Node>): Statement;
}

/** `LoopLabelKind.Loop`: a label that `continue` may name. */
export const LOOP_LABEL = 1;
/** `ParseStatementFlag.AllowImportExport`: a statement of the program itself. */
export const TOP_LEVEL = 1;
/** `ParseStatementFlag.AllowDeclaration`: a statement in a list, not the body of another. */
export const IN_LIST = 2;
/** `ParseBindingListFlags.IS_FUNCTION_PARAMS`: the bindings may have types. */
export const FUNCTION_PARAMETERS = 2;
/** `ScopeFlag.OTHER`: a plain block scope. */
export const BLOCK_SCOPE = 0;

/** The exports of a copy of @babel/parser that scripts/fork-parser.js has patched. `tt` is its table of token types. */
export interface Fork {
  tt: Record<TokenName, TokenType>;
  tokenIsIdentifier: (type: TokenType) => boolean;
  parse(source: string, options: ParserOptions & { extendParser(base: typeof Parser): typeof Parser }): ParsedFile;
}
