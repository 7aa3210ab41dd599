// Pairs each keyword of our syntax with the code that it became. The playground highlights the pairs.
import type { BreakIfForm, Form, Handler, Step } from "../../analysis/forms.ts";
import { memoize } from "../../collections.ts";
import { keywordSpan, spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Rendered } from "../edits/render.ts";
import { generatedSpansByKeyword, loweredSpansOf } from "./origins.ts";

/** The source span of a keyword such as `try` or `step:`. */
export interface Marker extends Span {
  /** The spans of the lowered text that stand for the keyword. */
  produced: Span[];
}

const firstWithCode = (...choices: Span[][]): Span[] => choices.find((spans) => spans.length > 0) ?? [];

const tryMarksOf = ({ checkedStatements }: BreakIfForm): Node[] =>
  checkedStatements.filter(({ type }) => type === "MarkedStatement");

export function collectMarkers(source: string, forms: Form[], rendered: Rendered): Marker[] {
  const generatedAt = generatedSpansByKeyword(rendered);
  const sourceTextOf = (node: Node): string => source.slice(node.start!, node.end!);
  const generatedBy = (node: Node): Span[] => generatedAt.get(spanOf(node).start) ?? [];
  const blocks = new Map<Node | undefined, BreakIfForm>(
    forms.filter((form) => form.kind === "breakIf").map((form) => [form.node, form]),
  );

  function markerFor(node: Node, keyword: string, produced = generatedBy(node)): Marker {
    return { ...keywordSpan(node, keyword), produced };
  }

  function codeOfStatements(statements: Node[]): Span[] {
    if (statements.length === 0) return [];
    return loweredSpansOf(rendered, { start: statements[0]!.start!, end: statements.at(-1)!.end! });
  }

  /** The check at the step's end, which may be a mark's. A step that ends in a jump has only its statements. */
  function codeOfStep({ marker, statements, checked }: Step, marks: Node[]): Span[] {
    if (checked) return generatedBy(marker!);
    const lastMark = marks.findLast(({ end }) => end === statements.at(-1)?.end);
    return lastMark ? generatedBy(lastMark) : codeOfStatements(statements);
  }

  function codeOfHandler({ node }: Handler): Span[] {
    return [...generatedBy(node), ...codeOfStatements(node.body.body)];
  }

  /** The block's checks, or its statements if it has no check. A keyword without code of its own stands for this. */
  const codeOfBlock = memoize((block: BreakIfForm): Span[] => {
    const { node, steps, checkedStatements } = block;
    if (checkedStatements.length === 0) return [...generatedBy(node), ...codeOfStatements(node.body.body)];
    const stepMarkers = steps.flatMap((step) => step.marker ?? []);
    return [node, ...tryMarksOf(block), ...stepMarkers].flatMap(generatedBy);
  });

  function markersOfBlock(block: BreakIfForm): Marker[] {
    const { node, steps, handler } = block;
    const markedSteps = steps.filter((step) => step.marker !== undefined);
    const marks = tryMarksOf(block);
    const blockCode = codeOfBlock(block);

    // The `if` is optional, as in `break error { … }`.
    const [keyword] = /^break(\s+if\b)?/.exec(source.slice(node.start!, node.test.start!))!;
    const markers = [markerFor(node, keyword, blockCode)];
    if (handler) {
      const onBreak = source.slice(handler.node.start!, handler.node.body.start!).trimEnd();
      markers.push(markerFor(handler.node, onBreak, firstWithCode(codeOfHandler(handler), blockCode)));
    }
    for (const step of markedSteps) {
      const produced = firstWithCode(codeOfStep(step, marks), blockCode);
      markers.push(markerFor(step.marker!, sourceTextOf(step.marker!), produced));
    }
    return markers;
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
      case "result": {
        const block = blocks.get(form.block);
        const produced = firstWithCode(generatedBy(form.node), block ? codeOfBlock(block) : []);
        return [markerFor(form.node, sourceTextOf(form.node), produced)];
      }
      case "loop":
        return [];
    }
  });
}
