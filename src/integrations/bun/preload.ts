// `bun --preload babel-plugin-break-if/bun`. Bun compiles TypeScript and JSX after us, by its own settings.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { tryReadText } from "../../hosts/files.ts";
import { checkVersion, refuseUnsupported } from "../../hosts/versions.ts";
import { bareMessage, codeFrameOf, isLocatedError, lower, SCRIPT_FILE, type LocatedError } from "../../text/index.ts";

type OnLoad = (file: { path: string }) => { contents: string; loader?: string } | undefined;

declare const Bun:
  | {
      version: string;
      plugin(plugin: {
        name: string;
        setup(build: { onLoad(where: { filter: RegExp }, load: OnLoad): void }): void;
      }): void;
    }
  | undefined;

/** A script outside `node_modules`. Bun leaves an import's query on the path, and `?raw` asks for the file's text. */
const PROJECT_SCRIPT = /^(?!.*[\\/]node_modules[\\/]|.*\?raw$).*\.[cm]?[jt]sx?(?:\?|$)/;

const require = createRequire(import.meta.url);

const onLoad: OnLoad = (file) => {
  // `a.ts?v=1` names `a.ts`, unless a file really has that name.
  const path = existsSync(file.path) ? file.path : file.path.replace(/\?[^?]*$/, "");
  if (!SCRIPT_FILE.test(path)) return undefined;
  const source = tryReadText(path);
  // Either the file is another plugin's virtual one, or Bun will report that it cannot be read.
  if (source === undefined) return undefined;
  try {
    const lowered = lower(source, path, "run");
    if (!lowered) return undefined;
    // An untested version of Bun is worth a warning only once a file uses the syntax.
    checkVersion("bun", Bun!.version);
    keepWatched(path);
    if (path === file.path) return { contents: lowered.code };
    // Bun picks its loader by the file's ending, which the query hides. In Bun, any JavaScript may have JSX.
    const typeScriptLoader = /\.[cm]?(tsx?)$/.exec(path)?.[1];
    return { contents: lowered.code, loader: typeScriptLoader ?? "jsx" };
  } catch (error) {
    keepWatched(path);
    throw isLocatedError(error) ? withStackAtSource(error, source, path) : error;
  }
};

/**
 * `--watch` and `--hot` follow only the files that Bun has opened by itself, so this has Bun open the file as text.
 * We do so in every run, since `bun test` does not show us those flags.
 */
function keepWatched(path: string): void {
  try {
    // Don't delete this from `require.cache`. `bun test --isolate` would then load the text again, and the coverage
    // report would show the text module in place of the script.
    require(`${path}?raw`);
  } catch {
    // Another plugin has claimed the import. The program runs all the same.
  }
}

/** Bun prints the line at the top of an error's stack. This makes that the user's line, not one of our parser's. */
function withStackAtSource(error: LocatedError, source: string, path: string): SyntaxError {
  const { loc, reasonCode } = error;
  const located = new SyntaxError(`${bareMessage(error)}\n\n${codeFrameOf(error, source)}\n`);
  located.stack = `SyntaxError: ${located.message}\n    at ${path}:${loc.line}:${loc.column + 1}`;
  return Object.defineProperties(located, { loc: { value: loc }, reasonCode: { value: reasonCode } });
}

if (typeof Bun === "undefined") {
  throw new Error("babel-plugin-break-if/bun runs only in Bun. For Node, use babel-plugin-break-if/register.");
}
refuseUnsupported("bun", Bun.version);
Bun.plugin({ name: "break-if", setup: (build) => build.onLoad({ filter: PROJECT_SCRIPT }, onLoad) });
