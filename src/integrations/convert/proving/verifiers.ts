// What a conversion must pass before it is offered.
import { patternsOf } from "../finding/series.ts";
import type { SurveyedFile } from "../survey.ts";
import { createPlainDataTest } from "../types/plain-data.ts";
import { suspectsByTypes } from "../types/type-comparison.ts";
import type { Types } from "../types/typing.ts";
import type { Conversion } from "../writing/conversion.ts";
import { ConvertedSource } from "./converted-source.ts";
import type { Verifier } from "./proof.ts";
import { failingRoundTrip } from "./round-trip.ts";

/** Returns the verifiers that show that a conversion does what the guards did. */
export function behaviourVerifiers({ path, source }: SurveyedFile, types: Types): Verifier[] {
  if (types.kind === "refused") return [{ reason: types.reason, suspectsIn: (batch) => batch }];

  let isPlainData: ((offset: number) => boolean) | undefined;
  function hasOnlyPlainData({ series }: Conversion): boolean {
    return patternsOf(series).every((pattern) => {
      if (types.kind !== "checked") return false;
      isPlainData ??= createPlainDataTest(types.project.check(path));
      return isPlainData(pattern.start!);
    });
  }
  return [
    { reason: "notPlainData", suspectsIn: (batch) => batch.filter((conversion) => !hasOnlyPlainData(conversion)) },
    { reason: "roundTrip", suspectsIn: (batch) => failingRoundTrip(source.text, path, batch) },
  ];
}

/** Returns those verifiers, and for a file with types the one that compares them. */
export function allVerifiers(file: SurveyedFile, types: Types): Verifier[] {
  const verifiers = behaviourVerifiers(file, types);
  if (types.kind !== "checked") return verifiers;
  const { path, source } = file;
  const { project } = types;
  const suspectsIn: Verifier["suspectsIn"] = (batch) => {
    const edited = new ConvertedSource(source.text, batch);
    const checkEdited = project.withSources(new Map([[path, edited.text]]));
    return suspectsByTypes(project.check(path), checkEdited(path), edited);
  };
  return [...verifiers, { reason: "types", suspectsIn }];
}
