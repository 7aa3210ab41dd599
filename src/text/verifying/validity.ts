// Verifies that an ejected text is standard code, in each kind of module that its source could be.
import type { ParserOptions } from "@babel/parser";
import { pathsIn, rootPath } from "../../analysis/paths.ts";
import type { LocatedError } from "../../syntax/errors.ts";
import { isOurNode, type Node } from "../../syntax/nodes.ts";
import { readPlain } from "../reading/plain.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";

type ProgramOrError = { program: Node } | { errorAt: number };

interface ModuleKindRules {
  /** Matches the names of files that are never of this kind. */
  excludes: RegExp;
  /** Declares the variables that Node puts around a file of this kind, so that the parser refuses a second `module`. */
  prefix: string;
  options: ParserOptions;
}

/** Turns off two lenient options of `dialectsOf`. With the type `commonjs`, Babel refuses even `false` for them. */
const STRICT_TOP_LEVEL = { allowReturnOutsideFunction: undefined, allowNewTargetOutsideFunction: undefined };

const MODULE_KINDS: ModuleKindRules[] = [
  { excludes: /\.cjs$/i, prefix: "", options: { ...STRICT_TOP_LEVEL, sourceType: "module" } },
  {
    excludes: /\.m[jt]s$/i,
    prefix: "var exports, require, module, __filename, __dirname;",
    options: { ...STRICT_TOP_LEVEL, sourceType: "commonjs" },
  },
];

/** Returns the tree of the ejected `code`, or the offset of an error in it. A leftover form is an error too. */
export function parseEjected(code: string, { source, filename }: AnalyzedFile): ProgramOrError {
  for (const kind of MODULE_KINDS) {
    if (kind.excludes.test(filename)) continue;
    const errorAt = errorOffsetAsKind(code, filename, kind);
    // An error counts only if the source is valid as this kind of module.
    if (errorAt !== undefined && errorOffsetAsKind(source.text, filename, kind) === undefined) return { errorAt };
  }

  const parsed = parseOrLocateError(code, filename);
  if ("errorAt" in parsed) return parsed;
  for (const { node } of pathsIn(rootPath(parsed.program))) {
    if (isOurNode(node)) return { errorAt: node.start! };
  }
  return parsed;
}

/** Returns `undefined` if the text is valid as this kind of module. */
function errorOffsetAsKind(text: string, filename: string, { prefix, options }: ModuleKindRules): number | undefined {
  // A `#!` line cannot follow the prefix, so it becomes a comment of the same length.
  const withoutHashbang = text.replace(/^(\uFEFF?)#!/, "$1//");
  const parsed = parseOrLocateError(prefix + withoutHashbang, filename, options);
  return "errorAt" in parsed ? parsed.errorAt - prefix.length : undefined;
}

/** If no dialect can parse the text, the error is that of the dialect that got furthest. */
function parseOrLocateError(text: string, filename: string, options?: ParserOptions): ProgramOrError {
  const failures: LocatedError[] = [];
  const program = readPlain(text, filename, failures, options)?.file.program;
  return program ? { program } : { errorAt: Math.max(0, ...failures.map(({ pos }) => pos)) };
}
