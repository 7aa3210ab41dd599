// Whether statements can move into a block, and a test and an exit out of it, with each name keeping its meaning.
import {
  areNamesOpen,
  bindingOf,
  boundNames,
  childrenOf,
  freeReferences,
  functionOf,
  isAssignedElsewhere,
  mayRunCode,
  isDisposal,
  keepsHoisting,
  mayStandInBlock,
  namesDeclaredBy,
  someNode,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";
import { exitUsesResult, type Guard, type Series } from "./guards.ts";
import { mentionedIn } from "./names.ts";

/** The last statement of a block that holds those from `first` to `last`, and all that needs their declarations. */
export function closingIndex(source: SourceText, { statements }: Series, first: number, last: number): number {
  for (let index = first; index <= last; index++) {
    if (isDisposal(statements[index]!)) return statements.length - 1;
    const names = namesDeclaredBy(statements[index]!);
    if (names.length === 0) continue;
    const lastUse = statements.findLastIndex((other) => names.some((name) => mentionedIn(source, other).has(name)));
    last = Math.max(last, lastUse);
  }
  return last;
}

export function keepsNames(source: SourceText, filename: string, series: Series, first: number, last: number): boolean {
  const { list, statements, guards } = series;
  const moved = statements.slice(first, last + 1);
  if (!moved.every(mayStandInBlock)) return false;
  const declared = moved.flatMap(namesDeclaredBy);
  if (declared.length === 0 && !guards[0].value) return true;
  if (areNamesOpen(list, filename)) return false;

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

/** `try.result` is what the step gave, so the variable must still hold that whenever the guard reads it. */
function keepsValue(guard: Guard, list: Path): boolean {
  const { node, value } = guard;
  if (!value) return true;
  const uses = freeReferences(node).filter(({ name }) => name === value.name);
  if (uses.some((use) => use.isAssigned || use.node.type === "JSXIdentifier")) return false;
  if (someNode(node, (part) => part.type === "TSTypeQuery" || part.type === "TypeofTypeAnnotation")) return false;
  if (value.declaration.kind !== "let" && value.declaration.kind !== "var") return true;
  if (uses.some(({ capturedBy }) => capturedBy)) return false;
  if (!exitUsesResult(guard) && !someNode(node.test, mayRunCode)) return true;

  const at = { node, key: "body", parent: list };
  const binding = bindingOf(value.name, at)!;
  // In sloppy code, `arguments` is another way to a parameter that a `var` declares again.
  const isParameter = childrenOf(binding.scope, "params").some((one) =>
    boundNames(one.node).some(({ name }) => name === value.name),
  );
  return !isParameter && !isAssignedElsewhere(binding, functionOf(at));
}
