// esbuild cannot write `emitDecoratorMetadata`, so the project's TypeScript compiles the decorators first.
import { basename, dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type Remapping from "@jridgewell/remapping";
import type TypeScript from "typescript";
import { requireLazily } from "../../hosts/packages.ts";
import type { Tsconfig } from "../../hosts/tsconfig.ts";
import { findTypeScript, loadClassic, type InstalledTypeScript } from "../../hosts/typescript.ts";
import { inlineMapComment } from "../../text/index.ts";
import { cached } from "../shared/cache.ts";
import { tolerateCycles, tolerateTypeImports } from "./metadata-transformers.ts";

/** Captures the base64 of an inline source map on the last line. */
const TRAILING_INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;base64,(.*)$/;

/** Returns the TypeScript 5 or 6 that is installed for the file, or else for this package. Throws if there is none. */
function typeScriptFor(path: string, tsconfig: Tsconfig): InstalledTypeScript {
  const installed = [path, fileURLToPath(import.meta.url)]
    .map((file) => findTypeScript([dirname(file)]))
    .filter((typescript) => typescript !== undefined);
  const classic = installed.find(({ version }) => parseInt(version) < 7);
  if (classic) return classic;
  const problem = installed[0] ? `has version ${installed[0].version}` : "is not installed";
  throw new Error(
    `${path}: ${tsconfig.path} sets emitDecoratorMetadata, which needs TypeScript 5 or 6, but "typescript" ${problem}. ` +
      "Install one of those, or turn the option off.",
  );
}

/** Compiles the decorators and their metadata. The result keeps imports, exports and JSX, and has an inline map. */
export function withDecoratorMetadata(text: string, path: string, tsconfig: Tsconfig): string {
  const typescript = typeScriptFor(path, tsconfig);
  return cached(["typescript", typescript.version, path, tsconfig.options], text, () =>
    transpileDecorators(loadClassic(typescript), text, path, tsconfig),
  );
}

function transpileDecorators(ts: typeof TypeScript, text: string, path: string, tsconfig: Tsconfig): string {
  const { options } = ts.convertCompilerOptionsFromJson(tsconfig.options, ".");
  const { outputText, sourceMapText } = ts.transpileModule(text, {
    // For a `.cts` or `.mts` file, TypeScript would choose the module format itself.
    fileName: basename(path).replace(/\.[cm]ts$/, ".ts"),
    transformers: { after: [(context) => (file) => tolerateTypeImports(ts, tolerateCycles(ts, file, context))] },
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
      jsx: ts.JsxEmit.Preserve,
      sourceMap: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      strict: options.strict,
      strictNullChecks: options.strictNullChecks,
      jsxFactory: options.jsxFactory,
      jsxFragmentFactory: options.jsxFragmentFactory,
      // The default depends on the user's target, which is replaced above.
      useDefineForClassFields:
        options.useDefineForClassFields ?? (options.target ?? ts.ScriptTarget.ESNext) >= ts.ScriptTarget.ES2022,
      verbatimModuleSyntax: options.verbatimModuleSyntax,
    },
  });

  const mapComment = composeMapComment(sourceMapText!, text, path);
  const code = outputText.replace(/^\/\/# sourceMappingURL=.*/gm, "");
  return `${code}\n${mapComment}`;
}

/** Returns an inline source map that combines TypeScript's map with the inline map of its input, if that has one. */
function composeMapComment(typeScriptMap: string, input: string, path: string): string {
  const outputMap = {
    ...(JSON.parse(typeScriptMap) as object),
    sources: [pathToFileURL(path).href],
    sourcesContent: [input],
  };
  const maps = [JSON.stringify(outputMap)];
  const encodedInputMap = TRAILING_INLINE_MAP.exec(input)?.[1];
  if (encodedInputMap) maps.push(Buffer.from(encodedInputMap, "base64").toString());
  const remap = requireLazily("@jridgewell/remapping") as typeof Remapping;
  return inlineMapComment(remap(maps, () => null));
}
