// `bun --preload babel-plugin-break-if/bun`. Bun compiles TypeScript and JSX after us, by its own settings.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { checkVersion, refuseUnsupported } from "../../hosts/versions.ts";
import { bareMessage, codeFrameOf, isPlacedError, lower, SCRIPT_FILE, type PlacedError } from "../../text/index.ts";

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

/** Bun leaves an import's query on the path. With `?raw`, it gives the file's text. */
const PROJECT_SCRIPT = /^(?!.*[\\/]node_modules[\\/]|.*\?raw$).*\.[cm]?[jt]sx?(?:\?|$)/;

const require = createRequire(import.meta.url);

const load: OnLoad = (file) => {
  const path = existsSync(file.path) ? file.path : file.path.replace(/\?[^?]*$/, "");
  if (!SCRIPT_FILE.test(path)) return undefined;
  let source: string;
  try {
    source = readFileSync(path, "utf8");
  } catch {
    // Another plugin's virtual file, or Bun's to report.
    return undefined;
  }
  try {
    const lowered = lower(source, path, "run");
    if (!lowered) return undefined;
    checkVersion("bun", Bun!.version);
    keepWatched(path);
    // Without a `loader`, Bun picks the one that it would have picked without us, unless a query hides the ending.
    return { contents: lowered.code, ...(path !== file.path && { loader: /\.[cm]?(tsx?)$/.exec(path)?.[1] ?? "jsx" }) };
  } catch (error) {
    keepWatched(path);
    throw isPlacedError(error) ? errorAtItsPlace(error, source, path) : error;
  }
};

/** `--watch` and `--hot` follow only the files that Bun has opened by itself. `bun test` does not show us those flags. */
function keepWatched(path: string): void {
  try {
    // It stays in the cache. Loaded again under `--isolate`, it would take the script's place in the coverage.
    require(`${path}?raw`);
  } catch {
    // Another plugin has taken it. The program runs all the same.
  }
}

/** Bun prints the line that an error was made in, which would be one of our parser's. */
function errorAtItsPlace(error: PlacedError, source: string, path: string): SyntaxError {
  const { loc, reasonCode } = error;
  const placed = new SyntaxError(`${bareMessage(error)}\n\n${codeFrameOf(error, source)}\n`);
  placed.stack = `SyntaxError: ${placed.message}\n    at ${path}:${loc.line}:${loc.column + 1}`;
  return Object.defineProperties(placed, { loc: { value: loc }, reasonCode: { value: reasonCode } });
}

if (typeof Bun === "undefined") {
  throw new Error("babel-plugin-break-if/bun runs only in Bun. For Node, use babel-plugin-break-if/register.");
}
refuseUnsupported("bun", Bun.version);
Bun.plugin({ name: "break-if", setup: (build) => build.onLoad({ filter: PROJECT_SCRIPT }, load) });
