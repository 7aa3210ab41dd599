// A config is a program, and may go on to change the value that we edit, as in `config.plugins = [other]`. These checks
// throw a `LeftAloneError` unless our edit and the user's code are sure to both take effect.
import {
  ancestryOf,
  bindingOf,
  childrenOf,
  freeNames,
  isWrapper,
  mayHoldReference,
  nodePredicate,
  pathsIn,
  rootPath,
  type Path,
} from "../../text/tree.ts";
import { describeLine, LeftAloneError, type ConfigFile } from "./config-file.ts";
import { findExportedConfig, trailingName } from "./values.ts";

/** The property names and array indexes that lead to a value in a config, such as `["overrides", 0, "linter"]`. */
export type KeyPath = (string | number)[];

/** A variable through which the export reaches the edited value. `keys` lead from the variable to that value. */
export interface VariableUse {
  reference: Path;
  keys: KeyPath;
}

/** The methods of an array that neither drop an item nor go by an item's place. */
const HARMLESS_METHOD = /^(push|unshift|concat|includes)$/;

/** The parents that only export a value or ask for its type. */
const isHarmlessParent = nodePredicate("ExportSpecifier", "TSTypeQuery");

const laterChangeError = ({ node }: Path): LeftAloneError =>
  new LeftAloneError(`the code on ${describeLine(node)} may change the config after it is written`);

/** Returns the other places that use the same variable as `reference`. */
export function otherReferencesOf(reference: Path, name = trailingName(reference.node)): Path[] {
  const binding = bindingOf(name, reference);
  return [...pathsIn(ancestryOf(reference).at(-1)!)].filter((path) => {
    const { node, parent, key } = path;
    if (node.type !== "Identifier" || node.name !== name || node === reference.node) return false;
    if (!mayHoldReference(parent!.node, key, node) || binding?.declarations.includes(node)) return false;
    return bindingOf(name, path)?.scope.node === binding?.scope.node;
  });
}

/** Whether the code around `path` leaves the value at `keys` below it as it is. */
function isHarmlessUse(file: ConfigFile, path: Path, keys: KeyPath): boolean {
  const parent = path.parent!;
  const { node } = parent;
  if (isWrapper(node) || node.type === "TSNonNullExpression") return isHarmlessUse(file, parent, keys);
  // A copy of the edited list itself would take our item to another setting.
  if (node.type === "SpreadElement") return keys.length > 0;
  if (node.type === "CallExpression") return /^(console\.\w+|JSON\.stringify)$/.test(file.source.slice(node.callee));
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return isHarmlessParent(node);

  // An index may lead to one of several configs.
  if (node.computed && node.property.type !== "StringLiteral") {
    return keys.length > 0 && isHarmlessUse(file, parent, keys);
  }
  const name = trailingName(node.property);
  if (name === keys[0]) return isHarmlessUse(file, parent, keys.slice(1));
  const isMethod = parent.key === "callee";
  return isMethod ? HARMLESS_METHOD.test(name) : keys.length > 0;
}

/** Checks each other use of the `variables`, and of `module.exports`, whose value is edited at `keys`. */
export function assertValueIsFinal(file: ConfigFile, keys: KeyPath, variables: VariableUse[]): void {
  if (!file.isScript) return;
  const exportAssignment = findExportedConfig(file).parent!.node;
  const otherExports = [...pathsIn(rootPath(file.source.file.program))].filter(
    ({ node, parent }) =>
      file.source.slice(node) === "module.exports" &&
      node.type === "MemberExpression" &&
      parent!.node !== exportAssignment,
  );
  const otherUses: VariableUse[] = [
    ...otherExports.map((reference) => ({ reference, keys })),
    ...variables.flatMap((variable) =>
      otherReferencesOf(variable.reference).map((reference) => ({ ...variable, reference })),
    ),
  ];
  for (const use of otherUses) {
    const isOnTheWay = variables.some(({ reference }) => reference.node === use.reference.node);
    if (!isOnTheWay && !isHarmlessUse(file, use.reference, use.keys)) throw laterChangeError(use.reference);
  }
}

/** A wrapper exports a copy of the config. So no statement after the export may reach the file's own variables. */
export function assertExportIsFinal(exported: Path): void {
  const program = ancestryOf(exported).at(-1)!;
  const laterStatements = childrenOf(program, "body").filter(
    ({ node }) => node.start! >= exported.node.end! && node.type !== "FunctionDeclaration",
  );
  for (const statement of laterStatements) {
    const names = [...freeNames([statement.node])];
    if (names.some((name) => name === "module" || bindingOf(name, statement))) throw laterChangeError(statement);
  }
}
