// Other loaders replace the handlers in `require.extensions`, and seldom call the one before. So we stand on both
// sides of them, whatever the order: `load` gives them lowered text, and `_compile` does what they left undone.
import fs from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { movedDetail } from "../../hosts/warnings.ts";
import { withoutBom } from "../../text/index.ts";
import { lowerFile } from "../shared/cached-lowering.ts";
import { asCommonJs, compile, isJavaScript, needsConversion, type Runnable } from "./compile.ts";
import { needsCompiler, readScript } from "./files.ts";
import type { Settings } from "./hooks.ts";
import { isNotFound, locateAfterNode, locateBeforeNode, missingPathOf } from "./locate.ts";
import { declaredFormat, detectFormat } from "./module-format.ts";
import { HOOKS_REACH_REQUIRED_MODULES } from "./node-version.ts";

interface Instance {
  filename?: string | null;
  load: (this: Instance, path: string) => void;
  _compile: Compile;
}

type Compile = (this: Instance, code: string, path: string, format?: string) => unknown;

type ResolveOptions = { paths?: string[] } | undefined;

interface CommonJsLoader {
  prototype: Instance;
  _extensions: Record<string, ((module: Instance, path: string) => void) | undefined>;
  _resolveFilename: (
    this: unknown,
    request: string,
    parent?: Instance | null,
    isMain?: boolean,
    options?: ResolveOptions,
  ) => string;
}

const loader = Module as unknown as CommonJsLoader;

/** Some versions of Node have handlers of their own, which only strip types. */
const isBuiltIn = (ending: string): boolean => /^load[CM]?TS$/.test(loader._extensions[ending]?.name ?? "");

/** Whether a hook has taken `.ts`. */
export const hasTypeScriptHandler = (): boolean => loader._extensions[".ts"] !== undefined && !isBuiltIn(".ts");

export function hookRequire(settings: Settings): void {
  const { prototype, _extensions, _resolveFilename } = loader;
  if (![prototype.load, prototype._compile, _extensions?.[".js"], _resolveFilename].every(Boolean)) {
    throw new Error(
      movedDetail("Node", "its CommonJS loader has changed", "Use a release that docs/versions.md lists."),
    );
  }
  hookLoading(settings);
  hookResolving(settings);
  for (const ending of [".ts", ".cts", ".mts"].filter(isBuiltIn))
    loader._extensions[ending] = (module, path) => loader._extensions[".js"]!(module, path);
  // Tools look here to learn what can be required. `.cts` and `.mts` go to the handler of `.js`, whoever has it.
  for (const ending of [".jsx", ".ts", ".tsx"]) loader._extensions[ending] ??= loader._extensions[".js"];
}

function hookLoading({ isDebugged }: Settings): void {
  const { load, _compile } = loader.prototype;
  const loading = new WeakMap<
    Instance,
    { source: string; text: string; stopServing?: () => void; firstWrapper: () => Compile | undefined }
  >();

  loader.prototype.load = function (path) {
    const source = readScript(path);
    const lowered = source && lowerFile(source, path, isDebugged);
    if (source === undefined || !(lowered || needsCompiler(path) || needsConversion(source, path)))
      return load.call(this, path);
    const text = lowered ? withoutMapUnderNyc(lowered, source, path) : source;
    const stopServing = lowered ? serveOnce(path, text) : undefined;
    loading.set(this, { source, text, stopServing, firstWrapper: lowerForWrappers(this, source, text) });
    try {
      load.call(this, path);
    } finally {
      stopServing?.();
    }
  };

  loader.prototype._compile = function (code, path, ...rest) {
    const file = loading.get(this);
    if (!file) return _compile.call(this, code, path, ...rest);
    loading.delete(this);
    file.stopServing?.();

    const given = withoutBom(code);
    const isChanged = given !== file.text && given !== file.source;
    const standard = isChanged ? (lowerFile(given, path, isDebugged) ?? given) : file.text;
    if (isChanged && isCompiled(standard, path)) return _compile.call(this, standard, path, ...rest);
    const compiled = compileForRequire(standard, path);
    // A wrapper that has let TypeScript pass, as nyc does, gets the JavaScript, as it would behind any runner.
    const wrapper = !isChanged && needsCompiler(path) && compiled.format === "commonjs" && file.firstWrapper();
    return (wrapper || _compile).call(this, compiled.code, path, compiled.format);
  };
}

