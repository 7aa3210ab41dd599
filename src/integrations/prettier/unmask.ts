// Turns the tree of the masked text into one for the source. Our forms stay standard nodes with a `breakIf` role, so
// that Prettier attaches comments, keeps blank lines and honours `prettier-ignore` around them as usual.
import type { Span, SpanEdge } from "../../text/index.ts";
import { emptyStatementsToKeep, spanOf, type BreakIfForm, type Form, type Rewritten } from "../../text/tree.ts";

export interface PrettierNode {
  type: string;
  range: [number, number];
  /** Tells printer.ts how to print the node. A standard node has no role. */
  breakIf?: "block" | "prefix" | "step" | "chain" | "verbatim";
  comments?: { leading?: boolean; trailing?: boolean; placement?: string }[];
  [field: string]: unknown;
}

const isPrettierNode = (value: unknown): value is PrettierNode =>
  typeof (value as PrettierNode | null)?.type === "string";

function childKeys(node: PrettierNode): string[] {
  return Object.keys(node).filter((key) => key !== "tokens" && key !== "loc" && typeof node[key] === "object");
}

/** Changes the offsets of all nodes and comments from the masked text to the source. */
function moveToSource(root: PrettierNode, masked: Rewritten): void {
  const toSource = (offset: number, edge: SpanEdge): number => masked.toSource.origin(offset, edge) ?? 0;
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
    // Prettier's private `__contentEnd` is the end of a statement without its semicolon.
    if (typeof node.__contentEnd === "number") node.__contentEnd = toSource(node.__contentEnd, "end");
    for (const key of childKeys(node)) {
      const children = [node[key]].flat().filter(isPrettierNode);
      children.forEach(move);
    }
  }
  move(root);
}

function createPrettierNode(type: string, { start, end }: Span, fields: Partial<PrettierNode>): PrettierNode {
  return { ...fields, type, range: [start, end], start, end };
}

/** A node that is printed as `text`. */
function verbatimNode(span: Span, text: string): PrettierNode {
  return createPrettierNode("DebuggerStatement", span, { breakIf: "verbatim", text });
}

/**
 * Returns a tree for `source` that is printed as `text`. Its one statement spans all the code, so that is what Prettier
 * cuts out for any selection.
 */
export function verbatimProgram(source: string, text: string): PrettierNode {
  const codeSpan = { start: source.length - source.trimStart().length, end: source.trimEnd().length };
  const statement = verbatimNode(codeSpan, text);
  return { ...verbatimNode({ start: 0, end: source.length }, text), type: "Program", body: [statement], comments: [] };
}

/** `try statement`, `repeat block` and `on break block` are labeled statements without the colon. */
function prefixedNode(keywords: string, start: number, body: PrettierNode): PrettierNode {
  // The label spans only the first word, as a comment inside a name would be lost.
  const firstWord = keywords.split(" ")[0]!;
  const label = createPrettierNode("Identifier", { start, end: start + firstWord.length }, { name: keywords });
  return createPrettierNode("LabeledStatement", { start, end: body.range[1] }, { breakIf: "prefix", label, body });
}

/** Turns the mask `$.result` into the meta-property `try.result`, which Prettier prints as it does `new.target`. */
function asMetaProperty(member: PrettierNode): PrettierNode {
  const [start, end] = member.range;
  const meta = { ...(member.object as PrettierNode), name: "try" };
  return createPrettierNode("MetaProperty", { start, end }, { meta, property: member.property });
}

function keepEmptySteps(statements: PrettierNode[], form: BreakIfForm): PrettierNode[] {
  const keptStarts = new Set(emptyStatementsToKeep(form).map((statement) => spanOf(statement).start));
  return statements.map((node) => {
    const [start, end] = node.range;
    return keptStarts.has(start) ? verbatimNode({ start, end }, ";") : node;
  });
}

