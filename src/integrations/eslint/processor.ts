import { dirname } from "node:path";
import type { Linter } from "eslint";
import { runningPackage, type InstalledPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { bareMessage, BOM, isOurs } from "../../text/index.ts";
import { lowerImportedFiles } from "./imported-files.ts";
import { filesInProgress, lintedFile } from "./linted-file.ts";
import { messagesWithDirectives } from "./reach.ts";

const eslintOf = (filename: string): InstalledPackage | undefined => runningPackage("eslint", dirname(filename));

/** It gives ESLint plain strings, not named blocks, so the file keeps its name, its config and its TypeScript project. */
export const processor = {
  supportsAutofix: true,

  preprocess(text: string, filename: string): string[] {
    lowerImportedFiles();
    const bom = text.startsWith(BOM) ? BOM : "";
    const file = lintedFile(text.slice(bom.length), filename);
    filesInProgress.delete(filename);
    if (!file) return [text];
    checkVersion("eslint", eslintOf(filename)?.version);
    filesInProgress.set(filename, file);
    return "lowered" in file ? [bom + file.lowered.code] : [];
  },

  postprocess(messageLists: Linter.LintMessage[][], filename: string): Linter.LintMessage[] {
    const file = filesInProgress.get(filename);
    filesInProgress.delete(filename);
    if (!file) return messageLists.flat();
    if ("lowered" in file) return messagesWithDirectives(file, messageLists.flat());

    const message = `Parsing error: ${bareMessage(file)}${isOurs(file) ? ` (${file.reasonCode})` : ""}`;
    return [{ ruleId: null, fatal: true, severity: 2, message, line: file.loc.line, column: file.loc.column + 1 }];
  },
};
