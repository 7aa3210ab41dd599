import type { Analysis } from "../../analysis/analyze.ts";

/** Matches each word that could be a generated name, such as `_breakIf` or `_result2`. */
const UNDERSCORED_WORD = /(?<![\w$])_\w+/g;

/** The labels and variables that lowering has made up for one file. None of them occurs in its source. */
export class GeneratedNames {
  #allNames: Set<string>;
  /** The names of the constants that stand for `try.result`. */
  #resultNames: Set<string | undefined>;

  /** `code` is the lowered text. Names that were handed out but never written in it do not count. */
  constructor(code: string, analysis: Analysis | undefined) {
    const givenNames = new Set(analysis?.names.given());
    this.#allNames = new Set(code.match(UNDERSCORED_WORD)?.filter((word) => givenNames.has(word)));
    const blocks = analysis?.forms.filter((form) => form.kind === "breakIf") ?? [];
    const values = blocks.flatMap(({ values, handler }) => [...values.values(), handler?.value]);
    this.#resultNames = new Set(values.map((value) => value?.constant));
  }

  /** Returns the union of the two sets of names. */
  with(other: GeneratedNames): GeneratedNames {
    const both = new GeneratedNames("", undefined);
    both.#allNames = new Set([...this.#allNames, ...other.#allNames]);
    both.#resultNames = new Set([...this.#resultNames, ...other.#resultNames]);
    return both;
  }

  has(name: string): boolean {
    return this.#allNames.has(name);
  }

  /** Whether `text` contains any generated name. */
  occurIn(text: string): boolean {
    return (text.match(UNDERSCORED_WORD) ?? []).some((word) => this.#allNames.has(word));
  }

  /** The words of `text` that stand for `try.result`. */
  resultsIn(text: string): string[] {
    return (text.match(UNDERSCORED_WORD) ?? []).filter((word) => this.#resultNames.has(word));
  }

  /** Returns `text` with `try.result` in place of each constant that stands for it. */
  inSourceTerms(text: string): string {
    return text.replace(UNDERSCORED_WORD, (word) => (this.#resultNames.has(word) ? "try.result" : word));
  }
}
