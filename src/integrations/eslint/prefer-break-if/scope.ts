// Whether statements can move into a block, and a test and an exit out of it, with each name keeping its meaning.
import {
  ancestryOf,
  childrenOf,
  freeReferences,
  isFunction,
  isInSameFunction,
  ownerOf,
  pathsIn,
  someNode,
  spanOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { exitUsesResult, type Guard, type Series } from "./guards.ts";
import { declaredBy, mentionedIn } from "./names.ts";

const TOP_LEVEL_ONLY = /^(Import|Export|Declare|TS(Import|Export|Module|NamespaceExport))/;
const MODULE_SYNTAX = /^(TS)?(Import|Export)/;

export const isDisposal = (node: Node): boolean =>
  node.type === "MarkedStatement"
    ? isDisposal(node.body)
    : node.type === "VariableDeclaration" && node.kind.endsWith("using");

/** The last statement of a block that holds those from `first` to `last`, and all that needs their declarations. */
export function closingIndex(source: SourceText, { statements }: Series, first: number, last: number): number {
  for (let index = first; index <= last; index++) {
    if (isDisposal(statements[index]!)) return statements.length - 1;
    const names = declaredBy(statements[index]!);
    if (names.length === 0) continue;
    const lastUse = statements.findLastIndex((other) => names.some((name) => mentionedIn(source, other).has(name)));
    last = Math.max(last, lastUse);
  }
  return last;
}

export function keepsNames(source: SourceText, filename: string, series: Series, first: number, last: number): boolean {
  const { list, statements, guards } = series;
  const moved = statements.slice(first, last + 1);
  if (moved.some((node) => TOP_LEVEL_ONLY.test(node.type) || ("declare" in node && node.declare))) return false;
  const declared = moved.flatMap(declaredBy);
  if (declared.length === 0 && !guards[0].value) return true;
  if (areNamesOpen(source, filename, list)) return false;

  // The cases of a `switch` share one scope.
  const otherCases = list.node.type === "SwitchCase" ? childrenOf(list.parent!, "cases") : [];
  const outside = [
    ...statements.slice(0, first),
    ...otherCases.flatMap((one) => (one.node === list.node ? childrenOf(one, "test") : one)).map(({ node }) => node),
  ];
  const isLeftBehind = (name: string): boolean =>
    outside.some((node) => mentionedIn(source, node).has(name)) ||
    guards.some(({ node, value }) => name !== value?.name && mentionedIn(source, node).has(name));
  return !declared.some(isLeftBehind) && keepsHoisting(list, moved) && guards.every((one) => keepsValue(one, list));
}

/** Whether code that we cannot see may use the list's names: that of another script, of `eval` or of `with`. */
function areNamesOpen(source: SourceText, filename: string, list: Path): boolean {
  const { node: owner } = ownerOf(list);
  if (mentionedIn(source, owner).has("eval")) return true;
  if (ancestryOf(list).some(({ node }) => node.type === "WithStatement")) return true;
  if (list.node.type !== "Program" || /\.[cm][jt]s$/.test(filename)) return false;
  const isCommonJs = ["require", "module", "exports"].some((name) => mentionedIn(source, owner).has(name));
  return !isCommonJs && !list.node.body.some(({ type }) => MODULE_SYNTAX.test(type));
}

/** A function declaration may be one variable with a parameter or a `var`, and in sloppy code outlives its block. */
function keepsHoisting(list: Path, moved: Node[]): boolean {
  const declarations = moved.filter((node) => isFunction(node) || node.type === "LabeledStatement");
  const names = new Set(declarations.flatMap(declaredBy));
  if (names.size === 0) return true;
  const [start, end] = [spanOf(moved[0]!).start, spanOf(moved.at(-1)!).end];
  return [...pathsIn(ownerOf(list))].every(({ node, key, parent }) => {
    if (node.type !== "Identifier" || !names.has(node.name) || key === "property" || key === "key") return true;
    const isNested = key === "id" && parent!.node.type === "FunctionDeclaration" && !moved.includes(parent!.node);
    return !isNested && start <= spanOf(node).start && spanOf(node).end <= end;
  });
}

/** `try.result` is what the step gave, so the variable must still hold that whenever the guard reads it. */
function keepsValue(guard: Guard, list: Path): boolean {
  const { node, value } = guard;
  if (!value) return true;
  const uses = freeReferences(node).filter(({ name }) => name === value.name);
  if (uses.some((use) => use.isAssigned || use.node.type === "JSXIdentifier")) return false;
  if (someNode(node, (part) => part.type === "TSTypeQuery" || part.type === "TypeofTypeAnnotation")) return false;
  if (value.declaration.kind !== "let" && value.declaration.kind !== "var") return true;
  if (uses.some(({ isCaptured }) => isCaptured)) return false;
  if (!exitUsesResult(guard) && !someNode(node.test, mayRunCode)) return true;

  const owner = ownerOf(list);
  const isAssignedRemotely = (path: Path): boolean =>
    !isInSameFunction(path) &&
    path.parent !== owner &&
    freeReferences(path.parent!.node).some(({ name, isAssigned }) => isAssigned && name === value.name);
  // In sloppy code, `arguments` is another way to a parameter that a `var` declares again.
  const isParameter =
    value.declaration.kind === "var" &&
    childrenOf(owner, "params").some((one) => freeReferences(one.node).some(({ name }) => name === value.name));
  return !isParameter && ![...pathsIn(owner)].some(isAssignedRemotely);
}

function mayRunCode(node: Node): boolean {
  if ("operator" in node) return !/^([!=]==|!|typeof|void|&&|\|\|)$/.test(node.operator);
  return !/^(Identifier|ParenthesizedExpression|(Null|Boolean|Numeric|String)Literal)$/.test(node.type);
}
