// `import.meta` for a file that we compile to CommonJS.
import Module from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { HAS_IMPORT_META_MAIN } from "./node-version.ts";

/** The constant that stands for `import.meta` in compiled code. */
export const IMPORT_META = "__breakIfImportMeta";
const MAKER = "babel-plugin-break-if.importMeta";

const afterPrologue = (code: string, text: string): string =>
  code.replace(/^(#!.*\n)?(".*";\n)*/, (prologue) => prologue + text);

/** Gives esbuild's CommonJS the scope that an ES module has, without moving a line. Its last line is the source map. */
export function withModuleScope(code: string): string {
  // Only in a block may these shadow the parameters of Node's wrapper.
  const shadows = /\b__(file|dir)name = |^(const|let) \{.*\b__(file|dir)name\b/m.test(code);
  const mapStart = code.lastIndexOf("//# sourceMappingURL=");
  const scoped = shadows ? `${afterPrologue(code.slice(0, mapStart), "{ ")}}\n${code.slice(mapStart)}` : code;
  if (!code.includes(IMPORT_META)) return scoped;
  return afterPrologue(scoped, `const ${IMPORT_META} = module["${MAKER}"](require.main === module); `);
}

/** Only an ES module can resolve as `import` does, so an empty one is made beside the file. */
function resolverBeside(path: string): ImportMeta["resolve"] {
  const name = `${path}.meta.mts`;
  const neighbour = new Module(name) as Module & { _compile(code: string, path: string, format: string): void };
  neighbour._compile("export const { resolve } = import.meta;", name, "module");
  return (neighbour.exports as { resolve: ImportMeta["resolve"] }).resolve;
}

function importMetaOf(this: Module, main: boolean): object {
  const { filename } = this;
  let resolver: ImportMeta["resolve"] | undefined;
  return {
    __proto__: null,
    dirname: dirname(filename),
    filename,
    ...(HAS_IMPORT_META_MAIN && { main }),
    resolve: (...args: Parameters<ImportMeta["resolve"]>) => (resolver ??= resolverBeside(filename))(...args),
    url: pathToFileURL(filename).href,
  };
}

export function provideImportMeta(): void {
  Object.defineProperty(Module.prototype, MAKER, { value: importMetaOf, configurable: true });
}
