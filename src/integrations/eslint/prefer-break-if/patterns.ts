// A guard on a part of a pattern. Its check reads that part before the pattern is taken apart, so it never ejects to
// what it was: it ejects to its twin, which has a constant for the whole value.
import { applied, type Span, type TextEdit } from "../../../text/index.ts";
import {
  areNamesOpen,
  freeReferences,
  mentionsIn,
  namesDeclaredBy,
  pathsIn,
  rootPath,
  someNode,
  spanOf,
  type Node,
  type SourceText,
} from "../../../text/tree.ts";
import { exitOf, type Guard } from "./guards.ts";
import { insertion } from "./layout.ts";

const RUNS_CODE = /^((Optional)?Call|New|Await|Yield|Assignment|Update|TaggedTemplate)Expression$/;

/** Replaces the uses of the step's value in a part of the guard. `value` is the text for all of that value. */
export function resultEdits(source: SourceText, { results }: Guard, code: Node, value: string): TextEdit[] {
  return [...pathsIn(rootPath(code))].flatMap(({ node, parent }) => {
    const part = results.get(node);
    const key = parent?.node.type === "ObjectProperty" && parent.node.shorthand ? `${source.slice(node)}: ` : "";
    return part ? { start: node.start!, end: node.end!, text: key + value + part.access } : [];
  });
}

/** Whether other code may run before `code` reads a part, and change it. The pattern had read it before that. */
export function readsLate({ results, pattern }: Guard, code: Node): boolean {
  const uses = pattern ? freeReferences(code).filter(({ node }) => results.has(node)) : [];
  const last = Math.max(...uses.map(({ node }) => node.start!));
  return (
    uses.some(({ capturedBy }) => capturedBy) ||
    someNode(code, (node) => RUNS_CODE.test(node.type) && node.end! <= last)
  );
}

/** Whether anything could tell that a failed check leaves the pattern's variables without a value. */
export function needsItsPattern({ pattern }: Guard): boolean {
  if (!pattern) return false;
  const { id, init } = pattern.declarations[0]!;
  const names = new Set(namesDeclaredBy(pattern));
  const isCaptured = freeReferences(init!).some(({ name }) => names.has(name));
  return pattern.kind === "var" || isCaptured || someNode(id, ({ type }) => RUNS_CODE.test(type));
}

/** Statements that give the exit the variables that it had from the pattern. */
export function partsOfExit(source: SourceText, { path, results, pattern }: Guard, value: string): string[] {
  const uses = [...results].filter(([use]) => use.start! > path.node.test.end!);
  const semicolon = source.slice(pattern!).endsWith(";") || !source.atLineEnd(pattern!.end!) ? ";" : "";
  return [...new Set(uses.map(([use, { access }]) => `const ${source.slice(use)} = ${value}${access}${semicolon}`))];
}

/**
 * `edits` take the names that only the guard used out of the pattern. `twin` writes the guard as it will eject: with the
 * exit of `model`, if the handler starts with the parts of that.
 */
export function patternEdits(
  source: SourceText,
  filename: string,
  guard: Guard,
  model?: Guard,
): Record<"edits" | "twin", TextEdit[]> {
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
  const { test, consequent } = path.node;
  const exit = model && [
    ...partsOfExit(source, model, constant),
    ...exitOf(model.path.node).map((one) => source.slice(one)),
  ];
  const declaration = `\n${step.kind} ${applied(source.text, edits, pattern)} = ${constant};`;
  return {
    edits: isEmptied ? [{ start: step.start!, end: init!.start!, text: "" }] : edits,
    twin: [
      { start: step.start!, end: pattern.end, text: `const ${constant}` },
      ...resultEdits(source, guard, test, constant),
      ...(exit
        ? [{ start: consequent.start!, end: consequent.end!, text: `{${exit.join("\n")}}` }]
        : resultEdits(source, guard, consequent, constant)),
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
  const isSeenElsewhere = list.node.type === "SwitchCase" || areNamesOpen(list, filename);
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
