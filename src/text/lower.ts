import { isOurs } from "../syntax/errors.ts";
import type { Context, Style } from "./context.ts";
import { Edits } from "./edits/edits.ts";
import { render, type Rendered } from "./edits/render.ts";
import { asLabeledBlocks } from "./forms/break-if.ts";
import { lowerContinueHere } from "./forms/continue-here.ts";
import { asGuards } from "./forms/guards/ejector.ts";
import { planEjecting, type Remedies } from "./forms/guards/plan.ts";
import { lowerLoop } from "./forms/loop.ts";
import { lowerRepeat } from "./forms/repeat.ts";
import { lowerResult } from "./forms/result.ts";
import { Lowered } from "./lowered.ts";
import { isTypeScript } from "./reading/dialect.ts";
import { ownErrorsOf } from "./reading/errors.ts";
import type { Reading } from "./reading/analyze-file.ts";
import { debuggable } from "./styles/debuggable.ts";
import { disk } from "./styles/disk.ts";
import { eject } from "./styles/eject.ts";
import { lint } from "./styles/lint.ts";
import { biome, oxlint } from "./styles/native-linters.ts";
import { run } from "./styles/run.ts";
import { types } from "./styles/types.ts";

const STYLES = { run, debuggable, eject, types, lint, oxlint, biome, disk };

export type StyleName = keyof typeof STYLES;

export function lowerReading(reading: Reading, style: StyleName, remedies?: Remedies): Lowered {
  return new Lowered(reading.source.text, renderReading(reading, style, remedies), ownErrorsOf(reading), () => reading);
}

export function renderReading(reading: Reading, styleName: StyleName, remedies: Remedies = new Map()): Rendered {
  const style: Style = STYLES[styleName];
  const { source, analysis, filename, recovery } = reading;
  const plan = style.writesGuards ? planEjecting(reading, remedies) : undefined;
  const { forms } = plan ?? analysis;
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
    isDamaged: !!recovery,
  };
  const blocks = plan ? asGuards(context, plan) : asLabeledBlocks(context);

  for (const offset of recovery?.looseEnds ?? []) edits.terminate(offset);
  for (const { reasonCode, pos } of source.file.errors.filter(isOurs)) {
    if (reasonCode === "TryInExpression") edits.replace(pos, pos + "try".length, undefined, []);
  }
  for (const form of forms) {
    edits.nextForm();
    switch (form.kind) {
      case "breakIf":
        blocks.block(form);
        break;
      case "mark":
        blocks.mark(form);
        break;
      case "repeat":
        lowerRepeat(context, form);
        break;
      case "loop":
        lowerLoop(context, form);
        break;
      case "result":
        lowerResult(context, form);
        break;
      case "continueHere":
        lowerContinueHere(context, form);
    }
  }
  const rendered = render(source, edits.inOrder(), style.layout);
  return style.finish?.(source, rendered) ?? rendered;
}
