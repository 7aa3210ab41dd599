// The changes that a config may need, in JSON and in scripts alike. Each edits the file in memory, and throws a
// `LeftAloneError` if it doesn't recognise the code.
import { insertionAt, type TextEdit } from "../../text/index.ts";
import { childrenOf, nodePredicate, spanOf, type Path } from "../../text/tree.ts";
import type { ConfigFile } from "./config-file.ts";
import { assertExportIsFinal, assertValueIsFinal, type KeyPath, type VariableUse } from "./later-changes.ts";
import { editsToAddItem, editToSpreadList, findOverlongLists, lineAround, type ListSide } from "./lists.ts";
import { findExportedConfig, findPropertyValue, resolveValues, unrecognisedCodeError } from "./values.ts";

/** Prints a JSON value as code on one line, formatted like the file. */
export function printConfigValue(file: ConfigFile, value: unknown): string {
  const { quote, padding } = file.formatting;
  if (typeof value === "string") return quote === '"' ? JSON.stringify(value) : quote + value + quote;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => printConfigValue(file, item)).join(", ")}]`;
  const properties = Object.entries(value).map(([key, item]) =>
    printConfigProperty(file, [key], printConfigValue(file, item)),
  );
  return `{${padding}${properties.join(", ")}${padding}}`;
}

/** A `.json` file needs quotes around keys. Any other file, such as a `.babelrc` in JSON5, goes by the keys it has. */
function shouldQuoteKeys(file: ConfigFile): boolean {
  if (file.path.endsWith(".json")) return true;
  const hasBareKeys = /^\s*\{?\s*[a-z]+:/im.test(file.text);
  const hasQuotedKeys = /^\s*["']\w+["']:/m.test(file.text);
  return !hasBareKeys && (file.isJson || hasQuotedKeys);
}

/** Prints `a: { b: valueCode }` for the keys `["a", "b"]`. */
function printConfigProperty(file: ConfigFile, [key, ...innerKeys]: KeyPath, valueCode: string): string {
  const { padding } = file.formatting;
  const keyCode = shouldQuoteKeys(file) ? printConfigValue(file, key) : key;
  if (innerKeys.length === 0) return `${keyCode}: ${valueCode}`;
  return `${keyCode}: {${padding}${printConfigProperty(file, innerKeys, valueCode)}${padding}}`;
}

/** An edit of the value at `keys`. An array index among the keys must exist. */
interface ValueEdit {
  keys: KeyPath;
  /** Where the keys start. The default is the file's export. If that is an array of configs, each is edited. */
  config?: Path | undefined;
  /** The value that a missing property gets. */
  codeIfMissing: string;
  /** Where a missing property goes in its object. */
  sideIfMissing?: ListSide | undefined;
  editExisting: (value: Path) => TextEdit[];
}

function editAt(file: ConfigFile, { keys, config, codeIfMissing, sideIfMissing, editExisting }: ValueEdit): void {
  const variables: VariableUse[] = [];
  function collectEdits(path: Path, remainingKeys: KeyPath): TextEdit[] {
    const [key, ...innerKeys] = remainingKeys;
    const isWholeConfig = remainingKeys.length === keys.length;
    const onVariable = (reference: Path): unknown => variables.push({ reference, keys: remainingKeys });
    return resolveValues(path, { onVariable }).flatMap((value) => {
      if (key === undefined) return editExisting(value);
      const elements = childrenOf(value, "elements");
      if (typeof key === "number") return collectEdits(elements[key]!, innerKeys);
      if (isWholeConfig && elements.length > 0) {
        return elements.flatMap((element) => collectEdits(element, remainingKeys));
      }
      const propertyValue = findPropertyValue(value, key);
      if (propertyValue) return collectEdits(propertyValue, innerKeys);
      const newProperty = printConfigProperty(file, remainingKeys, codeIfMissing);
      return editsToAddItem(file.source, file.formatting, value.node, newProperty, sideIfMissing);
    });
  }
  const edits = collectEdits(config ?? findExportedConfig(file), keys);
  assertValueIsFinal(file, keys, variables);
  file.editAndSpread(edits);
}

/** Replaces or adds the JSON value at `keys`. */
export function setValue(file: ConfigFile, keys: KeyPath, value: unknown, sideIfMissing?: ListSide): void {
  const text = printConfigValue(file, value);
  editAt(file, { keys, codeIfMissing: text, sideIfMissing, editExisting: ({ node }) => [{ ...spanOf(node), text }] });
}

/** Edits the JSON string at `keys`. The offsets are in its value, and the rest of it keeps its escapes. */
export function editString(file: ConfigFile, keys: KeyPath, edits: TextEdit[]): void {
  function editExisting({ node }: Path): TextEdit[] {
    // Each match is one character of the value. The last is the closing quote.
    const characters = [
      ...file.source
        .slice(node)
        .slice(1)
        .matchAll(/\\u.{4}|\\.|./gs),
    ];
    const toFile = (offset: number): number => node.start! + 1 + characters[offset]!.index;
    return edits.map(({ start, end, text }) => ({ start: toFile(start), end: toFile(end), text }));
  }
  editAt(file, { keys, codeIfMissing: '""', editExisting });
}

/** Adds an item to the array at `keys`, which is created if it is missing. `config` is as for a `ValueEdit`. */
export function addItem(
  file: ConfigFile,
  keys: KeyPath,
  itemCode: string,
  side: ListSide = "end",
  config?: Path,
): void {
  function editExisting(list: Path): TextEdit[] {
    if (list.node.type !== "ArrayExpression") throw unrecognisedCodeError(list);
    return editsToAddItem(file.source, file.formatting, list.node, itemCode, side);
  }
  editAt(file, { keys, config, codeIfMissing: `[${itemCode}]`, editExisting });
}

/** The declarations that may follow `export default`. Only Flow allows an `enum` there. */
const isExportedDeclaration = nodePredicate(
  "FunctionDeclaration",
  "ClassDeclaration",
  "TSInterfaceDeclaration",
  "EnumDeclaration",
);

/** Turns `export default config` into `export default functionName(config)`. */
export function wrapExport(file: ConfigFile, functionName: string): void {
  const path = findExportedConfig(file);
  // Neither `export { config as default }` nor `export default function config() {}` has an expression to wrap.
  const isExportSpecifier = path.key === "local";
  if (isExportSpecifier || isExportedDeclaration(path.node)) throw unrecognisedCodeError(path);
  assertExportIsFinal(path);

  const { start, end } = spanOf(path.node);
  const wasOverlong = lineAround(file.source, start).length > file.width;
  file.edit([insertionAt(start, `${functionName}(`), insertionAt(end, ")")]);
  if (wasOverlong || !file.formatting.hasFormatter) return;
  // A formatter spreads the call, or else the object in it.
  const listStarts = [start + `${functionName}(`.length, start + `${functionName}({`.length];
  const list = findOverlongLists(file.source, file.width).find((overlong) => listStarts.includes(overlong.start));
  if (list) file.edit([editToSpreadList(file.source, file.formatting, list)]);
}
