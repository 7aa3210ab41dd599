// Compiles with esbuild the TypeScript and JSX that no other tool has compiled, and chooses its module format.
import { extname } from "node:path";
import type * as Esbuild from "esbuild";
import { requireLazily, versionOf } from "../../hosts/packages.ts";
import type { Tsconfig, TsconfigOptions } from "../../hosts/tsconfig.ts";
import { cached } from "../shared/cache.ts";
import { withDecoratorMetadata } from "./decorator-metadata.ts";
import { needsCompiler } from "./files.ts";
import { IMPORT_META, withModuleScope } from "./import-meta.ts";
import { declaredFormat, detectFormat, type Format } from "./module-format.ts";
import { tsconfigOf } from "./tsconfigs.ts";

export interface RunnableCode {
  code: string;
  format: Format;
}

/** Captures a relative specifier in esbuild's output: `import "./a";`, `export * from "./a";` or `} from "./a";`. */
const RELATIVE_IMPORT = /^(?:import |(?:import|export|\})[^"\n]* from )"(\.[^"\n]*)";$/gm;
const HAS_MODULE_EXTENSION = /\.([cm]?[jt]sx?|json|node)($|[?#])/;

/**
 * Matches a class or a function that esbuild may have renamed, which it does by a leading underscore or a trailing
 * number. Group 1 is a declared name, as in `class _A` or `function f2`. Group 2 is an assigned one: `f2 = () =>`.
 */
const POSSIBLY_RENAMED =
  /\b(?:class|function\*?) (_[\w$]+|[\w$]+\d)\b|\b([\w$]+\d) = (?:async |class |function|\(.*\) =>)/g;

/** Transforms code for the running version of Node. The result is cached. */
export function runEsbuild(code: string, options: Esbuild.TransformOptions): string {
  return cached(["esbuild", versionOf("esbuild"), options], code, () => {
    const esbuild = requireLazily("esbuild") as typeof Esbuild;
    return esbuild.transformSync(code, { platform: "node", target: `node${process.versions.node}`, ...options }).code;
  });
}

/** Whether the code parses without TypeScript or JSX. That tells whether another tool has already compiled a file. */
export function isJavaScript(code: string): boolean {
  if (detectFormat(code) === "commonjs") return true;
  try {
    runEsbuild(code, { loader: "js" });
    return true;
  } catch {
    return false;
  }
}

/**
 * Compiles lowered or plain text to JavaScript with an inline source map, and chooses its format. The text of a
 * JavaScript file is returned as it is, unless `needsConversionToCommonJs`.
 */
export function compileForNode(text: string, path: string): RunnableCode {
  const format = declaredFormat(path);
  if (format) return { code: compileToFormat(text, path, format), format };
  if (!needsCompiler(path)) return { code: text, format: detectFormat(text) };
  return compileGuessingFormat(text, path);
}

/**
 * Compiles TypeScript or JSX that has no declared format. A file with `import` or `export` becomes CommonJS if its
 * tsconfig.json does not ask for modules, or if its code was not written for them. Top-level `await` keeps it a module.
 * So does `import.meta`, unless the code also uses CommonJS's variables.
 */
function compileGuessingFormat(text: string, path: string): RunnableCode {
  const usesImportMeta = text.includes("import.meta");
  if (tsconfigAsksForCommonJs(tsconfigOf(path)?.options) && !usesImportMeta) {
    const commonJs = tryCompileToCommonJs(text, path);
    if (commonJs) return commonJs;
  }

  const code = compileToFormat(text, path, undefined);
  const asWritten: RunnableCode = { code, format: detectFormat(code) };
  if (asWritten.format === "commonjs") return asWritten;
  const isMeantAsCommonJs = (!usesImportMeta && omitsExtensions(code)) || usesCommonJsVariables(code);
  if (!isMeantAsCommonJs) return asWritten;
  return tryCompileToCommonJs(text, path) ?? asWritten;
}

/** Whether a `.js` file in a CommonJS package has `import` or `export`, which tsc would compile under `allowJs`. */
export function needsConversionToCommonJs(text: string, path: string): boolean {
  if (!path.endsWith(".js") || declaredFormat(path) !== "commonjs") return false;
  // This cheap test saves most files a parse.
  if (!/\b(im|ex)port\b/.test(text)) return false;
  return detectFormat(text) === "module" && tsconfigOf(path)?.options.allowJs === true;
}

/**
 * Compiles to CommonJS, whatever format is declared. Returns `undefined` if that cannot be done, as with top-level
 * `await`. Any other error is dropped too, since it is thrown again when the file is compiled in its own format.
 */
export function tryCompileToCommonJs(text: string, path: string): RunnableCode | undefined {
  try {
    return { code: compileToFormat(text, path, "commonjs"), format: "commonjs" };
  } catch {
    return undefined;
  }
}

/** A tsconfig.json without `module` counts as asking for CommonJS. Having no tsconfig.json does not. */
function tsconfigAsksForCommonJs(options: TsconfigOptions | undefined): boolean {
  if (options === undefined || options.verbatimModuleSyntax) return false;
  const asksForModules = /^(es|preserve)/i.test(options.module ?? "");
  return !asksForModules;
}

/**
 * Whether a relative import has no extension, as in `from "./a"`. Such code was not written for Node's ES modules. It
 * may re-export a type, which fails in an ES module and is harmless in CommonJS.
 */
function omitsExtensions(code: string): boolean {
  const specifiers = Array.from(code.matchAll(RELATIVE_IMPORT), (match) => match[1]!);
  return specifiers.some((specifier) => !HAS_MODULE_EXTENSION.test(specifier));
}

/** Whether the code uses CommonJS's variables without declaring them or testing for them with `typeof`. */
function usesCommonJsVariables(code: string): boolean {
  const variables = ["require", "__dirname", "__filename", "module.exports"];
  if (!variables.some((name) => code.includes(name))) return false;
  // esbuild's `define` replaces a name only where the code has not declared it.
  const define = Object.fromEntries(variables.map((name) => [name, "$commonJs$"]));
  const replaced = runEsbuild(code, { define });
  return replaced.includes("$commonJs$") && !/typeof (\$commonJs\$|module\b)/.test(replaced);
}

/** Only "commonjs" converts `import` and `export`. With "module" or `undefined`, they stay as they are written. */
function compileToFormat(text: string, path: string, format: Format | undefined): string {
  const isJavaScriptInOwnFormat = !needsCompiler(path) && format === (declaredFormat(path) ?? "module");
  if (isJavaScriptInOwnFormat && !needsConversionToCommonJs(text, path)) return text;

  const tsconfig = tsconfigOf(path);
  const options = esbuildOptionsFor(text, path, format, tsconfig);
  let code = transformKeepingNames(text, options);
  // esbuild calls this helper wherever it has compiled a decorator.
  if (tsconfig?.options.emitDecoratorMetadata && code.includes("__decorateClass(")) {
    code = transformKeepingNames(withDecoratorMetadata(text, path, tsconfig), options);
  }
  return format === "commonjs" ? withModuleScope(code) : code;
}

function esbuildOptionsFor(
  text: string,
  path: string,
  format: Format | undefined,
  tsconfig: Tsconfig | undefined,
): Esbuild.TransformOptions {
  const extension = extname(path).toLowerCase();
  const namesJsxFactory = Boolean(tsconfig?.options.jsxFactory) || /[/*]\s*@jsx\s/.test(text);
  const options: Esbuild.TransformOptions = {
    // `.ts`, `.cts` and `.mts` all get the loader "ts".
    loader: extension.replace(/^\.[cm]?/, "") as Esbuild.Loader,
    tsconfigRaw: { compilerOptions: tsconfig?.options },
    // This is only a default: `jsx` in tsconfig.json takes precedence.
    jsx: namesJsxFactory ? "transform" : "automatic",
    sourcefile: path,
    sourcemap: "inline",
  };
  if (format === "commonjs") {
    options.format = "cjs";
    options.define = { "import.meta": IMPORT_META };
  }
  return options;
}

/**
 * Runs esbuild, and runs it again with `keepNames` if it has renamed a class or a function. That option is not always
 * on, because it puts calls of a helper into functions, which breaks code that sends a function's text elsewhere.
 */
function transformKeepingNames(text: string, options: Esbuild.TransformOptions): string {
  const code = runEsbuild(text, options);
  const codeWithoutMap = code.slice(0, code.lastIndexOf("//# sourceMappingURL="));
  const names = Array.from(codeWithoutMap.matchAll(POSSIBLY_RENAMED), (match) => match[1] ?? match[2]!);
  const hasRenamed = names.some((name) => !text.includes(name));
  return hasRenamed ? runEsbuild(text, { ...options, keepNames: true }) : code;
}
