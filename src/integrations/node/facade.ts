// Node finds the names that CommonJS exports by reading the file, which fails for TypeScript. And if a hook gives it
// the compiled text, that code gets a reduced `require`. So an ES module stands in, and requires the file.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import type * as Lexer from "cjs-module-lexer";
import { requireLazily } from "../../hosts/packages.ts";
import { lowerFile } from "../shared/cached-lowering.ts";
import { asCommonJs } from "./compile.ts";
import { needsCompiler, readScript } from "./files.ts";
import { locateAfterNode, locateBeforeNode } from "./locate.ts";
import { declaredFormat } from "./module-format.ts";
import { tsconfigOf } from "./tsconfigs.ts";

/**
 * What an importer expects of CommonJS. To a declared ES module the default is all of `module.exports`, as in Node. To
 * any other it is the file's `export default`. The entry point needs no names, and must stay CommonJS in Node's eyes.
 */
type View = "node" | "unwrapped" | "entry";

const views = new Map<string, View>();
const commonJsUrls = new Set<string>();

/** The URL under which a TypeScript file has this view. Facades under several URLs share one `module.exports`. */
export function urlFor(view: View, url: string): string {
  const own = commonJsUrls.has(url) && views.get(url) !== view ? `${url}#${view}` : url;
  if (!views.has(own)) views.set(own, view);
  return own;
}

/** The module that stands in for a TypeScript file, if it needs one and `compiled` gives its CommonJS. */
export function facadeOf(url: string, path: string, compiled: () => string | undefined): string | undefined {
  commonJsUrls.add(url);
  const code = views.get(url) === "entry" ? undefined : compiled();
  if (code === undefined) return undefined;
  const names = new Set(exportsOf(code, path, new Set([path])));
  names.delete("default");
  // With nothing to say otherwise, Node would take a file with `export` for an ES module.
  const unwraps = views.get(url) === "unwrapped" || (!declaredFormat(path) && !tsconfigOf(path));
  const quotedPath = JSON.stringify(path);
  return [
    'import { createRequire } from "node:module";',
    `const all = createRequire(${quotedPath})(${quotedPath});`,
    `export default ${unwraps ? 'all?.__esModule && "default" in all ? all.default : all' : "all"};`,
    ...[...names]
      .map((name) => JSON.stringify(name))
      .map((name, n) => `const _${n} = all?.[${name}]; export { _${n} as ${name} };`),
    // Under the file's own name, coverage tools would count this text as the file's.
    "//# sourceURL=break-if:commonjs-facade",
  ].join("\n");
}

function exportsOf(code: string, path: string, seen: Set<string>): string[] {
  const { parse } = requireLazily("cjs-module-lexer") as typeof Lexer;
  const { exports, reexports } = parse(code);
  const passedOn = reexports.flatMap((specifier) => {
    try {
      const file = fileOf(specifier, path);
      if (!isAbsolute(file) || seen.has(file)) return [];
      seen.add(file);
      return exportsOf(commonJsTextOf(file), file, seen);
    } catch {
      // As in Node, what cannot be read gives no names. The `require` reports why.
      return [];
    }
  });
  return [...exports, ...passedOn];
}

function fileOf(specifier: string, importer: string): string {
  try {
    return locateBeforeNode(specifier, importer) ?? createRequire(importer).resolve(specifier);
  } catch {
    return locateAfterNode(specifier, importer) ?? specifier;
  }
}

function commonJsTextOf(path: string): string {
  const source = readScript(path);
  if (source === undefined) return readFileSync(path, "utf8");
  const text = lowerFile(source, path) ?? source;
  return needsCompiler(path) || /^\s*export\b/m.test(text) ? (asCommonJs(text, path)?.code ?? "") : text;
}
