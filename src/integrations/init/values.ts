// Finds the object and array literals that a config is made of, without running it. A `Path` is a node of the syntax
// tree with a link to its parent.
import {
  ancestryOf,
  bindingOf,
  childrenOf,
  isFunction,
  isInSameFunction,
  isWrapper,
  pathsIn,
  pathTo,
  rootPath,
  someNode,
  type Node,
  type Path,
  type SourceText,
} from "../../text/tree.ts";
import { describeLine, LeftAloneError, type ConfigFile } from "./config-file.ts";

/** The functions that return their last argument, or merge configs by concatenating their lists. */
const CONFIG_HELPER = /^(define\w*(Config|Project)|mergeConfig)$/;

export const unrecognisedCodeError = ({ node }: Path): LeftAloneError =>
  new LeftAloneError(`the code on ${describeLine(node)} is not recognised`);

export const childAt = (path: Path, key: string): Path | undefined => childrenOf(path, key)[0];

/** Returns "b" for `b`, `"b"` and `a.b`, and "" for any other node. */
export function trailingName(node: Node): string {
  if (node.type === "MemberExpression") return trailingName(node.property);
  if (node.type === "Identifier") return node.name;
  if (node.type === "StringLiteral") return node.value;
  return "";
}

/** Returns the `x` of `export default x`, `export = x`, `export { x as default }` or `module.exports = x`. */
function defaultExportIn(source: SourceText, statement: Path): Path | undefined {
  const { node } = statement;
  if (node.type === "ExportDefaultDeclaration") return childAt(statement, "declaration");
  if (node.type === "TSExportAssignment") return childAt(statement, "expression");
  if (node.type === "ExportNamedDeclaration" && !node.source) {
    const specifier = node.specifiers.find(({ exported }) => trailingName(exported) === "default");
    return specifier ? childAt(pathTo(statement, specifier), "local") : undefined;
  }
  if (node.type === "ExpressionStatement" && /^module\.exports\s*=/.test(source.slice(node))) {
    const assignment = childAt(statement, "expression")!;
    return childAt(assignment, "right");
  }
  return undefined;
}

/** Returns the default export of a script, or the whole value of a JSON file. */
export function findExportedConfig(file: ConfigFile): Path {
  const { source } = file;
  const statements = childrenOf(rootPath(source.file.program), "body");
  if (file.isJson) {
    file.assertIsJsonObject();
    return childAt(statements[0]!, "expression")!;
  }
  const exports = statements
    .map((statement) => defaultExportIn(source, statement))
    .filter((path) => path !== undefined);
  if (exports.length !== 1) throw new LeftAloneError("it does not define one default export itself");
  return exports[0]!;
}

interface ResolveOptions {
  /** A call of a function whose name matches is not looked into. */
  opaqueCallee?: RegExp;
  /** Gets each variable that is passed on the way. */
  onVariable?: (reference: Path) => void;
}

/**
 * Returns all the expressions that `path` may evaluate to: the two arrays for `dev ? [a] : [b]`, or the object for
 * `defineConfig(() => ({}))`. An expression that we cannot look into is returned itself. `visited` ends cycles.
 */
export function resolveValues(path: Path, options: ResolveOptions = {}, visited: Node[] = []): Path[] {
  if (visited.includes(path.node)) return [path];
  if (path.node.type === "Identifier") options.onVariable?.(path);
  return resolveOneLevel(path, options.opaqueCallee).flatMap((next) =>
    next ? resolveValues(next, options, [...visited, path.node]) : [path],
  );
}

/** Returns an entry for each expression that `path` may get its value from: `undefined` if we cannot tell which. */
function resolveOneLevel(path: Path, opaqueCallee: RegExp | undefined): (Path | undefined)[] {
  const { node } = path;
  if (isWrapper(node)) return [childAt(path, "expression")];
  if (node.type === "ConditionalExpression") return [childAt(path, "consequent"), childAt(path, "alternate")];
  if (node.type === "Identifier") return [findDefinition(node.name, path)];
  if (isFunction(node)) return findReturnValues(path);
  if (node.type !== "CallExpression") return [undefined];
  const calleeName = trailingName(node.callee);
  return [opaqueCallee?.test(calleeName) ? undefined : findInputOfCall(path, calleeName)];
}

