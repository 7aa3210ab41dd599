import type { IfStatement } from "@babel/types";
import type { Fork, Unfinished } from "./babel-internals.ts";
import type { SessionParser } from "./base-parser.ts";
import { Errors } from "./errors.ts";
import type { Node, RepeatClause, RepeatStatement, Statement } from "./nodes.ts";

/** Parses `if (test) { … } repeat { … } else …`. */
export function withRepeat(Base: SessionParser, { tt }: Fork) {
  return class extends Base {
    // This replaces Babel's method, which has no hook between the consequent and the `else`, where `repeat` stands.
    override parseIfStatement(unfinished: Unfinished<Node>): Statement {
      const node = unfinished as Unfinished<RepeatStatement>;
      this.next(); // `if`
      node.test = this.parseHeaderExpression();
      const consequent = this.parseStatementOrSloppyAnnexBFunctionDeclaration();
      Object.assign(node, { consequent });

      const isChain = consequent.type === "BlockStatement" && this.atRepeat();
      if (isChain) node.repeats = this.parseRepeatClauses();
      const hasElse = this.eat(tt._else);
      node.alternate = hasElse ? this.parseStatementOrSloppyAnnexBFunctionDeclaration() : null;
      return isChain
        ? this.finishNode<RepeatStatement>(node, "RepeatStatement")
        : this.finishNode<IfStatement>(unfinished as Unfinished<IfStatement>, "IfStatement");
    }

    /** Whether the current token is `repeat` with a `{` on the same line. Any other `repeat` is an ordinary name. */
    atRepeat(): boolean {
      const { end } = this.state;
      return this.match(tt.name) && this.isSpelled("repeat") && this.charAfter(end) === "{" && !this.lineEndsAfter(end);
    }

    parseRepeatClauses(): RepeatClause[] {
      this.recordOurSyntax();
      const clauses: RepeatClause[] = [];
      while (this.atRepeat()) {
        const clause = this.startNode<RepeatClause>();
        this.next(); // `repeat`
        clause.body = this.parseBlock();
        clauses.push(this.finishNode(clause, "RepeatClause"));
      }
      return clauses;
    }

    // `parseIfStatement` consumes each `repeat {` that is in its place, so one that starts a statement is misplaced.
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      if (this.atRepeat()) this.fail(this.tokenOffset, Errors.MisplacedRepeat);
      return super.parseStatementContent(flags, decorators);
    }
  };
}
