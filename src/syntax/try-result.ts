import type { Expression } from "@babel/types";
import type { Fork } from "./babel-internals.ts";
import type { SessionParser } from "./base-parser.ts";
import { Errors } from "./errors.ts";
import { spanOf, type Node, type Statement, type TryResult } from "./nodes.ts";

/**
 * Parses `try.result` in any expression, and refuses an assignment to it. It is analysis/visit/result.ts that rejects
 * one outside a condition or a handler.
 */
export function withTryResult(Base: SessionParser, { tt }: Fork) {
  return class extends Base {
    // Babel would take a statement that starts with `try.result` for a `try` statement.
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      if (!this.atResult()) return super.parseStatementContent(flags, decorators);
      return this.parseExpressionStatement(this.startNode(), this.parseExpression());
    }

    override parseExprAtom(errors?: unknown): Expression {
      return this.atResult() ? (this.parseTryResult() as unknown as Expression) : super.parseExprAtom(errors);
    }

    parseTryResult(): TryResult {
      const node = this.startNode<TryResult>();
      this.recordOurSyntax();
      this.next(); // `try`
      this.next(); // `.`
      const isResult = this.match(tt.name) && this.isSpelled("result");
      if (!isResult) this.report(spanOf(node).start, Errors.UnknownTryProperty);
      // With `errorRecovery`, a wrong name is consumed too, unless it is on a later line and may start a statement.
      if (isResult || (this.match(tt.name) && !this.hasPrecedingLineBreak())) this.next();
      return this.finishNode(node, "TryResult");
    }

    override toAssignable(node: Node, ...rest: unknown[]): void {
      // Babel calls `checkLVal` next, where we report `try.result = …` with a better message than Babel would here.
      if (!asTryResult(node)) super.toAssignable(node, ...rest);
    }

    // The same goes for `[...try.result] = …`.
    override checkToRestConversion(node: Node, ...rest: unknown[]): void {
      if (!asTryResult(node)) super.checkToRestConversion(node, ...rest);
    }

    // Babel calls this for the target of each assignment. `try.result` is read-only, unlike its properties.
    override checkLVal(node: Node, ...rest: unknown[]): void {
      const result = asTryResult(node);
      if (result) this.report(spanOf(result).start, Errors.AssignedResult);
      else super.checkLVal(node, ...rest);
    }
  };
}

/** Returns the node without its parentheses if it is `try.result`, and `undefined` otherwise. */
function asTryResult(node: Node): TryResult | undefined {
  if (node.type === "ParenthesizedExpression") return asTryResult(node.expression);
  return node.type === "TryResult" ? node : undefined;
}
