// The names that a statement declares and mentions. Types count, since a block hides them too.
import {
  ancestryOf,
  boundNames,
  freeNames,
  pathsIn,
  rootPath,
  spanOf,
  type Node,
  type Path,
  type SourceText,
} from "../../../text/tree.ts";

const TYPE =
  /TypeAnnotation$|TypeParameter|TypeAlias|^OpaqueType$|Interface|Implements$|^TS(?!Module|ParameterProperty|Enum|TypeAssertion|(As|Satisfies|NonNull|Instantiation)Expression)/;
const MEMBER_KEYS = new Set(["key", "property", "right"]);

/** Those that end with the block around the statement. */
export function declaredBy(statement: Node): string[] {
  if (statement.type === "LabeledStatement" || statement.type === "MarkedStatement") return declaredBy(statement.body);
  if (statement.type === "VariableDeclaration" && statement.kind === "var") return [];
  return boundNames("id" in statement ? statement.id : statement).map(({ name }) => name);
}

function isNameInType(path: Path): boolean {
  const parent = path.parent?.node;
  const isMember = MEMBER_KEYS.has(path.key) && !(parent && "computed" in parent && parent.computed);
  return !isMember && ancestryOf(path).some(({ node }) => TYPE.test(node.type));
}

const mentions = new WeakMap<Node, Set<string>>();

/** It errs towards more. */
export function mentionedIn(source: SourceText, code: Node): Set<string> {
  const known = mentions.get(code);
  if (known) return known;
  const names = new Set([...freeNames([code]), ...declaredBy(code)]);
  let hasJsx = false;
  for (const path of pathsIn(rootPath(code))) {
    if (path.node.type === "Identifier" && isNameInType(path)) names.add(path.node.name);
    hasJsx ||= path.node.type.startsWith("JSX");
  }
  if (hasJsx) for (const name of jsxFactoriesOf(source)) names.add(name);

  const { start, end } = spanOf(code);
  for (const comment of source.commentsIn(source.commentBefore(start)?.start ?? start, end)) {
    const types = source.slice(comment).match(/(?<=@\w+\s*\{).*\}/g) ?? [];
    for (const name of types.join().match(/[\p{ID_Continue}$]+/gu) ?? []) names.add(name);
  }
  mentions.set(code, names);
  return names;
}

function jsxFactoriesOf({ text }: SourceText): string[] {
  const named = [...text.matchAll(/@jsx(?:Frag)? +([\w$]+)/g)].map(([, name]) => name!);
  return ["React", "h", "Fragment", ...named];
}
