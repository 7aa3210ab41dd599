import { dirname } from "node:path";
import type { Linter } from "eslint";
import { runningPackage, type InstalledPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { movedDetail } from "../../hosts/warnings.ts";
import { bareMessage, BOM, isOurs } from "../../text/index.ts";
import type { Message } from "./directives.ts";
import { lowerImportedFiles, misreadFiles } from "./imported-files.ts";
import { filesInProgress, lintedFile, type LintedFile } from "./linted-file.ts";
import { messagesInSource } from "./messages.ts";
import { answersProbe } from "./probe.ts";
import { messagesWithDirectives } from "./suppressions.ts";

const eslintOf = (filename: string): InstalledPackage | undefined => runningPackage("eslint", dirname(filename));

const aboutTheFile = (severity: 1 | 2, message: string): Message => ({
  ruleId: null,
  severity,
  message,
  line: 1,
  column: 1,
});

function messagesOf(file: LintedFile, messages: Message[]): Message[] {
  const eslint = file.directives.length > 0 ? eslintOf(file.filename) : undefined;
  if (!eslint || answersProbe(eslint.require(eslint.name) as { Linter: typeof Linter })) {
    return messagesWithDirectives(file, messages);
  }
  const consequence = "In files with the syntax, they may silence the wrong lines.";
  const problem = movedDetail(`ESLint (${eslint.version})`, "it treats disable comments in a new way", consequence);
  // What has no rule is about a comment, and its fix might remove one that is in use.
  const findings = messagesInSource(file, messages).map((one) => (one.ruleId ? one : { ...one, fix: undefined }));
  return [aboutTheFile(2, problem), ...findings];
}

function misreadingMessages(): Message[] {
  const [first] = misreadFiles;
  misreadFiles.clear();
  if (first === undefined) return [];
  const message =
    `TypeScript has read ${first} without babel-plugin-break-if, so typed rules get wrong types from it. ` +
    "Import typescript-eslint in your config, and give it `projectService` or `project`, not `programs`.";
  return [aboutTheFile(1, message)];
}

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
    if (!file) return [...misreadingMessages(), ...messageLists.flat()];
    if ("lowered" in file) return [...misreadingMessages(), ...messagesOf(file, messageLists.flat())];

    const message = `Parsing error: ${bareMessage(file)}${isOurs(file) ? ` (${file.reasonCode})` : ""}`;
    return [{ ruleId: null, fatal: true, severity: 2, message, line: file.loc.line, column: file.loc.column + 1 }];
  },
};
