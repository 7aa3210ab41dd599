// The habits of a file that ejected code follows: its semicolons, and its braces around a lone exit.
import { keywordSpan, spanOf, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { terminate } from "../../edits/semicolons.ts";
import type { EjectPlan } from "./plan.ts";

const BRACED_EXIT = /\bif \(.*\) \{\s*\n\s*(return|throw|break|continue)\b.*\s*\}/;
const BARE_EXIT = /\bif \(.*\)\s+(return|throw|break|continue)\b/;

export class Habits {
  readonly usesSemicolons: boolean;
  readonly bracesLoneExit: boolean;
  /** By start: the end of text that may go without a trace. */
  readonly #removed = new Map<number, number>();

  constructor(
    private readonly context: Context,
    { forms, unreached }: EjectPlan,
  ) {
    const { text } = context.source;
    this.usesSemicolons = /(?<!\btry);[ \t]*(\}|\/[/*]|\r|\n|$)/.test(text);
    this.bracesLoneExit = BRACED_EXIT.test(text) && !BARE_EXIT.test(text);

    const removals = forms.flatMap((form) => {
      if (form.kind === "mark") return keywordSpan(form.node, "try");
      if (form.kind !== "breakIf") return [];
      const [whole, body] = [spanOf(form.node), spanOf(form.node.body)];
      const markers = form.steps.flatMap(({ marker }) => (marker ? spanOf(marker) : []));
      const ends = [body.end, whole.end].map((end) => ({ start: end - 1, end: whole.end }));
      return [{ start: whole.start, end: body.start + 1 }, ...markers, ...ends];
    });
    for (const { start, end } of [...removals, ...unreached.map(spanOf)]) this.#removed.set(start, end);
  }

  /** Whether the code after `offset` could continue a statement that ends there without a semicolon. */
  mayRunOn(offset: number): boolean {
    const { source } = this.context;
    if (source.lineTail(offset) === undefined) return true;
    let next = source.codeAfter(offset);
    while (this.#removed.has(next)) next = source.codeAfter(this.#removed.get(next)!);
    // What `continue>` becomes may start with any of these.
    return /[([`+\-/<]/.test(source.text.charAt(next)) || source.text.startsWith("continue>", next);
  }

  /** Ends a statement of the user's, if what comes after `offset` calls for it. */
  separate(statement: Node | undefined, offset = statement?.end): void {
    if (statement && this.mayRunOn(offset!)) terminate(this.context, statement);
  }
}
