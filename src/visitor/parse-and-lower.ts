import type { ParserOptions } from "@babel/parser";
import type * as BabelTypes from "@babel/types";
import { analyze } from "../analysis/analyze.ts";
import type { Node, ParsedFile } from "../syntax/nodes.ts";
import { guardStack, parse, startSession, type BabelMajor } from "../syntax/parse.ts";
import type { Host } from "./host.ts";
import { lowerProgram } from "./lower.ts";

/** Gives a standard AST, or nothing if the file turns out not to use the syntax and so is another parser's business. */
export function parseAndLower(
  source: string,
  options: ParserOptions,
  major: BabelMajor,
  t: typeof BabelTypes,
): ParsedFile | undefined {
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
    const restOfLine = /[^\S\n\r]*(?:[\n\r]|$)/y;
    const host: Host = {
      t,
      names: analysis.names,
      parseStatements: statementParser(options, major),
      endsLine(offset) {
        restOfLine.lastIndex = offset - session.locator.startIndex;
        return restOfLine.test(source);
      },
    };
    lowerProgram(file.program, analysis, host);
    return file;
  });
}

function statementParser(fileOptions: ParserOptions, major: BabelMajor): Host["parseStatements"] {
  const options: ParserOptions = {
    sourceType: "module",
    plugins: fileOptions.plugins?.filter((plugin) => [plugin].flat()[0] === "estree"),
    // A `break` in the code refers to a loop that is not part of it.
    errorRecovery: true,
  };
  const cache = new Map<string, Node[]>();
  return (code) => {
    if (!cache.has(code)) cache.set(code, parse(code, options, major).program.body);
    return cache.get(code)!;
  };
}
