import type { BreakIfForm } from "../analysis/forms.ts";
import { hasLineBreak } from "../syntax/lines.ts";
import { spanOf, type Node, type Span } from "../syntax/nodes.ts";
import { isForTools, type Context } from "./context.ts";
import { copyOfTest } from "./copies.ts";
import { copy, type Piece } from "./edits.ts";
import { codeBetweenChecks, withCasts, type SinceLastTest } from "./narrowing.ts";
import type { CommentSpan } from "./source-text.ts";

const FOR_NEXT_LINE = /@ts-(expect-error|ignore)|eslint-disable-next-line/;
const FOR_THIS_LINE = /eslint-disable-line/;

/** Writes the checks of one `break if` block. */
export class Checks {
  /** For tools: the text that travels with each check, comments included. */
  readonly testSpan: Span;
  /** For tools: comments that speak of the condition's line, and so must accompany its copies. */
  readonly directives: { above: CommentSpan[]; beside: CommentSpan[] } = { above: [], beside: [] };
  readonly #count: number;
  readonly #test: Piece[];
  #previousChecks: Map<Node, SinceLastTest> | undefined;

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    const { source } = context;
    const { test } = form.node;
    const { start, end } = spanOf(test);
    this.#count = Math.max(1, form.checkedStatements.length);
    this.testSpan =
      test.type === "ParenthesizedExpression"
        ? { start: start + 1, end: end - 1 }
        : { start: source.commentsIn(spanOf(form.node).start, start)[0]?.start ?? start, end };
    this.#test = isForTools(context) ? [copy(this.testSpan, this.#count)] : copyOfTest(context, test, this.#count);
    if (isForTools(context)) this.#findDirectives();
  }

  /** A directive is unused only if it is unused in its own place and at every check. */
  copyOfDirective(comment: Span): Piece {
    return copy(comment, this.#count + 1);
  }

  /** `separator` goes before the check. */
  after(statement: Node | undefined, separator: Piece): Piece[] {
    const { above, beside } = this.directives;
    const since = (): SinceLastTest | undefined =>
      statement && (this.#previousChecks ??= codeBetweenChecks(this.form)).get(statement);
    const test = withCasts(this.context, this.form.node.test, this.#test, since);
    return [
      ...above.flatMap((comment) => [separator, this.copyOfDirective(comment)]),
      separator,
      "if (",
      ...test,
      `) break ${this.form.label};`,
      ...beside.flatMap((comment) => [" ", this.copyOfDirective(comment), separator]),
    ];
  }

  #findDirectives(): void {
    const { source } = this.context;
    const { start } = spanOf(this.form.node);
    for (let comment = source.commentBefore(start); comment; comment = source.commentBefore(comment.start)) {
      if (FOR_NEXT_LINE.test(source.slice(comment)) && source.startsLine(comment.start))
        this.directives.above.unshift(comment);
    }
    if (this.form.node.missing === "block") return;
    const bodyStart = spanOf(this.form.node.body).start + 1;
    if (hasLineBreak(source.text.slice(this.testSpan.end, bodyStart))) return;
    const beside = source.commentsIn(bodyStart, source.lineTail(bodyStart) ?? bodyStart);
    this.directives.beside = beside.filter((comment) => FOR_THIS_LINE.test(source.slice(comment)));
  }
}
