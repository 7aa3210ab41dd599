// Compares syntax trees with Babel's own parser, and shares no code with the comparison that the rule makes.
import { parse } from "@babel/parser";
import { lower } from "../../src/text/index.ts";

const PLACES = new Set(["start", "end", "loc", "extra"]);

export const ejectedTreeOf = (source, filename) => treeOf(lower(source, filename, "eject")?.code ?? source, filename);

/** Apart from braces around a lone exit. */
export function treeOf(code, filename) {
  const plugins = [...(/\.tsx?$/.test(filename) ? ["typescript"] : []), ...(filename.endsWith(".ts") ? [] : ["jsx"])];
  const { program } = parse(code, { plugins, sourceType: "unambiguous", attachComment: false });
  const isExit = ({ type }) => /^(Return|Throw|Break|Continue)Statement$/.test(type);
  return JSON.stringify(
    program,
    (key, value) => {
      if (key === "consequent" && value.body?.length === 1 && isExit(value.body[0])) return value.body[0];
      return PLACES.has(key) ? undefined : value;
    },
    1,
  );
}