/** Returns the initializer or the function that `name` refers to, if the name is declared once and never assigned. */
function findDefinition(name: string, reference: Path): Path | undefined {
  const binding = bindingOf(name, reference);
  if (binding?.declarations.length !== 1 || binding.assigners().size > 0) return undefined;
  const declaredName = pathTo(binding.scope, binding.declarations[0]!);
  // A parameter, an import or a name in a pattern has no initializer of its own.
  if (declaredName.key !== "id") return undefined;
  const declaration = declaredName.parent!;
  return isFunction(declaration.node) ? declaration : childAt(declaration, "init");
}

/** A bare `return`, or a body without any `return`, gives an entry of `undefined`. */
function findReturnValues(functionPath: Path): (Path | undefined)[] {
  const body = childAt(functionPath, "body")!;
  if (body.node.type !== "BlockStatement") return [body];
  const returns = [...pathsIn(body, isInSameFunction)].filter(({ node }) => node.type === "ReturnStatement");
  return returns.length > 0 ? returns.map((statement) => childAt(statement, "argument")) : [undefined];
}

/**
 * Returns the part of a call whose items end up in its result: the `x` of `mergeConfig(base, x)` or
 * `x.filter(Boolean)`.
 */
function findInputOfCall(call: Path, calleeName: string): Path | undefined {
  // webpack-merge concatenates lists. Another `merge`, such as lodash's, would overwrite one list with the other.
  const program = ancestryOf(call).at(-1)!.node;
  const isWebpackMerge = calleeName === "merge" && hasString(program, (text) => text === "webpack-merge");
  if (isWebpackMerge || CONFIG_HELPER.test(calleeName)) return childrenOf(call, "arguments").at(-1);
  // Another filter could drop our item.
  const dropsOnlyEmpty =
    calleeName === "filter" && childrenOf(call, "arguments").some(({ node }) => trailingName(node) === "Boolean");
  if (dropsOnlyEmpty || calleeName === "concat") return childAt(childAt(call, "callee")!, "object");
  return undefined;
}

/** Returns what `...argument` may spread. For `...(dev && x)`, that is `x`. */
function resolveSpreadObjects(spread: Path): Path[] {
  return resolveValues(childAt(spread, "argument")!).flatMap((value) => {
    const isAnd = value.node.type === "LogicalExpression" && value.node.operator === "&&";
    return isAnd ? resolveValues(childAt(value, "right")!) : [value];
  });
}

/** Whether the `...spread` in an object may give it the property `key`. */
export function maySupply(spread: Path, key: string): boolean {
  const mayHaveKey = (property: Path): boolean => {
    const { node } = property;
    return "key" in node ? trailingName(node.key) === key : maySupply(property, key);
  };
  return resolveSpreadObjects(spread).some(
    (object) => object.node.type !== "ObjectExpression" || childrenOf(object, "properties").some(mayHaveKey),
  );
}

/**
 * Returns the value of a property, the method itself for `key() {}`, or `undefined` if the object has no such key.
 * Throws if `object` is not an object literal, or if a spread may supply the value.
 */
export function findPropertyValue(object: Path, key: string): Path | undefined {
  if (object.node.type !== "ObjectExpression") throw unrecognisedCodeError(object);
  // The last property with the key wins.
  for (const property of childrenOf(object, "properties").reverse()) {
    const { node } = property;
    if (node.type === "SpreadElement") {
      if (maySupply(property, key)) throw unrecognisedCodeError(property);
    } else if ("key" in node && trailingName(node.key) === key) {
      return childAt(property, "value") ?? property;
    }
  }
  return undefined;
}

/** Returns all the expressions that the config may have at `keys`. Unlike an edit, this skips what it cannot read. */
export function findValuesAt(config: Path, keys: string[]): Path[] {
  const [key, ...innerKeys] = keys;
  const values = resolveValues(config);
  if (key === undefined) return values;
  // A file may export an array of configs.
  const objects = values.flatMap((value) => [
    value,
    ...childrenOf(value, "elements").flatMap((item) => resolveValues(item)),
  ]);
  const properties = objects.flatMap((object) => childrenOf(object, "properties"));
  return properties
    .filter(({ node }) => node.type === "ObjectProperty" && trailingName(node.key) === key)
    .flatMap((property) => findValuesAt(childAt(property, "value")!, innerKeys));
}

/** Whether a string literal in `root` passes the test. Unlike a search of the text, this ignores comments. */
export function hasString(root: Node, test: (text: string) => boolean): boolean {
  return someNode(root, (node) => node.type === "StringLiteral" && test(node.value));
}
