// The outline of a file is the tree of its statements. Formatting keeps their types and their order, so the outlines
// of a source and of its formatted text pair each statement with its result.
import type { Span } from "../../text/index.ts";
import {
  forEachChild,
  haveSameForms,
  isFlowDeclare,
  isStatement,
  nodePredicate,
  spanOf,
  type AnalyzedFile,
  type Node,
  type SourceText,
} from "../../text/tree.ts";

export interface OutlineEntry extends Span {
  type: string;
  parent: OutlineEntry | undefined;
  children: OutlineEntry[];
}

/** Outline entries that `isStatement` does not know, since their types end in neither "Statement" nor "Declaration". */
const isStatementLike = nodePredicate(
  "Directive",
  "InterpreterDirective",
  "StepMarker",
  "TSDeclareFunction",
  "TSDeclareMethod",
  "TSExportAssignment",
  // The rest are Flow's.
  "DeclaredPredicate",
  "TypeAlias",
);
const isTypeParameterList = nodePredicate("TypeParameterDeclaration", "TSTypeParameterDeclaration");

/** `key` is the property of `parent` that holds `node`. */
function belongsInOutline(node: Node, parent: Node, key: string): boolean {
  // Prettier drops empty statements.
  if (node.type === "EmptyStatement" || isTypeParameterList(node)) return false;
  // The declaration in a loop's head or in an `export` does not stand alone.
  if (key === "init" || key === "left" || key === "declaration") return false;
  if (parent.type === "BreakIfStatement" && key === "body") return false;
  return isStatement(node) || isStatementLike(node) || isFlowDeclare(node);
}

/** The statement's end, without a semicolon on a later line: the one in `;[a] = b` is left to the next statement. */
function visibleEndOf(source: SourceText, node: Node): number {
  const { end } = spanOf(node);
  if (source.text[end - 1] !== ";" || !source.startsLine(end - 1)) return end;
  return source.codeBefore(end - 1);
}

/** Returns the entry for the program, followed by the entries of all its statements in source order. */
export function outlineOf({ source }: AnalyzedFile): OutlineEntry[] {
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
      if (!belongsInOutline(child, node, key)) return visit(child, parent);
      const statement = {
        type: child.type,
        start: spanOf(child).start,
        end: visibleEndOf(source, child),
        parent,
        children: [],
      };
      parent.children.push(statement);
      visit(child, statement);
    });
  visit(source.file.program, program);

  const entries: OutlineEntry[] = [];
  const collect = (entry: OutlineEntry): void => {
    entries.push(entry);
    entry.children.sort((a, b) => a.start - b.start);
    entry.children.forEach(collect);
  };
  collect(program);
  return entries;
}

/**
 * Whether the files have the same forms, and statements of the same types in the same nesting. They differ if
 * statements were joined or split, or if a check was added or lost.
 */
export function haveSameOutline(first: AnalyzedFile, second: AnalyzedFile): boolean {
  return haveSameForms(first, second) && serializeOutline(first) === serializeOutline(second);
}

function serializeOutline(file: AnalyzedFile): string {
  return outlineOf(file)
    .map(({ type, children }) => `${type} ${children.length}`)
    .join();
}
