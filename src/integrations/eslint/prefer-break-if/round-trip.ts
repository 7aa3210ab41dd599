// A conversion keeps the program's behaviour if ejecting undoes it, since ejecting never changes behaviour.
import { isPlacedError, unchanged, type PlacedError } from "../../../text/index.ts";
import { isStatement, jumpKeyword, lowerReading, read, readPlain, shapeOf, type Node } from "../../../text/tree.ts";
import { EditedSource } from "./converted-source.ts";
import type { Conversion } from "./write.ts";

/** The shape of an ejected file, in parts: the statements of each conversion, and without a key all the rest. */
type Shapes = Map<Conversion | undefined, string>;

/** Those of `batch` that do not compile, or do not eject to what they replace. See `Judge`. */
export function failingRoundTrip(source: string, filename: string, batch: Conversion[]): Conversion[] | undefined {
  const hasTwins = batch.some(({ twin }) => twin.length > 0);
  const after = ejectedShapes(new EditedSource(source, batch, ({ edits }) => edits), filename, hasTwins);
  if (Array.isArray(after)) return after.length > 0 ? after : undefined;
  const before = ejectedShapes(new EditedSource(source, batch, ({ twin }) => twin), filename, hasTwins);
  if (Array.isArray(before)) return undefined;
  const failing = batch.filter((one) => before.get(one) !== after.get(one));
  return failing.length > 0 || before.get(undefined) === after.get(undefined) ? failing : undefined;
}

/** If the text does not compile, it gives the conversions in which the errors stand. */
function ejectedShapes(edited: EditedSource, filename: string, ignoresConstants: boolean): Shapes | Conversion[] {
  const blamed = (errors: PlacedError[]): Conversion[] => errors.flatMap(({ pos }) => edited.conversionAt(pos) ?? []);
  let reading;
  try {
    reading = read(edited.text, filename, "refusals");
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return blamed([error]);
  }
  if (reading?.source.file.errors.length) return blamed(reading.source.file.errors as PlacedError[]);
  const { code, toSource } = reading ? lowerReading(reading, "eject") : unchanged(edited.text);
  const ejected = readPlain(code, filename);
  if (!ejected) return [];

  function normal(node: Node): Node {
    if (node.type === "Identifier" && ignoresConstants && /[rR]esult\d*$/.test(node.name))
      return { ...node, name: "result" };
    if (node.type !== "IfStatement" || node.consequent.type !== "BlockStatement") return node;
    const [exit, ...more] = node.consequent.body;
    return jumpKeyword(exit) && more.length === 0 ? { ...node, consequent: exit! } : node;
  }

  const shapes: Shapes = new Map();
  const rest = shapeOf(ejected.file.program, (node) => {
    const origin = isStatement(node) ? toSource.origin(node.start!, "start") : undefined;
    const conversion = origin === undefined ? undefined : edited.conversionAt(origin);
    if (conversion) shapes.set(conversion, (shapes.get(conversion) ?? "") + shapeOf(node, normal));
    return conversion ? "converted" : normal(node);
  });
  return shapes.set(undefined, rest);
}
