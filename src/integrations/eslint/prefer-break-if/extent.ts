// Which statements the block could take. Whether that is right is for proof.ts to say.
import { lastAtOrBefore } from "../../../text/index.ts";
import {
  isDisposal,
  isIdle,
  isInSameFunction,
  jumpKeyword,
  jumpsAfter,
  listOf,
  mayStandInBlock,
  mentionsIn,
  namesDeclaredBy,
  pathsIn,
  shapeOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { exitOf, isGuard } from "./guards.ts";
import { isBlockOf, type Series } from "./series.ts";

export interface BlockExtent {
  /** A stretch of the series' list. */
  statements: Node[];
  hasHandler: boolean;
}

/** Whether the statement does something, and reads well with a `try` before it. */
export function isStep(node: Node | undefined): boolean {
  if (node?.type === "VariableDeclaration") return node.declarations.some(({ init }) => init);
  const steps = /^(Expression|If|For(In|Of)?|While|DoWhile|Switch|Try|Labeled|BreakIf|Repeat|ContinueHere)Statement$/;
  return node !== undefined && steps.test(node.type) && !isGuard(node);
}

/** The best first. */
export function* extentsOf(source: SourceText, series: Series): Generator<BlockExtent> {
  const { list, guards, shape, joinsBlock } = series;
  const all = listOf(list.node)!;
  const pathAt = (node: Node): Path => ({ node, key: "body", parent: list });
  const [firstGuard, lastGuard] = [guards[0], guards.at(-1)!].map(({ path }) =>
    lastAtOrBefore(all.length, (index) => all[index]!.start!, path.node.start!),
  ) as [number, number];
  const hasStep = all[firstGuard] === guards[0].path.node && isStep(all[firstGuard - 1]);
  // The block may have to start at the first guard: its step may declare what the test reads.
  const firsts = !hasStep ? [firstGuard] : guards[0].results.size > 0 ? [firstGuard - 1] : [firstGuard - 1, firstGuard];
  if (joinsBlock) {
    yield { statements: all.slice(firsts[0], lastGuard + 1), hasHandler: false };
    return;
  }

  const exit = shapeOf(exitOf(guards[0].path.node));
  const isExit = (node: Node | undefined): boolean => !!node && shapeOf([node]) === exit;
  const lastActive = all.findLastIndex((node) => !isIdle(node));
  const end = jumpKeyword(all[lastActive]) && isExit(all[lastActive]) ? lastActive - 1 : lastActive;
  const holdsSameBlock = (node: Node): boolean =>
    [...pathsIn(pathAt(node), isInSameFunction)].some((one) => isBlockOf(shape, one));

  for (const first of firsts) {
    for (const hasHandler of [false, true]) {
      // Without a handler, leaving the block must do what the exit did.
      if (!hasHandler && !isExit(jumpsAfter(pathAt(all[end]!))[0]?.node)) continue;
      const statements = all.slice(first, closingIndex(source, list.node, first, hasHandler ? lastGuard : end) + 1);
      if (statements.every(mayStandInBlock) && !statements.some(holdsSameBlock)) yield { statements, hasHandler };
    }
  }
}

/** The last statement of a block that holds those from `first` to `last`, and all that needs their declarations. */
function closingIndex(source: SourceText, list: Node, first: number, last: number): number {
  const statements = listOf(list)!;
  for (let index = first; index <= last; index++) {
    if (isDisposal(statements[index]!)) return statements.length - 1;
    for (const name of namesDeclaredBy(statements[index]!))
      last = Math.max(last, mentionsIn(source, list).get(name)!.at(-1)!);
  }
  return last;
}
