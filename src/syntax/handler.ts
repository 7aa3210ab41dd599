import type { Fork, Unfinished } from "./babel-internals.ts";
import type { BreakIfParser } from "./break-if.ts";
import { Errors, type Problem } from "./errors.ts";
import { spanOf, type BreakIfStatement, type HandlerClause, type Statement } from "./nodes.ts";

/** Parses `on break { … }`, and explains the error if a handler is misplaced or misspelt. */
export function withHandler(Base: BreakIfParser, { tt }: Fork) {
  return class extends Base {
    /** The end offset of the latest `break if`, including its handler, or -1 before the first. */
    lastBlockEnd = -1;

    override finishBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      if (this.handlerFollows(node)) node.handler = this.parseHandler();
      this.lastBlockEnd = this.state.lastTokEndLoc.index;
      return super.finishBreakIf(node);
    }

    /** A block that recovery found unclosed or absent (`missing`) takes no handler. */
    handlerFollows(block: Unfinished<BreakIfStatement>): boolean {
      return !block.missing && this.atHandler();
    }

    /** Whether the current token is a keyword that people write for `on break`. The caller checks what precedes it. */
    atMisspeltHandler(): boolean {
      return this.match(tt._else) || this.match(tt._catch) || this.match(tt._finally);
    }

    atHandler(): boolean {
      return this.match(tt.name) && this.isSpelled("on") && this.handlerStartsAt(this.state.start);
    }

    parseHandler(): HandlerClause {
      const node = this.startNode<HandlerClause>();
      this.next(); // `on`
      this.next(); // `break`
      const mistake = this.problemAfterKeywords(node);
      if (mistake) this.fail(mistake.offset, mistake.problem);
      node.body = this.parseBlock();
      return this.finishNode(node, "HandlerClause");
    }

    /** Returns what is wrong with the token after `on break`, or `undefined` if that token is the `{`. */
    problemAfterKeywords(node: Unfinished<HandlerClause>): { offset: number; problem: Problem } | undefined {
      if (this.match(tt.parenL) && !this.hasPrecedingLineBreak()) {
        return { offset: spanOf(node).start, problem: Errors.HandlerParameter };
      }
      if (this.match(tt.braceL)) return undefined;
      return { offset: this.state.lastTokEndLoc.index, problem: Errors.MissingHandlerBlock };
    }

    // `finishBreakIf` consumes a handler that is in its place, so one that starts a statement is misplaced.
    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      this.refuseMisplacedHandler();
      if (this.atMisspeltHandler() && this.followsBreakIf()) {
        this.fail(this.tokenOffset, Errors.NotAHandler(this.state.value as string));
      }
      return super.parseStatementContent(flags, decorators);
    }

    followsBreakIf(): boolean {
      return this.lastBlockEnd >= 0 && this.state.lastTokEndLoc.index === this.lastBlockEnd;
    }

    // In `f() on break { … }`, Babel would only report a missing semicolon.
    override semicolon(allowAsi?: boolean): void {
      this.refuseMisplacedHandler();
      super.semicolon(allowAsi);
    }

    refuseMisplacedHandler(): void {
      if (this.atHandler()) this.fail(this.tokenOffset, Errors.MisplacedHandler);
    }
  };
}

export type HandlerParser = ReturnType<typeof withHandler>;
