import type { AngleParser } from "./angle-brackets.ts";
import type { Fork, Unfinished } from "./babel-internals.ts";
import type { ContinueHereStatement, Node, Statement } from "./nodes.ts";

/** Parses `continue>`. */
export function withContinueHere(Base: AngleParser, { tt }: Fork) {
  return class extends Base {
    /** The offset of the `>` in the latest `continue>`. The tokenizer must not read it as the start of `>>` or `>=`. */
    arrowOffset = -1;

    override parseBreakContinueStatement(node: Unfinished<Node>, isBreak: boolean): Statement {
      if (isBreak || !this.atContinueHere()) return super.parseBreakContinueStatement(node, isBreak);
      this.recordOurSyntax();
      this.arrowOffset = this.nextTokenStartSince(this.state.end);
      this.next(); // `continue`
      this.next(); // `>`
      this.semicolon();
      return this.finishNode<ContinueHereStatement>(node, "ContinueHereStatement");
    }

    /**
     * Whether a `>` belongs to the current `continue`. One that touches the keyword always does. After a space, it does
     * if it is on the same line and does not close an angle block.
     */
    atContinueHere(): boolean {
      const { end } = this.state;
      const next = this.nextTokenStartSince(end);
      if (this.input[next] !== ">") return false;
      return next === end || (!this.lineEndsAfter(end) && !this.closesAngleBlock(end, next));
    }

    override getTokenFromCode(code: number): void {
      if (this.state.pos === this.arrowOffset) this.finishOp(tt.gt, 1);
      else super.getTokenFromCode(code);
    }
  };
}
