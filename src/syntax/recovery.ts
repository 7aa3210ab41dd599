import type { Expression } from "@babel/types";
import { TOP_LEVEL, type Fork, type TokenType, type Unfinished } from "./babel-internals.ts";
import type { Recovery } from "./base-parser.ts";
import { Errors, isPlacedError, Incomplete, type PlacedError } from "./errors.ts";
import type { HandlerParser } from "./handler.ts";
import { spanOf, type BreakIfStatement, type SkippedCode, type Statement } from "./nodes.ts";

/** A failed statement parses its blocks again, so failures nested in failures multiply. */
const MAX_FAILURES = 2000;

/**
 * Reads on through half-typed code, for the editor. The aim is only to find the forms: what does not parse is skipped
 * and stays as it is, for TypeScript's own parser to make sense of.
 */
export function withRecovery(Base: HandlerParser, { tt }: Fork) {
  return class extends Base {
    /** The `break if` being parsed, and the column at which its line starts. */
    current: { node: Unfinished<BreakIfStatement>; indent: number } | undefined;

    endsConsumed = 0;

    get recovery(): Recovery {
      return this.session.recovery!;
    }

    /** Undoes the attempt if it throws. */
    attempt<T>(parse: () => T): { node: T } | { error: PlacedError } {
      const { node, error, thrown, failState } = this.tryParse(parse);
      if (!thrown) {
        this.state = failState ?? this.state;
        return { node: node as T };
      }
      if (!isPlacedError(error) || error.reasonCode === "LimitExceeded" || this.recovery.skipped.length > MAX_FAILURES)
        throw error!;
      return { error };
    }

    override parseStatementLike(flags: number): Statement {
      const result = this.attempt(() => super.parseStatementLike(flags));
      if ("node" in result) return result.node;
      const { error } = result;

      if (this.match(tt.eof) || (this.match(tt.braceR) && !(flags & TOP_LEVEL))) {
        const previousEnd = this.state.lastTokEndLoc.index;
        if (this.input.endsWith("try", previousEnd)) this.report(previousEnd - "try".length, Incomplete.Mark);
        return this.skippedCode(previousEnd, previousEnd, []);
      }
      this.recovery.skipped.push(error);
      const start = this.tokenOffset;
      const found: SkippedCode["found"] = [];
      let ended: boolean;
      do {
        ended = this.match(tt.semi) && this.tokenOffset >= error.pos;
        const block = this.match(tt.braceL) && this.attempt(() => this.parseBlock());
        if (block && "node" in block) found.push(block.node);
        else this.skipToken(found);
      } while (
        !ended &&
        !this.match(tt.braceR) &&
        !this.atForm() &&
        !(this.tokenOffset >= error.pos && this.hasPrecedingLineBreak())
      );

      const end = this.state.lastTokEndLoc.index;
      if (this.atForm()) this.recovery.looseEnds.push(end);
      return this.skippedCode(start, end, found);
    }

    atForm(): boolean {
      return (
        this.hasPrecedingLineBreak() &&
        !this.atResult() &&
        ([tt._try, tt._break, tt._continue].includes(this.state.type) || this.atStepMarker())
      );
    }

    skippedCode(start: number, end: number, found: SkippedCode["found"]): SkippedCode {
      return { type: "SkippedCode", start, end, found };
    }

    /** Templates, regular expressions and JSX only tokenize when parsed, so they are read whole, as is `try.result`. */
    skipToken(found: SkippedCode["found"]): void {
      const startsAtom = this.atResult() || /[`/<]/.test(this.input.charAt(this.state.start));
      const atom = startsAtom && this.attempt(() => this.parseExprAtom());
      if (atom && "node" in atom) return void found.push(atom.node);
      this.state.context.length = 1;
      // The next token may be malformed, such as a string without its end. Then its first character is passed over.
      while ("error" in this.attempt(() => this.next())) this.state.pos = this.nextTokenStartSince(this.state.pos) + 1;
    }

    // Babel would note the missing semicolon and go on, having taken the next line's `try` for a property name.
    override semicolon(allowAsi = true): void {
      if (!allowAsi) super.semicolon(false);
      else if (!this.isLineTerminator()) this.unexpected();
    }

    // The end of the file closes every block.
    override match(type: TokenType): boolean {
      return super.match(type) || (type === tt.braceR && super.match(tt.eof));
    }

    // The program consumes the end of the file once. Any further time is a block that was never closed.
    override next(): void {
      if (this.match(tt.eof) && this.endsConsumed++ > 0) this.recovery.sawUnclosed = true;
      super.next();
    }

    override parseBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      const outer = this.current;
      const { index, column } = this.state.startLoc;
      this.current = { node, indent: this.input.slice(index - column, index + 1).search(/\S/) };
      try {
        const statement = super.parseBreakIf(node);
        if (statement.missing === "block")
          statement.end = statement.body.start = statement.body.end = spanOf(statement.test).end;
        return statement;
      } finally {
        this.current = outer;
      }
    }

    /** A condition that does not parse is the rest of its line, up to a `{`. */
    override parseCondition(): Expression {
      const result = this.attempt(() => super.parseCondition());
      if ("node" in result) return result.node;

      const start = this.state.lastTokEndLoc.index;
      const found: SkippedCode["found"] = [];
      while (!this.match(tt.braceL) && !this.match(tt.braceR) && !this.hasPrecedingLineBreak()) this.skipToken(found);
      const lastEnd = this.state.lastTokEndLoc.index;
      if (this.match(tt.braceL)) {
        this.recovery.skipped.push(result.error);
      } else {
        this.current!.node.missing = "block";
        const isOwnLine = result.error.reasonCode === "MissingBlock" && result.error.pos === lastEnd;
        if (isOwnLine) this.recovery.skipped.push(result.error);
        else this.report(lastEnd, lastEnd === start ? Errors.MissingCondition : Errors.MissingBlock(""));
      }
      // The blanks belong to it, as the cursor may be in them.
      let end = lastEnd;
      while (this.input[end] === " ") end++;
      return this.skippedCode(start, end, found) as unknown as Expression;
    }

    override parseDelimited(parseItem: () => void): void {
      const { node, indent } = this.current!;
      if (node.missing) return;
      const opener = this.tokenOffset;
      const isAngle = !this.match(tt.braceL);
      const outer = this.angleBlock;
      if (isAngle) this.angleBlock = { opener: this.state.startLoc, depths: [] };
      try {
        this.next();
        while (!this.match(tt.braceR) && !this.atAngleClose() && !this.isOutdented(indent)) parseItem();
        const isClosed = isAngle ? this.atAngleClose() : this.state.type === tt.braceR && !this.isOutdented(indent);
        if (!isClosed) {
          node.missing = "closer";
          this.recovery.sawUnclosed = true;
          return this.report(opener, isAngle ? Errors.UnclosedAngleBlock : Incomplete.Block);
        }
      } finally {
        this.angleBlock = outer;
      }
      this.next();
    }

    /** Until its `{` is typed, `on break` is left to TypeScript's parser, and the block before it stays whole. */
    override atHandler(): boolean {
      return super.atHandler() && this.charAfter(this.nextTokenStartSince(this.state.end) + "break".length) === "{";
    }

    isOutdented(indent: number): boolean {
      if (!this.recovery.trustsIndentation || !this.hasPrecedingLineBreak()) return false;
      const { column } = this.state.startLoc;
      const mayBeLevel = this.match(tt.braceR) || this.match(tt._try) || this.atStepMarker();
      return mayBeLevel ? column < indent : column <= indent;
    }
  };
}
