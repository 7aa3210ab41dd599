import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Esbuild from "esbuild";
import { withCodeFrame } from "../../text/code-frame.ts";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import { lowerSource } from "../../text/lower.ts";
import { inlineMapComment, sourceMapOf } from "../../text/source-map.ts";
import { declaredFormat, detectFormat, type Format } from "./module-format.ts";

export interface Loaded {
  code: string;
  format: Format;
}

/** Runnable code with an inline source map, or nothing if Node can load the file by itself. */
export function loadFile(path: string): Loaded | undefined {
  if (!SCRIPT_FILE.test(path) || /[\\/]node_modules[\\/]/.test(path)) return undefined;
  const source = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  const lowered = withCodeFrame(source, path, () => lowerSource(source, path, "run"));
  const loader = extname(path).replace(/^\.[cm]?/, "") as Esbuild.Loader;
  if (!lowered && loader === "js") return undefined;

  const url = pathToFileURL(path).href;
  const declared = declaredFormat(path);
  let code = lowered ? `${lowered.code}\n${inlineMapComment(sourceMapOf(lowered, source, url))}` : source;
  if (loader !== "js") {
    const esbuild = createRequire(import.meta.url)("esbuild") as typeof Esbuild;
    ({ code } = esbuild.transformSync(code, {
      loader,
      jsx: "automatic",
      format: declared === "commonjs" ? "cjs" : undefined,
      platform: "node",
      target: `node${process.versions.node}`,
      sourcefile: url,
      sourcemap: "inline",
    }));
  }
  return { code, format: declared ?? detectFormat(code) };
}

/** TypeScript's convention: `./a.js` names `./a.ts` if there is no `./a.js`. */
export function typeScriptTwin(specifier: string): string | undefined {
  return /^\..*\.[cm]?jsx?$/.test(specifier) ? specifier.replace(/js(x?)$/, "ts$1") : undefined;
}
