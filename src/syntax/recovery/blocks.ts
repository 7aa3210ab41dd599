import type { Expression } from "@babel/types";
import type { Fork, Unfinished } from "../babel-internals.ts";
import { Errors, IncompleteErrors } from "../errors.ts";
import { spanOf, type BreakIfStatement } from "../nodes.ts";
import type { SkippingParser } from "./skipping.ts";

/** Recovers from a `break if` whose condition, block, or closing `}` or `>` is not typed yet. */
export function withUnfinishedBlocks(Base: SkippingParser, { tt }: Fork) {
  return class extends Base {
    /** The innermost `break if` that is being parsed. */
    currentBlock: Unfinished<BreakIfStatement> | undefined;
    /** The offset at which the latest condition starts. */
    conditionStart = -1;

    override parseBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      const outer = this.currentBlock;
      this.currentBlock = node;
      try {
        const statement = super.parseBreakIf(node);
        if (statement.missing === "block") {
          // The statement ends with its condition, and gets an empty body there.
          const conditionEnd = spanOf(statement.test).end;
          statement.body.start = conditionEnd;
          statement.body.end = conditionEnd;
          statement.end = conditionEnd;
        }
        return statement;
      } finally {
        this.currentBlock = outer;
      }
    }

    /**
     * If the condition does not parse, this returns a `SkippedCode` node for the rest of its line and the lines indented
     * under it, up to a brace or a line with a form. If no `{` follows, the block is noted as missing.
     */
    override parseCondition(): Expression {
      this.conditionStart = this.tokenOffset;
      const result = this.attempt(() => super.parseCondition());
      if ("node" in result) return result.node;

      const { error } = result;
      const start = this.previousEnd;
      const atBrace = (): boolean => this.match(tt.braceL) || this.match(tt.braceR);
      const skipped = this.skipWhile((depth) => !atBrace() && !this.atLineWithForm() && this.continuesLine(depth));
      const saysBlockIsMissing = error.reasonCode === "MissingBlock";
      if (this.match(tt.braceL)) {
        // In `break if a b {`, the block is there after all, so an error that says otherwise is dropped. TypeScript gets
        // the skipped `a b` as it is, and reports that.
        if (!saysBlockIsMissing) this.state.errors.push(error);
      } else {
        this.currentBlock!.missing = "block";
        const isEmpty = skipped.end === start;
        // The parser's own error may have a hint, so it is kept if it points to where the block should start.
        if (saysBlockIsMissing && error.pos === skipped.end) this.state.errors.push(error);
        else this.report(skipped.end, isEmpty ? Errors.MissingCondition : Errors.MissingBlock(""));
      }
      // The spaces after the condition become a part of it, as the cursor may be in them.
      while (this.input[skipped.end] === " ") skipped.end++;
      return { ...skipped, start } as unknown as Expression;
    }

    /** Only `parseCondition` may skip a whole condition, because it knows that a condition ends at a `{`. */
    override maySkipExpression(): boolean {
      return this.tokenOffset !== this.conditionStart;
    }

    /** Like the strict method, but a block that is never closed is reported and marked as `missing` its closer. */
    override parseBlockItems(parseItem: () => void): void {
      const node = this.currentBlock!;
      if (node.missing) return; // `parseCondition` found no block after the condition.
      const opener = this.tokenOffset;
      const isAngle = !this.match(tt.braceL);
      const outer = this.angleBlock;
      if (isAngle) this.angleBlock = { opener: this.state.startLoc, depths: [] };
      try {
        this.next();
        while (!this.match(tt.braceR) && !this.atAngleClose() && !this.isOutdented()) parseItem();
        // `this.match(tt.braceR)` would also accept the end of the file.
        const isClosed = isAngle ? this.atAngleClose() : this.state.type === tt.braceR && !this.isOutdented();
        if (!isClosed) {
          node.missing = "closer";
          this.recovery.sawUnclosed = true;
          return this.report(opener, isAngle ? Errors.UnclosedAngleBlock : IncompleteErrors.Block);
        }
      } finally {
        this.angleBlock = outer;
      }
      this.next();
    }

    /** Whether the current token starts a line that, by its indentation, is no longer in the block. */
    isOutdented(): boolean {
      if (!this.recovery.trustsIndentation || !this.hasPrecedingLineBreak()) return false;
      const { column } = this.state.startLoc;
      // A `}`, a `try` or a `step:` still belongs to the block if it lines up with the `break if`.
      const mayLineUp = this.match(tt.braceR) || this.match(tt._try) || this.atStepMarker();
      return mayLineUp ? column < this.statementIndent : column <= this.statementIndent;
    }
  };
}

export type UnfinishedBlockParser = ReturnType<typeof withUnfinishedBlocks>;
