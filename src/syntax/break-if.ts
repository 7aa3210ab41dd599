import type { BlockStatement, Expression } from "@babel/types";
import type { AngleParser } from "./angle-brackets.ts";
import { BLOCK_SCOPE, type Fork, type Unfinished } from "./babel-internals.ts";
import { angleBlockHint, bareMessage, Errors, isPlacedError } from "./errors.ts";
import type { BreakIfStatement, Node, Statement, StepMarker } from "./nodes.ts";

/** `break if test { … }` and the `step:` markers in it. */
export function withBreakIf(Base: AngleParser, { tt, tokenIsIdentifier }: Fork) {
  return class extends Base {
    override parseBreakContinueStatement(node: Unfinished<Node>, isBreak: boolean): Statement {
      if (!isBreak || this.atPlainBreak()) return super.parseBreakContinueStatement(node, isBreak);
      return this.nested("blocks", () => this.parseBreakIf(node as Unfinished<BreakIfStatement>));
    }

    atPlainBreak(): boolean {
      if (this.statementEndsAt(this.state.end)) return true;
      const next = this.peek();
      return next !== undefined && tokenIsIdentifier(next.type) && this.statementEndsAt(next.end);
    }

    statementEndsAt(position: number): boolean {
      return (
        this.terminatorFollows(position) ||
        this.lineEndsAfter(position) ||
        this.closesAngleBlock(position, this.nextTokenStartSince(position))
      );
    }

    parseBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      this.next();
      this.eat(tt._if);
      node.test = this.parseCondition();
      node.body = this.parseBreakIfBlock();
      return this.finishBreakIf(node);
    }

    finishBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      return this.finishNode(node, "BreakIfStatement");
    }

    /** Stops at the token that opens the block. */
    parseCondition(): Expression {
      const outer = this.condition;
      const condition: typeof outer = (this.condition = {});
      const start = this.tokenOffset;
      const startsLikeBlock = this.match(tt.braceL) || this.atAngleOpen();
      const hint = (): string => (condition.lessThan ? angleBlockHint(condition.lessThan.line) : "");
      try {
        const test = this.parseExpression();
        if (this.match(tt.braceL) || this.atAngleOpen()) return test;
      } catch (error) {
        if (!isPlacedError(error) || error.reasonCode === "LimitExceeded") throw error;
        if (startsLikeBlock) this.fail(start, Errors.MissingCondition);
        if (!condition.lessThan) throw error;
        const message = bareMessage(error).replace(/\.?$/, ".") + hint();
        this.fail(error.pos, { reasonCode: error.reasonCode, message });
      } finally {
        this.condition = outer;
      }
      if (startsLikeBlock) this.fail(start, Errors.MissingCondition);
      this.fail(this.state.lastTokEndLoc.index, Errors.MissingBlock(hint()));
    }

    parseBreakIfBlock(): BlockStatement {
      const block = this.startNode<BlockStatement>();
      const statements: Statement[] = (block.body = []);
      if (!this.hasPlugin("estree")) block.directives = [];
      const parseItem = (): void => {
        statements.push(this.atStepMarker() ? this.parseStepMarker() : this.parseStatementListItem());
      };

      this.scope.enter(BLOCK_SCOPE);
      this.parseDelimited(parseItem);
      this.scope.exit();
      return this.finishNode(block, "BlockStatement");
    }

    parseDelimited(parseItem: () => void): void {
      if (!this.eat(tt.braceL)) return this.parseAngleBlock(parseItem);
      while (!this.match(tt.braceR) && !this.match(tt.eof)) parseItem();
      this.expect(tt.braceR);
    }

    atStepMarker(): boolean {
      return this.match(tt.name) && this.spells("step") && this.peek()?.type === tt.colon;
    }

    parseStepMarker(): StepMarker {
      const node = this.startNode<StepMarker>();
      this.next();
      this.next();
      return this.finishNode(node, "StepMarker");
    }
  };
}

export type BreakIfParser = ReturnType<typeof withBreakIf>;
