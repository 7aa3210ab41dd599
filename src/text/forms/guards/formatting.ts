// Decides where ejected code needs a semicolon even in a file that has none. It looks past the text that ejecting
// removes, to the code that will really come next. Here `start()` gets one, since `[a] = …` would continue it:
//
//   function run() {
//     start()
//     break if stop {
//       try [a] = load()
//     }
//   }
//
// becomes
//
//   function run() {
//     start();
//     [a] = load()
//     if (stop) return
//   }
import type { Form } from "../../../analysis/forms.ts";
import { keywordSpan, spanOf, type Node, type Span } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { continuesStatement, terminate } from "../../edits/semicolons.ts";
import { detectConventions, type FileConventions } from "./conventions.ts";
import type { EjectPlan } from "./plan.ts";

/** Answers the questions about semicolons and braces that come up while one file is ejected. */
export class Formatting {
  readonly conventions: FileConventions;
  /** Maps the start of each span that ejecting may remove without a trace to its end. */
  readonly #removableEnds = new Map<number, number>();

  constructor(
    private readonly context: Context,
    plan: EjectPlan,
  ) {
    this.conventions = detectConventions(context.source);
    const removable = [...plan.forms.flatMap(removableSpansOf), ...plan.unreachedJumps.map(spanOf)];
    for (const { start, end } of removable) this.#removableEnds.set(start, end);
  }

  /** Whether the code after `offset` could continue a statement that ends there without a semicolon. */
  mayRunOn(offset: number): boolean {
    const next = this.#codeOnLaterLine(offset);
    if (next === undefined) return true;
    const { text } = this.context.source;
    // The code that replaces a `continue>` may start with `(` or `[` too.
    return continuesStatement(text.charAt(next)) || text.startsWith("continue>", next);
  }

  /**
   * Whether the next line starts with a semicolon, as in `;[a] = b`. That semicolon ends a statement that has none, and
   * would otherwise be an empty statement.
   */
  isBeforeSemicolon(offset: number): boolean {
    const next = this.#codeOnLaterLine(offset);
    return next !== undefined && this.context.source.text[next] === ";";
  }

  /** Gives a statement of the user's its semicolon, if the code after `offset` could continue it. */
  terminateIfNeeded(statement: Node | undefined, offset = statement?.end): void {
    if (statement && this.mayRunOn(offset!)) terminate(this.context, statement);
  }

  /**
   * Returns the start of the next code that ejecting keeps, or `undefined` if any code follows `offset` on its line.
   */
  #codeOnLaterLine(offset: number): number | undefined {
    const { source } = this.context;
    if (source.afterTrailingComments(offset) === undefined) return undefined;
    let next = source.codeAfter(offset);
    while (this.#removableEnds.has(next)) next = source.codeAfter(this.#removableEnds.get(next)!);
    return next;
  }
}

/** Returns the parts of a form that ejecting may remove without writing anything in their place. */
function removableSpansOf(form: Form): Span[] {
  if (form.kind === "mark") {
    // A guard takes the place of `try;`.
    return form.node.body.type === "EmptyStatement" ? [] : [keywordSpan(form.node, "try")];
  }
  if (form.kind !== "breakIf") return [];

  const statement = spanOf(form.node);
  const body = spanOf(form.node.body);
  const headAndOpener = { start: statement.start, end: body.start + 1 };
  const stepMarkers = form.steps.filter((step) => step.marker).map((step) => spanOf(step.marker!));
  const closerAndHandler = { start: body.end - 1, end: statement.end };
  // A handler that is written after the block may lose only its `}`.
  const lastCloser = { start: statement.end - 1, end: statement.end };
  return [headAndOpener, ...stepMarkers, closerAndHandler, lastCloser];
}
