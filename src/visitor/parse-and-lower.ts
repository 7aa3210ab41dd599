import type { ParserOptions, ParserPlugin } from "@babel/parser";
import { analyze } from "../analysis/analyze.ts";
import type { Form } from "../analysis/forms.ts";
import type { Node, ParsedFile } from "../syntax/nodes.ts";
import { guardStack, parse, startSession, type BabelMajor } from "../syntax/parse.ts";
import type { TreeContext } from "./context.ts";
import { lowerProgram } from "./lower.ts";

/** Gives a standard AST, or nothing if the file turns out not to use the syntax and so is another parser's business. */
export function parseAndLower(
  source: string,
  options: ParserOptions,
  major: BabelMajor,
  redefinesForOf: boolean,
): { file: ParsedFile; forms: Form[] } | undefined {
  const session = startSession(source, options);
  let file: ParsedFile;
  try {
    file = parse(source, options, major, session);
  } catch (error) {
    if (session.sightings.length > 0) throw error;
    return undefined;
  }
  if (session.sightings.length === 0) return undefined;

  return guardStack(session, () => {
    const analysis = analyze(file, source, session, options.errorRecovery ?? false);
    const estree = options.plugins?.filter((plugin) => [plugin].flat()[0] === "estree") ?? [];
    const restOfLine = /[^\S\n\r]*(?:[\n\r]|$)/y;
    const context: TreeContext = {
      names: analysis.names,
      isEstree: estree.length > 0,
      redefinesForOf,
      parseStatements: statementParser(estree, major),
      endsLine(offset) {
        restOfLine.lastIndex = offset - session.locator.startIndex;
        return restOfLine.test(source);
      },
    };
    lowerProgram(analysis, context);
    return { file, forms: analysis.forms };
  });
}

function statementParser(plugins: ParserPlugin[], major: BabelMajor): TreeContext["parseStatements"] {
  const options: ParserOptions = {
    sourceType: "module",
    plugins,
    // A `break` in the code refers to a loop that is not part of it.
    errorRecovery: true,
  };
  const cache = new Map<string, Node[]>();
  return (code) => {
    if (!cache.has(code)) cache.set(code, parse(code, options, major).program.body);
    return cache.get(code)!;
  };
}
