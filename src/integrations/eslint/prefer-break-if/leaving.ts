// Where leaving the block does what the exit does, so that no handler is needed.
import {
  freeNames,
  isFunction,
  isIdle,
  isInSameFunction,
  listOf,
  ownerOf,
  pathsIn,
  shapeOf,
  targetOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { exitOf, exitUsesResult, type Series } from "./guards.ts";

/** Control goes from the end of one of their parts straight to their own end. */
const TRANSPARENT = /^((Block|If|Labeled|Try|With|BreakIf|Switch)Statement|(Catch|Handler)Clause|SwitchCase)$/;

/** Whether the exit only jumps, so that nothing can tell if it comes before or after a disposal or a `finally`. */
export function isBareExit({ list, guards }: Series): boolean {
  const [jump, ...more] = exitOf(guards[0].node);
  if (more.length > 0 || jump!.type === "ThrowStatement") return false;
  if (jump!.type !== "ReturnStatement" || !jump.argument) return true;
  const { node: owner } = ownerOf(list);
  const awaitsValue = "generator" in owner && owner.generator && owner.async;
  return !awaitsValue && /^(Null|Boolean|Numeric|String)Literal$/.test(jump.argument.type);
}

/** The indices at which such a block may end. */
export function handlerlessEnds(source: SourceText, series: Series, isTyped: boolean): [number, number] | undefined {
  const { list, statements, guards } = series;
  const [jump, ...more] = exitOf(guards[0].node);
  if (more.length > 0 || exitUsesResult(guards[0])) return undefined;
  const last = statements.findLastIndex((node) => !isIdle(node));
  if (shapeOf(statements[last]!) === shapeOf(jump!)) {
    // The types that the checks have narrowed would join those at the block's end.
    const argument = "argument" in jump! && jump.argument;
    const joinsTypes = argument && argument.type !== "Identifier" && readsVariables(source, argument);
    return isTyped && joinsTypes ? undefined : [last - 1, last - 1];
  }
  return isBareExit(series) && fallsInto(source, list, jump!, isTyped) ? [last, statements.length - 1] : undefined;
}

function readsVariables(source: SourceText, expression: Node): boolean {
  return [...freeNames([expression])].some((name) => !/^[A-Z]/.test(name)) || /\bthis\b/.test(source.slice(expression));
}

/** Whether control goes from the end of `list` where `jump` would take it, with nothing run between. */
function fallsInto(source: SourceText, list: Path, jump: Node, isTyped: boolean): boolean {
  const target = targetOf(jump, list)?.node;
  for (let path = list; path.parent; path = path.parent) {
    const { node } = path.parent;
    // A step's end has a check, and a jump in a `finally` cancels what is pending.
    if (listOf(path.node)?.some(({ type }) => type === "StepMarker") || path.key === "finalizer") return false;
    if (node.type === "SwitchStatement" && node.cases.at(-1) !== path.node) return false;
    if (node === target) return jump.type === "ContinueStatement" || TRANSPARENT.test(node.type);
    if (isFunction(node)) {
      return jump.type === "ReturnStatement" && !jump.argument && (!isTyped || mayRunOut(source, path.parent));
    }
    if (!TRANSPARENT.test(node.type)) return false;
    const siblings = listOf(node) ?? [];
    const next = siblings.slice(siblings.indexOf(path.node) + 1).find((one) => !isIdle(one));
    if (next) return shapeOf(next) === shapeOf(jump) && targetOf(next, path.parent)?.node === target;
  }
  return false;
}

/** To a type checker, reaching a function's end is the same as `return;` only if the function gives nothing. */
function mayRunOut(source: SourceText, owner: Path): boolean {
  const { node } = owner;
  if ("kind" in node && node.kind === "get") return false;
  if ("returnType" in node && node.returnType) return /^:\s*(void|Promise<void>)$/.test(source.slice(node.returnType));
  const parts = pathsIn(owner, (child) => child.parent === owner || isInSameFunction(child));
  return ![...parts].some((part) => part.node.type === "ReturnStatement" && part.node.argument);
}
