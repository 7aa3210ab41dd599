// Groups the guards of a file into *series*: equal guards that one block could replace. Guards are equal if they have
// the same *shape*, which is their test and their exit as `checkShapeOf` serializes them.
import { groupBy } from "../../../collections.ts";
import {
  ancestryOf,
  isFlowRoot,
  isInSameFunction,
  jumpsAfter,
  statementListOf,
  mentionedIn,
  MovableExit,
  someNode,
  type BreakIfStatement,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { checkShapeOf, exitStatementsOf, guardsIn, type Guard } from "./guards.ts";

export interface Series {
  /** In source order. */
  guards: [Guard, ...Guard[]];
  shape: string;
  /** The innermost statement list that holds all the guards. */
  list: Path;
  /** Whether the guards stand in a block that has this check already, so that they only need marks. */
  joinsBlock: boolean;
}

interface GuardGroup {
  guards: Guard[];
  shape: string;
  /** The outermost statement list in which a block could replace the guards. */
  outermostList: Path;
}

const isBodyOfBlock = ({ parent }: Path): boolean => parent?.node.type === "BreakIfStatement";

const byGuardStart = (a: Guard, b: Guard): number => a.path.node.start! - b.path.node.start!;

/** Whether `path` leads to a block whose checks do what a guard with this shape does. */
export function isBlockWithShape(shape: string, path: Path): boolean {
  if (path.node.type !== "BreakIfStatement") return false;
  const testAndHandler = [path.node.test, ...(path.node.handler?.body.body ?? [])];
  // A guard must spell out the jump that the block makes by ending, such as the `return` at the end of a function.
  const withJumps = jumpsAfter(path).map(({ node }) => [...testAndHandler, node]);
  return [testAndHandler, ...withJumps].some((code) => checkShapeOf(code) === shape);
}

/** Returns the series in source order. No guard is in two. `countChecks` says how many checks an existing block has. */
export function findSeries(
  source: SourceText,
  minChecks: number,
  countChecks: (block: BreakIfStatement) => number,
): Series[] {
  const takenGuards = new Set<Node>();
  const allSeries: Series[] = [];
  // A guard may be in two groups, as it is written and as a test of `try.result`, and the larger group takes it. The
  // sort is stable, so in a tie the guard stays as it is written.
  const groups = groupEqualGuards(source).sort((a, b) => b.guards.length - a.guards.length);
  for (const group of groups) {
    const { shape, outermostList } = group;
    const joinsBlock = isBodyOfBlock(outermostList) && isBlockWithShape(shape, outermostList.parent!);
    const minGuards = joinsBlock
      ? Math.max(1, minChecks - countChecks(outermostList.parent!.node as BreakIfStatement))
      : minChecks;
    const guards = group.guards.filter(({ path }) => !takenGuards.has(path.node));
    if (guards.length < minGuards) continue;
    if (!joinsBlock && isInBlockWithShape(shape, outermostList)) continue;

    guards.sort(byGuardStart);
    for (const { path } of guards) takenGuards.add(path.node);
    allSeries.push({ guards: guards as Series["guards"], shape, list: innermostCommonList(guards), joinsBlock });
  }
  return allSeries.sort((a, b) => byGuardStart(a.guards[0], b.guards[0]));
}

/** `guards` must be in source order. */
function innermostCommonList(guards: Guard[]): Path {
  const lastEnd = guards.at(-1)!.path.node.end!;
  return ancestryOf(guards[0]!.path.parent!).find(({ node }) => statementListOf(node) && lastEnd <= node.end!)!;
}

/** Returns the destructuring patterns whose parts the guards test, in source order. */
export function patternsOf({ guards }: Series): Node[] {
  return guards.flatMap(({ pattern }) => pattern?.declarations[0]!.id ?? []);
}

/** Returns a series of some of the guards. There must be at least one. */
export function withGuards(series: Series, guards: Guard[]): Series {
  return { ...series, guards: guards as Series["guards"], list: innermostCommonList(guards) };
}

/**
 * Returns the series, and then fallbacks in case some guards prevent the conversion: those without a pattern, and those
 * of the statement list that has the most.
 */
export function variantsOf(series: Series, minChecks: number): Series[] {
  const withoutPatterns = series.guards.filter(({ pattern }) => !pattern);
  const guardsByList = groupBy(series.guards, (guard) => guard.path.parent!.node);
  const largestFirst = [...guardsByList.values()].sort((a, b) => b.length - a.length);
  const minGuards = series.joinsBlock ? 1 : minChecks;
  const subsets = [withoutPatterns, largestFirst[0]!];
  const fallbacks = subsets.filter(({ length }) => minGuards <= length && length < series.guards.length);
  return [series, ...fallbacks.map((guards) => withGuards(series, guards))];
}

/** Whether a block with this shape encloses `path` within the same function. */
function isInBlockWithShape(shape: string, path: Path): boolean {
  if (!path.parent || !isInSameFunction(path)) return false;
  return isBlockWithShape(shape, path.parent) || isInBlockWithShape(shape, path.parent);
}

function groupEqualGuards(source: SourceText): GuardGroup[] {
  const groups = new Map<string, GuardGroup>();
  for (const guard of guardsIn(source.file.program)) {
    const { node } = guard.path;
    // A `try.result` in the guard would mean another value in the new block's condition.
    if (someNode(node, ({ type }) => type === "TryResult")) continue;
    const shape = checkShapeOf([node.test, ...exitStatementsOf(node)], guard.substitutions);
    const outermostList = outermostListFor(source, guard);
    const key = `${outermostList.node.type} ${outermostList.node.start} ${shape}`;
    const group = groups.get(key);
    if (group) group.guards.push(guard);
    else groups.set(key, { guards: [guard], shape, outermostList });
  }
  return [...groups.values()];
}

/**
 * Returns the outermost statement list in which the guard's names and jumps keep their meaning. The search also stops
 * at a block, since a mark belongs to the nearest block, and at a handler, since a mark there keeps the nearest
 * block from being ejected.
 */
function outermostListFor(source: SourceText, { path, substitutions }: Guard): Path {
  const replacedNames = new Set([...substitutions.keys()].map((use) => source.slice(use)));
  const names = [...mentionedIn(source, path.node)].filter((name) => !replacedNames.has(name));
  const exit = new MovableExit(exitStatementsOf(path.node), path, names);
  let outermostList = path.parent!;
  for (let inner: Path = path; ; inner = inner.parent!) {
    const outer = inner.parent!;
    if (statementListOf(outer.node)) outermostList = outer;
    const isBoundary = isFlowRoot(outer) || isBodyOfBlock(outer) || outer.node.type === "HandlerClause";
    if (isBoundary || !exit.canCross(inner)) return outermostList;
  }
}
