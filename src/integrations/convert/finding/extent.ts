// Guesses which statements a block could take in place of a series of equal guards. proof.ts then tests each guess.
import { lastAtOrBefore } from "../../../text/index.ts";
import {
  isDisposal,
  isIdle,
  isInSameFunction,
  jumpKeyword,
  jumpsAfter,
  statementListOf,
  mayStandInBlock,
  statementIndicesByName,
  namesDeclaredBy,
  nodePredicate,
  pathsIn,
  shapeOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { spanWithComments } from "../writing/comments.ts";
import { isDense, isShortStretch } from "./density.ts";
import { exitStatementsOf, isGuard, type Guard } from "./guards.ts";
import { isBlockWithShape, type Series } from "./series.ts";

export interface BlockExtent {
  /** Consecutive statements of the series' list. */
  statements: Node[];
  hasHandler: boolean;
}

const hasStepType = nodePredicate(
  "BreakIfStatement",
  "ContinueHereStatement",
  "DoWhileStatement",
  "ExpressionStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "IfStatement",
  "LabeledStatement",
  "RepeatStatement",
  "SwitchStatement",
  "TryStatement",
  "WhileStatement",
);

/** Whether the statement does something, and reads well with a `try` before it. */
export function canBeStep(node: Node | undefined): boolean {
  if (node?.type === "VariableDeclaration") return node.declarations.some(({ init }) => init);
  return node !== undefined && hasStepType(node) && !isGuard(node);
}

/**
 * Returns the dense extents, the best first. Those that include the first guard's step go before those that start at
 * the guard. For each start, an extent without a handler goes before one with a handler.
 */
export function candidateExtents(source: SourceText, series: Series): BlockExtent[] {
  const { list, guards, shape, joinsBlock } = series;
  const siblings = statementListOf(list.node)!;
  const lastGuardIndex = indexOfHolder(siblings, guards.at(-1)!);
  const startIndices = candidateStartIndices(siblings, guards[0]);
  if (joinsBlock) return [{ statements: siblings.slice(startIndices[0], lastGuardIndex + 1), hasHandler: false }];

  const restEndIndex = endIndexWithoutHandler(series);
  const extents: BlockExtent[] = [];
  function addIfDense(startIndex: number, endIndex: number, hasHandler: boolean): void {
    const statements = denseStatementsFrom(source, series, startIndex, endIndex);
    if (statements) extents.push({ statements, hasHandler });
  }
  for (const startIndex of startIndices) {
    if (restEndIndex !== undefined) addIfDense(startIndex, restEndIndex, /* hasHandler */ false);
    addIfDense(startIndex, lastGuardIndex, /* hasHandler */ true);
  }

  const containsEqualBlock = (node: Node): boolean =>
    [...pathsIn(statementPath(list, node), isInSameFunction)].some((path) => isBlockWithShape(shape, path));
  return extents.filter(({ statements }) => statements.every(mayStandInBlock) && !statements.some(containsEqualBlock));
}

/** Whether the shortest block for the series would be dense, even if something else forbids that block. */
export function hasDenseExtent(source: SourceText, series: Series): boolean {
  const siblings = statementListOf(series.list.node)!;
  const lastGuardIndex = indexOfHolder(siblings, series.guards.at(-1)!);
  const startIndices = candidateStartIndices(siblings, series.guards[0]);
  return startIndices.some((startIndex) => denseStatementsFrom(source, series, startIndex, lastGuardIndex));
}

const statementPath = (list: Path, node: Node): Path => ({ node, key: "body", parent: list });

/**
 * A block without a handler takes the rest of the list, except a final jump that equals the guards' exit. Returns the
 * index of its last statement, or `undefined` if leaving such a block would not do what the exit did.
 */
function endIndexWithoutHandler({ list, guards }: Series): number | undefined {
  const siblings = statementListOf(list.node)!;
  const exitShape = shapeOf(exitStatementsOf(guards[0].path.node));
  const equalsExit = (node: Node | undefined): boolean => node !== undefined && shapeOf([node]) === exitShape;
  const lastActiveIndex = siblings.findLastIndex((node) => !isIdle(node));
  const lastActive = siblings[lastActiveIndex];
  const endsInExit = jumpKeyword(lastActive) !== undefined && equalsExit(lastActive);
  const endIndex = endsInExit ? lastActiveIndex - 1 : lastActiveIndex;
  const [equivalentJump] = jumpsAfter(statementPath(list, siblings[endIndex]!));
  return equalsExit(equivalentJump?.node) ? endIndex : undefined;
}

/** Returns the index of the statement that is the guard or contains it. */
function indexOfHolder(statements: Node[], guard: Guard): number {
  return lastAtOrBefore(statements.length, (index) => statements[index]!.start!, guard.path.node.start!);
}

/** Returns the indices of the statements at which the block could start, the best first. */
function candidateStartIndices(statements: Node[], firstGuard: Guard): number[] {
  const guardIndex = indexOfHolder(statements, firstGuard);
  const stepIndex = guardIndex - 1;
  const hasStep = statements[guardIndex] === firstGuard.path.node && canBeStep(statements[stepIndex]);
  if (!hasStep) return [guardIndex];
  // `try.result` needs the step to be in the block.
  if (firstGuard.substitutions.size > 0) return [stepIndex];
  // The block may have to start at the guard, since the step may declare a variable that the condition reads.
  return [stepIndex, guardIndex];
}

/**
 * A block that holds the statements from `first` to `last` must also hold each later one that uses their declarations.
 * Returns all its statements, or `undefined` if that block would not be dense.
 */
function denseStatementsFrom(source: SourceText, series: Series, first: number, last: number): Node[] | undefined {
  const { list, guards } = series;
  const siblings = statementListOf(list.node)!;
  const lastGuardEnd = guards.at(-1)!.path.node.end!;
  for (let index = first; index <= last; index++) {
    // Giving up early keeps the time linear in a long function.
    if (!isShortStretch(source, lastGuardEnd, source.visibleSpanOf(siblings[last]!).end)) return undefined;
    // A `using` must not be disposed of earlier than before.
    if (isDisposal(siblings[index]!)) last = siblings.length - 1;
    for (const name of namesDeclaredBy(siblings[index]!)) {
      const lastMention = statementIndicesByName(source, list.node).get(name)!.at(-1)!;
      last = Math.max(last, lastMention);
    }
  }
  const statements = siblings.slice(first, last + 1);
  return isDense(source, guards, spanWithComments(source, statements)) ? statements : undefined;
}
