// Prepares a loop that has a `continue>`. A `while`, a `do` or a three-part `for` stays, and gets a label if a
// `continue>` must leave it from inside a `switch`:
//
//   while (next()) switch (kind) {
//     case 1: continue>;
//   }
//
// becomes
//
//   _loop: while (next()) switch (kind) {
//     case 1: if (!next()) break _loop;
//   }
//
// A `for … of` or `for … in` is replaced as a whole: see iterating-loop.ts.
import type * as t from "@babel/types";
import type { LoopForm } from "../../analysis/forms.ts";
import { isIteratingLoop } from "../../analysis/kinds.ts";
import { keywordSpan, spanOf, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { soleCopy, replacement } from "../edits/edits.ts";
import { loopTemplateOf, replaceLoopByTemplate } from "./iterating-loop.ts";
import { replaceResults } from "./result.ts";

export function lowerLoop(context: Context, form: LoopForm): void {
  const { node, addedLabel } = form;
  // The linters' template has no frame, which means that the loop stays.
  if (isIteratingLoop(node) && loopTemplateOf(context, node).frame) return replaceLoopByTemplate(context, form, node);

  // The marker is the first three characters of any loop, a `while` and a `do` too.
  const marker = keywordSpan(node, "for");
  if (addedLabel) context.edits.replace(marker.start, marker.start, marker, [replacement(`${addedLabel}: `, marker)]);
  if (node.type === "DoWhileStatement") adaptDoWhileTest(context, node, marker);
}

/**
 * Only in `do … while` does the loop's own test come after a copy of it, so the style may add casts to the original.
 */
function adaptDoWhileTest(context: Context, loop: t.DoWhileStatement, marker: Span): void {
  const test = spanOf(loop.test);
  const adapted = context.style.repeatedTest(context, loop, [soleCopy(test)]);
  const hasCasts = adapted.length > 1;
  if (!hasCasts) return;
  const pieces = replaceResults(context, adapted, (use) => use.name);
  context.edits.replaceMovable(test, marker, pieces);
}
