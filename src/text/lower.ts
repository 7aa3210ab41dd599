import type { BreakIfForm } from "../analysis/forms.ts";
import { isOurs } from "../syntax/errors.ts";
import { mayUseSyntax } from "../syntax/pretest.ts";
import { lowerBreakIf, lowerMark } from "./break-if.ts";
import { Checks } from "./checks.ts";
import type { Context } from "./context.ts";
import { lowerContinueHere } from "./continue-here.ts";
import { isTypeScript } from "./dialect.ts";
import { Edits, type Purpose } from "./edits.ts";
import { lowerLoop } from "./iterating-loop.ts";
import { read, type Reading } from "./read.ts";
import { render, type Rendered } from "./render.ts";
import { lowerRepeat } from "./repeat.ts";
import { SourceText } from "./source-text.ts";

/** Gives nothing for a file without the syntax. */
export function lowerSource(source: string, filename: string, purpose: Purpose): Rendered | undefined {
  if (!mayUseSyntax(source)) return undefined;
  const reading = read(source, filename);
  return reading.analysis.forms.length > 0 ? lowerReading(source, filename, reading, purpose) : undefined;
}

export function lowerReading(
  text: string,
  filename: string,
  { file, analysis, recovery }: Reading,
  purpose: Purpose,
): Rendered {
  const source = new SourceText(text, file);
  const edits = new Edits();
  const { names } = analysis;
  const context: Context = {
    source,
    edits,
    names,
    purpose,
    isTypeScript: isTypeScript(filename),
    isDamaged: !!recovery,
  };
  const checksOf = new Map<BreakIfForm | undefined, Checks>();

  for (const offset of recovery?.looseEnds ?? []) edits.terminate(offset);
  for (const { reasonCode, pos } of file.errors.filter(isOurs)) {
    if (reasonCode === "TryInExpression") edits.replace(pos, pos + "try".length, undefined, []);
  }
  for (const form of analysis.forms) {
    edits.nextForm();
    switch (form.kind) {
      case "breakIf":
        checksOf.set(form, new Checks(context, form));
        lowerBreakIf(context, form, checksOf.get(form)!);
        break;
      case "mark":
        lowerMark(context, form, checksOf.get(form.block));
        break;
      case "repeat":
        lowerRepeat(context, form);
        break;
      case "loop":
        lowerLoop(context, form);
        break;
      case "continueHere":
        lowerContinueHere(context, form);
    }
  }
  return render(source, edits.inOrder(), purpose);
}
