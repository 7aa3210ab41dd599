// Pairs each keyword of our syntax with the code that it generates. The playground highlights the pairs.
import type { BreakIfForm, Form } from "../../analysis/forms.ts";
import { appendTo } from "../../collections.ts";
import { keywordSpan, spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Rendered } from "../edits/render.ts";

/** The source span of a keyword such as `try` or `step:`. */
export interface Marker extends Span {
  /** The spans of the lowered text that the keyword generated. */
  produced: Span[];
}

export function collectMarkers(source: string, forms: Form[], rendered: Rendered): Marker[] {
  const producedAt = producedSpansByMarker(rendered);
  const sourceTextOf = (node: Node): string => source.slice(node.start!, node.end!);

  /** The marker for the `keyword` that starts `node`. It is also credited with the code of `innerNodes`. */
  function markerFor(node: Node, keyword: string, innerNodes: Node[] = []): Marker {
    const produced = [node, ...innerNodes].flatMap((producer) => producedAt.get(spanOf(producer).start) ?? []);
    return { ...keywordSpan(node, keyword), produced };
  }

  function markersOfBlock({ node, steps, checkedStatements, handler }: BreakIfForm): Marker[] {
    const stepMarkers = steps.map((step) => step.marker).filter((marker) => marker !== undefined);
    const marks = checkedStatements.filter(({ type }) => type === "MarkedStatement");
    // The `if` is optional, as in `break error { … }`.
    const [keyword] = /^break(\s+if\b)?/.exec(source.slice(node.start!, node.test.start!))!;

    const markers = [markerFor(node, keyword, [...marks, ...stepMarkers])];
    if (handler) {
      const onBreak = source.slice(handler.node.start!, handler.node.body.start!).trimEnd();
      markers.push(markerFor(handler.node, onBreak));
    }
    return [...markers, ...stepMarkers.map((marker) => markerFor(marker, sourceTextOf(marker)))];
  }

  return forms.flatMap((form) => {
    switch (form.kind) {
      case "breakIf":
        return markersOfBlock(form);
      case "mark":
        return form.node.missing ? [] : [markerFor(form.node, "try")];
      case "repeat":
        return form.node.repeats.map((clause) => markerFor(clause, "repeat"));
      case "continueHere":
        return [markerFor(form.node, "continue>")];
      case "result":
        return [markerFor(form.node, sourceTextOf(form.node))];
      case "loop":
        return [];
    }
  });
}

/** The code that each marker produced, by the marker's offset. A check is one span, including its copied condition. */
function producedSpansByMarker({ code, segments }: Rendered): Map<number, Span[]> {
  const produced = new Map<number, Span[]>();
  let lastKeptEnd = 0;
  for (const { role, source, start, end } of segments) {
    if (role === "kept") lastKeptEnd = end;
    if (role === "kept" || role === "copy" || !source) continue;

    // The marker's last span grows until kept text comes in between.
    const lastSpan = produced.get(source.start)?.at(-1);
    if (lastSpan && lastSpan.start >= lastKeptEnd) {
      lastSpan.end = end;
    } else {
      const startAfterSpace = end - code.slice(start, end).trimStart().length;
      appendTo(produced, source.start, { start: startAfterSpace, end });
    }
  }
  return produced;
}
