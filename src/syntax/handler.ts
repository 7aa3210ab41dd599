import type { Fork, Unfinished } from "./babel-internals.ts";
import type { BreakIfParser } from "./break-if.ts";
import { Errors } from "./errors.ts";
import type { BreakIfStatement, HandlerClause, Statement } from "./nodes.ts";

/** `on break { … }`, and the hints for a handler that is misplaced or misspelt. */
export function withHandler(Base: BreakIfParser, { tt }: Fork) {
  return class extends Base {
    lastBlockEnd = -1;

    override finishBreakIf(node: Unfinished<BreakIfStatement>): BreakIfStatement {
      if (!node.missing && this.atHandler()) node.handler = this.parseHandler();
      this.lastBlockEnd = this.state.lastTokEndLoc.index;
      return super.finishBreakIf(node);
    }

    atHandler(): boolean {
      return this.match(tt.name) && this.spells("on") && this.handlerStartsAt(this.state.start);
    }

    parseHandler(): HandlerClause {
      const node = this.startNode<HandlerClause>();
      this.next();
      this.next();
      if (!this.match(tt.braceL)) this.fail(this.state.lastTokEndLoc.index, Errors.MissingHandlerBlock);
      node.body = this.parseBlock();
      return this.finishNode(node, "HandlerClause");
    }

    override parseStatementContent(flags: number, decorators?: unknown): Statement {
      this.refuseHandler();
      const isOtherClause = this.match(tt._else) || this.match(tt._catch) || this.match(tt._finally);
      if (isOtherClause && this.lastBlockEnd >= 0 && this.state.lastTokEndLoc.index === this.lastBlockEnd) {
        this.fail(this.tokenOffset, Errors.NotAHandler(this.state.value as string));
      }
      return super.parseStatementContent(flags, decorators);
    }

    override semicolon(allowAsi?: boolean): void {
      this.refuseHandler();
      super.semicolon(allowAsi);
    }

    refuseHandler(): void {
      if (this.atHandler()) this.fail(this.tokenOffset, Errors.MisplacedHandler);
    }
  };
}

export type HandlerParser = ReturnType<typeof withHandler>;
