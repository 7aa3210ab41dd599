// Two TypeScript transformers that keep the code for `emitDecoratorMetadata` from failing when a module loads. Both run
// on TypeScript's output for a single file.
import type TypeScript from "typescript";

/** Builds `try { statement } catch {}`. */
function ignoringErrors({ factory }: typeof TypeScript, statement: TypeScript.Statement): TypeScript.Statement {
  const emptyCatch = factory.createCatchClause(undefined, factory.createBlock([]));
  return factory.createTryStatement(factory.createBlock([statement]), emptyCatch, undefined);
}

/**
 * In a cycle of imports, as with NestJS's `forwardRef`, metadata names a class that is not defined yet. Reading that
 * class gives `undefined` in tsc's CommonJS, but throws in esbuild's. So each imported type in the metadata is wrapped:
 * `(() => { try { return type; } catch {} return Object; })()`.
 */
export function tolerateCycles(
  ts: typeof TypeScript,
  file: TypeScript.SourceFile,
  context: TypeScript.TransformationContext,
): TypeScript.SourceFile {
  const { factory } = ts;
  function visit(node: TypeScript.Node): TypeScript.Node {
    if (!isImportedTypeInMetadata(ts, node)) return ts.visitEachChild(node, visit, context);
    return factory.createImmediatelyInvokedArrowFunction([
      ignoringErrors(ts, factory.createReturnStatement(node)),
      factory.createReturnStatement(node.whenFalse),
    ]);
  }
  return ts.visitEachChild(file, visit, context);
}

/** TypeScript writes an imported type as `… ? _a : Object`. Unlike the user's code, it has no source offset. */
function isImportedTypeInMetadata(
  ts: typeof TypeScript,
  node: TypeScript.Node,
): node is TypeScript.ConditionalExpression {
  if (!ts.isConditionalExpression(node)) return false;
  const fallback = node.whenFalse;
  const isGenerated = fallback.pos < 0;
  return isGenerated && ts.isIdentifier(fallback) && fallback.text === "Object";
}

/**
 * From one file, TypeScript cannot tell an imported class from an interface, so it keeps the import of both. An ES
 * module that imports an interface fails to link. So a name that only the metadata uses is read from the namespace:
 * `import { A } from "a"` becomes `import {} from "a"; import * as types_1 from "a";`, followed by
 * `try { var A = types_1["A"]; } catch {}`.
 */
export function tolerateTypeImports(ts: typeof TypeScript, file: TypeScript.SourceFile): TypeScript.SourceFile {
  const valueNames = collectValueNames(ts, ts.getOriginalNode(file));
  const statements = file.statements.flatMap((statement) =>
    ts.isImportDeclaration(statement) ? splitOffPossibleTypes(ts, statement, valueNames) : [statement],
  );
  return ts.factory.updateSourceFile(file, statements);
}

/** Returns the identifiers that the user has written outside types and imports. */
function collectValueNames(ts: typeof TypeScript, originalFile: TypeScript.Node): Set<string> {
  const names = new Set<string>();
  function visit(node: TypeScript.Node): void {
    if (ts.isIdentifier(node)) names.add(node.text);
    // TypeScript counts the `Base` of `extends Base` as a type node, but it is a value.
    const isType = ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node);
    if (!isType && !ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  }
  visit(originalFile);
  return names;
}

/** Returns the statements that replace an import. Names that are not in `valueNames` are read from the namespace. */
function splitOffPossibleTypes(
  ts: typeof TypeScript,
  declaration: TypeScript.ImportDeclaration,
  valueNames: Set<string>,
): TypeScript.Statement[] {
  const { factory } = ts;
  const { importClause, moduleSpecifier, attributes } = declaration;
  if (!importClause) return [declaration];
  const { name: defaultName, namedBindings } = importClause;
  const namedImports = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  const isValue = (name: TypeScript.Identifier): boolean => valueNames.has(name.text);

  const imported = namedImports.map(({ propertyName, name }) => ({ name, exportName: (propertyName ?? name).text }));
  if (defaultName) imported.unshift({ name: defaultName, exportName: "default" });
  const possibleTypes = imported.filter(({ name }) => !isValue(name));
  if (possibleTypes.length === 0) return [declaration];

  function createImport(name: TypeScript.Identifier | undefined, bindings: TypeScript.NamedImportBindings) {
    const clause = factory.createImportClause(false, name, bindings);
    return factory.createImportDeclaration(undefined, clause, moduleSpecifier, attributes);
  }

  const keptDefault = defaultName && isValue(defaultName) ? defaultName : undefined;
  const keptBindings =
    namedBindings && !ts.isNamedImports(namedBindings)
      ? namedBindings
      : factory.createNamedImports(namedImports.filter(({ name }) => isValue(name)));

  const namespace = factory.createUniqueName("types");
  const namespaceReads = possibleTypes.map(({ name, exportName }) => {
    const value = factory.createElementAccessExpression(namespace, factory.createStringLiteral(exportName));
    const variable = factory.createVariableDeclaration(name.text, undefined, undefined, value);
    return ignoringErrors(ts, factory.createVariableStatement(undefined, [variable]));
  });
  return [
    createImport(keptDefault, keptBindings),
    createImport(undefined, factory.createNamespaceImport(namespace)),
    ...namespaceReads,
  ];
}
