// Turns the tree of the masked text into one for the source. Our forms stay standard nodes with a `breakIf` role, so
// that Prettier attaches comments, keeps blank lines and honours `prettier-ignore` around them as usual.
import type { BreakIfForm, Form } from "../../analysis/forms.ts";
import { spanOf, type Span } from "../../syntax/nodes.ts";
import { segmentAt } from "../../text/findings.ts";
import type { Rendered } from "../../text/render.ts";

export interface PrettierNode {
  type: string;
  range: [number, number];
  breakIf?: "block" | "prefix" | "step" | "chain";
  comments?: { leading?: boolean; trailing?: boolean; type: string }[];
  [field: string]: unknown;
}

const isNode = (value: unknown): value is PrettierNode => typeof (value as PrettierNode | null)?.type === "string";

function childKeys(node: PrettierNode): string[] {
  return Object.keys(node).filter((key) => key !== "tokens" && key !== "loc" && typeof node[key] === "object");
}

function moveToSource(root: PrettierNode, masked: Rendered): void {
  function toSource(offset: number, edge: "start" | "end"): number {
    const { role, start, source } = segmentAt(masked, edge === "start" ? offset : offset - 1);
    return role === "generated" ? (source?.[edge] ?? 0) : source!.start + offset - start;
  }
  // A shorthand property has one node in two places.
  const moved = new Set<PrettierNode>();
  function move(node: PrettierNode): void {
    if (moved.has(node)) return;
    moved.add(node);
    const [start, end] = node.range ?? [node.start, node.end];
    if (typeof start === "number") {
      const range: [number, number] = [toSource(start, "start"), toSource(end, "end")];
      Object.assign(node, { range, start: range[0], end: range[1] });
    }
    // Where a statement ends without its semicolon.
    if (typeof node.__contentEnd === "number") node.__contentEnd = toSource(node.__contentEnd, "end");
    for (const key of childKeys(node)) [node[key]].flat().filter(isNode).forEach(move);
  }
  move(root);
}

function nodeAt(type: string, { start, end }: Span, fields: Partial<PrettierNode>): PrettierNode {
  return { ...fields, type, range: [start, end], start, end };
}

/** `try statement` and `repeat block` are labeled statements without the colon. */
function prefixed(keyword: string, start: number, body: PrettierNode): PrettierNode {
  const label = nodeAt("Identifier", { start, end: start + keyword.length }, { name: keyword });
  return nodeAt("LabeledStatement", { start, end: body.range[1] }, { breakIf: "prefix", label, body });
}

/** A step is a `default:` case. */
function groupSteps(statements: PrettierNode[], { steps }: BreakIfForm): PrettierNode[] {
  const markers = steps.flatMap(({ marker }) => (marker ? spanOf(marker) : []));
  const between = (start: number, end = Infinity): PrettierNode[] =>
    statements.filter(({ range }) => start <= range[0] && range[0] < end);
  const cases = markers.map((marker, index) => {
    const consequent = between(marker.end, markers[index + 1]?.start);
    const end = consequent.at(-1)?.range[1] ?? marker.end;
    return nodeAt("SwitchCase", { start: marker.start, end }, { breakIf: "step", test: null, consequent });
  });
  return [...between(0, markers[0]?.start), ...cases];
}

export function unmask(root: PrettierNode, masked: Rendered, forms: Form[]): void {
  moveToSource(root, masked);
  const formAt = new Map(
    forms.filter(({ kind }) => kind !== "mark" && kind !== "loop").map((form) => [spanOf(form.node).start, form]),
  );
  const markBefore = new Map(
    forms.flatMap(({ kind, node }) => (kind === "mark" ? [[spanOf(node.body).start, spanOf(node).start]] : [])),
  );

  function restore(node: PrettierNode): PrettierNode {
    // A statement shares its start with its first expression, and comes first.
    const marks: number[] = [];
    for (let start = node.range?.[0], mark; (mark = markBefore.get(start)) !== undefined; start = mark) {
      markBefore.delete(start);
      marks.push(mark);
    }
    for (const key of childKeys(node)) {
      const value = node[key];
      if (key === "comments") continue;
      if (Array.isArray(value)) node[key] = value.map((item: unknown) => (isNode(item) ? restore(item) : item));
      else if (isNode(value)) node[key] = restore(value);
    }
    const form = node.type.endsWith("Statement") && formAt.get(node.range[0]);
    if (form) restoreForm(node, form);
    return marks.reduce((body, start) => prefixed("try", start, body), node);
  }
  restore(root);
}

function restoreForm(node: PrettierNode, form: Form): void {
  if (form.kind === "breakIf") {
    const block = node.body as PrettierNode;
    node.breakIf = "block";
    block.body = groupSteps(block.body as PrettierNode[], form);
  } else if (form.kind === "repeat") {
    const chain = node.consequent as PrettierNode;
    const [first, ...rest] = chain.body as PrettierNode[];
    chain.breakIf = "chain";
    chain.body = [
      first,
      ...rest.map((block, index) => prefixed("repeat", spanOf(form.node.repeats[index]!).start, block)),
    ];
  } else {
    (node.expression as PrettierNode).name = "continue>";
  }
}
