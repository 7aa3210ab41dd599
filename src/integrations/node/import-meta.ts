// Gives a file that we compile to CommonJS what it would have as an ES module: `import.meta`, and the freedom to
// declare `__filename` and `__dirname`.
import Module from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { HAS_IMPORT_META_MAIN } from "./node-version.ts";

/** The constant that stands for `import.meta` in compiled code. */
export const IMPORT_META = "__breakIfImportMeta";
/** Compiled code finds `createImportMeta` under this key of its `module`. */
const FACTORY_KEY = "babel-plugin-break-if.importMeta";

/** Matches a hashbang and directives such as `"use strict";`, as esbuild prints them. */
const HASHBANG_AND_DIRECTIVES = /^(#!.*\n)?(".*";\n)*/;
/** Matches `__dirname = …` and `const { __dirname } = …`, and the same for `__filename`. */
const DECLARES_PATH_VARIABLE = /\b__(file|dir)name = |^(const|let) \{.*\b__(file|dir)name\b/m;

function insertAfterPrologue(code: string, text: string): string {
  return code.replace(HASHBANG_AND_DIRECTIVES, (prologue) => prologue + text);
}

/** Gives esbuild's CommonJS the scope of an ES module. No line moves, so the source map on its last line stays true. */
export function withModuleScope(code: string): string {
  // `__filename` and `__dirname` are parameters of Node's wrapper function, so only a block may declare them again.
  const scoped = DECLARES_PATH_VARIABLE.test(code) ? wrapModuleInBlock(code) : code;
  if (!code.includes(IMPORT_META)) return scoped;
  return insertAfterPrologue(scoped, `const ${IMPORT_META} = module["${FACTORY_KEY}"](require.main === module); `);
}

/** Puts braces around all that lies between the prologue and the source map. */
function wrapModuleInBlock(code: string): string {
  const mapStart = code.lastIndexOf("//# sourceMappingURL=");
  const withOpeningBrace = insertAfterPrologue(code.slice(0, mapStart), "{ ");
  return `${withOpeningBrace}}\n${code.slice(mapStart)}`;
}

/** Only an ES module can resolve as `import` does. So this borrows `resolve` from a made-up module beside the file. */
function createResolverBeside(path: string): ImportMeta["resolve"] {
  const name = `${path}.meta.mts`;
  const neighbour = new Module(name) as Module & { _compile(code: string, path: string, format: string): void };
  neighbour._compile("export const { resolve } = import.meta;", name, "module");
  return (neighbour.exports as { resolve: ImportMeta["resolve"] }).resolve;
}

function createImportMeta(this: Module, isMain: boolean): object {
  const { filename } = this;
  let resolver: ImportMeta["resolve"] | undefined;
  return {
    __proto__: null,
    dirname: dirname(filename),
    filename,
    ...(HAS_IMPORT_META_MAIN ? { main: isMain } : {}),
    resolve: (...args: Parameters<ImportMeta["resolve"]>) => {
      resolver ??= createResolverBeside(filename);
      return resolver(...args);
    },
    url: pathToFileURL(filename).href,
  };
}

/** Gives every CommonJS `module` the factory that the code from `withModuleScope` calls. */
export function provideImportMeta(): void {
  Object.defineProperty(Module.prototype, FACTORY_KEY, { value: createImportMeta, configurable: true });
}
