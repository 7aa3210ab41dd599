// Adds our configs to those that an eslint.config.js exports, and takes them out again.
import { dirname } from "node:path";
import { foldersUpFrom } from "../../hosts/files.ts";
import { childrenOf, isEsModuleDeclaration, spanOf, type Node, type Path } from "../../text/tree.ts";
import { LeftAloneError, type ConfigFile } from "./config-file.ts";
import { printConfigValue } from "./edits.ts";
import { findImport, isImportedName, useImport } from "./imports.ts";
import { inheritsPlugin } from "./inheritance.ts";
import { assertValueIsFinal, type VariableUse } from "./later-changes.ts";
import { editsToAddItem } from "./lists.ts";
import { manifestIn } from "./data.ts";
import { linesToImport, takeBackImport, type ConfigChange } from "./plugins.ts";
import { removeItem, unwrap } from "./removals.ts";
import { OUR_PACKAGE } from "./setup.ts";
import {
  childAt,
  findExportedConfig,
  hasString,
  resolveValues,
  trailingName,
  unrecognisedCodeError,
} from "./values.ts";

const ESLINT_PLUGIN = `${OUR_PACKAGE}/eslint`;

/** The rule that finds a forgotten `try`. `configs.recommended` was released without it. */
const UNCHECKED_RESULT_RULE = "break-if/no-unchecked-result";

/** The functions that join ESLint configs. They take one array of configs, or each config as an argument. */
const ESLINT_CONFIG_HELPER = /^(defineConfig\w*|config|withNuxt)$/;

const isArrayPath = ({ node }: Path): boolean => node.type === "ArrayExpression";

/** Returns the array of `[a, b].flat()`, and `undefined` for any other code. */
function flattenedArrayOf(path: Path): Path | undefined {
  const { node } = path;
  if (node.type !== "CallExpression" || trailingName(node.callee) !== "flat") return undefined;
  return childrenOf(childAt(path, "callee")!, "object").find(isArrayPath);
}

/** Whether the value comes from another module, as `shared`, `shared.base` or `require("shared")` does. */
function isImportedValue(file: ConfigFile, path: Path): boolean {
  const { node } = path;
  if (node.type === "MemberExpression") {
    return resolveValues(childAt(path, "object")!).every((object) => isImportedValue(file, object));
  }
  if (node.type === "CallExpression") return trailingName(node.callee) === "require";
  return node.type === "Identifier" && isImportedName(file, node.name);
}

/** Whether the file may use `await` outside a function. TypeScript allows that only in an ES module. */
function allowsTopLevelAwait({ path, source }: ConfigFile): boolean {
  if (!path.endsWith(".ts")) return !path.endsWith(".cts") && source.file.program.body.some(isEsModuleDeclaration);
  const nearestManifest = foldersUpFrom(dirname(path)).map(manifestIn).find(Boolean);
  return nearestManifest?.type === "module";
}

/**
 * Turns `export default shared` into `export default [await shared].flat()`, which has a list for our configs. Unlike
 * `[...shared]`, that also works if the import is a single config or a promise.
 */
function makeListOfImport(file: ConfigFile): void {
  const exported = findExportedConfig(file);
  const isExportSpecifier = exported.key === "local";
  if (isExportSpecifier || !resolveValues(exported).every((value) => isImportedValue(file, value))) return;
  const item = (allowsTopLevelAwait(file) ? "await " : "") + file.source.slice(exported.node);
  file.edit([{ ...spanOf(exported.node), text: `[${item}].flat()` }]);
}

function takeBackListOfImport(file: ConfigFile): void {
  const exported = findExportedConfig(file);
  const array = flattenedArrayOf(exported);
  const [item, otherItem] = array ? childrenOf(array, "elements") : [];
  if (!item || otherItem) return;
  const [awaited] = item.node.type === "AwaitExpression" ? childrenOf(item, "argument") : [];
  const value = allowsTopLevelAwait(file) ? awaited : item;
  if (!value || !resolveValues(value).every((resolved) => isImportedValue(file, resolved))) return;
  unwrap(file, exported, value.node);
  // The user may have written the same.
  file.isGuessed = true;
}

/**
 * Returns what lists the configs: the array in `[a, b]` and `defineConfig([a, b])`, or the call `defineConfig(a, b)`.
 */
