import type { BreakIfForm, MarkForm, Step } from "../analysis/forms.ts";
import { spanOf, type StepMarker } from "../syntax/nodes.ts";
import type { Checks } from "./checks.ts";
import { isForTools, keywordSpan, type Context } from "./context.ts";
import { removeAbove } from "./directives.ts";
import { line, shift, standIn, unshift, type Piece } from "./edits.ts";
import { after, openBraces, separateFrom, terminate, triviaOf } from "./layout.ts";

/** Where each check starts a line, a missing semicolon can stay missing, for the linter to judge. */
function reliesOnLineBreak(context: Context): boolean {
  return isForTools(context) && !context.isDamaged;
}

export function lowerMark(context: Context, { node, statement, place }: MarkForm, checks: Checks | undefined): void {
  const { source, edits, purpose } = context;
  const marker = keywordSpan(node, "try");
  const closeBraces = openBraces(context, statement, place, marker);

  // The editor needs the blanks, as the cursor may be in them.
  const ends = { run: source.afterBlanks(marker.end), types: marker.end };
  const end = purpose === "run" || purpose === "types" ? ends[purpose] : source.afterSpace(marker.end);
  edits.replace(marker.start, end, marker, []);
  if (statement === node) separateFrom(context, place.previous, source.text.charAt(spanOf(node.body).start));

  const { offset, separator } = after(context, statement, place.parent);
  if (!reliesOnLineBreak(context)) terminate(context, node.body);
  edits.append(offset, marker, [...(checks?.after(node, separator) ?? []), ...closeBraces]);
}

export function lowerBreakIf(context: Context, form: BreakIfForm, checks: Checks): void {
  const { source, edits } = context;
  const { node, label, steps, checkedStatements } = form;
  const marker = keywordSpan(node, "break");
  const body = spanOf(node.body);

  const isAngle = source.text[body.start] === "<" && node.missing !== "block";
  const contentStart = node.missing === "block" ? body.start : body.start + 1;
  const { testSpan, directives } = checks;
  if (isForTools(context)) {
    for (const comment of [...directives.above, ...directives.beside]) {
      edits.replaceComment(comment, [checks.copyOfDirective(comment)]);
    }
    const trivia = [...triviaOf(context, marker.start, testSpan.start), ...triviaOf(context, testSpan.end, body.start)];
    edits.replace(marker.start, body.start, marker, [standIn(`${label}: `, marker), ...trivia]);
  } else {
    removeAbove(context, directives);
    for (const { start, end } of directives.beside) edits.replace(source.beforeBlanks(start), end, undefined, []);
    const trivia = triviaOf(context, marker.start, body.start, directives.inside);
    edits.replace(marker.start, body.start, marker, [checkedStatements.length > 0 ? `${label}: ` : "", ...trivia]);
  }
  if (isAngle || node.missing === "block") edits.replace(body.start, contentStart, marker, ["{"]);
  if (isForTools(context) && checkedStatements.length === 0) {
    // Tools must see the condition even if nothing checks it. `if (0)` never runs, yet counts as reachable.
    edits.replace(contentStart, contentStart, marker, [" if (0)", ...checks.after(undefined, line(""))]);
  }

  for (const step of steps) lowerStep(context, form, step, checks);
  if (node.missing) {
    // In an empty block the closer must still come after the text inserted above.
    const closer = [line(""), "}"];
    if (body.end === contentStart) edits.replace(body.end, body.end, undefined, closer);
    else edits.append(after(context, node).offset, undefined, closer);
  } else if (isAngle) edits.replace(body.end - 1, body.end, { start: body.end - 1, end: body.end }, ["}"]);
}

function lowerStep(context: Context, form: BreakIfForm, step: Step, checks: Checks): void {
  const last = step.statements.at(-1);
  const restoreIndent = step.marker ? removeStepMarker(context, form, step.marker, step) : [];
  if (!last) return;

  const marker = step.marker ? spanOf(step.marker) : keywordSpan(form.node, "break");
  const { offset, separator } = after(context, last);
  if (!step.checked || !reliesOnLineBreak(context)) terminate(context, last);
  context.edits.append(offset, marker, [...(step.checked ? checks.after(last, separator) : []), ...restoreIndent]);
}

/** Takes the marker's line with it where lines may change. Returns the pieces that end the step's indentation. */
function removeStepMarker(
  context: Context,
  form: BreakIfForm,
  node: StepMarker,
  { statements: [first] }: Step,
): Piece[] {
  const { source, edits, purpose } = context;
  const marker = spanOf(node);
  const end = source.afterBlanks(marker.end);
  const trivia = triviaOf(context, marker.start, marker.end);
  const isAlone = trivia.length === 0 && source.atLineEnd(end);

  if (purpose === "run" || !source.startsLine(marker.start)) {
    edits.replace(isAlone && purpose === "run" ? source.beforeBlanks(marker.start) : marker.start, end, marker, trivia);
    return [];
  }
  const indent = source.indentAt(first ? spanOf(first).start : marker.start);
  const rest = isAlone ? [] : [line(indent), ...trivia];
  const outer = source.indentAt(spanOf(form.node).start);
  const own = source.indentAt(marker.start);
  const level = first ? [shift(indent, own.length > outer.length ? own : outer + source.indentUnit)] : [];
  edits.replace(source.previousLineEnd(marker.start), end, marker, [...level, ...rest]);
  return first ? [unshift] : [];
}
