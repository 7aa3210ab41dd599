// A facade is an ES module that requires a CommonJS file and exports its names. It is loaded when `import` asks for a
// TypeScript file that runs as CommonJS.
//
// Node finds the names that CommonJS exports by reading the file, which fails for TypeScript. A hook could give Node
// the compiled text instead, but that code would get a reduced `require`, without `require.cache` for example.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import type * as Lexer from "cjs-module-lexer";
import { requireLazily } from "../../hosts/packages.ts";
import { lowerFile } from "../shared/cached-lowering.ts";
import { tryCompileToCommonJs } from "./compile.ts";
import { needsCompiler, readScript } from "./files.ts";
import { locateAfterNode, locateBeforeNode } from "./locate.ts";
import { declaredFormat } from "./module-format.ts";
import { tsconfigOf } from "./tsconfigs.ts";

/**
 * What an importer expects of a CommonJS file:
 * - "node": the importer is declared as an ES module. Its default import is all of `module.exports`, as in Node.
 * - "unwrapped": any other importer. Its default import is the file's `export default`.
 * - "entry": the file is the entry point. It gets no facade, since it needs no names and Node must see it as CommonJS.
 */
export type CommonJsView = "node" | "unwrapped" | "entry";

const viewsByUrl = new Map<string, CommonJsView>();
/** The URLs that have been loaded, and have turned out to be CommonJS. */
const commonJsUrls = new Set<string>();

/**
 * Records the view that an importer expects of a TypeScript file, and returns the URL to load. If the file is already
 * loaded as CommonJS with another view, the URL gets a hash such as `#node`, so that Node loads a second facade. All
 * the facades of a file share one `module.exports`.
 */
export function assignUrlForView(view: CommonJsView, url: string): string {
  const isLoadedWithOtherView = commonJsUrls.has(url) && viewsByUrl.get(url) !== view;
  const viewUrl = isLoadedWithOtherView ? `${url}#${view}` : url;
  if (!viewsByUrl.has(viewUrl)) viewsByUrl.set(viewUrl, view);
  return viewUrl;
}

/**
 * Records that `url` is CommonJS, and returns the code of its facade. Returns `undefined` for the entry point, and if
 * `getCommonJs` cannot compile the file.
 */
export function buildFacade(url: string, path: string, getCommonJs: () => string | undefined): string | undefined {
  commonJsUrls.add(url);
  const view = viewsByUrl.get(url);
  if (view === "entry") return undefined;
  const code = getCommonJs();
  if (code === undefined) return undefined;

  const names = new Set(findExportNames(code, path, new Set([path])));
  names.delete("default");
  const namedExports = [...names].map((name, index) => {
    const quotedName = JSON.stringify(name);
    return `const _${index} = all?.[${quotedName}]; export { _${index} as ${quotedName} };`;
  });

  // Without a declared format or a tsconfig.json, Node would take a file with `export` for an ES module. So every
  // importer of such a file expects its `export default`.
  const unwrapsDefault = view === "unwrapped" || (!declaredFormat(path) && !tsconfigOf(path));
  const defaultExport = unwrapsDefault ? 'all?.__esModule && "default" in all ? all.default : all' : "all";
  const quotedPath = JSON.stringify(path);
  return [
    'import { createRequire } from "node:module";',
    `const all = createRequire(${quotedPath})(${quotedPath});`,
    `export default ${defaultExport};`,
    ...namedExports,
    // Under the file's own name, coverage tools would count the facade's code as the file's.
    "//# sourceURL=break-if:commonjs-facade",
  ].join("\n");
}

/** Returns the names that CommonJS code exports, and those that it re-exports. Adds each file it reads to `visited`. */
function findExportNames(code: string, path: string, visited: Set<string>): string[] {
  const { parse } = requireLazily("cjs-module-lexer") as typeof Lexer;
  const { exports, reexports } = parse(code);
  const reexportedNames = reexports.flatMap((specifier) => findReexportedNames(specifier, path, visited));
  return [...exports, ...reexportedNames];
}

function findReexportedNames(specifier: string, importer: string, visited: Set<string>): string[] {
  try {
    const file = resolveReexport(specifier, importer);
    if (!isAbsolute(file) || visited.has(file)) return [];
    visited.add(file);
    return findExportNames(readAsCommonJs(file), file, visited);
  } catch {
    // As in Node, a file that cannot be read adds no names. The `require` reports the error later.
    return [];
  }
}

/** Returns the file's path. For a built-in module, or a file that is not found, it returns the specifier. */
function resolveReexport(specifier: string, importer: string): string {
  try {
    return locateBeforeNode(specifier, importer) ?? createRequire(importer).resolve(specifier);
  } catch {
    return locateAfterNode(specifier, importer) ?? specifier;
  }
}

/** Returns a file's text as the lexer needs it: lowered and compiled to CommonJS, or "" if compiling fails. */
function readAsCommonJs(path: string): string {
  const source = readScript(path);
  if (source === undefined) return readFileSync(path, "utf8");
  const text = lowerFile(source, path) ?? source;
  const needsCompiling = needsCompiler(path) || /^\s*export\b/m.test(text);
  if (!needsCompiling) return text;
  return tryCompileToCommonJs(text, path)?.code ?? "";
}
