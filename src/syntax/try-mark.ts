import type { Expression } from "@babel/types";
import { LOOP_LABEL, type Fork, type State, type Unfinished } from "./babel-internals.ts";
import type { SessionParser } from "./base-parser.ts";
import { Errors, isLocatedError } from "./errors.ts";
import { spanOf, type MarkedStatement, type Node, type Statement } from "./nodes.ts";

/**
 * Parses the mark `try statement`, and explains the error if a `try` stands in an expression or before a `{`.
 * A mark parses wherever a statement may stand. It is analysis/visit/mark.ts that rejects one outside a `break if`.
 */
export function withTryMark(Base: SessionParser, { tt }: Fork) {
  return class extends Base {
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      this.session.lastStatementStart = this.tokenOffset;
      return this.atMark() ? this.parseMarkedStatement(flags) : super.parseStatementContent(flags, decorators);
    }

    /** Whether the current token is a `try` that starts neither JavaScript's `try {` nor `try.result`. */
    atMark(): boolean {
      return this.match(tt._try) && this.charAfter(this.state.end) !== "{" && !this.atResult();
    }

    parseMarkedStatement(flags: number): MarkedStatement {
      const node = this.startNode<MarkedStatement>();
      this.recordOurSyntax();
      this.next(); // `try`
      this.moveLabelsPastMark(spanOf(node).start);
      // A `break if` counts its own depth, so marks are counted only in a run such as `try try try f()`.
      node.body = this.atMark()
        ? this.parseNested("marks", () => this.parseStatementLike(flags))
        : this.parseStatementLike(flags);
      return this.finishNode(node, "MarkedStatement");
    }

    /**
     * In `outer: try for (…)`, the label belongs to the loop. This tells Babel so, or it would refuse `continue outer`.
     */
    moveLabelsPastMark(markStart: number): void {
      const isLoop = this.match(tt._for) || this.match(tt._while) || this.match(tt._do);
      for (const label of this.state.labels) {
        if (label.statementStart !== markStart) continue;
        label.statementStart = this.tokenOffset;
        if (isLoop) label.kind = LOOP_LABEL;
      }
    }

    // Reports `x = try f()`. With `errorRecovery`, `report` returns, and we parse on as if the `try` were not there.
    // A `try.result` never gets here, because the override in try-result.ts runs first and takes it.
    override parseExprAtom(errors?: unknown): Expression {
      if (!this.match(tt._try)) return super.parseExprAtom(errors);
      this.report(this.tokenOffset, Errors.TryInExpression);
      this.next();
      return this.parseMaybeAssign();
    }

    /**
     * Inside a `break if`, explains two mistakes that Babel takes for a broken `try` statement: `try { a, b } = f()`,
     * and `try { … }` without `catch` or `finally`. Both were meant as marks. The first error is always thrown
     * (`fail`), and the second is only recorded if `errorRecovery` is on (`report`).
     */
    override parseTryStatement(node: Unfinished<Node>): Statement {
      if (this.nesting.blocks === 0) return super.parseTryStatement(node);
      const { start } = spanOf(node);
      const stateAtTry = this.state.clone();
      let statement: Statement;
      try {
        statement = super.parseTryStatement(node);
      } catch (error) {
        if (!isLocatedError(error)) throw error;
        if (this.isDestructuringAfterTry(stateAtTry)) this.fail(start, Errors.TryBeforeBrace);
        const lacksCatch = error.reasonCode === "NoCatchOrFinally" && error.pos === start;
        if (lacksCatch) this.fail(start, Errors.TryWithoutCatch);
        throw error;
      }

      // With `errorRecovery`, Babel only records that the `catch` is missing, so both mistakes can also end up here.
      if (this.match(tt.eq)) this.fail(start, Errors.TryBeforeBrace);
      if (statement.type === "TryStatement" && !statement.handler && !statement.finalizer) {
        // Replace the error that Babel has recorded with ours.
        this.state.errors.pop();
        this.report(start, Errors.TryWithoutCatch);
      }
      return statement;
    }

    /** Goes back to the `try` to see whether `{ … } = value` follows it, and then restores the current state. */
    isDestructuringAfterTry(stateAtTry: State): boolean {
      const failedState = this.state;
      this.state = stateAtTry;
      const { node } = this.tryParse(() => {
        this.next();
        return this.parseMaybeAssign();
      });
      this.state = failedState;
      return node?.type === "AssignmentExpression" && node.left.type === "ObjectPattern";
    }
  };
}
