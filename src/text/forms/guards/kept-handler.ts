// Ejects a handler that cannot be copied to the guards. It is written once, after the labeled block. Here a copy would
// stand inside the `try`, whose `finally` must run first:
//
//   break if try.result.error {
//     try {
//       try const user = load();
//     } finally { close(); }
//   } on break {
//     report(try.result);
//   }
//
// becomes
//
//   done: {
//     // biome-ignore lint/suspicious/noImplicitAnyLet: it gets the types of the steps that fail
//     let failure;
//     steps: {
//       try {
//         const user = load();
//         if (user.error) {
//           failure = user;
//           break steps;
//         }
//       } finally { close(); }
//       break done;
//     }
//     report(failure);
//   }
import type { BreakIfForm, Handler } from "../../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, shift, unshift, type Piece } from "../../edits/edits.ts";
import { handlerCoverageHint } from "../coverage.ts";
import { jumpOverHandler, blockIndentation, lowerHandler, openOuterBlock } from "../handler.ts";
import { keptTriviaIn } from "../layout.ts";
import type { Formatting } from "./formatting.ts";
import { dropCloser, statementIndentOf } from "./unwrap.ts";

const BIOME_IGNORE = "// biome-ignore lint/suspicious/noImplicitAnyLet: it gets the types of the steps that fail";

export class KeptHandler {
  /**
   * If `isUnwrapped`, the labeled block and the handler's statements stand directly in the surrounding code. Otherwise
   * one outer block holds both.
   */
  constructor(
    private readonly context: Context,
    private readonly form: BreakIfForm,
    private readonly handler: Handler,
    private readonly isUnwrapped: boolean,
  ) {}

  /**
   * Returns what goes before the block's label: the start of any outer block, and the `let` for the handler's value.
   */
  opening(): [string, ...Piece[]] {
    const { context, form, handler, isUnwrapped } = this;
    const { outerIndent, innerIndent, newLine } = blockIndentation(context, form);
    const declaration = this.#variableDeclaration(isUnwrapped ? outerIndent : innerIndent);
    if (!isUnwrapped) return openOuterBlock(context, form, handler, declaration);
    // An opener must start with a string, even an empty one.
    return declaration ? ["", ...declaration, newLine(outerIndent)] : [""];
  }

  /** Rewrites the handler itself. Call this after ejecting the block's steps, so that its edits follow theirs. */
  write(formatting: Formatting): void {
    const { context, form, handler } = this;
    const { value } = handler;
    const needsConstant = value !== undefined && value.constant !== value.variable;
    const declaration = needsConstant ? `const ${value.constant} = ${value.variable};` : "";
    const keepsBraces = !this.isUnwrapped && (handler.needsScope || handlerCoverageHint(context, form) !== "");
    if (keepsBraces) lowerHandler(context, form, handler, { declaration, directive: "" });
    else this.#writeWithoutBraces(formatting, declaration);
  }

  /** Returns `let failure;`, or `undefined` if the handler does not use `try.result`. */
  #variableDeclaration(indent: string): Piece[] | undefined {
    const { value } = this.handler;
    if (!value) return undefined;
    const directive = this.context.isTypeScript ? [BIOME_IGNORE, line(indent)] : [];
    return [...directive, `let ${value.variable};`];
  }

  /**
   * Replaces `on break {` by `declaration`, which may be `""`. The `}` closes the outer block, or goes if there is
   * none.
   */
  #writeWithoutBraces(formatting: Formatting, declaration: string): void {
    const { context, form, isUnwrapped } = this;
    const { source, edits } = context;
    const { body } = this.handler.node;
    const { start: bodyStart, end: bodyEnd } = spanOf(body);
    const blockEnd = spanOf(form.node.body).end;
    const { outerIndent, innerIndent, newLine } = blockIndentation(context, form);
    const indent = isUnwrapped ? outerIndent : innerIndent;
    const contentStart = source.afterSpace(bodyStart + 1);
    const comments = keptTriviaIn(context, blockEnd, bodyStart);
    const isEmpty = contentStart === bodyEnd - 1 && comments.length === 0;

    const pieces: Piece[] = [];
    // This ends the indentation that `openOuterBlock` began.
    if (!isUnwrapped) pieces.push(unshift);
    if (declaration) pieces.push(newLine(indent), declaration);
    if (!isEmpty) pieces.push(newLine(indent));
    pieces.push(...comments, shift(statementIndentOf(context, body, outerIndent), indent));

    jumpOverHandler(context, form);
    edits.replace(blockEnd, contentStart, keywordSpan(form.node, "break"), pieces);
    const closer = isUnwrapped ? undefined : [newLine(outerIndent), "}"];
    dropCloser(context, formatting, body, bodyEnd, closer);
  }
}