/** Puts the statements after each `step:` into a `default:` case, which has the layout that a step should have. */
function groupSteps(statements: PrettierNode[], { steps }: BreakIfForm): PrettierNode[] {
  const markers = steps.filter(({ marker }) => marker).map(({ marker }) => spanOf(marker!));
  const statementsBetween = (start: number, end = Infinity): PrettierNode[] =>
    statements.filter(({ range }) => start <= range[0] && range[0] < end);
  const cases = markers.map((marker, index) => {
    const consequent = statementsBetween(marker.end, markers[index + 1]?.start);
    const end = consequent.at(-1)?.range[1] ?? marker.end;
    return createPrettierNode("SwitchCase", { start: marker.start, end }, { breakIf: "step", test: null, consequent });
  });
  return [...statementsBetween(0, markers[0]?.start), ...cases];
}

/** The types of the masks of a block, a `repeat` chain and a `continue>`. */
const STATEMENT_MASK_TYPES = new Set(["WhileStatement", "IfStatement", "ExpressionStatement"]);

/** Changes `root`, the tree of the masked text, in place. */
export function unmask(root: PrettierNode, masked: Rewritten, forms: Form[]): void {
  moveToSource(root, masked);
  const statementFormsByStart = indexFormsByStart(forms, ["breakIf", "repeat", "continueHere"]);
  const resultsByStart = indexFormsByStart(forms, ["result"]);
  /** Maps the start of each marked statement to the start of its `try`. */
  const pendingMarks = new Map<number, number>();
  for (const { kind, node } of forms) {
    if (kind === "mark") pendingMarks.set(spanOf(node.body).start, spanOf(node).start);
  }

  /** Removes the marks before the statement at `start` from `pendingMarks`. Returns their starts, innermost first. */
  function takeMarksBefore(start: number): number[] {
    const markStart = pendingMarks.get(start);
    if (markStart === undefined) return [];
    pendingMarks.delete(start);
    return [markStart, ...takeMarksBefore(markStart)];
  }

  /** Restores the forms in `node`, and returns the node that takes its place. */
  function restore(node: PrettierNode): PrettierNode {
    const result = node.type === "MemberExpression" ? resultsByStart.get(node.range[0]) : undefined;
    if (result && spanOf(result.node).end === node.range[1]) return asMetaProperty(node);

    // A statement shares its start with its first expression, so it must take its marks before its children can.
    const markStarts = takeMarksBefore(node.range?.[0]);
    for (const key of childKeys(node)) {
      if (key === "comments") continue;
      const value = node[key];
      if (Array.isArray(value)) node[key] = value.map((item: unknown) => (isPrettierNode(item) ? restore(item) : item));
      else if (isPrettierNode(value)) node[key] = restore(value);
    }
    const form = STATEMENT_MASK_TYPES.has(node.type) ? statementFormsByStart.get(node.range[0]) : undefined;
    if (form) restoreStatementForm(node, form);
    return markStarts.reduce((body, start) => prefixedNode("try", start, body), node);
  }
  restore(root);
}

function indexFormsByStart(forms: Form[], kinds: Form["kind"][]): Map<number, Form> {
  const wanted = forms.filter(({ kind }) => kinds.includes(kind));
  return new Map(wanted.map((form) => [spanOf(form.node).start, form]));
}

/** Changes `node`, the mask of `form`, in place. mask.ts shows each mask. */
function restoreStatementForm(node: PrettierNode, form: Form): void {
  if (form.kind === "breakIf") {
    // The mask is `while (test) { … }`, or `while (test) {{ … } { handler }}`.
    let block = node.body as PrettierNode;
    node.breakIf = "block";
    if (form.node.handler) {
      const chain = block;
      const [first, handler] = chain.body as [PrettierNode, PrettierNode];
      chain.breakIf = "chain";
      chain.body = [first, prefixedNode("on break", spanOf(form.node.handler).start, handler)];
      block = first;
    }
    const statements = keepEmptySteps(block.body as PrettierNode[], form);
    block.body = groupSteps(statements, form);
  } else if (form.kind === "repeat") {
    // The mask is `if (test) {{ … } { … }}`.
    const chain = node.consequent as PrettierNode;
    const [first, ...rest] = chain.body as PrettierNode[];
    const repeats = rest.map((block, index) => prefixedNode("repeat", spanOf(form.node.repeats[index]!).start, block));
    chain.breakIf = "chain";
    chain.body = [first, ...repeats];
  } else {
    // The mask of `continue>` is `$;`.
    (node.expression as PrettierNode).name = "continue>";
  }
}
