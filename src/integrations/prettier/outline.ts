// The statements of a file. Formatting keeps their kinds and their order, so they pair a source with its result.
import type { Span } from "../../text/index.ts";
import { forEachChild, haveSameForms, spanOf, type Node, type Reading, type SourceText } from "../../text/tree.ts";

export interface OutlineEntry extends Span {
  type: string;
  parent: OutlineEntry | undefined;
  children: OutlineEntry[];
}

/** Prettier drops empty statements, and the declaration in a loop's head or an `export` does not stand alone. */
function isStatement({ type }: Node, parent: Node, key: string): boolean {
  if (type === "EmptyStatement" || type.includes("TypeParameter")) return false;
  if (key === "init" || key === "left" || key === "declaration") return false;
  if (parent.type === "BreakIfStatement" && key === "body") return false;
  return /(Statement|Declaration|Directive|StepMarker|TypeAlias|ExportAssignment)$|^(TS)?Declare/.test(type);
}

/** A semicolon on a later line guards the next statement, and is left to it. */
function endOf(source: SourceText, node: Node): number {
  const { end } = spanOf(node);
  if (source.text[end - 1] !== ";" || !source.startsLine(end - 1)) return end;
  return source.codeBefore(end - 1);
}

/** The program, then all its statements in source order. */
export function outlineOf({ source }: Reading): OutlineEntry[] {
  const { text } = source;
  const program: OutlineEntry = {
    type: "Program",
    start: source.afterSpace(0),
    end: source.beforeSpace(text.length),
    parent: undefined,
    children: [],
  };
  const visit = (node: Node, parent: OutlineEntry): void =>
    forEachChild(node, (child, key) => {
      if (!isStatement(child, node, key)) return visit(child, parent);
      const statement = {
        type: child.type,
        start: spanOf(child).start,
        end: endOf(source, child),
        parent,
        children: [],
      };
      parent.children.push(statement);
      visit(child, statement);
    });
  visit(source.file.program, program);

  const all: OutlineEntry[] = [];
  const list = (statement: OutlineEntry): void => {
    all.push(statement);
    statement.children.sort((a, b) => a.start - b.start).forEach(list);
  };
  list(program);
  return all;
}

/** False if statements were joined, split or moved, or a check came or went. */
export function haveSameOutline(one: Reading, other: Reading): boolean {
  const kindsIn = (reading: Reading): string =>
    outlineOf(reading)
      .map(({ type, children }) => `${type} ${children.length}`)
      .join();
  return haveSameForms(one, other) && kindsIn(one) === kindsIn(other);
}
