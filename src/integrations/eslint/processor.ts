// The processor: it gives ESLint the lowered text of each of our files, and maps the messages back to the source.
import { dirname } from "node:path";
import type { Linter } from "eslint";
import { runningPackage, type InstalledPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { missingDetailMessage } from "../../hosts/warnings.ts";
import { bareMessage, BOM, isOurError, type LocatedError } from "../../text/index.ts";
import type { Message } from "./directives.ts";
import { lowerImportedFiles, misreadFiles } from "./imported-files.ts";
import { filesInProgress, lintedFile, type LintedFile } from "./linted-file.ts";
import { messagesInSource } from "./messages.ts";
import { answersProbe } from "./probe.ts";
import { messagesWithDirectives } from "./suppressions.ts";

const runningESLintFor = (filename: string): InstalledPackage | undefined =>
  runningPackage("eslint", dirname(filename));

const WARNING_SEVERITY = 1;
const ERROR_SEVERITY = 2;

const fileLevelMessage = (severity: Message["severity"], message: string): Message => ({
  ruleId: null,
  severity,
  message,
  line: 1,
  column: 1,
});

/** Maps the messages to the source, and applies the source's directives if this ESLint treats them as we expect. */
function mapLintMessages(file: LintedFile, messages: Message[]): Message[] {
  const eslint = file.directives.length > 0 ? runningESLintFor(file.filename) : undefined;
  if (!eslint || answersProbe(eslint.require(eslint.name) as { Linter: typeof Linter })) {
    return messagesWithDirectives(file, messages);
  }
  const consequence = "In files with the syntax, they may silence the wrong lines.";
  const problem = missingDetailMessage(
    `ESLint (${eslint.version})`,
    "it treats disable comments in a new way",
    consequence,
  );
  // A message without a rule is about a directive, and its fix might remove one that is in use.
  const mapped = messagesInSource(file, messages).map((message) =>
    message.ruleId ? message : { ...message, fix: undefined },
  );
  return [fileLevelMessage(ERROR_SEVERITY, problem), ...mapped];
}

/** Returns a warning about the first file that TypeScript has read without lowering, if any, and forgets them all. */
function takeMisreadFileWarnings(): Message[] {
  const [first] = misreadFiles;
  misreadFiles.clear();
  if (first === undefined) return [];
  const message =
    `TypeScript has read ${first} without babel-plugin-break-if, so typed rules get wrong types from it. ` +
    "Import typescript-eslint in your config, and give it `projectService` or `project`, not `programs`.";
  return [fileLevelMessage(WARNING_SEVERITY, message)];
}

/**
 * `preprocess` returns strings, not named blocks, so the file keeps its name, its config and its TypeScript project.
 */
export const processor = {
  supportsAutofix: true,

  preprocess(text: string, filename: string): string[] {
    lowerImportedFiles();
    const bom = text.startsWith(BOM) ? BOM : "";
    const file = lintedFile(text.slice(bom.length), filename);
    filesInProgress.delete(filename);
    if (!file) return [text];
    checkVersion("eslint", runningESLintFor(filename)?.version);
    filesInProgress.set(filename, file);
    // A file that does not compile has nothing to lint. `postprocess` reports its error.
    return "lowered" in file ? [bom + file.lowered.code] : [];
  },

  postprocess(messageLists: Linter.LintMessage[][], filename: string): Linter.LintMessage[] {
    const file = filesInProgress.get(filename);
    filesInProgress.delete(filename);
    if (!file) return [...takeMisreadFileWarnings(), ...messageLists.flat()];
    if ("lowered" in file) return [...takeMisreadFileWarnings(), ...mapLintMessages(file, messageLists.flat())];

    return [parsingErrorMessage(file)];
  },
};

function parsingErrorMessage(error: LocatedError): Message {
  const reason = isOurError(error) ? ` (${error.reasonCode})` : "";
  const message = `Parsing error: ${bareMessage(error)}${reason}`;
  const { line, column } = error.loc;
  return { ruleId: null, fatal: true, severity: ERROR_SEVERITY, message, line, column: column + 1 };
}
