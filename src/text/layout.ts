// Where generated statements go, and what becomes of the comments and line breaks in removed text.
import type { Place } from "../analysis/forms.ts";
import { spanOf, type Node, type Span } from "../syntax/nodes.ts";
import { isForTools, type Context } from "./context.ts";
import { copy, line, shift, standIn, unshift, type Piece } from "./edits.ts";

/** The comments of a removed span and, unless people will read the result, its line breaks. */
export function triviaOf({ source, purpose }: Context, start: number, end: number, moved: Span[] = []): Piece[] {
  const pieces: Piece[] = [];
  function keepLineBreaks(from: number, to: number): boolean {
    const breaks = [...source.text.slice(from, to).matchAll(/(\r\n|[\n\r\u2028\u2029])[ \t]*/g)];
    pieces.push(...breaks.map(([withIndent, alone], index) => (index === breaks.length - 1 ? withIndent : alone!)));
    return breaks.length > 0;
  }

  let position = start;
  for (const comment of source.commentsIn(start, end)) {
    if (moved.includes(comment)) continue;
    if (purpose !== "eject") keepLineBreaks(position, comment.start);
    pieces.push(copy(comment, 1));
    if (!comment.isLine) pieces.push(" ");
    else if (purpose === "eject") pieces.push(line(source.indentAt(end)));
    position = comment.end;
  }
  if (purpose !== "eject") keepLineBreaks(position, end);
  return pieces;
}

const CLOSED = new Set<string>([
  "BlockStatement",
  "BreakIfStatement",
  "ClassDeclaration",
  "ContinueHereStatement",
  "EnumDeclaration",
  "FunctionDeclaration",
  "MarkedStatement",
  "RepeatStatement",
  "StepMarker",
  "SwitchStatement",
  "TryStatement",
  "TSEnumDeclaration",
  "TSInterfaceDeclaration",
]);

/** Adds the semicolon that a statement left to the line break after it. A mark sees to its own, unless it is masked. */
export function terminate(context: Context, statement: Node, entersMarks = false): void {
  const { type } = statement;
  if (type === "IfStatement") return terminate(context, statement.alternate ?? statement.consequent, entersMarks);
  if (entersMarks && type === "RepeatStatement" && statement.alternate)
    return terminate(context, statement.alternate, true);
  if (/^(For|While|With|Labeled)/.test(type) || (entersMarks && type === "MarkedStatement")) {
    return terminate(context, (statement as { body: Node }).body, entersMarks);
  }
  const { end } = spanOf(statement);
  if (!CLOSED.has(type) && context.source.text[end - 1] !== ";") context.edits.terminate(end);
}

/** Without our keyword in front, a statement that starts with `firstChar` could continue the one before it. */
export function separateFrom(context: Context, previous: Node | undefined, firstChar: string): void {
  if (previous && /[([`+\-/<]/.test(firstChar)) terminate(context, previous);
}

export interface Follower {
  offset: number;
  /** Goes between statements there. */
  separator: Piece;
  onOwnLine: boolean;
}

/** Where, and on which line, code goes that follows a statement. A comment at the end of its line stays with it. */
export function after(context: Context, statement: Node, parent?: Node): Follower {
  const { source, purpose } = context;
  const { start, end } = spanOf(statement);
  const tail = purpose === "run" ? undefined : source.lineTail(end);
  const onOwnLine = tail !== undefined || isForTools(context);
  const besideCase = parent?.type === "SwitchCase" && !source.startsLine(start);
  const separator = onOwnLine ? line(source.indentAt(start) + (besideCase ? source.indentUnit : "")) : " ";
  return { offset: tail ?? end, separator, onOwnLine };
}

/** Gives an unbraced body its braces. Returns the pieces that close them. */
export function openBraces(context: Context, statement: Node, place: Place, marker: Span): Piece[] {
  if (place.inList) return [];
  const { source, edits, names, purpose } = context;
  const { start } = spanOf(statement);

  if (purpose !== "eject" || !after(context, statement).onOwnLine) {
    // With a label it is still no block to `curly`.
    const opener = purpose === "lint" ? `${names.unique("body")}: { ` : "{ ";
    edits.replace(start, start, marker, [standIn(opener, marker)]);
    return [isForTools(context) ? line(source.indentAt(start)) : " ", "}"];
  }
  const outer = source.indentAt(spanOf(place.parent).start);
  const indent = source.indentAt(start);
  const comment = source.commentBefore(start);
  const opensAt = source.beforeSpace(comment && source.startsLine(comment.start) ? comment.start : start);
  const inner = shift(indent, outer + source.indentUnit);
  if (!comment) edits.replace(opensAt, start, marker, [" {", inner, line(indent)]);
  else if (!source.commentBefore(opensAt)) edits.replace(opensAt, opensAt, marker, [" {", inner]);
  else edits.replace(start, start, marker, ["{", inner, line(indent)]);
  return [unshift, line(outer), "}"];
}
