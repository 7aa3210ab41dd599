// A handler that is not copied to the checks stays behind its labeled block.
import type { BreakIfForm, Handler } from "../../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, type Piece } from "../../edits/edits.ts";
import { lowerHandler, openHandled } from "../handler.ts";
import { remainsOf } from "../layout.ts";
import type { Habits } from "./habits.ts";
import { dropCloser, levelOf } from "./unwrap.ts";

const FOR_BIOME = "// biome-ignore lint/suspicious/noImplicitAnyLet: it gets the types of the steps that fail";

export class KeptHandler {
  readonly #outer: string;
  readonly #separator: Piece;

  /** Unless it `standsFree`, one more block holds both. */
  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
    private readonly handler: Handler,
    private readonly standsFree: boolean,
  ) {
    this.#outer = context.source.indentAt(spanOf(form.node).start);
    this.#separator = context.source.atLineEnd(spanOf(form.node.body).start + 1) ? line(this.#outer) : " ";
  }

  /** What comes before the block's label. */
  opening(): [string, ...Piece[]] {
    const { context, handler, standsFree } = this;
    const excuse = context.isTypeScript
      ? [FOR_BIOME, line(this.#outer + (standsFree ? "" : context.source.indentUnit))]
      : [];
    const declarations = handler.value ? [[...excuse, `let ${handler.value.variable};`]] : [];
    if (!standsFree) return openHandled(context, this.form, handler, declarations);
    return ["", ...declarations.flatMap((one) => [...one, this.#separator])];
  }

  /** Expects the block's own edits to be made. */
  write(habits: Habits): void {
    const { context, form, handler } = this;
    const { value, node } = handler;
    const start = value && value.constant !== value.variable ? `const ${value.constant} = ${value.variable};` : "";
    if (!this.standsFree) return lowerHandler(context, form, handler, { start, beforeLine: "" });

    const [block, body] = [spanOf(form.node.body), spanOf(node.body)];
    const content = context.source.afterSpace(body.start + 1);
    const remains = remainsOf(context, block.end, body.start);
    const isEmpty = content === body.end - 1 && remains.length === 0;
    context.edits.replace(block.end, content, keywordSpan(form.node, "break"), [
      ...(start ? [this.#separator, start] : []),
      ...(isEmpty ? [] : [this.#separator]),
      ...remains,
      shift(levelOf(context, node.body, this.#outer), this.#outer),
    ]);
    dropCloser(context, habits, node.body, body.end);
  }
}
