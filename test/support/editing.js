import { existsSync } from "node:fs";
import { relative } from "node:path";
import ts from "typescript";
import { createProject } from "./project.js";
import { startServer } from "./tsserver.js";

const HINTS = ["FunctionParameterType", "VariableType", "PropertyDeclarationType", "FunctionLikeReturnType"];
const PREFERENCES = {
  allowTextChangesInNewFiles: true,
  includeCompletionsForModuleExports: true,
  includeCompletionsWithInsertText: true,
  includeInlayParameterNameHints: "all",
  interactiveInlayHints: true,
  providePrefixAndSuffixTextForRename: true,
  ...Object.fromEntries(HINTS.map((hint) => [`includeInlay${hint}Hints`, true])),
};

/** A project in tsserver, set up as VS Code does it. */
export async function startEditing(files, { host, compilerOptions, include } = {}) {
  const options = { strict: true, target: "es2022", lib: ["es2022"], module: "preserve", types: [], jsx: "preserve" };
  const tsconfig = { compilerOptions: { ...options, ...compilerOptions }, include };
  const project = createProject({ "tsconfig.json": tsconfig, ...files }, { host, tools: ["typescript"] });
  const server = startServer(project, { globalPlugin: "babel-plugin-break-if/typescript" });
  const formatOptions = { indentSize: 2, tabSize: 2, convertTabsToSpaces: true, newLineCharacter: "\n" };
  await server.request("configure", { formatOptions, preferences: PREFERENCES });
  return { project, ...server };
}

function offsetIn(text, { line, offset }) {
  return text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, offset - 1);
}

/** By name, the texts of the files that the server's edits change. */
export function textsAfter(project, edits) {
  const texts = {};
  for (const { fileName, textChanges } of edits) {
    const name = relative(project.folder, fileName);
    const text = existsSync(fileName) ? project.read(name) : "";
    const at = (place) => Math.max(0, offsetIn(text, place));
    texts[name] = textChanges.reduceRight(
      (result, { start, end, newText }) => result.slice(0, at(start)) + newText + result.slice(at(end)),
      text,
    );
  }
  return texts;
}

/** The start and end of each token, as far as TypeScript's parser can tell. */
export function tokensOf(text, name = "a.ts") {
  const leaves = (node) => (node.getChildCount() > 0 ? node.getChildren().flatMap(leaves) : node);
  return leaves(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true)).map((node) => [
    node.getStart(),
    node.end,
  ]);
}

export function rangeOf(start, end) {
  return { startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset };
}
