import type * as t from "@babel/types";
import { FUNCTION_PARAMETERS, IN_LIST, type Fork, type Unfinished } from "../babel-internals.ts";
import { Errors, type LocatedError } from "../errors.ts";
import {
  nodePredicate,
  spanOf,
  type BreakIfStatement,
  type HandlerClause,
  type Node,
  type Statement,
  type TryResult,
} from "../nodes.ts";
import type { UnfinishedBlockParser } from "./blocks.ts";

/** How far after a `try` we read to find the name of its property. */
const MAX_PROPERTY_LENGTH = 100;

/** Matches a character that shows that the operand before it is complete, or "" for the end of the input. */
const ENDS_OPERAND = /^[)\]{},;:?|&=]?$/;

const isBindingTarget = nodePredicate("Identifier", "ObjectPattern", "ArrayPattern");

/**
 * Whether the name after `try.` is a half-typed or misspelt `result`, such as "", `res` or `reslut`. Any other name, as
 * in `try.error`, is taken for a property of the result.
 */
export const resemblesResult = (name: string): boolean => /^(r[results]*)?$/i.test(name);

/** For `await await x`, returns that expression, `await x` and `x`. */
function withAwaited(expression: Node | null | undefined): Node[] {
  if (!expression) return [];
  if (expression.type !== "AwaitExpression") return [expression];
  return [expression, ...withAwaited(expression.argument)];
}

/**
 * Returns the expression that a statement evaluates, stores, returns or throws, and the operands of its leading
 * `await`s. A `try` before one of them, as in `const x = await try f()`, was meant as a mark. A `return` or a `throw`
 * cannot be marked. They are listed for the quick fix, which moves the value to a marked statement of its own.
 */
export function markableValuesIn(statement: Node): Node[] {
  switch (statement.type) {
    case "VariableDeclaration":
      return statement.declarations.length === 1 ? withAwaited(statement.declarations[0]!.init) : [];
    case "ExpressionStatement": {
      const { expression } = statement;
      return withAwaited(expression.type === "AssignmentExpression" ? expression.right : expression);
    }
    case "ReturnStatement":
    case "ThrowStatement":
      return withAwaited(statement.argument);
    default:
      return [];
  }
}

