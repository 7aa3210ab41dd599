// Compares syntax trees with Babel's own parser and scopes, and shares no code with the converter's comparison.
import { parse } from "@babel/parser";
import { lower } from "../../src/text/index.ts";
import { babel7 } from "./hosts.js";

const { traverse, types } = babel7.core;
const IGNORED_KEYS = new Set(["start", "end", "loc", "extra", "shorthand", "leadingComments", "trailingComments"]);

export const ejectedTreeOf = (source, filename) => treeOf(lower(source, filename, "eject")?.code ?? source, filename);

const isConstOrLet = ({ kind, declarations }) => ["const", "let"].includes(kind) && declarations.length === 1;

/** Spells `const { a: b } = name` as `const b = name.a`. */
const spellOutPatterns = {
  VariableDeclaration(path) {
    const [{ id, init }] = path.node.declarations;
    if (!isConstOrLet(path.node) || id.type !== "ObjectPattern" || init?.type !== "Identifier") return;
    if (!id.properties.every(({ key, value }) => key && value.type !== "AssignmentPattern")) return;
    const reads = id.properties.map(({ key, value, computed }) =>
      types.variableDeclarator(value, types.memberExpression(types.cloneNode(init), key, computed)),
    );
    path.replaceWithMultiple(reads.map((read) => types.variableDeclaration(path.node.kind, [read])));
  },
};

/** Numbers each variable that is declared right before an `if`, and never assigned. */
const numberTemporaries = {
  VariableDeclaration(path, state) {
    const [{ id }] = path.node.declarations;
    const precedesIf = path.inList && path.getNextSibling().isIfStatement();
    if (!isConstOrLet(path.node) || !precedesIf || !path.scope.getBinding(id.name)?.constant) return;
    path.node.kind = "const";
    path.scope.rename(id.name, `temporary${++state.count}`);
  },
};

/** Apart from braces around a lone exit, the names of temporaries, and the spelling of their unwrapping. */
export function treeOf(code, filename) {
  const plugins = [...(/\.tsx?$/.test(filename) ? ["typescript"] : []), ...(filename.endsWith(".ts") ? [] : ["jsx"])];
  const file = parse(code, { plugins, sourceType: "unambiguous", attachComment: false });
  traverse(file, spellOutPatterns);
  traverse.cache.clear();
  traverse(file, numberTemporaries, undefined, { count: 0 });
  const isExit = ({ type }) => /^(Return|Throw|Break|Continue)Statement$/.test(type);
  return JSON.stringify(
    file.program,
    (key, value) => {
      if (key === "consequent" && value.body?.length === 1 && isExit(value.body[0])) value = value.body[0];
      if (IGNORED_KEYS.has(key) || value === null || value === false) return undefined;
      // Nodes that are built here have their fields in another order than parsed ones.
      return value?.type ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b))) : value;
    },
    1,
  );
}
