// What passes `check` must pass tsc once ejected. So ejecting asks TypeScript. A block whose handler it would judge
// differently in a copy keeps its label, and each line on which only tsc would still fail gets a directive.
import { dirname } from "node:path";
import { Lines, withCommentEdits, type Lowered, type TextEdit } from "../../../text/index.ts";
import { mayBeChecked, type Reported } from "../checked-file.ts";
import { findCheckingTypeScript } from "../checking-typescript.ts";
import { diagnoserOf } from "../diagnose.ts";
import { Objections } from "./ejection-checker.ts";
import { withRemedies } from "./workarounds.ts";

const UNUSED_DIRECTIVE = 2578;

/** By path: the text to write. It stays as it is if the project has no TypeScript, or tsc has no objection. */
export function settleEjected(ejected: Map<string, Lowered>): Map<string, string> {
  const paths = [...ejected.keys()].filter(mayBeChecked);
  const typescript = findCheckingTypeScript([".", ...paths.slice(0, 1).map(dirname)]);
  const objections = typescript?.api && paths.length > 0 && new Objections(diagnoserOf(typescript, paths), ejected);
  const { texts, errors } = objections ? withRemedies(objections, ejected) : { texts: ejected, errors: [] };

  return new Map(
    [...texts].map(([path, lowered]) => {
      const lines = new Lines(lowered.code);
      const changesFor = (isNew: boolean): TextEdit[] =>
        errors.flatMap(
          (error) => (error.path === path && error.isNew === isNew && changeFor(lowered, lines, error)) || [],
        );
      // The user's own errors stay for tsc to report, and a directive covers its whole line.
      const spared = new Set(changesFor(false).map(({ start }) => start));
      const changes = new Map(changesFor(true).map((change) => [change.start, change]));
      const needed = [...changes.values()].filter(({ start }) => !spared.has(start));
      needed.sort((a, b) => a.start - b.start);
      return [path, withCommentEdits(lowered.code, path, needed)];
    }),
  );
}

function changeFor(lowered: Lowered, lines: Lines, { start, end, code }: Reported): TextEdit | undefined {
  const { code: text } = lowered;
  const lineStart = start - lines.positionAt(start).column;
  const [indent] = /^[ \t]*/.exec(text.slice(lineStart, start))!;
  if (code === UNUSED_DIRECTIVE) {
    const [rest] = /^[ \t]*(\r?\n)?/.exec(text.slice(end, end + 200))!;
    return {
      start: rest.includes("\n") && lineStart + indent.length === start ? lineStart : start,
      end: end + rest.length,
      text: "",
    };
  }

  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const directive = `// @ts-expect-error: TS${code}, as TypeScript does not follow these guards exactly${lineBreak}${indent}`;
  // The line may start inside a comment. A statement of ours never does.
  const ours = lowered.generatedStatementUpTo(start) ?? -1;
  if (ours < lineStart && text.slice(lineStart, start).includes("*/")) return undefined;
  const at = Math.max(ours, lineStart + indent.length);
  const startsLine = at === lineStart + indent.length;
  return startsLine
    ? { start: at, end: at, text: directive }
    : { start: at - Number(text[at - 1] === " "), end: at, text: lineBreak + indent + directive };
}
