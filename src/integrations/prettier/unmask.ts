// Turns the tree of the masked text into one for the source. Our forms stay standard nodes with a `breakIf` role, so
// that Prettier attaches comments, keeps blank lines and honours `prettier-ignore` around them as usual.
import type { Span } from "../../text/index.ts";
import { spanOf, type BreakIfForm, type Form, type Rewritten } from "../../text/tree.ts";

export interface PrettierNode {
  type: string;
  range: [number, number];
  breakIf?: "block" | "prefix" | "step" | "chain" | "finished";
  comments?: { leading?: boolean; trailing?: boolean; placement?: string }[];
  [field: string]: unknown;
}

const isNode = (value: unknown): value is PrettierNode => typeof (value as PrettierNode | null)?.type === "string";

function childKeys(node: PrettierNode): string[] {
  return Object.keys(node).filter((key) => key !== "tokens" && key !== "loc" && typeof node[key] === "object");
}

function moveToSource(root: PrettierNode, masked: Rewritten): void {
  const toSource = (offset: number, edge: keyof Span): number => masked.toSource.origin(offset, edge) ?? 0;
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

/** A node that is printed as `text`. */
function literally(span: Span, text: string): PrettierNode {
  return nodeAt("DebuggerStatement", span, { breakIf: "finished", text });
}

/** The tree of a source whose result is known. Its one statement is all that a selection can cut out. */
export function finished(source: string, text: string): PrettierNode {
  const code = literally({ start: source.length - source.trimStart().length, end: source.trimEnd().length }, text);
  return { ...literally({ start: 0, end: source.length }, text), type: "Program", body: [code], comments: [] };
}

/** `try statement`, `repeat block` and `on break block` are labeled statements without the colon. */
function prefixed(keywords: string, start: number, body: PrettierNode): PrettierNode {
  // The label spans only the first word, as a comment inside a name would be lost.
  const label = nodeAt("Identifier", { start, end: start + keywords.split(" ")[0]!.length }, { name: keywords });
  return nodeAt("LabeledStatement", { start, end: body.range[1] }, { breakIf: "prefix", label, body });
}

/** `try.result` is a meta-property, as `new.target` is. */
function asMetaProperty({ range: [start, end], object, property }: PrettierNode): PrettierNode {
  return nodeAt("MetaProperty", { start, end }, { meta: { ...(object as PrettierNode), name: "try" }, property });
}

/** Prettier drops empty statements, but a step that has only those still has its check. */
function keepEmptySteps(statements: PrettierNode[], { steps }: BreakIfForm): PrettierNode[] {
  const kept = new Set(
    steps.flatMap(({ statements: [first, ...rest] }) =>
      first && [first, ...rest].every(({ type }) => type === "EmptyStatement") ? spanOf(first).start : [],
    ),
  );
  return statements.map((node) => {
    const [start, end] = node.range;
    return kept.has(start) ? literally({ start, end }, ";") : node;
  });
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

export function unmask(root: PrettierNode, masked: Rewritten, forms: Form[]): void {
  moveToSource(root, masked);
  const byStart = (...kinds: Form["kind"][]): Map<number, Form> =>
    new Map(forms.filter(({ kind }) => kinds.includes(kind)).map((form) => [spanOf(form.node).start, form]));
  const formAt = byStart("breakIf", "repeat", "continueHere");
  const resultAt = byStart("result");
  const markBefore = new Map(
    forms.flatMap(({ kind, node }) => (kind === "mark" ? [[spanOf(node.body).start, spanOf(node).start]] : [])),
  );

  function restore(node: PrettierNode): PrettierNode {
    const result = node.type === "MemberExpression" && resultAt.get(node.range[0]);
    if (result && spanOf(result.node).end === node.range[1]) return asMetaProperty(node);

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
    let block = node.body as PrettierNode;
    node.breakIf = "block";
    if (form.node.handler) {
      const chain = block;
      const [first, handler] = chain.body as [PrettierNode, PrettierNode];
      chain.breakIf = "chain";
      chain.body = [first, prefixed("on break", spanOf(form.node.handler).start, handler)];
      block = first;
    }
    block.body = groupSteps(keepEmptySteps(block.body as PrettierNode[], form), form);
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
