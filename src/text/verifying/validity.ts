// Whether an ejected text is standard code, in each kind of module that its source could be.
import type { ParserOptions } from "@babel/parser";
import { pathsIn, rootPath } from "../../analysis/paths.ts";
import type { PlacedError } from "../../syntax/errors.ts";
import { isOurNode, type Node } from "../../syntax/nodes.ts";
import { readPlain } from "../reading/plain.ts";
import type { Reading } from "../reading/analyze-file.ts";

type Parsed = { program: Node } | { errorAt: number };

interface ModuleKind {
  /** The names of the files that are never of this kind. */
  excludes: RegExp;
  /** Declares the variables that Node puts around a file of this kind, so that the parser refuses a second `module`. */
  prefix: string;
  options: ParserOptions;
}

/** Not `false`: with the type `commonjs`, Babel refuses any value for these options. */
const NO_LENIENCE = { allowReturnOutsideFunction: undefined, allowNewTargetOutsideFunction: undefined };

const MODULE_KINDS: ModuleKind[] = [
  { excludes: /\.cjs$/i, prefix: "", options: { ...NO_LENIENCE, sourceType: "module" } },
  {
    excludes: /\.m[jt]s$/i,
    prefix: "var exports, require, module, __filename, __dirname;",
    options: { ...NO_LENIENCE, sourceType: "commonjs" },
  },
];

export function parseEjected(code: string, { source, filename }: Reading): Parsed {
  for (const { prefix, options } of MODULE_KINDS.filter(({ excludes }) => !excludes.test(filename))) {
    const parseAsKind = (text: string): Parsed =>
      parse(prefix + text.replace(/^(\uFEFF?)#!/, "$1//"), filename, options);
    const parsed = parseAsKind(code);
    if ("errorAt" in parsed && "program" in parseAsKind(source.text))
      return { errorAt: parsed.errorAt - prefix.length };
  }
  const parsed = parse(code, filename);
  if ("errorAt" in parsed) return parsed;
  for (const { node } of pathsIn(rootPath(parsed.program))) if (isOurNode(node)) return { errorAt: node.start! };
  return parsed;
}

function parse(text: string, filename: string, options?: ParserOptions): Parsed {
  const failures: PlacedError[] = [];
  const program = readPlain(text, filename, failures, options)?.file.program;
  return program ? { program } : { errorAt: Math.max(0, ...failures.map(({ pos }) => pos)) };
}
