import type { BreakIfForm } from "../analysis/forms.ts";
import { spanOf, type Node, type Span } from "../syntax/nodes.ts";
import { isForTools, type Context } from "./context.ts";
import { copyOfTest } from "./copies.ts";
import { aboveEachCopy, directivesOf, type Directives } from "./directives.ts";
import { copy, line, type Piece } from "./edits.ts";
import { codeBetweenChecks, withCasts, type SinceLastTest } from "./narrowing.ts";

/** Writes the checks of one `break if` block. */
export class Checks {
  /** For tools: the text that travels with each check, comments included. */
  readonly testSpan: Span;
  readonly directives: Directives;
  readonly #aboveEachCheck: Span[];
  readonly #count: number;
  readonly #test: Piece[];
  #previousChecks: Map<Node, SinceLastTest> | undefined;

  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
  ) {
    const { source } = context;
    const { test, body } = form.node;
    const { start, end } = spanOf(test);
    this.#count = Math.max(1, form.checkedStatements.length);
    this.testSpan =
      test.type === "ParenthesizedExpression"
        ? { start: start + 1, end: end - 1 }
        : { start: source.commentsIn(spanOf(form.node).start, start)[0]?.start ?? start, end };
    this.#test = isForTools(context) ? [copy(this.testSpan, this.#count)] : copyOfTest(context, test, this.#count);
    const headEnd = form.node.missing === "block" ? end : spanOf(body).start + 1;
    this.directives = directivesOf(context, { start: spanOf(form.node).start, end: headEnd }, this.testSpan);
    this.#aboveEachCheck = aboveEachCopy(context, this.directives);
  }

  /** A directive is unused only if it is unused in its own place and at every check. */
  copyOfDirective(comment: Span): Piece {
    return copy(comment, this.#count + 1);
  }

  /** `separator` goes before the check. */
  after(statement: Node | undefined, separator: Piece): Piece[] {
    const above = this.#aboveEachCheck;
    const { beside } = this.directives;
    const endsLine = separator !== " " && this.context.purpose === "eject";
    if (separator === " " && above.length + beside.length > 0) {
      separator = line(this.context.source.indentAt(spanOf(statement!).start));
    }
    const since = (): SinceLastTest | undefined =>
      statement && (this.#previousChecks ??= codeBetweenChecks(this.form)).get(statement);
    const test = withCasts(this.context, this.form.node.test, this.#test, since);
    return [
      ...above.flatMap((comment) => [separator, this.copyOfDirective(comment)]),
      separator,
      "if (",
      ...test,
      `) break ${this.form.label};`,
      ...beside.flatMap((comment) => [" ", this.copyOfDirective(comment), ...(endsLine ? [] : [separator])]),
    ];
  }
}
