// The last step before Node runs a required file: compiling what other tools have left uncompiled.
import { join } from "node:path";
import { lowerFile } from "../shared/cached-lowering.ts";
import { compileForNode, isJavaScript, tryCompileToCommonJs, type RunnableCode } from "./compile.ts";
import { needsCompiler, readScript } from "./files.ts";
import { locateAfterNode, locateBeforeNode } from "./locate.ts";
import { declaredFormat, detectFormat } from "./module-format.ts";
import { HOOKS_REACH_REQUIRED_MODULES } from "./node-version.ts";

/** Captures `./a` in `from "./a"` and in `import "./a"`. */
const IMPORTED_SPECIFIER = /\b(?:from|import)\s*["']([^"'\n]+)["']/g;

/** Whether Node can run the `code` that another tool has made of the file at `path`. */
export function isReadyToRun(code: string, path: string): boolean {
  if (!needsCompiler(path)) return true;
  // nyc leaves `import` and `export` as they are, and a CommonJS file cannot have them.
  if (declaredFormat(path) === "commonjs") return detectFormat(code) === "commonjs";
  return isJavaScript(code);
}

/**
 * Compiles standard syntax for `require`. An older Node loads the imports of a required ES module without hooks. So
 * there, a module with an import that needs our hooks is compiled to CommonJS, if that is possible.
 */
export function compileForRequire(text: string, path: string): RunnableCode {
  const compiled = compileForNode(text, path);
  if (compiled.format === "commonjs" || HOOKS_REACH_REQUIRED_MODULES) return compiled;
  const specifiers = Array.from(compiled.code.matchAll(IMPORTED_SPECIFIER), (match) => match[1]!);
  if (!specifiers.some((specifier) => importNeedsHooks(specifier, path))) return compiled;
  return tryCompileToCommonJs(text, path) ?? compiled;
}

/** Whether the imported file is TypeScript or JSX, is named in a way that Node does not resolve, or has a form. */
function importNeedsHooks(specifier: string, importer: string): boolean {
  const file = locateBeforeNode(specifier, importer) ?? locateAfterNode(specifier, importer);
  if (!file) return false;
  if (needsCompiler(file)) return true;
  const isNamedExactly = file === join(importer, "..", specifier);
  if (!isNamedExactly) return true;
  return lowerFile(readScript(file) ?? "", file) !== undefined;
}