/** Whether Node can run what another hook has made of a file. nyc leaves `import` and `export` as they are. */
function isCompiled(code: string, path: string): boolean {
  if (!needsCompiler(path)) return true;
  return declaredFormat(path) === "commonjs" ? detectFormat(code) === "commonjs" : isJavaScript(code);
}

/** Through a map, nyc loses the second branch of each `if` without `else`. Where the lines have stayed, it needs none. */
function withoutMapUnderNyc(lowered: string, source: string, path: string): string {
  if (!process.env.NYC_CONFIG || needsCompiler(path)) return lowered;
  const code = lowered.slice(0, lowered.lastIndexOf("\n"));
  return code.split("\n").length === source.split("\n").length ? code : lowered;
}

/** Handlers read the file themselves. The next read of it gets `text`; the program never sees that. */
function serveOnce(path: string, text: string): () => void {
  const { readFileSync } = fs;
  let isServing = true;
  const serve = ((...args: Parameters<typeof readFileSync>) => {
    const [file, options] = args;
    if (!isServing || file !== path) return readFileSync(...args);
    stop();
    return typeof options === "string" || options?.encoding ? text : Buffer.from(text);
  }) as typeof readFileSync;
  function stop(): void {
    isServing = false;
    if (fs.readFileSync === serve) fs.readFileSync = readFileSync;
  }
  fs.readFileSync = serve;
  return stop;
}

/**
 * Node does not read a file again that `import` has read, and hands its source to `_compile`. Hooks such as ts-node and
 * @babel/register put a wrapper there, on the module itself, so each wrapper is given `text` for that source.
 * The result tells which wrapper was called first.
 */
function lowerForWrappers(module: Instance, source: string, text: string): () => Compile | undefined {
  let current = module._compile;
  let first: Compile | undefined;
  Object.defineProperty(module, "_compile", {
    configurable: true,
    get: () => current,
    set(wrapper: Compile) {
      current = function (code, ...rest) {
        first ??= wrapper;
        return wrapper.call(this, withoutBom(code) === source ? text : code, ...rest);
      };
    },
  });
  return () => first;
}

/** An older Node loads the imports of a required ES module without hooks. If they need us, the module becomes CommonJS. */
function compileForRequire(text: string, path: string): Runnable {
  const compiled = compile(text, path);
  if (compiled.format === "commonjs" || HOOKS_REACH_REQUIRED_MODULES) return compiled;
  const imports = [...compiled.code.matchAll(/\b(?:from|import)\s*["']([^"'\n]+)["']/g)];
  return (imports.some(([, specifier]) => needsHooks(specifier!, path)) && asCommonJs(text, path)) || compiled;
}

function needsHooks(specifier: string, importer: string): boolean {
  const file = locateBeforeNode(specifier, importer) ?? locateAfterNode(specifier, importer);
  if (!file) return false;
  if (needsCompiler(file) || file !== join(importer, "..", specifier)) return true;
  return lowerFile(readScript(file) ?? "", file) !== undefined;
}

function hookResolving({ followsRunner }: Settings): void {
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (request, ...rest) {
    const [parent, , options] = rest;
    const next = (target: string): string => resolveFilename.call(this, target, ...rest);
    const importer = parent?.filename;
    if (!importer || options?.paths || request.startsWith("node:")) return next(request);
    try {
      return next((!followsRunner && locateBeforeNode(request, importer)) || request);
    } catch (error) {
      const found = isNotFound(error) && locateAfterNode(request, importer, missingPathOf(error as Error));
      if (!found) throw error;
      return next(found);
    }
  };
}
