// CodeMirror's grammar knows only standard code. So it reads a disguise of the source, in which each form is standard
// code of the same length and shape:
//
//   break if !try.result.ok {        if(      !__________.ok){
//     step:                            step;
//       try const a = f();               __: const a = f();
//   } on break {                     } else     {
import { applyEdits, lowerTolerantly, type BlockParts, type Span, type TextEdit } from "../../../src/text/index.ts";
import { filenameOf, type Program } from "../program.ts";

export function disguised(program: Program): string {
  const { source } = program;
  // The compiler's parser finds the forms, also in half-typed code.
  const lowered = lowerTolerantly(source, filenameOf(program), "run");
  if (!lowered) return source;
  const keywords = lowered.markers().map((marker) => disguiseKeyword(source, marker));
  const brackets = lowered.blocks.flatMap((block) => disguiseBrackets(source, block));
  const edits = [...keywords, ...brackets].sort((a, b) => a.start - b.start);
  return applyEdits(source, edits);
}

function disguiseKeyword(source: string, { start, end }: Span): TextEdit {
  return { start, end, text: standInFor(source.slice(start, end)) };
}

function standInFor(keyword: string): string {
  if (keyword.startsWith("break")) return "if(".padEnd(keyword.length);
  // A label can stand before any statement, as a mark can.
  if (keyword === "try") return "__:";
  if (keyword.startsWith("try")) return "_".repeat(keyword.length);
  if (/^(step|continue)/.test(keyword)) return `${keyword.slice(0, -1)};`;
  if (keyword.startsWith("on")) return "else".padEnd(keyword.length);
  // An `else` may follow the block of a `repeat`.
  if (keyword === "repeat") return "if(_) ";
  // This is a wrong word for `on break`, such as `catch`.
  return keyword;
}

/** Closes the parenthesis around the condition, and turns angle brackets into braces. */
function disguiseBrackets(source: string, { condition, end }: BlockParts): TextEdit[] {
  const replaceAt = (offset: number, text: string): TextEdit => ({ start: offset, end: offset + 1, text });
  const opener = condition.end;
  const edits: TextEdit[] = [];
  // If there is no room for the parenthesis, the grammar's error recovery assumes one.
  if (/^ [{<]$/.test(source.slice(opener - 1, opener + 1))) edits.push(replaceAt(opener - 1, ")"));
  if (source[opener] !== "<") return edits;
  edits.push(replaceAt(opener, "{"));
  if (end !== undefined) edits.push(replaceAt(end - 1, "}"));
  return edits;
}
