// Compares syntax trees with Babel's own parser and scopes, and shares no code with the converter's comparison.
import { parse } from "@babel/parser";
import { lower } from "../../src/text/index.ts";
import { babel7 } from "./hosts.js";

const { traverse, types } = babel7.core;
const IGNORED_KEYS = new Set(["start", "end", "loc", "extra", "shorthand", "leadingComments", "trailingComments"]);

export const ejectedTreeOf = (source, filename) => treeOf(lower(source, filename, "eject")?.code ?? source, filename);

/** Numbers each variable that is declared right before an `if`, and spells `const { a: b } = it` as `const b = it.a`. */
function respellTemporaries(file) {
  let count = 0;
  traverse(file, {
    VariableDeclaration(path) {
      const [{ id, init }, ...others] = path.node.declarations;
      if (others.length > 0 || !["const", "let"].includes(path.node.kind)) return;
      if (id.type === "Identifier" && path.inList && path.getNextSibling().isIfStatement()) {
        if (!path.scope.getBinding(id.name)?.constant) return;
        path.node.kind = "const";
        path.scope.rename(id.name, `temporary${++count}`);
      } else if (
        id.type === "ObjectPattern" &&
        /^temporary\d/.test(init?.name) &&
        id.properties.every((one) => one.key)
      ) {
        const read = ({ key, value, computed }) =>
          types.variableDeclarator(value, types.memberExpression(init, key, computed));
        path.replaceWithMultiple(id.properties.map((one) => types.variableDeclaration(path.node.kind, [read(one)])));
      }
    },
  });
}

/** Apart from braces around a lone exit, the names of temporaries, and the spelling of their unwrapping. */
export function treeOf(code, filename) {
  const plugins = [...(/\.tsx?$/.test(filename) ? ["typescript"] : []), ...(filename.endsWith(".ts") ? [] : ["jsx"])];
  const file = parse(code, { plugins, sourceType: "unambiguous", attachComment: false });
  respellTemporaries(file);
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
