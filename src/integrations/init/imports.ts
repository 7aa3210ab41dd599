// Adds an import to a script, where an import sorter would put it, and takes it out again.
import { hasLineBreak, insertionAt } from "../../text/index.ts";
import { isEsModuleDeclaration, namesDeclaredBy, type Node, type SourceText } from "../../text/tree.ts";
import type { ConfigFile } from "./config-file.ts";

/** Matches a comment that must stay with the statement after it: a JSDoc type or a directive. */
const ABOUT_THE_NEXT_LINE = /@(type|satisfies|param|returns|ts-expect-error|ts-ignore)\b|next-line|-ignore\s/;

/** Matches `const x = require("specifier")`, and captures the specifier. */
const REQUIRE_DECLARATION = /^(?:const|let|var)\s[^=]+=\s*require\(["'](.*?)["']\)/;

/** Returns `preferredName`, with a number from 2 up after it if the file already has that word. */
function unusedName({ text }: ConfigFile, preferredName: string): string {
  const isUsed = (name: string): boolean => new RegExp(`(?<![\\w$])${name}(?![\\w$])`).test(text);
  let name = preferredName;
  for (let count = 2; isUsed(name); count++) name = preferredName + count;
  return name;
}

/** Returns `undefined` unless the statement is an `import`, or a declaration that calls `require`. */
export function importedSpecifier(source: SourceText, statement: Node): string | undefined {
  if (statement.type === "ImportDeclaration") return statement.source.value;
  return REQUIRE_DECLARATION.exec(source.slice(statement))?.[1];
}

export function namesImportedBy(statement: Node): string[] {
  if (statement.type !== "ImportDeclaration") return namesDeclaredBy(statement);
  return statement.specifiers.map(({ local }) => local.name);
}

/** Returns the statement that imports `specifier`, with the name that it declares. */
export function findImport({ source }: ConfigFile, specifier: string): { statement: Node; name: string } | undefined {
  const statement = source.file.program.body.find((node) => importedSpecifier(source, node) === specifier);
  if (!statement) return undefined;
  const names = namesImportedBy(statement);
  return names.length === 1 ? { statement, name: names[0]! } : undefined;
}

/** Whether an `import` or a `require` declares `name`. */
export function isImportedName({ source }: ConfigFile, name: string): boolean {
  return source.file.program.body.some(
    (node) => importedSpecifier(source, node) && namesImportedBy(node).includes(name),
  );
}

/** Calls `use` with the name under which the file has the default export of `specifier`. Adds the import if needed. */
export function useImport(
  file: ConfigFile,
  specifier: string,
  preferredName: string,
  use: (name: string) => void,
): void {
  const existingName = findImport(file, specifier)?.name;
  const name = existingName ?? unusedName(file, preferredName);
  use(name);
  if (existingName === undefined) addImport(file, name, specifier);
}

/** Removes an import with its line break. The only import of a file also takes the blank line below it along. */
export function removeImport(file: ConfigFile, statement: Node): void {
  const { source } = file;
  const isOnlyImport = !source.file.program.body.some((node) => node !== statement && importedSpecifier(source, node));
  const spaceAfter = isOnlyImport ? /^[ \t]*(\r?\n){0,2}/ : /^[ \t]*(\r?\n)?/;
  const { start, end } = source.visibleSpanOf(statement);
  const [space] = spaceAfter.exec(source.text.slice(end))!;
  file.edit([{ start, end: end + space.length, text: "" }]);
}

/** Returns the offset at which a statement starts, with the comments directly above it, except a file's header. */
function startIncludingComments(source: SourceText, statement: Node): number {
  const isFirstStatement = statement === source.file.program.body[0];
  let { start } = source.visibleSpanOf(statement);
  for (;;) {
    const comment = source.commentBefore(start);
    if (!comment || !source.startsLine(comment.start)) return start;
    const hasBlankLineAfter = /\n\s*\n/.test(source.text.slice(comment.end, start));
    // A comment at the top is usually about the whole file.
    const isFileHeader = isFirstStatement && !ABOUT_THE_NEXT_LINE.test(source.slice(comment));
    if (hasBlankLineAfter || isFileHeader) return start;
    start = comment.start;
  }
}

/** Adds a default import of the package `specifier`, or a `require` if the file has no `import` or `export`. */
function addImport(file: ConfigFile, name: string, specifier: string): void {
  const { source, formatting } = file;
  const { lineBreak } = source;
  const { body } = source.file.program;
  const quoted = formatting.quote + specifier + formatting.quote;
  const isModule = body.some(isEsModuleDeclaration);
  const declaration = isModule ? `import ${name} from ${quoted}` : `const ${name} = require(${quoted})`;
  const line = declaration + formatting.semicolon;

  // The order is: `node:` and `bun:` modules, then packages by name, then the rest, such as relative paths.
  const importsPackage = (statement: Node): boolean =>
    /^(?!node:|bun:)(\w|@\w)/.test(importedSpecifier(source, statement)!);
  function sortsBeforeNewImport(statement: Node): boolean {
    const otherSpecifier = importedSpecifier(source, statement)!;
    return importsPackage(statement) ? otherSpecifier < specifier : /^\w/.test(otherSpecifier);
  }
  const imports = body.filter((statement) =>
    isModule ? statement.type === "ImportDeclaration" : importedSpecifier(source, statement),
  );
  const previousIndex = imports.findLastIndex(sortsBeforeNewImport);
  const previous = imports[previousIndex];
  const next = imports[previousIndex + 1];

  // A blank line may separate built-in modules from packages. Between the two, the new line goes with the packages.
  const goesWithPrevious = previous !== undefined && (importsPackage(previous) || !next || !importsPackage(next));
  if (goesWithPrevious) {
    const lineEnd = source.afterTrailingComments(source.visibleSpanOf(previous).end);
    if (lineEnd !== undefined) return file.editAndSpread([insertionAt(lineEnd, lineBreak + line)]);
  }
  const offset = startIncludingComments(source, next ?? body[0]!);
  const needsBlankLine = imports.length === 0 && hasLineBreak(source.text);
  file.editAndSpread([insertionAt(offset, line + lineBreak + (needsBlankLine ? lineBreak : ""))]);
}
