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
 * Yields the extents, the best first. Those that include the first guard's step go before those that start at the
 * guard. For each start, an extent without a handler goes before one with a handler.
 */
export function* candidateExtents(source: SourceText, series: Series): Generator<BlockExtent> {
  const { list, guards, shape, joinsBlock } = series;
  const siblings = statementListOf(list.node)!;
  const lastGuardIndex = indexOfHolder(siblings, guards.at(-1)!);
  const startIndices = candidateStartIndices(siblings, guards[0]);
  if (joinsBlock) {
    yield { statements: siblings.slice(startIndices[0], lastGuardIndex + 1), hasHandler: false };
    return;
  }

  const siblingPath = (node: Node): Path => ({ node, key: "body", parent: list });
  const exitShape = shapeOf(exitStatementsOf(guards[0].path.node));
  const equalsExit = (node: Node | undefined): boolean => node !== undefined && shapeOf([node]) === exitShape;
  const containsEqualBlock = (node: Node): boolean =>
    [...pathsIn(siblingPath(node), isInSameFunction)].some((path) => isBlockWithShape(shape, path));

  // A block without a handler takes the rest of the list, except a final jump that equals the guards' exit.
  const lastActiveIndex = siblings.findLastIndex((node) => !isIdle(node));
  const lastActive = siblings[lastActiveIndex];
  const endsInExit = jumpKeyword(lastActive) !== undefined && equalsExit(lastActive);
  const restEndIndex = endsInExit ? lastActiveIndex - 1 : lastActiveIndex;

  for (const startIndex of startIndices) {
    for (const hasHandler of [false, true]) {
      if (!hasHandler) {
        // Leaving the block must then do what the exit did.
        const [equivalentJump] = jumpsAfter(siblingPath(siblings[restEndIndex]!));
        if (!equalsExit(equivalentJump?.node)) continue;
      }
      const endIndex = lastIndexInBlock(source, list.node, startIndex, hasHandler ? lastGuardIndex : restEndIndex);
      const statements = siblings.slice(startIndex, endIndex + 1);
      if (statements.every(mayStandInBlock) && !statements.some(containsEqualBlock)) yield { statements, hasHandler };
    }
  }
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
 * Returns the index of its last statement.
 */
function lastIndexInBlock(source: SourceText, list: Node, first: number, last: number): number {
  const statements = statementListOf(list)!;
  for (let index = first; index <= last; index++) {
    // A `using` must not be disposed of earlier than before.
    if (isDisposal(statements[index]!)) return statements.length - 1;
    for (const name of namesDeclaredBy(statements[index]!)) {
      const lastMention = statementIndicesByName(source, list).get(name)!.at(-1)!;
      last = Math.max(last, lastMention);
    }
  }
  return last;
}
