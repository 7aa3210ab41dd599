import type { ParserOptions, ParserPlugin } from "@babel/parser";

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
      plugins: [...language, decorator, ...WIDELY_ACCEPTED],
      allowReturnOutsideFunction: true,
      allowNewTargetOutsideFunction: true,
      allowUndeclaredExports: true,
      // Spans then include their parentheses, and comments are looked up by position.
      createParenthesizedExpressions: true,
      attachComment: false,
    })),
  );
}

const WIDELY_ACCEPTED: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "sourcePhaseImports",
];
