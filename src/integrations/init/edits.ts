// The changes that a config may need, in JSON and in scripts alike. Each edits the file in memory, and throws a
// `LeftAloneError` if it doesn't recognise the code.
import type { TextEdit } from "../../text/index.ts";
import { childrenOf, nodePredicate, pathsIn, rootPath, spanOf, type Node, type Path } from "../../text/tree.ts";
import type { ConfigFile } from "./config-file.ts";
import { editsToAddItem, type ListSide } from "./lists.ts";
import { findExportedConfig, findPropertyValue, resolveValues, trailingName, unrecognisedCodeError } from "./values.ts";

/** The property names and array indexes that lead to a value in a config, such as `["overrides", 0, "linter"]`. */
export type KeyPath = (string | number)[];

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

/**
 * Applies the edits that `editExisting` returns for the value at `keys`. A missing property is added, with
 * `codeIfMissing` as the value, but an array index must exist. If the file exports an array of configs, each is edited.
 */
function editAt(
  file: ConfigFile,
  keys: KeyPath,
  codeIfMissing: string,
  editExisting: (value: Path) => TextEdit[],
): void {
  function collectEdits(path: Path, remainingKeys: KeyPath): TextEdit[] {
    const [key, ...innerKeys] = remainingKeys;
    const isWholeConfig = remainingKeys.length === keys.length;
    return resolveValues(path).flatMap((value) => {
      if (key === undefined) return editExisting(value);
      const elements = childrenOf(value, "elements");
      if (typeof key === "number") return collectEdits(elements[key]!, innerKeys);
      if (isWholeConfig && elements.length > 0) {
        return elements.flatMap((config) => collectEdits(config, remainingKeys));
      }
      const propertyValue = findPropertyValue(value, key);
      if (propertyValue) return collectEdits(propertyValue, innerKeys);
      const newProperty = printConfigProperty(file, remainingKeys, codeIfMissing);
      return editsToAddItem(file.source, file.formatting, value.node, newProperty);
    });
  }
  file.edit(collectEdits(findExportedConfig(file), keys));
}

/** Replaces or adds the JSON value at `keys`. */
export function setValue(file: ConfigFile, keys: KeyPath, value: unknown): void {
  const text = printConfigValue(file, value);
  editAt(file, keys, text, ({ node }) => [{ ...spanOf(node), text }]);
}

/** Throws if code such as `config.plugins = […]`, `config.plugins[0] = …` or `Object.assign` could drop a new item. */
function assertListIsNotOverwritten(file: ConfigFile, listKey: KeyPath[number]): void {
  const mentionsList = (node: Node): boolean => new RegExp(`[.{\\s"']${listKey}\\b`).test(file.source.slice(node));
  for (const path of pathsIn(rootPath(file.source.file.program))) {
    const { node } = path;
    if (node.type === "AssignmentExpression" && mentionsList(node.left)) throw unrecognisedCodeError(path);
    const isObjectAssign = node.type === "CallExpression" && trailingName(node.callee) === "assign";
    if (isObjectAssign && mentionsList(node)) throw unrecognisedCodeError(path);
  }
}

/** Adds an item to the array at `keys`, which is created if it is missing. */
export function addItem(file: ConfigFile, keys: KeyPath, itemCode: string, side: ListSide = "end"): void {
  assertListIsNotOverwritten(file, keys.at(-1)!);
  editAt(file, keys, `[${itemCode}]`, (list) => {
    if (list.node.type !== "ArrayExpression") throw unrecognisedCodeError(list);
    return editsToAddItem(file.source, file.formatting, list.node, itemCode, side);
  });
}

/** The functions that join ESLint configs. They take one array of configs, or each config as an argument. */
const ESLINT_CONFIG_HELPER = /^(defineConfig\w*|config|withNuxt)$/;

const isArrayPath = ({ node }: Path): boolean => node.type === "ArrayExpression";

/**
 * Returns what lists the configs: the array in `[a, b]` and `defineConfig([a, b])`, or the call `defineConfig(a, b)`.
 */
function findFlatConfigLists(exported: Path): Path[] {
  if (isArrayPath(exported)) return [exported];
  const { node } = exported;
  const isHelperCall = node.type === "CallExpression" && ESLINT_CONFIG_HELPER.test(trailingName(node.callee));
  if (!isHelperCall) throw unrecognisedCodeError(exported);

  const args = childrenOf(exported, "arguments");
  if (args.length !== 1) return [exported];
  const argumentValues = resolveValues(args[0]!, ESLINT_CONFIG_HELPER);
  return argumentValues.every(isArrayPath) ? argumentValues : [exported];
}

/** Appends a config to those that an eslint.config.js exports. */
export function addFlatConfig(file: ConfigFile, configCode: string): void {
  const lists = resolveValues(findExportedConfig(file), ESLINT_CONFIG_HELPER).flatMap(findFlatConfigLists);
  file.edit(lists.flatMap(({ node }) => editsToAddItem(file.source, file.formatting, node, configCode)));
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
  file.edit([{ ...spanOf(path.node), text: `${functionName}(${file.source.slice(path.node)})` }]);
}
