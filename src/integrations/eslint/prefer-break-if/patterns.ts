// A guard on a part of a pattern. Its check reads that part before the pattern is taken apart, so it never ejects to
// what it was: it ejects to its twin, which has a constant for the whole value.
import { applied, type Span, type TextEdit } from "../../../text/index.ts";
import { areNamesOpen, freeReferences, pathsIn, spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import { mentionsIn } from "./extent.ts";
import type { Guard } from "./guards.ts";
import { insertion } from "./layout.ts";

/** Replaces the guard's uses of its step's value. `value` is the text for all of that. */
export function resultEdits(source: SourceText, { path, results }: Guard, value: string): TextEdit[] {
  return [...pathsIn(path)].flatMap(({ node, parent }) => {
    const part = results.get(node);
    const key = parent!.node.type === "ObjectProperty" && parent!.node.shorthand ? `${source.slice(node)}: ` : "";
    return part ? { start: node.start!, end: node.end!, text: key + value + part.access } : [];
  });
}

/** `edits` take the names that only the guard used out of the pattern. `twin` writes the guard as it will eject. */
export function patternEdits(source: SourceText, filename: string, guard: Guard): Record<"edits" | "twin", TextEdit[]> {
  const { pattern: step, path } = guard;
  if (!step) return { edits: [], twin: [] };
  const { id, init } = step.declarations[0]!;
  const annotation = "typeAnnotation" in id ? id.typeAnnotation : undefined;
  const pattern = { start: id.start!, end: (annotation?.start ?? id.end)! };
  const removals =
    source.commentsIn(step.start!, init!.start!).length > 0 ? [] : unusedParts(source, filename, guard, id);
  const isEmptied = removals === "all" && !annotation;
  const edits = removals === "all" ? [] : removals;

  const constant = `step${step.start}Result`;
  const declaration = `\n${step.kind} ${applied(source.text, edits, pattern)} = ${constant};`;
  return {
    edits: isEmptied ? [{ start: step.start!, end: init!.start!, text: "" }] : edits,
    twin: [
      { start: step.start!, end: pattern.end, text: `const ${constant}` },
      ...resultEdits(source, guard, constant),
      ...(isEmptied ? [] : [insertion(path.node.end!, declaration)]),
    ],
  };
}

function unusedParts(
  source: SourceText,
  filename: string,
  { path, results, pattern }: Guard,
  id: Node,
): TextEdit[] | "all" {
  const list = path.parent!;
  const parts =
    id.type === "ObjectPattern" ? id.properties : id.type === "ArrayPattern" ? id.elements.filter((one) => !!one) : [];
  const isSeenElsewhere = pattern!.kind === "var" || list.node.type === "SwitchCase" || areNamesOpen(list, filename);
  if (isSeenElsewhere || parts.at(-1)!.type === "RestElement") return [];

  const tested = new Set([...results.keys()].map((use) => source.slice(use)));
  const inStep = freeReferences(pattern!).map(({ name }) => name);
  const isUnused = (part: Node): boolean => {
    const name = source.slice(part.type === "ObjectProperty" ? part.value : part);
    // The step and the guard are the two statements that mention it.
    return (
      tested.has(name) &&
      mentionsIn(source, list.node).get(name)!.length === 2 &&
      inStep.indexOf(name) === inStep.lastIndexOf(name)
    );
  };
  const lastKept = parts.findLastIndex((part) => !isUnused(part));
  if (lastKept < 0) return "all";

  const removal = ({ start, end }: Span): TextEdit => ({ start, end, text: "" });
  // In an array, a hole keeps the places of the later elements.
  const before = parts
    .slice(0, lastKept)
    .flatMap((part, index) =>
      isUnused(part)
        ? removal(id.type === "ArrayPattern" ? spanOf(part) : { start: part.start!, end: parts[index + 1]!.start! })
        : [],
    );
  return [...before, removal({ start: parts[lastKept]!.end!, end: parts.at(-1)!.end! })];
}
