// Gives other tools' hooks for `require` the lowered text of a file, since their parsers would reject the source.
import fs from "node:fs";
import { withoutBom } from "../../text/index.ts";
import type { CommonJsModule, CompileMethod } from "./commonjs-loader.ts";
import { needsCompiler } from "./files.ts";

/**
 * Makes the next `fs.readFileSync(path)` return `text`, since a handler in `require.extensions` reads the file by
 * itself. Returns a function that cancels this. Call it before the module runs, so that the program never sees `text`.
 */
export function serveToNextRead(path: string, text: string): () => void {
  const originalRead = fs.readFileSync;
  let isServing = true;

  const serve = ((...args: Parameters<typeof originalRead>) => {
    const [file, options] = args;
    if (!isServing || file !== path) return originalRead(...args);
    stopServing();
    const wantsString = typeof options === "string" || Boolean(options?.encoding);
    return wantsString ? text : Buffer.from(text);
  }) as typeof originalRead;

  function stopServing(): void {
    isServing = false;
    // If a tool has wrapped `serve` in the meantime, its wrapper stays, and `serve` just passes calls on.
    if (fs.readFileSync === serve) fs.readFileSync = originalRead;
  }

  fs.readFileSync = serve;
  return stopServing;
}

/**
 * Tools such as ts-node and @babel/register assign a wrapper to `module._compile`. This makes each such wrapper receive
 * `text` where it would receive `source`. `serveToNextRead` is not enough for them: if `import` has already read the
 * file, Node does not read it again, and passes the source straight to `_compile`.
 *
 * Returns a function that tells which wrapper was called first, if any.
 */
export function serveToCompileWrappers(
  module: CommonJsModule,
  source: string,
  text: string,
): () => CompileMethod | undefined {
  let currentCompile = module._compile;
  let firstCalledWrapper: CompileMethod | undefined;
  Object.defineProperty(module, "_compile", {
    configurable: true,
    get: () => currentCompile,
    set(wrapper: CompileMethod) {
      currentCompile = function (code, ...rest) {
        firstCalledWrapper ??= wrapper;
        const servedCode = withoutBom(code) === source ? text : code;
        return wrapper.call(this, servedCode, ...rest);
      };
    },
  });
  return () => firstCalledWrapper;
}

/**
 * Under nyc, removes the inline source map, which is the last line, from lowered JavaScript. Through a map, nyc loses
 * the second branch of each `if` without `else`. The map stays if lowering has changed the number of lines.
 */
export function withoutMapUnderNyc(lowered: string, source: string, path: string): string {
  if (!process.env.NYC_CONFIG || needsCompiler(path)) return lowered;
  const codeWithoutMap = lowered.slice(0, lowered.lastIndexOf("\n"));
  const hasSameLineCount = codeWithoutMap.split("\n").length === source.split("\n").length;
  return hasSameLineCount ? codeWithoutMap : lowered;
}
