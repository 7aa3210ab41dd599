// A conversion keeps the program's behaviour if ejecting undoes it, since ejecting never changes behaviour.
import { isLocatedError, unchanged, type LocatedError } from "../../../text/index.ts";
import {
  isStatement,
  jumpKeyword,
  lowerAnalyzed,
  analyzeFile,
  readPlain,
  shapeOf,
  type Node,
} from "../../../text/tree.ts";
import { ConvertedSource } from "./converted-source.ts";
import type { Conversion } from "../writing/write.ts";

/** An ejected file, serialized by `shapeOf`: the statements of each conversion, and under `undefined` all the rest. */
type EjectedShapes = Map<Conversion | undefined, string>;

/**
 * The conversions in which a text has errors. Unlike a verifier's `[]`, an empty list means that the cause is unknown.
 */
type CompileFailure = Conversion[];

/** The constant for a step's value, as the ejector names it and as patterns.ts does. */
const RESULT_CONSTANT_NAME = /[rR]esult\d*$/;

/**
 * Returns the conversions that do not compile, or do not eject to the code that they replace: `[]` if all pass,
 * `undefined` if one fails and we cannot tell which.
 */
export function failingRoundTrip(source: string, filename: string, batch: Conversion[]): Conversion[] | undefined {
  // A block for `const { error } = load(); if (error) …` does not eject to that code, but to its *counterpart*,
  // `const result = load(); if (result.error) …`. So the counterpart is what we expect, under any name for `result`.
  const hasCounterparts = batch.some(({ counterpartEdits }) => counterpartEdits.length > 0);

  const converted = new ConvertedSource(source, batch, ({ edits }) => edits);
  const actual = ejectToShapes(converted, filename, hasCounterparts);
  if (Array.isArray(actual)) return actual.length > 0 ? actual : undefined;

  const unconverted = new ConvertedSource(source, batch, ({ counterpartEdits }) => counterpartEdits);
  const expected = ejectToShapes(unconverted, filename, hasCounterparts);
  if (Array.isArray(expected)) return undefined;

  const failing = batch.filter((conversion) => expected.get(conversion) !== actual.get(conversion));
  if (failing.length > 0) return failing;
  const isRestUnchanged = expected.get(undefined) === actual.get(undefined);
  return isRestUnchanged ? [] : undefined;
}

/** Ejects the edited text and returns the shapes of the result, or a `CompileFailure` if that goes wrong. */
function ejectToShapes(
  edited: ConvertedSource,
  filename: string,
  ignoresResultNames: boolean,
): EjectedShapes | CompileFailure {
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
  const ejected = readPlain(code, filename);
  if (!ejected) return [];

  /** Hides the differences that do not count: the names of result constants, and the braces of `if (x) { return; }`. */
  function normalize(node: Node): Node {
    if (node.type === "Identifier" && ignoresResultNames && RESULT_CONSTANT_NAME.test(node.name)) {
      return { ...node, name: "result" };
    }
    if (node.type !== "IfStatement" || node.consequent.type !== "BlockStatement") return node;
    const { body } = node.consequent;
    return body.length === 1 && jumpKeyword(body[0]) ? { ...node, consequent: body[0]! } : node;
  }

  const shapes: EjectedShapes = new Map();
  // A statement that comes from a conversion goes into that conversion's shape, and leaves a placeholder in the rest.
  const restShape = shapeOf(ejected.file.program, (node) => {
    const origin = isStatement(node) ? toSource.origin(node.start!, "start") : undefined;
    const conversion = origin === undefined ? undefined : edited.conversionAt(origin);
    if (!conversion) return normalize(node);
    shapes.set(conversion, (shapes.get(conversion) ?? "") + shapeOf(node, normalize));
    return "converted";
  });
  shapes.set(undefined, restShape);
  return shapes;
}
