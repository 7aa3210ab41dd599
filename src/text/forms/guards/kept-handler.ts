// A handler that is not copied to the checks stays behind its labeled block.
import type { BreakIfForm, Handler } from "../../../analysis/forms.ts";
import { hasLineBreak } from "../../../syntax/lines.ts";
import { keywordSpan, spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { hintOfHandler } from "../coverage.ts";
import { jumpOverHandler, lowerHandler, openHandled } from "../handler.ts";
import { remainsOf } from "../layout.ts";
import type { Habits } from "./habits.ts";
import { dropCloser, levelOf } from "./unwrap.ts";

const FOR_BIOME = "// biome-ignore lint/suspicious/noImplicitAnyLet: it gets the types of the steps that fail";

export class KeptHandler {
  readonly #outer: string;

  /** Unless it `standsFree`, one more block holds both. */
  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
    private readonly handler: Handler,
    private readonly standsFree: boolean,
  ) {
    this.#outer = context.source.indentAt(spanOf(form.node).start);
  }

  /** What comes before the block's label. */
  opening(): [string, ...Piece[]] {
    const { context, handler, standsFree } = this;
    const excuse = context.isTypeScript
      ? [FOR_BIOME, line(this.#outer + (standsFree ? "" : context.source.indentUnit))]
      : [];
    const declarations = handler.value ? [[...excuse, `let ${handler.value.variable};`]] : [];
    if (!standsFree) return openHandled(context, this.form, handler, declarations);
    return ["", ...declarations.flatMap((one) => [...one, this.#newLine(this.#outer)])];
  }

  /** Expects the block's own edits to be made. */
  write(habits: Habits): void {
    const { context, form, handler } = this;
    const { value, node } = handler;
    const start = value && value.constant !== value.variable ? `const ${value.constant} = ${value.variable};` : "";
    const keepsBraces = !this.standsFree && (handler.needsScope || hintOfHandler(context, form));
    if (keepsBraces) return lowerHandler(context, form, handler, { start, beforeLine: "" });

    const { source, edits } = context;
    const [block, body] = [spanOf(form.node.body), spanOf(node.body)];
    const indent = this.#outer + (this.standsFree ? "" : source.indentUnit);
    const content = source.afterSpace(body.start + 1);
    const remains = remainsOf(context, block.end, body.start);
    const isEmpty = content === body.end - 1 && remains.length === 0;
    jumpOverHandler(context, form);
    edits.replace(block.end, content, keywordSpan(form.node, "break"), [
      ...(this.standsFree ? [] : [unshift]),
      ...(start ? [this.#newLine(indent), start] : []),
      ...(isEmpty ? [] : [this.#newLine(indent)]),
      ...remains,
      shift(levelOf(context, node.body, this.#outer), indent),
    ]);
    dropCloser(context, habits, node.body, body.end, this.standsFree ? undefined : [this.#newLine(this.#outer), "}"]);
  }

  #newLine(indent: string): Piece {
    return hasLineBreak(this.context.source.slice(this.form.node)) ? line(indent) : " ";
  }
}
