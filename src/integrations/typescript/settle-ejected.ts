// `check` drops errors in generated code, and those that only some copies of a condition have. After ejecting, tsc would
// report them. So ejecting asks TypeScript, and puts a directive above each line on which only tsc would fail.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { applied, Lines, withoutBom, type Lowered, type Span, type TextEdit } from "../../text/index.ts";
import { checkedFile, mayBeChecked, type CheckedFile, type Reported } from "./checked-file.ts";
import { diagnose } from "./diagnose.ts";
import { findTypeScript } from "../../hosts/typescript.ts";

const UNUSED_DIRECTIVE = 2578;

/** By path: the text to write. It stays as it is if the project has no TypeScript, or tsc has no objection. */
export async function settleEjected(ejected: Map<string, Lowered>): Promise<Map<string, string>> {
  const texts = new Map([...ejected].map(([path, { code }]) => [path, code]));
  const paths = [...ejected.keys()].filter(mayBeChecked);
  const typescript = findTypeScript([".", ...paths.slice(0, 1).map(dirname)]);
  if (!typescript?.api || paths.length === 0) return texts;

  const checked = new Map<string, CheckedFile | undefined>();
  const asChecked = (path: string): string | undefined => {
    if (!checked.has(path)) checked.set(path, checkedFile(ejected.get(path)?.source ?? textOf(path), path));
    return checked.get(path)?.lowered.code;
  };
  const objections = await diagnose(typescript, paths, (path) => texts.get(path) ?? asChecked(path));
  if (objections.size === 0) return texts;

  const before = await diagnose(typescript, [...objections.keys()], asChecked);
  for (const [path, errors] of objections) {
    const lowered = ejected.get(path)!;
    const lines = new Lines(lowered.code);
    const known = checked.get(path)?.place(before.get(path) ?? [], (error) => error, false) ?? [];
    // The user's own errors stay for tsc to report. `check` may have moved one to its step, or merged its copies.
    const isKnown = (error: Reported): boolean => {
      const places = [lowered.toSource.span(error), lowered.toSource.span(error, true)];
      const step = lowered.stepCheckedAt(error.start);
      return known.some(
        ([{ code }, own]) => code === error.code && [step, ...places].some((place) => place && overlap(place, own)),
      );
    };
    // A directive covers its whole line, so a line with an error of the user's gets none.
    const spared = new Set(errors.filter(isKnown).map((error) => changeFor(lowered, lines, error)?.start));
    const changes = errors
      .flatMap((error) => changeFor(lowered, lines, error) ?? [])
      .filter(({ start }) => !spared.has(start));
    const distinct = [...new Map(changes.map((change) => [change.start, change])).values()];
    distinct.sort((a, b) => a.start - b.start);
    texts.set(path, applied(lowered.code, distinct));
  }
  return texts;
}

const overlap = (a: Span, b: Span): boolean => a.start === b.start || (a.start < b.end && b.start < a.end);

function textOf(path: string): string {
  try {
    return mayBeChecked(path) ? withoutBom(readFileSync(path, "utf8")) : "";
  } catch {
    return "";
  }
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
  const directive = `// @ts-expect-error: TS${code}, as TypeScript takes the outcome here for settled${lineBreak}${indent}`;
  // The line may start inside a template or a comment. A statement of ours never does.
  const ours = lowered.generatedStatementUpTo(start) ?? -1;
  if (ours < lineStart && /`|\*\//.test(text.slice(lineStart, start))) return undefined;
  const at = Math.max(ours, lineStart + indent.length);
  const startsLine = at === lineStart + indent.length;
  return startsLine
    ? { start: at, end: at, text: directive }
    : { start: at - Number(text[at - 1] === " "), end: at, text: lineBreak + indent + directive };
}
