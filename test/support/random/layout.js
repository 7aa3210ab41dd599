// Lays a program out as people might: no semicolons, several statements on a line, and a comment in any gap.
import fc from "fast-check";
import { pathsIn, rootPath } from "../../../src/analysis/paths.ts";
import { shapeOf } from "../../../src/analysis/shape.ts";
import { parse } from "../../../src/syntax/parse.ts";

const percent = (...rates) => fc.constantFrom(...rates);

/** Each rate says how often that change is tried. `dice` decide where. */
export const layouts = fc.record({
  comments: percent(0, 4, 30),
  joinedLines: percent(0, 30, 100),
  brokenLines: percent(0, 0, 8),
  noSemicolons: percent(0, 50, 100),
  lineBreak: fc.constantFrom("\n", "\n", "\r\n"),
  dice: fc.array(fc.noBias(fc.nat(99)), { minLength: 101, maxLength: 101 }),
});

/** Lowering moves or repeats the comments that speak to a tool. */
const REMARKS = ["", "", "", "", "", "@ts-expect-error ", "eslint-disable-line ", "istanbul ignore next ", "} ` ; "];

const INLINE_COMMENTS = [(text, gap) => `${gap} /* ${text} */ `, (text, gap) => ` /* ${text} */${gap}`];
const COMMENTS = [
  ...INLINE_COMMENTS,
  (text, gap) => ` // ${text}\n${gap}`,
  (text, gap) => `${gap}\n// ${text}\n`,
  (text, gap) => ` /* ${text}\n */${gap}`,
];

export const commentsIn = (source) => new Set(source.match(/comment \d+/g));

export const sourceTypeOf = (source) => (source.startsWith("import") ? "module" : "commonjs");

function parsed(source, options) {
  return parse(source, { sourceType: sourceTypeOf(source), attachComment: false, ...options }, 7);
}

function treeOf(source) {
  try {
    return shapeOf(parsed(source).program);
  } catch {
    return undefined;
  }
}

/** A line break after one of these words, or before one of these signs, would change the program. */
const JOINS_NEXT = /^(return|throw|break|continue|yield|await|using|on|repeat)$/;
const JOINS_PREVIOUS = /^(=>|\+\+|--)$/;

/** Where a statement ends that could do without its semicolon. */
function statementEndsIn(program) {
  const paths = [...pathsIn(rootPath(program))].filter(({ key }) => key !== "init");
  const endsOf = (test) => paths.filter(({ node }) => test(node.type)).map(({ node }) => node.end);
  const empty = new Set(endsOf((type) => type === "EmptyStatement"));
  return new Set(endsOf((type) => /(Statement|Declaration|Directive)$/.test(type)).filter((end) => !empty.has(end)));
}

/** At most one for each gap between two tokens. A few would change what the program means. */
function changesFor(source, { comments, joinedLines, brokenLines, noSemicolons, dice }) {
  let rolls = 0;
  const roll = () => dice[rolls++ % dice.length];
  const pick = (choices) => choices[roll() % choices.length];
  const textOf = ({ start, end }) => source.slice(start, end);
  const { tokens, program } = parsed(source, { tokens: true });
  const statementEnds = statementEndsIn(program);

  return tokens.slice(0, -1).flatMap((token, index) => {
    const next = tokens[index + 1];
    const isInToken =
      [token, next].some(({ type }) => type.label === "template") || source.startsWith("continue>", token.start);
    if (isInToken || token.type === "CommentLine") return [];
    const mayBreak = !JOINS_NEXT.test(textOf(token)) && !JOINS_PREVIOUS.test(textOf(next));
    let start = token.end;
    let gap = source.slice(start, next.start);
    if (roll() < joinedLines && textOf(token) !== ">") gap = gap.replace(/\s+/, " ");
    else if (roll() < brokenLines && mayBreak) gap = "\n";
    if (textOf(token) === ";" && statementEnds.has(token.end) && roll() < noSemicolons) {
      start = token.start;
      if (/[([`]/.test(source[next.start])) gap = "\n;";
      else if (textOf(next) !== "}" && !gap.includes("\n")) gap = "\n";
    }
    if (roll() < comments)
      gap = pick(mayBreak ? COMMENTS : INLINE_COMMENTS)(`${pick(REMARKS)}comment ${1000 + index}`, gap);
    return gap === source.slice(start, next.start) ? [] : { start, end: next.start, gap };
  });
}

function withChanges(source, changes) {
  const parts = changes.map(({ start, gap }, index) => source.slice(changes[index - 1]?.end ?? 0, start) + gap);
  return parts.join("") + source.slice(changes.at(-1)?.end ?? 0);
}

/** The same tree in another layout. */
export function layOut(source, layout) {
  const tree = treeOf(source);
  if (!tree) throw new Error(`This does not parse:\n${source}`);
  const kept = [];
  function keepHarmless(changes) {
    if (treeOf(withChanges(source, [...kept, ...changes])) === tree) return void kept.push(...changes);
    if (changes.length === 1) return;
    const half = changes.length >> 1;
    keepHarmless(changes.slice(0, half));
    keepHarmless(changes.slice(half));
  }
  keepHarmless(changesFor(source, layout));
  return withChanges(source, kept).replace(/\r?\n/g, layout.lineBreak);
}
