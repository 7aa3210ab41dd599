// Lowers an analyzed file to text: each form adds its edits, and these are rendered in the chosen style.
import type { Form } from "../analysis/forms.ts";
import { isOurError } from "../syntax/errors.ts";
import type { BlockLowering, Context, Style } from "./context.ts";
import { Edits } from "./edits/edits.ts";
import { render, type Rendered } from "./edits/render.ts";
import { asLabeledBlocks } from "./forms/break-if.ts";
import { lowerContinueHere } from "./forms/continue-here.ts";
import { asGuards } from "./forms/guards/ejector.ts";
import { planEjecting, type Workarounds } from "./forms/guards/plan.ts";
import { lowerLoop } from "./forms/loop.ts";
import { lowerRepeat } from "./forms/repeat.ts";
import { lowerResult } from "./forms/result.ts";
import { Lowered } from "./lowered.ts";
import { isTypeScript } from "./reading/dialect.ts";
import { errorsToReportOf } from "./reading/errors.ts";
import type { AnalyzedFile } from "./reading/analyze-file.ts";
import { debuggableStyle } from "./styles/debuggable.ts";
import { diskStyle } from "./styles/disk.ts";
import { ejectStyle } from "./styles/eject.ts";
import { lintStyle } from "./styles/lint.ts";
import { biomeStyle, oxlintStyle } from "./styles/native-linters.ts";
import { runStyle } from "./styles/run.ts";
import { typesStyle } from "./styles/types.ts";

const STYLES = {
  run: runStyle,
  debuggable: debuggableStyle,
  eject: ejectStyle,
  types: typesStyle,
  lint: lintStyle,
  oxlint: oxlintStyle,
  biome: biomeStyle,
  disk: diskStyle,
};

export type StyleName = keyof typeof STYLES;

/** Lowers the file, and returns the text with its mappings and errors. `workarounds` matter only for ejecting. */
export function lowerAnalyzed(file: AnalyzedFile, style: StyleName, workarounds?: Workarounds): Lowered {
  const rendered = renderAnalyzed(file, style, workarounds);
  return new Lowered(file.source.text, rendered, errorsToReportOf(file), () => file);
}

/** Like `lowerAnalyzed`, but returns only the code and its segments. */
export function renderAnalyzed(
  file: AnalyzedFile,
  styleName: StyleName,
  workarounds: Workarounds = new Map(),
): Rendered {
  const style: Style = STYLES[styleName];
  const { source, analysis, filename, recovery } = file;
  const plan = style.writesGuards ? planEjecting(file, workarounds) : undefined;
  // The plan has its own version of the forms, with readable names in place of `_breakIf` and `_result`.
  const forms = plan ? plan.forms : analysis.forms;
  const edits = new Edits();
  const results = forms.filter((form) => form.kind === "result").sort((a, b) => a.node.start! - b.node.start!);
  const context: Context = {
    source,
    edits,
    analysis,
    names: analysis.names,
    style,
    results,
    isTypeScript: isTypeScript(filename),
    isDamaged: Boolean(recovery),
  };
  const blocks = plan ? asGuards(context, plan) : asLabeledBlocks(context);

  repairDamagedCode(file, edits);
  for (const form of forms) {
    edits.nextForm();
    lowerForm(context, blocks, form);
  }
  const rendered = render(source, edits.inOrder(), style.layout);
  return style.finish?.(source, rendered) ?? rendered;
}

/**
 * Makes two repairs in half-typed code. A semicolon keeps code that the parser skipped apart from the form after it,
 * and the misplaced `try` of `const x = try f()` is removed.
 */
function repairDamagedCode({ source, recovery }: AnalyzedFile, edits: Edits): void {
  for (const offset of recovery?.semicolonOffsets ?? []) edits.terminate(offset);
  for (const { reasonCode, pos } of source.file.errors.filter(isOurError)) {
    if (reasonCode === "TryInExpression") edits.replace(pos, pos + "try".length, undefined, []);
  }
}

function lowerForm(context: Context, blocks: BlockLowering, form: Form): void {
  switch (form.kind) {
    case "breakIf":
      return blocks.block(form);
    case "mark":
      return blocks.mark(form);
    case "repeat":
      return lowerRepeat(context, form);
    case "loop":
      return lowerLoop(context, form);
    case "result":
      return lowerResult(context, form);
    case "continueHere":
      return lowerContinueHere(context, form);
  }
}
