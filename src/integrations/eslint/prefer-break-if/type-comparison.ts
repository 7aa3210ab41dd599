// A conversion keeps the types if TypeScript finds the same errors in the file, and infers the same in its function.
import type { Span } from "../../../text/index.ts";
import { isInside, ownerOf, spanOf } from "../../../text/tree.ts";
import { EditedSource } from "./converted-source.ts";
import { inferredTypesIn } from "./inferred-types.ts";
import type { LintedProject, TypedText } from "./project.ts";
import type { Conversion } from "./write.ts";

/** In order. One inside another is left out. */
function outermost(spans: Span[]): Span[] {
  let end = 0;
  return spans.sort((a, b) => a.start - b.start || b.end - a.end).filter((span) => span.end > end && (end = span.end));
}

export class TypeComparison {
  #before: TypedText | undefined;

  constructor(
    private readonly project: LintedProject,
    private readonly source: string,
  ) {}

  /** Those of `batch` near which an error or a type changes. See `Judge`. */
  suspectsIn(batch: Conversion[]): Conversion[] | undefined {
    const unedited = new EditedSource(this.source, batch, () => []);
    const edited = new EditedSource(this.source, batch, ({ edits }) => edits);
    const [before, after] = [(this.#before ??= this.project.check(this.source)), this.project.check(edited.text)];
    const functions = batch.map(({ series }) => spanOf(ownerOf(series.guards[0].path).node));
    const around = (offset: number): Conversion[] =>
      batch.filter((_one, index) => functions[index]!.start <= offset && offset < functions[index]!.end);

    // An error in a guard is the same as one in the condition or the handler that replaces it.
    const errorsBefore = new Set(
      before.errors.map(
        ({ start, code }) =>
          `${edited.moved(start, "old") === undefined ? unedited.conversionAt(start)!.start : start} ${code}`,
      ),
    );
    const errorsAfter = new Set(
      after.errors.map(
        ({ start, code }) => `${edited.moved(start, "now") ?? edited.conversionAt(start)!.start} ${code}`,
      ),
    );
    const changed = [...errorsBefore, ...errorsAfter].filter((key) => errorsBefore.has(key) !== errorsAfter.has(key));
    const suspects = new Set(
      changed.map((key) => parseInt(key)).flatMap((at) => unedited.conversionAt(at) ?? around(at)),
    );

    // The parts of a pattern now have the narrower types that their uses had.
    const patterns = batch.flatMap(({ series }) =>
      series.guards.flatMap(({ pattern }) => pattern?.declarations[0]!.id ?? []),
    );
    const [compared, skipped] = [outermost([...functions]), outermost(patterns.map(spanOf))];
    const typesAfter = inferredTypesIn(this.project.ts, after);
    for (const [offset, typeBefore] of inferredTypesIn(this.project.ts, before)) {
      const typeAfter =
        isInside(compared, offset) && !isInside(skipped, offset) && typesAfter.get(edited.moved(offset, "old") ?? -1);
      if (typeAfter && typeAfter() !== typeBefore()) for (const one of around(offset)) suspects.add(one);
    }
    return suspects.size === 0 && changed.length > 0 ? undefined : [...suspects];
  }
}
