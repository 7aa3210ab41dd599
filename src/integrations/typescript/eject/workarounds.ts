// Finds the blocks that TypeScript judges differently once they are ejected, and what each needs. See `Remedy`.
import { lower, withCodeFrame, type Lowered, type Remedy, type Span } from "../../../text/index.ts";
import { displayName } from "../../shared/paths.ts";
import type { Objection, Objections } from "./ejection-checker.ts";

interface BlockPlace extends Span {
  path: string;
}

/** The files with some remedies, and what tsc says about them. */
export interface Attempt {
  remedies: Map<BlockPlace, Remedy[]>;
  texts: Map<string, Lowered>;
  errors: Objection[];
}

/** The least harmful to the reader first. */
const REMEDIES: Remedy[] = ["tuple", "label", "cast"];

const newErrorsOf = ({ errors }: Attempt): Objection[] => errors.filter(({ isNew }) => isNew);
const countOf = <T>(all: T[], test: (one: T) => boolean): number => all.filter(test).length;

export function withRemedies(objections: Objections, plain: Map<string, Lowered>): Attempt {
  const blocks = [...plain].flatMap(([path, { extents }]) =>
    extents.flatMap(({ kind, start, end }) => (kind === "breakIf" ? { path, start, end } : [])),
  );
  let best: Attempt = { remedies: new Map(), texts: plain, errors: objections.to(plain) };

  /** The best so far, and the remedy for some more blocks. With `only`, no other files are checked. */
  function attempt(remedy: Remedy, more: BlockPlace[], only?: string[]): Attempt {
    const [remedies, texts] = [new Map(best.remedies), new Map(best.texts)];
    for (const block of more) remedies.set(block, [...(remedies.get(block) ?? []), remedy]);
    for (const path of new Set(more.map((block) => block.path))) {
      const own = [...remedies].filter(([block]) => block.path === path);
      const byStart = new Map(own.map(([{ start }, one]) => [start, one]));
      const { source } = plain.get(path)!;
      const ejected = withCodeFrame(source, displayName(path), () => lower(source, path, "eject", byStart)!);
      texts.set(path, ejected);
    }
    const isSame = more.every(({ path }) => texts.get(path)!.code === best.texts.get(path)!.code);
    return { remedies, texts, errors: isSame ? best.errors : objections.to(texts, only) };
  }

  /** For each new error, the block of the last check before it. */
  function suspectsIn(one: Attempt): BlockPlace[] {
    return newErrorsOf(one).flatMap(({ path, start }) => {
      const lowered = one.texts.get(path);
      const check = lowered?.generatedStatementUpTo(start);
      const at = check === undefined ? -1 : (lowered!.toSource.origin(check, "start") ?? -1);
      return blocks.findLast((block) => block.path === path && block.start <= at && at < block.end) ?? [];
    });
  }

  /** Most errors stand in the block that causes them, so one more run judges all those blocks. */
  function tryOnSuspects(remedy: Remedy): void {
    const suspects = suspectsIn(best);
    if (suspects.length === 0) return;
    const distinct = [...new Set(suspects)];
    const tried = attempt(remedy, distinct);
    const left = suspectsIn(tried);
    const helped = distinct.filter(
      (block) => countOf(left, (one) => one === block) < countOf(suspects, (one) => one === block),
    );
    if (helped.length > 0) best = helped.length === distinct.length ? tried : attempt(remedy, helped);
  }

  /** No directive can be put into a file that is not ejected, so an error there outweighs all others. */
  const weightOf = (one: Attempt): number =>
    newErrorsOf(one).reduce((sum, { path }) => sum + (plain.has(path) ? 1 : 1e6), 0);

  /** For the other errors, as from a changed return type, the blocks are halved until the one that helps is found. */
  function search(remedy: Remedy, some: BlockPlace[]): void {
    const open = newErrorsOf(best);
    if (open.length === 0 || some.length === 0) return;
    const left = newErrorsOf(attempt(remedy, some, [...new Set(open.map(({ path }) => path))]));
    const isRarer = ({ path, code }: Objection): boolean => {
      const isAlike = (one: Objection): boolean => one.path === path && one.code === code;
      return countOf(left, isAlike) < countOf(open, isAlike);
    };
    if (!open.some(isRarer)) return;
    if (some.length > 1) {
      search(remedy, some.slice(0, some.length >> 1));
      return search(remedy, some.slice(some.length >> 1));
    }
    const tried = attempt(remedy, some);
    if (weightOf(tried) < weightOf(best)) best = tried;
  }

  for (const remedy of REMEDIES) tryOnSuspects(remedy);
  for (const remedy of REMEDIES) search(remedy, blocks);
  return best;
}
