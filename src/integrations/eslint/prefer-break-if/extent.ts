// Which statements the block takes.
import { isBareExit, isDisposal, someNode, spanOf, type Form, type Node, type SourceText } from "../../../text/tree.ts";
import { exitOf, isGuard, type Series } from "./guards.ts";
import { handlerlessEnds } from "./leaving.ts";
import { closingIndex, keepsNames } from "./scope.ts";

/** A source, with or without the syntax. */
export interface Subject {
  source: SourceText;
  filename: string;
  forms: Form[];
  /** A type checker reads it. */
  isTyped: boolean;
}

/** `first` and `last` are indices in the statement list. */
export interface BlockExtent {
  first: number;
  last: number;
  hasHandler: boolean;
}

/** Whether the statement does something, and reads well with a `try` before it. */
export function isStep(node: Node | undefined): boolean {
  if (node?.type === "VariableDeclaration") return node.declarations.some(({ init }) => init);
  const steps = /^(Expression|If|For(In|Of)?|While|DoWhile|Switch|Try|Labeled|BreakIf|Repeat|ContinueHere)Statement$/;
  return node !== undefined && steps.test(node.type) && !isGuard(node);
}

/** Those that keep the program's behaviour, the best first. */
export function* extentsOf(subject: Subject, series: Series): Generator<BlockExtent> {
  const { source, isTyped } = subject;
  const { statements, guards } = series;
  const [{ index, value }, lastGuard] = [guards[0], guards.at(-1)!.index];
  // The block may have to start at the first guard: its step may declare what the test reads.
  const firsts = [...(isStep(statements[index - 1]) ? [index - 1] : []), ...(value ? [] : [index])];
  const ends = handlerlessEnds(source, series, isTyped);

  for (const first of firsts) {
    const last = ends && closingIndex(source, series, first, ends[0]);
    const extents = [
      ...(ends && last! <= ends[1] ? [{ first, last: last!, hasHandler: false }] : []),
      { first, last: closingIndex(source, series, first, lastGuard), hasHandler: true },
    ];
    for (const extent of extents) if (keepsBehaviour(subject, series, extent)) yield extent;
  }
}

function keepsBehaviour(
  { source, filename, forms, isTyped }: Subject,
  series: Series,
  { first, last }: BlockExtent,
): boolean {
  const { statements, guards } = series;
  const moved = statements.slice(first, last + 1);
  const [start, end] = [spanOf(moved[0]!).start, spanOf(moved.at(-1)!).end];

  // The new block would take over the marks, the steps and the `try.result` of one around it.
  const isOuterMark = (form: Form): boolean =>
    form.kind === "mark" &&
    spanOf(form.block!.node).start < start &&
    start <= form.node.start! &&
    form.node.end! <= end;
  if (forms.some(isOuterMark) || moved.some(startsStep)) return false;
  if (someNode(guards[0].node, ({ type }) => type === "TryResult")) return false;

  if (moved.some(isDisposal)) {
    // The exit came before the disposals, and so did the check that ends a step. Both would now follow them.
    const staysOutside = (node: Node): boolean => isDisposal(node) || node.type === "StepMarker";
    if (!isBareExit(exitOf(guards[0].node), series.list) || statements.slice(0, first).some(staysOutside)) return false;
  }
  // TypeScript wants `super()` directly in the constructor.
  if (isTyped && moved.some(callsSuper)) return false;
  return keepsNames(source, filename, series, first, last);
}

const startsStep = (node: Node): boolean =>
  node.type === "StepMarker" || (node.type === "LabeledStatement" && node.label.name === "step");

const callsSuper = (statement: Node): boolean =>
  someNode(statement, (node) => node.type === "CallExpression" && node.callee.type === "Super");
