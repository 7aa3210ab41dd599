// Chooses the parser's options from a file's name and text.
import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { LocatedError } from "../../syntax/errors.ts";

/** Babel 7's parser accepts all that 8's does, and also `assert { … }` and `module Name { … }`. */
export const PARSER_MAJOR = 7;

/** Matches the names of JavaScript and TypeScript files, such as `a.js`, `a.mts` and `a.tsx`. */
export const SCRIPT_FILE = /\.([cm]?[jt]s|[jt]sx)$/i;

export function isTypeScript(filename: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(filename);
}

/**
 * The parser options to try for a file, the likeliest first. They are lenient, since the tool that reads our output
 * decides what the dialect allows.
 */
export function dialectsOf(filename: string, source: string): ParserOptions[] {
  const language: ParserPlugin[] = [];
  if (isTypeScript(filename)) language.push(["typescript", { dts: /\.d\.[cm]?ts$/i.test(filename) }]);
  else if (source.includes("@flow") || filename.endsWith(".flow")) language.push("flow");
  // In a `.ts` file, `<T>x` is a cast and not JSX.
  if (!/\.[cm]?ts$/i.test(filename)) language.push("jsx");

  // "decorators-legacy" allows parameter decorators, and "decorators" allows `export @decorator class`. TypeScript
  // allows both in one file, so "decorators" then runs with `errorRecovery`: see `isParameterDecoratorError`.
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
      // With these two, spans include their parentheses, and comments are looked up by offset.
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
