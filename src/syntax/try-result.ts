import type { Expression } from "@babel/types";
import type { Fork } from "./babel-internals.ts";
import type { SessionParser } from "./base-parser.ts";
import { Errors } from "./errors.ts";
import { spanOf, type Node, type Statement, type TryResult } from "./nodes.ts";

/** `try.result` */
export function withTryResult(Base: SessionParser, { tt }: Fork) {
  return class extends Base {
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      if (!this.atResult()) return super.parseStatementContent(flags, decorators);
      return this.parseExpressionStatement(this.startNode(), this.parseExpression());
    }

    override parseExprAtom(errors?: unknown): Expression {
      return this.atResult() ? (this.parseTryResult() as unknown as Expression) : super.parseExprAtom(errors);
    }

    parseTryResult(): TryResult {
      const node = this.startNode<TryResult>();
      this.sawSyntax();
      this.next();
      this.next();
      const isResult = this.match(tt.name) && this.spells("result");
      if (!isResult) this.report(spanOf(node).start, Errors.UnknownTryProperty);
      if (isResult || (this.match(tt.name) && !this.hasPrecedingLineBreak())) this.next();
      return this.finishNode(node, "TryResult");
    }

    override toAssignable(node: Node, ...rest: unknown[]): void {
      // `checkLVal` comes next, and has the better message.
      if (!resultIn(node)) super.toAssignable(node, ...rest);
    }

    override checkToRestConversion(node: Node, ...rest: unknown[]): void {
      if (!resultIn(node)) super.checkToRestConversion(node, ...rest);
    }

    override checkLVal(node: Node, ...rest: unknown[]): void {
      const result = resultIn(node);
      if (result) this.report(spanOf(result).start, Errors.AssignedResult);
      else super.checkLVal(node, ...rest);
    }
  };
}

function resultIn(node: Node): TryResult | undefined {
  if (node.type === "ParenthesizedExpression") return resultIn(node.expression);
  return node.type === "TryResult" ? node : undefined;
}
