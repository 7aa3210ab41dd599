// Which guards one block could stand for.
import {
  ancestryOf,
  isFlowRoot,
  isInSameFunction,
  jumpsAfter,
  listOf,
  mentionedIn,
  MovableExit,
  someNode,
  type BreakIfStatement,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { checkShapeOf, exitOf, guardsIn, type Guard } from "./guards.ts";

/** The copies of one guard, in source order. */
export interface Series {
  guards: [Guard, ...Guard[]];
  shape: string;
  /** The innermost statement list that holds them all. */
  list: Path;
  /** They stand in a block that has this check already, and only need marks. */
  joinsBlock: boolean;
}

interface Copies {
  guards: Guard[];
  shape: string;
  /** The outermost list in which a block could stand for them. */
  limit: Path;
}

const isBodyOfBlock = ({ parent }: Path): boolean => parent?.node.type === "BreakIfStatement";

/** Whether `path` leads to a block whose checks have this shape. */
export function isBlockOf(shape: string, path: Path): boolean {
  if (path.node.type !== "BreakIfStatement") return false;
  const code = [path.node.test, ...(path.node.handler?.body.body ?? [])];
  return [code, ...jumpsAfter(path).map(({ node }) => [...code, node])].some((one) => checkShapeOf(one) === shape);
}

/** `checksOf` says how many checks a block has. */
export function seriesIn(
  source: SourceText,
  minChecks: number,
  checksOf: (block: BreakIfStatement) => number,
): Series[] {
  const taken = new Set<Node>();
  const found: Series[] = [];
  // The sort is stable, so a guard stays as it is unless `try.result` lets it join more copies.
  for (const { guards: all, shape, limit } of copiesIn(source).sort((a, b) => b.guards.length - a.guards.length)) {
    const joinsBlock = isBodyOfBlock(limit) && isBlockOf(shape, limit.parent!);
    const needed = joinsBlock ? Math.max(1, minChecks - checksOf(limit.parent!.node as BreakIfStatement)) : minChecks;
    const free = all.filter(({ path }) => !taken.has(path.node));
    // Those that can be fixed do not wait for a suggestion to be taken.
    const exact = free.filter(({ pattern }) => !pattern);
    const guards = (exact.length >= needed ? exact : free).sort((a, b) => a.path.node.start! - b.path.node.start!);
    if (guards.length < needed || (!joinsBlock && isInBlockOf(shape, limit))) continue;

    for (const { path } of guards) taken.add(path.node);
    const { end } = guards.at(-1)!.path.node;
    const list = ancestryOf(guards[0]!.path.parent!).find(({ node }) => listOf(node) && end! <= node.end!)!;
    found.push({ guards: guards as Series["guards"], shape, list, joinsBlock });
  }
  return found.sort((a, b) => a.guards[0].path.node.start! - b.guards[0].path.node.start!);
}

/** The series, and then its copies in one list alone, in case a nested one stands in the way. */
export function variantsOf(series: Series, minChecks: number): Series[] {
  const byList = new Map<Node, Series["guards"]>();
  for (const guard of series.guards) {
    const { node } = guard.path.parent!;
    if (!byList.get(node)?.push(guard)) byList.set(node, [guard]);
  }
  const [guards] = [...byList.values()].sort((a, b) => b.length - a.length);
  const isWorthIt = byList.size > 1 && (series.joinsBlock || guards!.length >= minChecks);
  return isWorthIt ? [series, { ...series, guards: guards!, list: guards![0].path.parent! }] : [series];
}

function isInBlockOf(shape: string, path: Path): boolean {
  return !!path.parent && isInSameFunction(path) && (isBlockOf(shape, path.parent) || isInBlockOf(shape, path.parent));
}

function copiesIn(source: SourceText): Copies[] {
  const groups = new Map<string, Copies>();
  for (const guard of guardsIn(source.file.program)) {
    const { node } = guard.path;
    // In the new condition it would mean another value.
    if (someNode(node, ({ type }) => type === "TryResult")) continue;
    const [shape, limit] = [checkShapeOf([node.test, ...exitOf(node)], guard.results), limitOf(source, guard)];
    const key = `${limit.node.type} ${limit.node.start} ${shape}`;
    if (!groups.get(key)?.guards.push(guard)) groups.set(key, { guards: [guard], shape, limit });
  }
  return [...groups.values()];
}

/** A mark belongs to the nearest block, and one in a handler keeps that from being ejected. So a guard leaves neither. */
function limitOf(source: SourceText, { path, results }: Guard): Path {
  const replaced = new Set([...results.keys()].map((use) => source.slice(use)));
  const names = [...mentionedIn(source, path.node)].filter((name) => !replaced.has(name));
  const exit = new MovableExit(exitOf(path.node), path, names);
  let limit = path.parent!;
  for (let inner: Path = path; ; inner = inner.parent!) {
    const outer = inner.parent!;
    if (listOf(outer.node)) limit = outer;
    const isEnd = isFlowRoot(outer) || isBodyOfBlock(outer) || outer.node.type === "HandlerClause";
    if (isEnd || !exit.crosses(inner)) return limit;
  }
}
