// The hooks for `import`. They serve both `module.registerHooks`, where `next` answers at once, and `module.register`.
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { withoutBom } from "../../text/index.ts";
import { lowerFile } from "../shared/cached-lowering.ts";
import { andThen, type MaybeLater } from "../shared/maybe-promise.ts";
import { asCommonJs, compile, isJavaScript, transform } from "./compile.ts";
import { facadeOf, urlFor } from "./facade.ts";
import { needsCompiler, readScript } from "./files.ts";
import { isNotFound, isPath, locateAfterNode, locateBeforeNode, missingPathOf } from "./locate.ts";
import { declaredFormat, detectFormat } from "./module-format.ts";

interface HookContext {
  conditions?: Iterable<string>;
  parentURL?: string;
  format?: string | null;
  importAttributes?: { type?: string };
  /** Node's own loader takes this in place of the file, so the hooks below ours get lowered text. */
  source?: string;
}

interface Loaded {
  format?: string | null;
  source?: string | Uint8Array | null;
  shortCircuit?: boolean;
}

type Next<T> = (target: string, context: HookContext) => MaybeLater<T>;

export interface Settings {
  /** A TypeScript runner was registered before us, so its way to find files goes first. */
  followsRunner: boolean;
  /** The program was started under a debugger. Node's hooks thread cannot tell by itself. */
  isDebugged: boolean;
}

let settings: Settings = { followsRunner: false, isDebugged: false };

export function initialize(given: Settings): void {
  settings = given;
}

/** If a runner has compiled a CommonJS file, its `require` calls come through these hooks. They must not get a facade. */
const maybeRequired = new Set<string>();

export function resolve(
  specifier: string,
  context: HookContext,
  next: Next<{ url: string }>,
): MaybeLater<{ url: string }> {
  if (isForRequire(context) || /^(node|data):/.test(specifier)) return next(specifier, context);
  const { parentURL } = context;
  const importer = importerOf(parentURL);
  const answer = resolveFrom(importer, specifier, (target) => next(target, context));
  return andThen(answer, (resolved) => {
    const { url } = resolved;
    if (!needsCompiler(url.replace(/[?#].*/, ""))) return resolved;
    if (/\.c[jt]s$/.test(importer) && specifier.startsWith("file:")) maybeRequired.add(pathOf(url) ?? url);
    const view = !parentURL ? "entry" : declaredFormat(importer) === "module" ? "node" : "unwrapped";
    return { ...resolved, url: urlFor(view, url) };
  });
}

/** A file's imports come in a row, so the last answer is kept. */
let last: { url: string; path: string } | undefined;

/** The importing file. Where there is none, one in the folder that the import starts from stands in. */
function importerOf(url: string | undefined): string {
  if (last && last.url === url) return last.path;
  const path = url && pathOf(url);
  if (!url || !path) return join(process.cwd(), "_");
  last = { url, path: path.replace(/[\\/]$/, "$&_") };
  return last.path;
}

function resolveFrom<T>(
  importer: string,
  specifier: string,
  next: (specifier: string) => MaybeLater<T>,
): MaybeLater<T> {
  /** The URL of the file that `locate` finds in place of the one named. */
  function relocated(locate: (name: string) => string | undefined): string | undefined {
    const isUrl = isPath(specifier) || specifier.startsWith("file:");
    const url = isUrl ? new URL(specifier, pathToFileURL(importer)) : undefined;
    const name = url ? fileURLToPath(url) : specifier;
    const file = locate(name);
    return file && file !== name ? pathToFileURL(file).href + (url ? url.search + url.hash : "") : undefined;
  }

  const goesFirst = needsCompiler(importer) && !settings.followsRunner;
  const preferred = goesFirst && relocated((name) => locateBeforeNode(name, importer));
  if (preferred) return next(preferred);
  return orElse(
    () => next(specifier),
    (error) => {
      if (!isNotFound(error)) throw error;
      const missing = pathOf((error as { url?: string }).url ?? "") ?? missingPathOf(error as Error);
      const found = relocated((name) => locateAfterNode(name, importer, missing));
      if (!found) throw error;
      return next(found);
    },
  );
}

export function load(url: string, context: HookContext, next: Next<Loaded>): MaybeLater<Loaded> {
  const path = isForRequire(context) ? undefined : pathOf(url);
  if (path?.endsWith(".json") && !context.importAttributes?.type) return loadJson(url, context, next);
  const source = path && readScript(path);
  if (path === undefined || source === undefined) return next(url, context);

  const lowered = lowerFile(source, path, settings.isDebugged);
  // Node itself never gives TypeScript these formats. So another hook has, and that one will compile the file.
  const isClaimed = needsCompiler(path) && (context.format === "module" || context.format === "commonjs");
  if (lowered === undefined && (isClaimed || !needsCompiler(path))) return next(url, context);

  const text = lowered ?? source;
  const stated = isClaimed ? context.format : declaredFormat(path);
  const format = stated ?? (needsCompiler(path) ? "module" : detectFormat(text));
  // A runner reads CommonJS from the disk. It gets its turn in `require`.
  if (format === "commonjs" && lowered !== undefined) {
    const wantsNames = needsCompiler(path) && !(isClaimed && maybeRequired.has(path));
    return throughRequire(wantsNames ? facadeOf(url, path, () => asCommonJs(text, path)?.code) : undefined);
  }

  return andThen(next(url, { ...context, format, source: text }), (loaded) => {
    const given = textOf(loaded) ?? text;
    const isChanged = given !== text && given !== source;
    const standard = isChanged ? (lowerFile(given, path, settings.isDebugged) ?? given) : text;
    if (isClaimed || !needsCompiler(path) || (isChanged && isJavaScript(standard)))
      return { ...loaded, source: standard };
    const compiled = compile(standard, path);
    if (compiled.format === "commonjs") return throughRequire(facadeOf(url, path, () => compiled.code));
    return { ...loaded, format: "module", source: compiled.code };
  });
}

/** Without a source, Node hands CommonJS to the real `require`, and so to our hook there. */
function throughRequire(facade: string | undefined): Loaded {
  if (facade === undefined) return { format: "commonjs", shortCircuit: true };
  return { format: "module", source: facade, shortCircuit: true };
}

/** `resolveJsonModule`: an import needs no attribute, and may name keys. */
function loadJson(url: string, context: HookContext, next: Next<Loaded>): MaybeLater<Loaded> {
  return andThen(next(url, { ...context, importAttributes: { type: "json" } }), (loaded) => {
    if (loaded.format !== "json") return loaded;
    const source = transform(textOf(loaded) ?? "", { loader: "json", format: "esm", sourcefile: url });
    return { ...loaded, format: "module", source };
  });
}

function isForRequire({ conditions = [] }: HookContext): boolean {
  const names = [...conditions];
  return names.includes("require") && !names.includes("import");
}

/** tsx puts a query into the path of some CommonJS files. */
function pathOf(url: string): string | undefined {
  return url.startsWith("file:") ? fileURLToPath(url).replace(/(\.[cm]?[jt]sx?)\?[^\\/]*$/, "$1") : undefined;
}

function textOf({ source }: Loaded): string | undefined {
  if (source === null || source === undefined) return undefined;
  return typeof source === "string" ? withoutBom(source) : new TextDecoder().decode(source);
}

function orElse<T>(ask: () => MaybeLater<T>, recover: (error: unknown) => MaybeLater<T>): MaybeLater<T> {
  try {
    const answer = ask();
    return answer instanceof Promise ? answer.catch(recover) : answer;
  } catch (error) {
    return recover(error);
  }
}
