// A conversion keeps the program's behaviour if ejecting undoes it, since ejecting never changes behaviour. The two
// texts may differ only as spelling.ts allows.
import { appendTo } from "../../../collections.ts";
import { isLocatedError, unchanged, type LocatedError } from "../../../text/index.ts";
import { isStatement, lowerAnalyzed, analyzeFile, readPlain, shapeOf, type Node } from "../../../text/tree.ts";
import type { Conversion } from "../writing/conversion.ts";
import { ConvertedSource } from "./converted-source.ts";
import { spellingRuleFor } from "./spelling.ts";

/** An ejected file, serialized by `shapeOf`: the statements of each conversion, and under `undefined` all the rest. */
type EjectedShapes = Map<Conversion | undefined, string>;

/**
 * The conversions in which a text has errors. Unlike a verifier's `[]`, an empty list means that the cause is unknown.
 */
type CompileFailure = Conversion[];

/** Stands for a conversion's statements among the rest. `shapeOf` escapes this character in the user's strings. */
const PLACEHOLDER = "\0";

/**
 * Returns the conversions that do not compile, or do not eject to the code that they replace: `[]` if all pass,
 * `undefined` if one fails and we cannot tell which.
 */
export function failingRoundTrip(source: string, filename: string, batch: Conversion[]): Conversion[] | undefined {
  const converted = new ConvertedSource(source, batch);
  const actual = ejectToShapes(converted, filename);
  if (Array.isArray(actual)) return actual.length > 0 ? actual : undefined;

  // A block for `const { error } = load(); if (error) …` does not eject to that code, but to its *counterpart*,
  // `const result = load(); if (result.error) …`. So the counterpart is what we expect.
  const unconverted = new ConvertedSource(source, batch, ({ counterpartEdits }) => counterpartEdits);
  const expected = ejectToShapes(unconverted, filename);
  if (Array.isArray(expected)) return undefined;

  const failing = batch.filter((conversion) => expected.get(conversion) !== actual.get(conversion));
  if (failing.length > 0) return failing;
  const isRestUnchanged = expected.get(undefined) === actual.get(undefined);
  return isRestUnchanged ? [] : undefined;
}

/** Ejects the edited text and returns the shapes of the result, or a `CompileFailure` if that goes wrong. */
function ejectToShapes(edited: ConvertedSource, filename: string): EjectedShapes | CompileFailure {
  const conversionsWith = (errors: LocatedError[]): Conversion[] =>
    errors.map(({ pos }) => edited.conversionAt(pos)).filter((conversion) => conversion !== undefined);
  let analyzed;
  try {
    analyzed = analyzeFile(edited.text, filename, "tolerateSemanticErrors");
  } catch (error) {
    if (!isLocatedError(error)) throw error;
    return conversionsWith([error]);
  }
  if (analyzed?.source.file.errors.length) return conversionsWith(analyzed.source.file.errors as LocatedError[]);
  const { code, toSource } = analyzed ? lowerAnalyzed(analyzed, "eject") : unchanged(edited.text);
  const program = readPlain(code, filename)?.file.program;
  if (!program) return [];

  function conversionOf(statement: Node): Conversion | undefined {
    const origin = toSource.origin(statement.start!, "start");
    return origin === undefined ? undefined : edited.conversionAt(origin);
  }
  const normalize = spellingRuleFor(program, (statement) => String(conversionOf(statement)?.start ?? "outside"));

  const statementShapes = new Map<Conversion, string[]>();
  const restShape = shapeOf(program, (node) => {
    const conversion = isStatement(node) ? conversionOf(node) : undefined;
    if (!conversion) return normalize(node);
    appendTo(statementShapes, conversion, shapeOf(node, normalize));
    return PLACEHOLDER;
  });

  const shapes: EjectedShapes = new Map([...statementShapes].map(([conversion, parts]) => [conversion, parts.join()]));
  shapes.set(undefined, collapsePlaceholders(restShape));
  return shapes;
}

/** One pattern may replace several unwrappings, so the number of a conversion's statements must not count. */
function collapsePlaceholders(shape: string): string {
  return shape.replace(new RegExp(`${PLACEHOLDER}(,${PLACEHOLDER})+`, "g"), PLACEHOLDER);
}
