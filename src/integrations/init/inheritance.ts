// Tells whether a config gets our plugin from a file that it imports, as in `mergeConfig(viteConfig, { test: {} })`.
import { dirname, resolve } from "node:path";
import { childrenOf, isWrapper, nodePredicate, pathsIn, rootPath, type Path } from "../../text/tree.ts";
import type { ConfigFile } from "./config-file.ts";
import { importedSpecifier, namesImportedBy } from "./imports.ts";
import { otherReferencesOf } from "./later-changes.ts";
import type { Setup } from "./setup.ts";
import { hasString, trailingName } from "./values.ts";

/** The parents that pass a whole config on: `export default base`, `[base]`, `merge(base, …)` and `await base`. */
const passesConfigOn = nodePredicate(
  "ExportDefaultDeclaration",
  "AssignmentExpression",
  "ArrayExpression",
  "CallExpression",
  "AwaitExpression",
);

/**
 * Whether the relative import `specifier` leads to a script with one of the `names` as a string, after this run's
 * changes.
 */
function leadsToPlugin(setup: Setup, importer: ConfigFile, specifier: string | undefined, names: string[]): boolean {
  if (!specifier?.startsWith(".")) return false;
  const stem = resolve(dirname(importer.path), specifier).replace(/\.[cm]?[jt]s$/, "");
  const hasName = ({ source }: ConfigFile): boolean => hasString(source.file.program, (text) => names.includes(text));
  return ["js", "ts", "mjs", "mts", "cjs", "cts"].some((extension) => setup.tryRead(`${stem}.${extension}`, hasName));
}

/** Whether the plugins of the imported value at `use` end up in the config. */
function takesPluginsFrom(use: Path): boolean {
  const parent = use.parent!;
  const { node } = parent;
  if (isWrapper(node) || use.key === "callee") return takesPluginsFrom(parent);
  if (node.type === "MemberExpression") return trailingName(node.property) === "plugins";
  if (node.type !== "SpreadElement") return passesConfigOn(node);

  const container = parent.parent!;
  if (container.node.type !== "ObjectExpression") return true;
  // In `{ ...base, plugins: [] }`, the second replaces the plugins. `{ alias: { ...base } }` takes none.
  const hasOwnPlugins = childrenOf(container, "properties").some(
    (property) => "key" in property.node && trailingName(property.node.key) === "plugins",
  );
  return !hasOwnPlugins && container.key !== "value";
}

export function inheritsPlugin(setup: Setup, file: ConfigFile, names: string[]): boolean {
  if (!file.isScript) return false;
  const { source } = file;
  const program = rootPath(source.file.program);
  const uses: Path[] = [];
  for (const statement of childrenOf(program, "body")) {
    if (!leadsToPlugin(setup, file, importedSpecifier(source, statement.node), names)) continue;
    for (const name of namesImportedBy(statement.node)) uses.push(...otherReferencesOf(statement, name));
  }
  // `module.exports = require("./base.js")` and `export { default } from "./base.js"` have no variable.
  for (const path of pathsIn(program)) {
    const { node, parent } = path;
    if (node.type !== "StringLiteral" || !leadsToPlugin(setup, file, node.value, names)) continue;
    if (parent!.node.type === "ExportNamedDeclaration") return true;
    if (parent!.node.type === "CallExpression") uses.push(parent!);
  }
  return uses.some(takesPluginsFrom);
}