function findFlatConfigLists(exported: Path, resolve: (path: Path) => Path[]): Path[] {
  const array = isArrayPath(exported) ? exported : flattenedArrayOf(exported);
  if (array) return [array];
  const { node } = exported;
  const isHelperCall = node.type === "CallExpression" && ESLINT_CONFIG_HELPER.test(trailingName(node.callee));
  if (!isHelperCall) throw unrecognisedCodeError(exported);

  const args = childrenOf(exported, "arguments");
  if (args.length !== 1) return [exported];
  const isArray = resolveValues(args[0]!, { opaqueCallee: ESLINT_CONFIG_HELPER }).every(isArrayPath);
  return isArray ? resolve(args[0]!) : [exported];
}

function addFlatConfig(file: ConfigFile, configCode: string): void {
  const variables: VariableUse[] = [];
  const onVariable = (reference: Path): unknown => variables.push({ reference, keys: [] });
  const resolve = (path: Path): Path[] => resolveValues(path, { opaqueCallee: ESLINT_CONFIG_HELPER, onVariable });
  const lists = resolve(findExportedConfig(file)).flatMap((value) => findFlatConfigLists(value, resolve));
  assertValueIsFinal(file, [], variables);
  file.editAndSpread(lists.flatMap(({ node }) => editsToAddItem(file.source, file.formatting, node, configCode)));
}

/** The rule's entry repeats the recommended config, since ESLint rejects a rule for files that lack its plugin. */
function printRuleConfig(file: ConfigFile, name: string): string {
  const { padding } = file.formatting;
  const rule = `${printConfigValue(file, UNCHECKED_RESULT_RULE)}: ${printConfigValue(file, "error")}`;
  return `{${padding}...${name}.configs.recommended, rules: {${padding}${rule}${padding}}${padding}}`;
}

/** Whether a property of an ESLint config is `rules`, with none but ours. */
function setsOnlyOurRules(property: Node): boolean {
  if (property.type !== "ObjectProperty" || trailingName(property.key) !== "rules") return false;
  const isOurRule = (rule: Node): boolean =>
    rule.type === "ObjectProperty" && trailingName(rule.key).startsWith("break-if/");
  return property.value.type === "ObjectExpression" && property.value.properties.every(isOurRule);
}

/** Returns the entry that uses our plugin's name: `name.configs.x`, or an object that adds our rules to that. */
function entryOf(reference: Path): Path {
  let entry = reference;
  while (entry.key === "object") entry = entry.parent!;
  const object = entry.parent!.parent!;
  if (entry.parent!.node.type === "SpreadElement" && object.node.type === "ObjectExpression") {
    const otherProperties = object.node.properties.filter((property) => property !== entry.parent!.node);
    if (otherProperties.every(setsOnlyOurRules)) entry = object;
  }
  if (entry.key !== "elements" && entry.key !== "arguments") throw unrecognisedCodeError(entry);
  return entry;
}

export const eslintConfigs: ConfigChange = {
  make(file, { setup }) {
    const isLegacyConfig = !file.isScript || file.path.includes(".eslintrc");
    if (isLegacyConfig) throw new LeftAloneError("our plugin takes only an eslint.config.js");
    const { program } = file.source.file;
    const usesStrict = file.text.includes(`${findImport(file, ESLINT_PLUGIN)?.name}.configs.strict`);
    const hasRule = usesStrict || hasString(program, (text) => text === UNCHECKED_RESULT_RULE);
    if (hasRule || inheritsPlugin(setup, file, [ESLINT_PLUGIN])) return;

    const hasRecommended = hasString(program, (text) => text === ESLINT_PLUGIN);
    useImport(file, ESLINT_PLUGIN, "breakIf", (name) => {
      makeListOfImport(file);
      if (!hasRecommended) addFlatConfig(file, `${name}.configs.recommended`);
      addFlatConfig(file, printRuleConfig(file, name));
    });
  },
  takeBack(file) {
    if (!findImport(file, ESLINT_PLUGIN)) return;
    takeBackImport(file, "eslint", (reference) => removeItem(file, entryOf(reference)));
    takeBackListOfImport(file);
  },
  manualLines(path) {
    const ruleConfig = `{ ...breakIf.configs.recommended, rules: { "${UNCHECKED_RESULT_RULE}": "error" } }`;
    return linesToImport(
      path,
      "eslint",
      "breakIf",
      `export default [...configs, breakIf.configs.recommended, ${ruleConfig}];`,
    );
  },
};
