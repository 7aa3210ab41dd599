// What the Babel plugin does with one file: it parses with our fork, analyzes the forms, and lowers them all. So Babel
// gets a tree of standard nodes.
//
//   break if stop {
//     try load();
//   }
//
// becomes
//
//   _breakIf: {
//     load();
//     if (stop) break _breakIf;
//   }
import type { ParserOptions, ParserPlugin } from "@babel/parser";
import { analyze } from "../analysis/analyze.ts";
import type { Form } from "../analysis/forms.ts";
import type { Node, ParsedFile } from "../syntax/nodes.ts";
import { guardStack, parse, startSession, type BabelMajor } from "../syntax/parse.ts";
import type { TreeContext } from "./context.ts";
import { lowerProgram } from "./lower.ts";

/**
 * Returns the lowered tree, and the forms, which the plugin needs to mend the source map. Returns `undefined` if the
 * parser meets none of our syntax, even if it fails. Another parser then reads the file and reports its errors.
 */
export function parseAndLower(
  source: string,
  options: ParserOptions,
  major: BabelMajor,
  redefinesForOf: boolean,
): { file: ParsedFile; forms: Form[] } | undefined {
  const session = startSession(source, options);
  const sawOurSyntax = (): boolean => session.ourSyntaxOffsets.length > 0;
  let file: ParsedFile;
  try {
    file = parse(source, options, major, session);
  } catch (error) {
    if (sawOurSyntax()) throw error;
    return undefined;
  }
  if (!sawOurSyntax()) return undefined;

  return guardStack(session, () => {
    const analysis = analyze(file, source, session, options.errorRecovery ?? false);
    const estreePlugins = options.plugins?.filter(isEstreePlugin) ?? [];
    const blanksToLineEnd = /[^\S\n\r]*(?:[\n\r]|$)/y;
    const context: TreeContext = {
      names: analysis.names,
      isEstree: estreePlugins.length > 0,
      redefinesForOf,
      parseStatements: createStatementParser(estreePlugins, major),
      endsLine(offset) {
        blanksToLineEnd.lastIndex = offset - session.locator.startIndex;
        return blanksToLineEnd.test(source);
      },
    };
    lowerProgram(analysis, context);
    return { file, forms: analysis.forms };
  });
}

/** A parser plugin is written as `"name"` or as `["name", options]`. */
function isEstreePlugin(plugin: ParserPlugin): boolean {
  const name = Array.isArray(plugin) ? plugin[0] : plugin;
  return name === "estree";
}

/** Makes the parser for loop templates. It caches, since many loops and `continue>` statements get the same text. */
function createStatementParser(plugins: ParserPlugin[], major: BabelMajor): TreeContext["parseStatements"] {
  const options: ParserOptions = {
    sourceType: "module",
    plugins,
    // The generated code may `break` out of a loop that is not part of it, which Babel would otherwise refuse.
    errorRecovery: true,
  };
  const cache = new Map<string, Node[]>();
  return (code) => {
    if (!cache.has(code)) cache.set(code, parse(code, options, major).program.body);
    return cache.get(code)!;
  };
}
