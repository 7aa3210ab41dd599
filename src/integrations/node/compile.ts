// Makes JavaScript of the TypeScript and JSX that no other hook has taken.
import { extname } from "node:path";
import type * as Esbuild from "esbuild";
import { requireLazily, versionOf } from "../../hosts/packages.ts";
import type { TsconfigOptions } from "../../hosts/tsconfig.ts";
import { cached } from "../shared/cache.ts";
import { withDecoratorMetadata } from "./decorator-metadata.ts";
import { needsCompiler } from "./files.ts";
import { IMPORT_META, withModuleScope } from "./import-meta.ts";
import { declaredFormat, detectFormat, type Format } from "./module-format.ts";
import { tsconfigOf } from "./tsconfigs.ts";

export interface Runnable {
  code: string;
  format: Format;
}

export function transform(code: string, options: Esbuild.TransformOptions): string {
  return cached(["esbuild", versionOf("esbuild"), options], code, () => {
    const esbuild = requireLazily("esbuild") as typeof Esbuild;
    return esbuild.transformSync(code, { platform: "node", target: `node${process.versions.node}`, ...options }).code;
  });
}

/** Whether text that another hook gave for a TypeScript file is compiled already. */
export function isJavaScript(code: string): boolean {
  if (detectFormat(code) === "commonjs") return true;
  try {
    transform(code, { loader: "js" });
    return true;
  } catch {
    return false;
  }
}

/**
 * Takes standard syntax, and gives code with an inline source map. If nothing declares a format, TypeScript with `import` or
 * `export` becomes CommonJS when its tsconfig.json does not ask for modules, or its code was not written for them. Top-level
 * `await` keeps it a module, and so does `import.meta`, unless the code also uses CommonJS's variables.
 */
export function compile(text: string, path: string, format = declaredFormat(path)): Runnable {
  if (format) return { code: emit(text, path, format), format };
  if (!needsCompiler(path)) return { code: text, format: detectFormat(text) };

  const usesMeta = text.includes("import.meta");
  if (emitsCommonJs(tsconfigOf(path)?.options) && !usesMeta) {
    const converted = asCommonJs(text, path);
    if (converted) return converted;
  }
  const code = emit(text, path, undefined);
  const detected = detectFormat(code);
  const isMeantAsCommonJs = detected === "module" && ((!usesMeta && omitsEndings(code)) || needsCommonJs(code));
  return (isMeantAsCommonJs && asCommonJs(text, path)) || { code, format: detected };
}

/** Whether a JavaScript file has `import` or `export` in a CommonJS package, and `allowJs` has them compiled. */
export function needsConversion(text: string, path: string): boolean {
  if (!path.endsWith(".js") || declaredFormat(path) !== "commonjs" || !/\b(im|ex)port\b/.test(text)) return false;
  return detectFormat(text) === "module" && tsconfigOf(path)?.options.allowJs === true;
}

/** Gives nothing for a file with top-level `await`. Any other error comes again when it is compiled as it stands. */
export function asCommonJs(text: string, path: string): Runnable | undefined {
  try {
    return { code: emit(text, path, "commonjs"), format: "commonjs" };
  } catch {
    return undefined;
  }
}

function emitsCommonJs(options: TsconfigOptions | undefined): boolean {
  return options !== undefined && !options.verbatimModuleSyntax && !/^(es|preserve)/i.test(options.module ?? "");
}

/** Code that omits endings was not written for Node's ES modules. It may re-export a type, which only CommonJS forgives. */
function omitsEndings(code: string): boolean {
  const imports = code.matchAll(/^(?:import |(?:import|export|\})[^"\n]* from )"(\.[^"\n]*)";$/gm);
  return [...imports].some(([, specifier]) => !/\.([cm]?[jt]sx?|json|node)($|[?#])/.test(specifier!));
}

/** Whether the code uses CommonJS's variables without declaring them or asking whether they exist. */
function needsCommonJs(code: string): boolean {
  const variables = ["require", "__dirname", "__filename", "module.exports"];
  if (!variables.some((name) => code.includes(name))) return false;
  const marked = transform(code, { define: Object.fromEntries(variables.map((name) => [name, "$commonJs$"])) });
  return marked.includes("$commonJs$") && !/typeof (\$commonJs\$|module\b)/.test(marked);
}

function emit(text: string, path: string, format: Format | undefined): string {
  const isAsWritten = !needsCompiler(path) && format === (declaredFormat(path) ?? "module");
  if (isAsWritten && !needsConversion(text, path)) return text;
  const tsconfig = tsconfigOf(path);
  const options: Esbuild.TransformOptions = {
    loader: extname(path)
      .toLowerCase()
      .replace(/^\.[cm]?/, "") as Esbuild.Loader,
    tsconfigRaw: { compilerOptions: tsconfig?.options },
    // Only a default: tsconfig.json's `jsx` goes first.
    jsx: tsconfig?.options.jsxFactory || /[/*]\s*@jsx\s/.test(text) ? "transform" : "automatic",
    sourcefile: path,
    sourcemap: "inline",
  };
  if (format === "commonjs") {
    options.format = "cjs";
    options.define = { "import.meta": IMPORT_META };
  }

  const code = transformKeepingNames(text, options);
  const needsMetadata = tsconfig?.options.emitDecoratorMetadata && code.includes("__decorateClass(");
  const whole = needsMetadata ? transformKeepingNames(withDecoratorMetadata(text, path, tsconfig), options) : code;
  return format === "commonjs" ? withModuleScope(whole) : whole;
}

/** `keepNames` puts a helper into every function's text, which breaks code that sends it elsewhere. So only at need. */
function transformKeepingNames(text: string, options: Esbuild.TransformOptions): string {
  const code = transform(text, options);
  // esbuild renames by a leading underscore or a trailing number.
  const names = code
    .slice(0, code.lastIndexOf("//# sourceMappingURL="))
    .matchAll(/\b(?:class|function\*?) (_[\w$]+|[\w$]+\d)\b|\b([\w$]+\d) = (?:async |class |function|\(.*\) =>)/g);
  const isRenamed = [...names].some(([, declared, assigned]) => !text.includes(declared ?? assigned!));
  return isRenamed ? transform(text, { ...options, keepNames: true }) : code;
}
