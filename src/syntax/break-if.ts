import type { BlockStatement, Expression } from "@babel/types";
import type { AngleParser } from "./angle-brackets.ts";
import { BLOCK_SCOPE, type Fork, type Unfinished } from "./babel-internals.ts";
import { angleBlockHint, bareMessage, Errors, isLocatedError } from "./errors.ts";
import type { BreakIfStatement, Node, Statement, StepMarker } from "./nodes.ts";

/** Parses `break if test { … }` and the `step:` markers in it. */
export function withBreakIfBlock(Base: AngleParser, { tt, tokenIsIdentifier }: Fork) {
  return class extends Base {
    override parseBreakContinueStatement(node: Unfinished<Node>, isBreak: boolean): Statement {
      if (!isBreak || this.atPlainBreak()) return super.parseBreakContinueStatement(node, isBreak);
      return this.parseNested("blocks", () => this.parseBreakIf(node as Unfinished<BreakIfStatement>));
    }

    /** Whether the current `break` is JavaScript's own: `break;` or `break label;`. */
    atPlainBreak(): boolean {
      if (this.statementEndsAt(this.state.end)) return true;
      const next = this.peek();
      return next !== undefined && tokenIsIdentifier(next.type) && this.statementEndsAt(next.end);
    }

    /** Whether a statement can end at `offset`, because `;`, `}`, a line break or the block's `>` comes next. */
    statementEndsAt(offset: number): boolean {
      return (
        this.terminatorFollows(offset) ||
        this.lineEndsAfter(offset) ||
        this.closesAngleBlock(offset, this.nextTokenStartSince(offset))
      );
    }

    parseBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      this.next(); // `break`
      this.eat(tt._if); // The `if` is optional.
      node.test = this.parseCondition();
      node.body = this.parseBreakIfBlock();
      return this.finishBreakIf(node);
    }

    /** handler.ts overrides this to parse `on break` first. */
    finishBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      return this.finishNode(node, "BreakIfStatement");
    }

    /** Parses the condition, and stops at the `{` or `<` that opens the block. */
    parseCondition(): Expression {
      const outerCondition = this.condition;
      const condition: typeof outerCondition = {};
      this.condition = condition;
      const start = this.tokenOffset;
      // A condition may start with `{`, as an object. But if it then fails to parse, or no block follows it, the user
      // wrote `break if { … }` and left the condition out.
      const startsLikeBlock = this.atBlockOpener();
      // In `break if err < a(); … >` the `<` is parsed as an operator, though it was probably meant to open the block.
      const lessThanHint = (): string => (condition.lastLessThan ? angleBlockHint(condition.lastLessThan.line) : "");
      try {
        const test = this.parseExpression();
        if (this.atBlockOpener()) return test;
      } catch (error) {
        if (!isLocatedError(error) || error.reasonCode === "LimitExceeded") throw error;
        if (startsLikeBlock) this.fail(start, Errors.MissingCondition);
        if (!condition.lastLessThan) throw error;
        const sentence = bareMessage(error).replace(/\.?$/, ".");
        this.fail(error.pos, { reasonCode: error.reasonCode, message: sentence + lessThanHint() });
      } finally {
        this.condition = outerCondition;
      }
      // The condition has parsed, but no block follows it.
      if (startsLikeBlock) this.fail(start, Errors.MissingCondition);
      this.fail(this.state.lastTokEndLoc.index, Errors.MissingBlock(lessThanHint()));
    }

    atBlockOpener(): boolean {
      return this.match(tt.braceL) || this.atAngleOpen();
    }

    parseBreakIfBlock(): BlockStatement {
      const block = this.startNode<BlockStatement>();
      const statements: Statement[] = [];
      block.body = statements as BlockStatement["body"];
      if (!this.hasPlugin("estree")) block.directives = [];
      const parseItem = (): void => {
        statements.push(this.atStepMarker() ? this.parseStepMarker() : this.parseStatementListItem());
      };

      this.scope.enter(BLOCK_SCOPE);
      this.parseBlockItems(parseItem);
      this.scope.exit();
      return this.finishNode(block, "BlockStatement");
    }

    /** Parses `{ … }` or `< … >`, and calls `parseItem` for each statement or step marker inside. */
    parseBlockItems(parseItem: () => void): void {
      if (!this.match(tt.braceL)) return this.parseAngleBlock(parseItem);
      this.next();
      while (!this.match(tt.braceR) && !this.match(tt.eof)) parseItem();
      this.expect(tt.braceR);
    }

    atStepMarker(): boolean {
      return this.match(tt.name) && this.isSpelled("step") && this.peek()?.type === tt.colon;
    }

    parseStepMarker(): StepMarker {
      const node = this.startNode<StepMarker>();
      this.next(); // `step`
      this.next(); // `:`
      return this.finishNode(node, "StepMarker");
    }
  };
}

export type BreakIfParser = ReturnType<typeof withBreakIfBlock>;
