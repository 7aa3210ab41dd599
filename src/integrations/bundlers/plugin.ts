import { posix, resolve } from "node:path";
import picomatch from "picomatch";
import type { UnpluginContext, UnpluginContextMeta, UnpluginOptions } from "unplugin";
import { isPlacedError, bareMessage } from "../../syntax/errors.ts";
import { codeFrameOf, lineOf, withCodeFrame } from "../../text/code-frame.ts";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import { lowerSource } from "../../text/lower.ts";
import type { Rendered } from "../../text/render.ts";
import { sourceMapOf } from "../../text/source-map.ts";
import type { Options, Pattern } from "./options.ts";

const withSlashes = (path: string): string => path.replaceAll("\\", "/");

function matcher(patterns: Pattern | Pattern[]): (path: string) => boolean {
  const base = withSlashes(resolve()).replace(/[()[\]{}*?!+@|]/g, "\\$&");
  const tests = [patterns].flat().map((pattern) => {
    if (typeof pattern !== "string") return (path: string) => path.search(pattern) >= 0;
    const isAnchored = /^(\*\*|\/|\w:)/.test(pattern);
    return picomatch(isAnchored ? pattern : posix.join(base, pattern), { dot: true });
  });
  return (path) => tests.some((test) => test(path));
}

/** The plugin for every bundler, in unplugin's terms. */
export function breakIfPlugin(options: Options | undefined, { framework }: UnpluginContextMeta): UnpluginOptions {
  const { include, exclude = include ? [] : /\/node_modules\//, ...unknown } = options ?? {};
  const [unknownOption] = Object.keys(unknown);
  if (unknownOption !== undefined) {
    throw new Error(`babel-plugin-break-if: unknown option "${unknownOption}". The options are include and exclude.`);
  }
  const [isIncluded, isExcluded] = [matcher(include ?? /^/), matcher(exclude)];

  function lower(context: UnpluginContext, source: string, path: string, filename: string): Rendered | undefined {
    const action = (): Rendered | undefined => lowerSource(source, filename, "run");
    if (framework === "webpack" || framework === "rspack") return withCodeFrame(source, path, action);
    try {
      return action();
    } catch (error) {
      if (!isPlacedError(error)) throw error;
      // These bundlers print the place and the frame in their own way.
      const { line, column } = error.loc;
      const placed = { id: path, loc: { file: path, line, column }, frame: codeFrameOf(error, source) };
      const extra = { reasonCode: error.reasonCode, ...(framework === "esbuild" && { meta: lineOf(error, source) }) };
      context.error(Object.assign(new SyntaxError(bareMessage(error)), placed, extra));
      return undefined;
    }
  }

  return {
    name: "break-if",
    enforce: "pre",
    transform: {
      // Before other `pre` plugins too, such as React's. unplugin passes this on without knowing it.
      ...{ order: "pre" },
      filter: { id: /\.[cm]?[jt]sx?(\?|$)/i },
      handler(source, id) {
        const path = id.replace(/\?.*/, "");
        if (!isIncluded(withSlashes(path)) || isExcluded(withSlashes(path))) return undefined;
        // A script inside a page has its dialect at the end of the query: `index.html?html-proxy&index=0.js`.
        const lowered = lower(this, source, path, SCRIPT_FILE.test(path) ? path : id);
        return lowered && { code: lowered.code, map: sourceMapOf(lowered, source, path) };
      },
    },
  };
}
