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

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;base64,(.*)$/;

function typeScriptFor(path: string, tsconfig: Tsconfig): InstalledTypeScript {
  const found = [path, fileURLToPath(import.meta.url)].flatMap((from) => findTypeScript([dirname(from)]) ?? []);
  const usable = found.find(({ version }) => parseInt(version) < 7);
  if (usable) return usable;
  const problem = found[0] ? `has version ${found[0].version}` : "is not installed";
  throw new Error(
    `${path}: ${tsconfig.path} sets emitDecoratorMetadata, which needs TypeScript 5 or 6, but "typescript" ${problem}. ` +
      "Install one of those, or turn the option off.",
  );
}

/** Gives code without decorators, with its imports, exports and JSX as they were, and an inline source map. */
export function withDecoratorMetadata(text: string, path: string, tsconfig: Tsconfig): string {
  const typescript = typeScriptFor(path, tsconfig);
  return cached(["typescript", typescript.version, path, tsconfig.options], text, () =>
    transpile(loadClassic(typescript), text, path, tsconfig),
  );
}

function transpile(ts: typeof TypeScript, text: string, path: string, tsconfig: Tsconfig): string {
  const { options } = ts.convertCompilerOptionsFromJson(tsconfig.options, ".");
  const { outputText, sourceMapText } = ts.transpileModule(text, {
    // Under .cts, TypeScript would choose the format itself.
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
      useDefineForClassFields:
        options.useDefineForClassFields ?? (options.target ?? ts.ScriptTarget.ESNext) >= ts.ScriptTarget.ES2022,
      verbatimModuleSyntax: options.verbatimModuleSyntax,
    },
  });

  const map = {
    ...(JSON.parse(sourceMapText!) as object),
    sources: [pathToFileURL(path).href],
    sourcesContent: [text],
  };
  const earlier = INLINE_MAP.exec(text)?.[1];
  const maps = [JSON.stringify(map), ...(earlier ? [Buffer.from(earlier, "base64").toString()] : [])];
  const remap = requireLazily("@jridgewell/remapping") as typeof Remapping;
  return `${outputText.replace(/^\/\/# sourceMappingURL=.*/gm, "")}\n${inlineMapComment(remap(maps, () => null))}`;
}

/** `try { statement } catch {}` */
function attempt({ factory }: typeof TypeScript, statement: TypeScript.Statement): TypeScript.Statement {
  const ignore = factory.createCatchClause(undefined, factory.createBlock([]));
  return factory.createTryStatement(factory.createBlock([statement]), ignore, undefined);
}

/**
 * In a cycle of imports, as with NestJS's `forwardRef`, metadata names a class that is not defined yet. In tsc's
 * CommonJS that reads as undefined, but in esbuild's it throws. Such a type becomes `Object`.
 */
function tolerateCycles(
  ts: typeof TypeScript,
  file: TypeScript.SourceFile,
  context: TypeScript.TransformationContext,
): TypeScript.SourceFile {
  const { factory } = ts;
  function visit(node: TypeScript.Node): TypeScript.Node {
    // TypeScript writes an imported type as `… ? _a : Object`, with no place in the source.
    const fallback = ts.isConditionalExpression(node) ? node.whenFalse : undefined;
    if (!fallback || fallback.pos >= 0 || !ts.isIdentifier(fallback) || fallback.text !== "Object")
      return ts.visitEachChild(node, visit, context);
    return factory.createImmediatelyInvokedArrowFunction([
      attempt(ts, factory.createReturnStatement(node as TypeScript.Expression)),
      factory.createReturnStatement(fallback),
    ]);
  }
  return ts.visitEachChild(file, visit, context);
}

/**
 * From one file TypeScript cannot tell a class from an interface, so it keeps the import of both, and an ES module
 * would fail to link. A name that only the metadata uses is therefore read from the module's namespace.
 */
function tolerateTypeImports(ts: typeof TypeScript, file: TypeScript.SourceFile): TypeScript.SourceFile {
  const { factory } = ts;
  const valueNames = new Set<string>();
  (function collect(node: TypeScript.Node): void {
    if (ts.isIdentifier(node)) valueNames.add(node.text);
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (!isType && !ts.isImportDeclaration(node)) ts.forEachChild(node, collect);
  })(ts.getOriginalNode(file));

  const statements = file.statements.flatMap((statement): TypeScript.Statement[] => {
    if (!ts.isImportDeclaration(statement)) return [statement];
    const { importClause: clause, moduleSpecifier, attributes } = statement;
    if (!clause) return [statement];
    const { name: defaultName, namedBindings: bindings } = clause;
    const elements = bindings && ts.isNamedImports(bindings) ? bindings.elements : undefined;
    const isValue = ({ text }: TypeScript.Identifier): boolean => valueNames.has(text);
    const doubtful = [
      ...(defaultName ? [{ name: defaultName, key: "default" }] : []),
      ...(elements ?? []).map(({ propertyName, name }) => ({ name, key: (propertyName ?? name).text })),
    ].filter(({ name }) => !isValue(name));
    if (doubtful.length === 0) return [statement];

    const namespace = factory.createUniqueName("types");
    const importOf = (name: TypeScript.Identifier | undefined, names: TypeScript.NamedImportBindings) =>
      factory.createImportDeclaration(
        undefined,
        factory.createImportClause(false, name, names),
        moduleSpecifier,
        attributes,
      );
    const reads = doubtful.map(({ name, key }) => {
      const value = factory.createElementAccessExpression(namespace, factory.createStringLiteral(key));
      const declaration = factory.createVariableDeclaration(name.text, undefined, undefined, value);
      return attempt(ts, factory.createVariableStatement(undefined, [declaration]));
    });
    return [
      importOf(
        defaultName && isValue(defaultName) ? defaultName : undefined,
        bindings && !elements
          ? bindings
          : factory.createNamedImports(elements?.filter(({ name }) => isValue(name)) ?? []),
      ),
      importOf(undefined, factory.createNamespaceImport(namespace)),
      ...reads,
    ];
  });
  return factory.updateSourceFile(file, statements);
}
