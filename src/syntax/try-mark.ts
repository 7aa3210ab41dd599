import type { Expression } from "@babel/types";
import { LOOP_LABEL, type Fork, type State, type Unfinished } from "./babel-internals.ts";
import type { SessionParser } from "./base-parser.ts";
import { Errors, isPlacedError } from "./errors.ts";
import { spanOf, type MarkedStatement, type Node, type Statement } from "./nodes.ts";

/** `try statement`, and the hints for a `try` in the wrong place. */
export function withTryMark(Base: SessionParser, { tt }: Fork) {
  return class extends Base {
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      this.session.lastStatementStart = this.tokenOffset;
      return this.atMark() ? this.parseMarkedStatement(flags) : super.parseStatementContent(flags, decorators);
    }

    atMark(): boolean {
      return this.match(tt._try) && this.charAfter(this.state.end) !== "{" && !this.atResult();
    }

    parseMarkedStatement(flags: number): MarkedStatement {
      const node = this.startNode<MarkedStatement>();
      this.sawSyntax();
      this.next();
      this.passLabelsOn(spanOf(node).start);
      // Blocks count their own depth; only a run of marks needs a count of its own.
      node.body = this.atMark()
        ? this.nested("marks", () => this.parseStatementLike(flags))
        : this.parseStatementLike(flags);
      return this.finishNode(node, "MarkedStatement");
    }

    /** In `outer: try for (…)`, the label belongs to the loop. */
    passLabelsOn(markStart: number): void {
      const isLoop = this.match(tt._for) || this.match(tt._while) || this.match(tt._do);
      for (const label of this.state.labels) {
        if (label.statementStart !== markStart) continue;
        label.statementStart = this.tokenOffset;
        if (isLoop) label.kind = LOOP_LABEL;
      }
    }

    override parseExprAtom(errors?: unknown): Expression {
      if (!this.match(tt._try)) return super.parseExprAtom(errors);
      this.report(this.tokenOffset, Errors.TryInExpression);
      this.next();
      return this.parseMaybeAssign();
    }

    override parseTryStatement(node: Unfinished<Node>): Statement {
      if (this.nesting.blocks === 0) return super.parseTryStatement(node);
      const atTry = this.state.clone();
      try {
        const statement = super.parseTryStatement(node);
        // With `errorRecovery`, Babel has recorded its own error for this.
        if (!this.match(tt.eq) && statement.type === "TryStatement" && !statement.handler && !statement.finalizer) {
          this.state.errors.pop();
          this.report(spanOf(node).start, Errors.TryWithoutCatch);
        }
        if (!this.match(tt.eq)) return statement;
      } catch (error) {
        if (!isPlacedError(error)) throw error;
        if (!this.destructuresAfter(atTry)) {
          if (error.reasonCode !== "NoCatchOrFinally" || error.pos !== spanOf(node).start) throw error;
          this.fail(error.pos, Errors.TryWithoutCatch);
        }
      }
      this.fail(spanOf(node).start, Errors.TryBeforeBrace);
    }

    destructuresAfter(atTry: State): boolean {
      const failed = this.state;
      this.state = atTry;
      const { node } = this.tryParse(() => {
        this.next();
        return this.parseMaybeAssign();
      });
      this.state = failed;
      return node?.type === "AssignmentExpression" && node.left.type === "ObjectPattern";
    }
  };
}
