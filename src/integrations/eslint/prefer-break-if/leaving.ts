// Where leaving the block does what the exit does, so that no handler is needed.
import {
  fallOffAs,
  freeNames,
  isBareExit,
  isIdle,
  isInSameFunction,
  ownerOf,
  pathsIn,
  shapeOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { exitOf, exitUsesResult, type Series } from "./guards.ts";

/** The first and the last index at which a block without a handler may end. */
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
  const arrival = isBareExit([jump!], list) && fallOffAs(jump!, list);
  const endsFunction = arrival === "target" && jump!.type === "ReturnStatement";
  const changesType = isTyped && endsFunction && !mayRunOut(source, ownerOf(list));
  return arrival && !changesType ? [last, statements.length - 1] : undefined;
}

function readsVariables(source: SourceText, expression: Node): boolean {
  return [...freeNames([expression])].some((name) => !/^[A-Z]/.test(name)) || /\bthis\b/.test(source.slice(expression));
}

/** To a type checker, reaching a function's end is the same as `return;` only if the function gives nothing. */
function mayRunOut(source: SourceText, owner: Path): boolean {
  const { node } = owner;
  if ("kind" in node && node.kind === "get") return false;
  if ("returnType" in node && node.returnType) return /^:\s*(void|Promise<void>)$/.test(source.slice(node.returnType));
  const parts = pathsIn(owner, (child) => child.parent === owner || isInSameFunction(child));
  return ![...parts].some((part) => part.node.type === "ReturnStatement" && part.node.argument);
}
