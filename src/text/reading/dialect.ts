import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { LocatedError } from "../../syntax/errors.ts";

/** Babel 7's parser accepts all that 8's does, and also `assert { … }` and `module Name { … }`. */
export const PARSER_MAJOR = 7;

/** Matches the names of JavaScript and TypeScript files, such as `a.js`, `a.mts` and `a.tsx`. */
export const SCRIPT_FILE = /\.([cm]?[jt]s|[jt]sx)$/i;

export function isTypeScript(filename: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(filename);
}

/** The parser options to try for a file, the likeliest first. Whatever reads our output is the judge of the dialect. */
export function dialectsOf(filename: string, source: string): ParserOptions[] {
  const language: ParserPlugin[] = [];
  if (isTypeScript(filename)) language.push(["typescript", { dts: /\.d\.[cm]?ts$/i.test(filename) }]);
  else if (source.includes("@flow") || filename.endsWith(".flow")) language.push("flow");
  if (!/\.[cm]?ts$/i.test(filename)) language.push("jsx");

  // The first allows parameter decorators, and the second `export @decorator class`. TypeScript allows both in one file,
  // so the second is tried with `errorRecovery`.
  const decorators: ParserPlugin[] = source.includes("@") ? ["decorators-legacy", "decorators"] : ["decorators"];
  const sourceTypes = /\.cjs$/i.test(filename) ? (["script", "module"] as const) : (["module", "script"] as const);

  return sourceTypes.flatMap((sourceType) =>
    decorators.map((decorator, index) => ({
      sourceType,
      errorRecovery: index > 0,
      plugins: [...language, decorator, ...WIDELY_ACCEPTED_PLUGINS],
      allowReturnOutsideFunction: true,
      allowNewTargetOutsideFunction: true,
      allowUndeclaredExports: true,
      // Spans then include their parentheses, and comments are looked up by position.
      createParenthesizedExpressions: true,
      attachComment: false,
    })),
  );
}

/** Callers ignore this error, which the "decorators" plugin raises for TypeScript's `method(@decorator a) {}`. */
export function isParameterDecoratorError(error: SyntaxError): boolean {
  return (error as LocatedError).reasonCode === "UnsupportedParameterDecorator";
}

const WIDELY_ACCEPTED_PLUGINS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "sourcePhaseImports",
];
