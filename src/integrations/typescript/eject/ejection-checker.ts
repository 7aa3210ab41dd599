// What tsc says about ejected files and their projects, and which of it `check` does not say.
import { readFileSync } from "node:fs";
import { withoutBom, type Lowered, type Span } from "../../../text/index.ts";
import { checkedFile, mayBeChecked, type CheckedFile, type Reported } from "../checked-file.ts";
import type { Diagnose } from "../diagnose.ts";

export interface Objection extends Reported {
  path: string;
  /** `check` does not report it. */
  isNew: boolean;
}

export class Objections {
  readonly #checked = new Map<string, CheckedFile | undefined>();
  /** By path: the errors in the checker's text. */
  readonly #before = new Map<string, Reported[]>();

  constructor(
    private readonly diagnose: Diagnose,
    private readonly sources: Map<string, { source: string }>,
  ) {}

  /** With `only`, no other files are checked. */
  to(ejected: Map<string, Lowered>, only?: string[]): Objection[] {
    const found = this.diagnose((path) => ejected.get(path)?.code ?? this.#asChecked(path)?.lowered.code, only);
    const unasked = [...found.keys()].filter((path) => !this.#before.has(path));
    if (unasked.length > 0) {
      const before = this.diagnose((path) => this.#asChecked(path)?.lowered.code, unasked);
      for (const path of unasked) this.#before.set(path, before.get(path) ?? []);
    }
    return [...found].flatMap(([path, errors]) => {
      const isKnown = this.#knownIn(path, ejected.get(path));
      return errors.map((error) => ({ ...error, path, isNew: !isKnown(error) }));
    });
  }

  #knownIn(path: string, lowered: Lowered | undefined): (error: Reported) => boolean {
    const before = this.#before.get(path)!;
    if (!lowered) return (error) => before.some(({ code, start }) => code === error.code && start === error.start);
    const known = this.#asChecked(path)?.place(before, (error) => error, false) ?? [];
    // `check` may have moved an error to its step, or merged its copies.
    return (error) => {
      const { toSource } = lowered;
      const places = [lowered.stepCheckedAt(error.start), toSource.span(error), toSource.span(error, true)];
      return known.some(([{ code }, own]) => code === error.code && places.some((one) => one && overlap(one, own)));
    };
  }

  #asChecked(path: string): CheckedFile | undefined {
    if (!this.#checked.has(path))
      this.#checked.set(path, checkedFile(this.sources.get(path)?.source ?? textOf(path), path));
    return this.#checked.get(path);
  }
}

const overlap = (a: Span, b: Span): boolean => a.start === b.start || (a.start < b.end && b.start < a.end);

function textOf(path: string): string {
  try {
    return mayBeChecked(path) ? withoutBom(readFileSync(path, "utf8")) : "";
  } catch {
    return "";
  }
}
