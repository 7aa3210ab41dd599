// A handler that is not copied to the checks stays behind its labeled block.
import type { BreakIfForm, Handler } from "../../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { hintOfHandler } from "../coverage.ts";
import { jumpOverHandler, layoutOf, lowerHandler, openHandled } from "../handler.ts";
import { remainsOf } from "../layout.ts";
import type { Habits } from "./conventions.ts";
import { dropCloser, levelOf } from "./unwrap.ts";

const FOR_BIOME = "// biome-ignore lint/suspicious/noImplicitAnyLet: it gets the types of the steps that fail";

export class KeptHandler {
  /** Unless it `standsFree`, one more block holds both. */
  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
    private readonly handler: Handler,
    private readonly standsFree: boolean,
  ) {}

  /** What comes before the block's label. */
  opening(): [string, ...Piece[]] {
    const { context, form, handler, standsFree } = this;
    const { outer, inner, newLine } = layoutOf(context, form);
    const excuse = context.isTypeScript ? [FOR_BIOME, line(standsFree ? outer : inner)] : [];
    const declarations = handler.value ? [[...excuse, `let ${handler.value.variable};`]] : [];
    if (!standsFree) return openHandled(context, form, handler, declarations);
    return ["", ...declarations.flatMap((one) => [...one, newLine(outer)])];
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
    const { outer, inner, newLine } = layoutOf(context, form);
    const indent = this.standsFree ? outer : inner;
    const content = source.afterSpace(body.start + 1);
    const remains = remainsOf(context, block.end, body.start);
    const isEmpty = content === body.end - 1 && remains.length === 0;
    jumpOverHandler(context, form);
    edits.replace(block.end, content, keywordSpan(form.node, "break"), [
      ...(this.standsFree ? [] : [unshift]),
      ...(start ? [newLine(indent), start] : []),
      ...(isEmpty ? [] : [newLine(indent)]),
      ...remains,
      shift(levelOf(context, node.body, outer), indent),
    ]);
    dropCloser(context, habits, node.body, body.end, this.standsFree ? undefined : [newLine(outer), "}"]);
  }
}
