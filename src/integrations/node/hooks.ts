// The hooks for `import`: Node calls `initialize`, `resolve` and `load` by these names. They serve both
// `module.registerHooks`, where `next` returns its result, and `module.register`, where it returns a promise.
//
// A "runner" is another tool that compiles TypeScript in Node's hooks, such as tsx. A "facade" is an ES module that
// requires a CommonJS file and exports its names (facade.ts).
import { withoutBom } from "../../text/index.ts";
import { lowerFile } from "../shared/cached-lowering.ts";
import { andThen, type MaybePromise } from "../shared/maybe-promise.ts";
import { compileForNode, isJavaScript, runEsbuild, tryCompileToCommonJs } from "./compile.ts";
import { assignUrlForView, buildFacade, type CommonJsView } from "./facade.ts";
import { filePathOfUrl, needsCompiler, readScript } from "./files.ts";
import { importerPathOf, resolveImport } from "./import-resolve.ts";
import { declaredFormat, detectFormat } from "./module-format.ts";

interface HookContext {
  conditions?: Iterable<string>;
  parentURL?: string;
  format?: string | null;
  importAttributes?: { type?: string };
  /** Node's own loader uses this instead of reading the file. That is how the hooks after ours get lowered text. */
  source?: string;
}

interface LoadResult {
  format?: string | null;
  source?: string | Uint8Array | null;
  shortCircuit?: boolean;
}

/** The next hook in the chain, or Node's default. */
type NextHook<Result> = (target: string, context: HookContext) => MaybePromise<Result>;

export interface HookSettings {
  /** Whether a TypeScript runner was registered before us. If so, its way to find files goes first. */
  followsRunner: boolean;
  /** Whether the program was started under a debugger. Node's hooks thread cannot tell by itself. */
  isDebugged: boolean;
}

let settings: HookSettings = { followsRunner: false, isDebugged: false };

export function initialize(newSettings: HookSettings): void {
  settings = newSettings;
}

/**
 * The paths that a `require` may have asked for, and which therefore must not get a facade. If a runner has compiled a
 * CommonJS file, the `require` calls in that file come through these hooks, as `file:` URLs.
 */
const possiblyRequiredPaths = new Set<string>();

/** Finds the imported file. For TypeScript or JSX, also records what the importer expects, which `load` needs later. */
export function resolve(
  specifier: string,
  context: HookContext,
  next: NextHook<{ url: string }>,
): MaybePromise<{ url: string }> {
  if (isForRequire(context) || /^(node|data):/.test(specifier)) return next(specifier, context);
  const { parentURL } = context;
  const importer = importerPathOf(parentURL);
  const resolution = resolveImport(specifier, importer, settings.followsRunner, (target) => next(target, context));
  return andThen(resolution, (resolved) => {
    const { url } = resolved;
    const urlWithoutQuery = url.replace(/[?#].*/, "");
    if (!needsCompiler(urlWithoutQuery)) return resolved;
    const mayBeRequired = /\.c[jt]s$/.test(importer) && specifier.startsWith("file:");
    if (mayBeRequired) possiblyRequiredPaths.add(filePathOfUrl(url) ?? url);
    return { ...resolved, url: assignUrlForView(viewExpectedBy(importer, parentURL), url) };
  });
}

/** What the importer expects of the imported file, should that turn out to be CommonJS. */
function viewExpectedBy(importer: string, parentURL: string | undefined): CommonJsView {
  if (!parentURL) return "entry";
  return declaredFormat(importer) === "module" ? "node" : "unwrapped";
}

/** Lowers our files, and compiles TypeScript and JSX unless a runner will. CommonJS is mostly left to `require`. */
export function load(url: string, context: HookContext, next: NextHook<LoadResult>): MaybePromise<LoadResult> {
  const path = isForRequire(context) ? undefined : filePathOfUrl(url);
  if (path === undefined) return next(url, context);
  if (path.endsWith(".json") && !context.importAttributes?.type) return loadJson(url, context, next);
  const source = readScript(path);
  if (source === undefined) return next(url, context);

  const lowered = lowerFile(source, path, settings.isDebugged);
  const hasForm = lowered !== undefined;
  const isTypeScriptOrJsx = needsCompiler(path);
  // Node itself never gives TypeScript these formats. So a runner has set the format, and will compile the file.
  const runnerCompiles = isTypeScriptOrJsx && (context.format === "module" || context.format === "commonjs");
  const weCompile = isTypeScriptOrJsx && !runnerCompiles;
  if (!hasForm && !weCompile) return next(url, context);

  const text = lowered ?? source;
  const statedFormat = runnerCompiles ? context.format : declaredFormat(path);
  const format = statedFormat ?? (isTypeScriptOrJsx ? "module" : detectFormat(text));
  // `next` is skipped, since a runner would read CommonJS from the disk, with its forms. The runner still compiles the
  // file when `require` loads it.
  if (format === "commonjs" && hasForm) {
    const mayBeRequired = runnerCompiles && possiblyRequiredPaths.has(path);
    if (!isTypeScriptOrJsx || mayBeRequired) return loadThroughRequire(undefined);
    return loadThroughRequire(buildFacade(url, path, () => tryCompileToCommonJs(text, path)?.code));
  }

  return andThen(next(url, { ...context, format, source: text }), (loaded) => {
    const received = decodeLoadedSource(loaded) ?? text;
    const wasTransformed = received !== text && received !== source;
    // A hook that has read the file by itself may have left the forms in its output.
    const standardText = wasTransformed ? (lowerFile(received, path, settings.isDebugged) ?? received) : text;
    const needsNoCompiling = !weCompile || (wasTransformed && isJavaScript(standardText));
    if (needsNoCompiling) return { ...loaded, source: standardText };

    const compiled = compileForNode(standardText, path);
    if (compiled.format === "commonjs") return loadThroughRequire(buildFacade(url, path, () => compiled.code));
    return { ...loaded, format: "module", source: compiled.code };
  });
}

/**
 * Returns a result that has the real `require`, and so require-hook.ts, load the file. A facade calls `require`, and
 * so does Node when it gets CommonJS without a source.
 */
function loadThroughRequire(facade: string | undefined): LoadResult {
  if (facade === undefined) return { format: "commonjs", shortCircuit: true };
  return { format: "module", source: facade, shortCircuit: true };
}

/** Loads JSON as under TypeScript's `resolveJsonModule`: `import { version } from "./package.json"` works. */
function loadJson(url: string, context: HookContext, next: NextHook<LoadResult>): MaybePromise<LoadResult> {
  return andThen(next(url, { ...context, importAttributes: { type: "json" } }), (loaded) => {
    if (loaded.format !== "json") return loaded;
    const source = runEsbuild(decodeLoadedSource(loaded) ?? "", { loader: "json", format: "esm", sourcefile: url });
    return { ...loaded, format: "module", source };
  });
}

/** `module.registerHooks` also calls the hooks for a `require`, which we leave to require-hook.ts. */
function isForRequire({ conditions = [] }: HookContext): boolean {
  const names = [...conditions];
  return names.includes("require") && !names.includes("import");
}

function decodeLoadedSource({ source }: LoadResult): string | undefined {
  if (source === null || source === undefined) return undefined;
  return typeof source === "string" ? withoutBom(source) : new TextDecoder().decode(source);
}
