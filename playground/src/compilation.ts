import type { Form } from "../../src/analysis/forms.ts";
import { compile } from "../../src/compile.ts";
import { bareMessage, isPlacedError, tokenSpanOf } from "../../src/syntax/errors.ts";
import { spanOf, type Node, type Span } from "../../src/syntax/nodes.ts";
import { keywordSpan } from "../../src/text/context.ts";
import { lowerReading } from "../../src/text/lower.ts";
import { read, readDamaged } from "../../src/text/read.ts";
import type { Segment } from "../../src/text/render.ts";
import type { Program } from "./program.ts";

/** A keyword of ours in the source, and the code that it produced. */
export interface Marker extends Span {
  produced: Span[];
}

export interface Problem extends Span {
  line: number;
  message: string;
}

export type Compilation = { markers: Marker[] } & ({ code: string; problem?: undefined } | { problem: Problem });

export function compileProgram({ source, language }: Program): Compilation {
  const filename = `playground.${language}`;
  try {
    // `compile()` keeps its segments to itself. Reading first also gives errors without a file name and code frame.
    const reading = read(source, filename);
    const { code } = compile(source, { filename });
    const { segments } = lowerReading(source, filename, reading, "run");
    return { code, markers: markersOf(source, reading.analysis.forms, producedByMarker(code, segments)) };
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    const problem = { ...tokenSpanOf(error, source), line: error.loc.line, message: bareMessage(error) };
    return { problem, markers: markersInDamaged(source, filename) };
  }
}

/** The keywords keep their colour while the code is half-typed. */
function markersInDamaged(source: string, filename: string): Marker[] {
  try {
    return markersOf(source, readDamaged(source, filename).analysis.forms, new Map());
  } catch {
    return [];
  }
}

function markersOf(source: string, forms: Form[], produced: Map<number, Span[]>): Marker[] {
  const marker = (node: Node, keyword: string, others: Node[] = []): Marker => ({
    ...keywordSpan(node, keyword),
    produced: [node, ...others].flatMap((one) => produced.get(spanOf(one).start) ?? []),
  });

  return forms.flatMap((form) => {
    switch (form.kind) {
      case "breakIf": {
        const steps = form.steps.flatMap((step) => step.marker ?? []);
        const [keyword] = /^break(\s+if$|\s+if\b)?/.exec(
          source.slice(spanOf(form.node).start, spanOf(form.node.test).start),
        )!;
        const marks = form.checkedStatements.filter(({ type }) => type === "MarkedStatement");
        return [
          marker(form.node, keyword, [...marks, ...steps]),
          ...steps.map((step) => marker(step, source.slice(step.start!, step.end!))),
        ];
      }
      case "mark":
        return marker(form.node, "try");
      case "repeat":
        return form.node.repeats.map((clause) => marker(clause, "repeat"));
      case "continueHere":
        return marker(form.node, "continue>");
      case "loop":
        return [];
    }
  });
}

/** By the start of a marker: its generated text, joined over the copies of the condition in between. */
function producedByMarker(code: string, segments: Segment[]): Map<number, Span[]> {
  const produced = new Map<number, Span[]>();
  let lastKeptEnd = 0;
  for (const { role, source, start, end } of segments) {
    if (role === "kept") lastKeptEnd = end;
    if (role === "kept" || role === "copy" || !source) continue;
    const spans = produced.get(source.start) ?? [];
    produced.set(source.start, spans);
    const last = spans.at(-1);
    if (last && last.start >= lastKeptEnd) last.end = end;
    else spans.push({ start: end - code.slice(start, end).trimStart().length, end });
  }
  return produced;
}