/** Reports a misspelt form, and then reads it as what was meant. So the code after it gets no errors of its own. */
export function withMistakes(Base: UnfinishedBlockParser, { tt }: Fork) {
  return class extends Base {
    /** The start offsets of the statements that stand in a list. Any other statement may be the body of an `if`. */
    listItemStarts = new Set<number>();

    /** Reads `const x = try f()` as `try const x = f()`. It finds that `try` by the error that try-mark.ts records. */
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      const start = this.tokenOffset;
      if (flags & IN_LIST) this.listItemStarts.add(start);
      const isAlreadyMarked = this.input.endsWith("try", this.previousEnd);
      const isExported = this.input.endsWith("export", this.previousEnd);
      const errorCount = this.state.errors.length;
      const statement = super.parseStatementContent(flags, decorators);

      // `return` and `throw` cannot be marked, since the check after them would never run. No block holds an export.
      const isReturnOrThrow = "argument" in statement;
      if (isAlreadyMarked || isReturnOrThrow || isExported) return statement;

      const isTryBeforeValue = ({ reasonCode, pos }: LocatedError): boolean =>
        reasonCode === "TryInExpression" &&
        markableValuesIn(statement).some((value) => value.start === this.nextTokenStartSince(pos + "try".length));
      const newErrors = this.state.errors.slice(errorCount) as LocatedError[];
      if (!newErrors.some(isTryBeforeValue)) return statement;
      return { type: "MarkedStatement", start, end: statement.end, body: statement, missing: "keyword" };
    }

    /** Inside a `break if`, reads `try { a, b } = f()` as a mark, and also `try { … }` without `catch` or `finally`. */
    override parseTryStatement(node: Unfinished<Node>): Statement {
      const result = this.attempt(() => super.parseTryStatement(node) as t.TryStatement);
      if ("node" in result) {
        const { block, handler, finalizer, start, end } = result.node;
        const isMark = this.nesting.blocks > 0 && !handler && !finalizer;
        return isMark ? { type: "MarkedStatement", start, end, body: block } : result.node;
      }
      if (result.error.reasonCode !== "TryBeforeBrace") throw result.error;
      this.state.errors.push(result.error);
      this.next(); // `try`
      const body = this.parseExpressionStatement(this.startNode(), this.parseExpression());
      return { type: "MarkedStatement", start: node.start, end: body.end, body };
    }

    /** Reads the `try` in `try.error`, and a `try` with nothing typed after it yet, as `try.result`. */
    override parseExprAtom(errors?: unknown): t.Expression {
      if (!this.match(tt._try)) return super.parseExprAtom(errors);
      // A `try` that starts a line without further indentation marks the next statement. This expression is unfinished.
      if (this.atLineWithForm() && this.state.startLoc.column <= this.statementIndent) this.unexpected();
      const { end } = this.state;
      const property = /^\.([\w$]*)/.exec(this.input.slice(end, end + MAX_PROPERTY_LENGTH))?.[1];
      const omitsResult = property !== undefined && !resemblesResult(property);
      const isAlone = !this.atResult() && (this.lineEndsAfter(end) || ENDS_OPERAND.test(this.charAfter(end)));
      if (!isAlone && !omitsResult) return super.parseExprAtom(errors);

      const node = this.startNode<TryResult>();
      this.report(this.tokenOffset, Errors.UnknownTryProperty);
      this.next();
      return this.finishNode(node, "TryResult") as unknown as t.Expression;
    }

    /** Also accepts `else`, `catch` and `finally`, but not an `else` that may belong to an `if` around the block. */
    override handlerFollows(block: Unfinished<BreakIfStatement>): boolean {
      if (super.handlerFollows(block)) return true;
      const mayBelongToIf = this.match(tt._else) && !this.listItemStarts.has(spanOf(block).start);
      return !block.missing && this.atMisspeltHandler() && !mayBelongToIf;
    }

    /** Also parses a handler that is spelt `else`, `catch` or `finally`, has a parameter, or lacks its braces. */
    override parseHandler(): HandlerClause {
      const node = this.startNode<HandlerClause>();
      const wrongKeyword = this.atMisspeltHandler() ? String(this.state.value) : undefined;
      if (!wrongKeyword) this.next(); // `on`
      this.next(); // `break`, or the wrong keyword
      const mistake = this.problemAfterKeywords(node);
      if (wrongKeyword) this.report(spanOf(node).start, Errors.NotAHandler(wrongKeyword));
      else if (mistake) this.report(mistake.offset, mistake.problem);

      if (wrongKeyword !== "else") {
        const result = this.attempt(() => this.parseHandlerParameter());
        if ("node" in result) node.parameter = result.node;
      }
      if (this.match(tt.braceL)) {
        node.body = this.parseBlock();
      } else {
        node.body = this.parseUnbracedHandlerBody();
        node.missing = "braces";
      }
      return this.finishNode(node, "HandlerClause");
    }

    /**
     * Makes a block of the statement that follows on this line or indented under it. Without one, the block is empty.
     */
    parseUnbracedHandlerBody(): t.BlockStatement {
      const hasStatement = !this.match(tt.braceR) && this.continuesLine();
      const body = hasStatement ? [this.parseStatementListItem()] : [];
      const { start, end } = body[0] ?? { start: this.previousEnd, end: this.previousEnd };
      return { type: "BlockStatement", start, end, body: body as t.Statement[], directives: [] };
    }

    /** Parses the `e` of `on break (e) {` or `on break e {`. Returns `undefined` if the handler has no parameter. */
    parseHandlerParameter(): t.Node | undefined {
      if (this.hasPrecedingLineBreak()) return undefined;
      if (this.match(tt.name) && this.charAfter(this.state.end) === "{") return this.parseIdentifier();
      if (!this.match(tt.parenL)) return undefined;
      this.next();
      const [first, second] = this.parseBindingList(tt.parenR, ")".charCodeAt(0), FUNCTION_PARAMETERS);
      if (second || (first && !isBindingTarget(first))) this.unexpected();
      return first;
    }
  };
}
