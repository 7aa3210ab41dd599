// Hooks `require`. This is what happens, in order, when a file is required:
//
// 1. `Module._resolveFilename` finds the file. We add TypeScript's ways to name one (require-resolve.ts).
// 2. Node calls `module.load`, which we wrap. We read the file and lower it. JavaScript that Node can run is skipped.
// 3. Node calls the handler in `require.extensions`, which may belong to another tool, such as tsx or ts-node. The
//    handler reads the file, and we make that read return the lowered text (serve-lowered.ts).
// 4. The handler may transform the text. It passes the result to `module._compile`, where tools such as nyc and
//    @babel/register may have put wrappers of their own.
// 5. The last wrapper calls `Module.prototype._compile`, which we wrap. If the code is still TypeScript or JSX, we
//    compile it (require-compile.ts). Then Node runs it.
//
// A handler of our own in step 3 would not do: other tools replace the handlers, and seldom call the previous one.
// Steps 2 and 5 run before and after any handler, whichever tool was registered first.
import { withoutBom } from "../../text/index.ts";
import { lowerFile } from "../shared/cached-lowering.ts";
import {
  assertKnownCommonJsLoader,
  commonJsLoader,
  type CommonJsModule,
  type CompileMethod,
} from "./commonjs-loader.ts";
import { needsConversionToCommonJs } from "./compile.ts";
import { needsCompiler, readScript } from "./files.ts";
import type { HookSettings } from "./hooks.ts";
import { compileForRequire, isReadyToRun } from "./require-compile.ts";
import { registerExtensions } from "./require-extensions.ts";
import { hookResolveFilename } from "./require-resolve.ts";
import { serveToCompileWrappers, serveToNextRead, withoutMapUnderNyc } from "./serve-lowered.ts";

/** What step 2 has prepared for step 5. */
interface PendingFile {
  /** The text on the disk. */
  source: string;
  /** The lowered text, or the source if the file has no form. Types and JSX are still in it. */
  standardText: string;
  /** Makes reads of the file return its source again. A file without a form needs none. */
  stopServing: (() => void) | undefined;
  /** Returns the first wrapper of `module._compile` that has been called in step 4, if any. */
  getFirstWrapper: () => CompileMethod | undefined;
}

type PendingFiles = WeakMap<CommonJsModule, PendingFile>;

export function hookRequire({ isDebugged, followsRunner }: HookSettings): void {
  assertKnownCommonJsLoader();
  const pendingFiles: PendingFiles = new WeakMap();
  hookModuleLoad(pendingFiles, isDebugged);
  hookModuleCompile(pendingFiles, isDebugged);
  hookResolveFilename(followsRunner);
  registerExtensions();
}

/** Installs step 2. */
function hookModuleLoad(pendingFiles: PendingFiles, isDebugged: boolean): void {
  const originalLoad = commonJsLoader.prototype.load;
  commonJsLoader.prototype.load = function (path) {
    const file = prepareRequiredFile(this, path, isDebugged);
    if (!file) return originalLoad.call(this, path);
    pendingFiles.set(this, file);
    try {
      originalLoad.call(this, path);
    } finally {
      // The handler may have thrown, or may never have read the file.
      file.stopServing?.();
    }
  };
}

/** Lowers a file, and starts to serve the result to other tools. Returns `undefined` if the file does not need us. */
function prepareRequiredFile(module: CommonJsModule, path: string, isDebugged: boolean): PendingFile | undefined {
  const source = readScript(path);
  if (source === undefined) return undefined;
  const lowered = lowerFile(source, path, isDebugged);
  const hasForm = lowered !== undefined;
  const needsUs = hasForm || needsCompiler(path) || needsConversionToCommonJs(source, path);
  if (!needsUs) return undefined;

  const standardText = hasForm ? withoutMapUnderNyc(lowered, source, path) : source;
  const stopServing = hasForm ? serveToNextRead(path, standardText) : undefined;
  const getFirstWrapper = serveToCompileWrappers(module, source, standardText);
  return { source, standardText, stopServing, getFirstWrapper };
}

/** Installs step 5. */
function hookModuleCompile(pendingFiles: PendingFiles, isDebugged: boolean): void {
  const originalCompile = commonJsLoader.prototype._compile;
  commonJsLoader.prototype._compile = function (code, path, ...rest) {
    const file = pendingFiles.get(this);
    if (!file) return originalCompile.call(this, code, path, ...rest);
    pendingFiles.delete(this);
    // The module is about to run. If it reads its own file, it must get the source.
    file.stopServing?.();

    const received = withoutBom(code);
    const wasTransformed = received !== file.standardText && received !== file.source;
    if (wasTransformed) {
      // A tool that did not get the lowered text may have left the forms in its output.
      const standardText = lowerFile(received, path, isDebugged) ?? received;
      if (isReadyToRun(standardText, path)) return originalCompile.call(this, standardText, path, ...rest);
      const compiled = compileForRequire(standardText, path);
      return originalCompile.call(this, compiled.code, path, compiled.format);
    }

    const compiled = compileForRequire(file.standardText, path);
    // A wrapper that has passed TypeScript on unchanged, as nyc does, is called again with the JavaScript, which it
    // would get behind any TypeScript runner. The file is no longer pending, so that call then goes on to Node.
    const wrapper = needsCompiler(path) && compiled.format === "commonjs" ? file.getFirstWrapper() : undefined;
    return (wrapper ?? originalCompile).call(this, compiled.code, path, compiled.format);
  };
}
