// Tells what a command such as `node app.ts` or `tsx watch app.ts` runs: a tool, sources, or what a build has made.
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { statOf, tryReadText } from "../../hosts/files.ts";
import { tryReadTsconfig } from "../../hosts/tsconfig.ts";
import { isWithin } from "../shared/paths.ts";
import { specifiersIn } from "../shared/specifiers.ts";
import { manifestIn, stringsOf } from "./data.ts";
import type { Member } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";
import type { ShellCommand, ShellWord } from "./shell.ts";

/** The flags whose value may be the next word. */
const RUNTIME_FLAG_WITH_VALUE =
  /^(-[rCPwi]|--(require|import|(experimental-)?loader|conditions|env-file\S*|watch-path|test-(reporter\S*|\S+-pattern)|tsconfig|project|include|exclude|ignore|ext|delay))$/;

/** Matches the script of an installed tool, and captures the tool's name. */
const TOOL_SCRIPT = /node_modules[\\/](?:.*[\\/])?([\w-]+)(?:\.[cm]?js)?$/;

/** The programs that c8 is known to start. Its other words may be the values of its flags. */
const COVERED_TOOL = /^(node|tsx|ts-node|mocha|ava|p?npm|yarn)$/;

/** People also write programs by hand in such a folder. */
const OUTPUT_OR_SOURCE_FOLDER = /^(build|out)([\\/]|$)/;
const OUTPUT_FOLDER = /^(dist|\.output|\.next)([\\/]|$)/;

const TYPESCRIPT_FILE = /\.([cm]?ts|tsx)$/;

/** The scripts that run the project's own program. */
const APP_SCRIPT = /^(dev|start|serve|watch|test)\b/;

/** Matches a program that may pack or rewrite sources, or give them to a native tool. `exec` suits none of these. */
const MAY_NOT_SUIT_EXEC = /\b(release|publish|pack|codemods?|jscodeshift|ts-morph|esbuild)\b/i;

/** Returns the index of the word that names the file to run, or -1. */
function indexOfEntry({ words, line }: ShellCommand): number {
  return words.findIndex(({ text }, index) => {
    const previous = words[index - 1]?.text ?? "";
    const isNodemonValue = line.startsWith("nodemon ") && /^(--watch|-e)$/.test(previous);
    const isValue = RUNTIME_FLAG_WITH_VALUE.test(previous) || isNodemonValue;
    return index > 0 && !text.startsWith("-") && !isValue && !/^(watch|inspect)$/.test(text);
  });
}

/**
 * Returns the words of the tool that the command starts: `jest -i` for `node node_modules/jest/bin/jest.js -i`,
 * and `mocha` for `c8 mocha` or `nodemon --exec mocha`. Returns `undefined` if it runs a file of the project.
 */
export function toolStartedBy(command: ShellCommand): ShellWord[] | undefined {
  const { words, line } = command;
  // A quoted value of `--exec` is a command of its own, and has left a gap among the words.
  const isExecValue = (word: ShellWord, index: number): boolean =>
    /^(-x|--exec)$/.test(words[index - 1]?.text ?? "") && word.start === words[index - 1]!.end + 1;
  const isTool = line.startsWith("c8 ") ? ({ text }: ShellWord): boolean => COVERED_TOOL.test(text) : isExecValue;
  const toolIndex = line.startsWith("node ") ? -1 : words.findIndex(isTool);
  if (toolIndex !== -1) return words.slice(toolIndex);

  const index = indexOfEntry(command);
  const name = TOOL_SCRIPT.exec(words[index]?.text ?? "")?.[1];
  return name === undefined ? undefined : [{ ...words[index]!, text: name }, ...words.slice(index + 1)];
}

/** Returns the file that Node would run for `path`, such as `./index.js` for `.`. It may not be built yet. */
function resolveEntry(path: string): string {
  try {
    return createRequire(path).resolve(path);
  } catch {
    const [main = "."] = stringsOf(manifestIn(path)?.main);
    return resolve(path, main);
  }
}

function isBuiltOutput(path: string, { folder, setup }: Member): boolean {
  if (TYPESCRIPT_FILE.test(path)) return false;
  const outDir = tryReadTsconfig(join(folder, "tsconfig.json"))?.options.outDir;
  if (outDir !== undefined && isWithin(resolve(folder, outDir), path)) return true;
  return OUTPUT_FOLDER.test(relative(folder, path)) || setup.tree.isIgnored(path);
}

/** For a command that runs no installed tool. */
export function needOfProgramFile(
  command: ShellCommand,
  member: Member,
  scriptName: string,
): "nothing" | "exec" | "unknown" {
  const { line, words, source, folder } = command;
  if (line.startsWith("c8 ")) return /^c8 (report|check-coverage)\b/.test(line) ? "nothing" : "unknown";
  const entryIndex = indexOfEntry(command);
  const entryName = words[entryIndex]?.text;
  // The words after the entry are the program's own.
  const runtimeWords = entryIndex === -1 ? words : words.slice(0, entryIndex);
  const hasFlag = (flag: RegExp): boolean => runtimeWords.some(({ text }) => flag.test(text));
  // With `--exec`, nodemon runs a script of its own, which we see as another command.
  if (/^nodemon (.* )?(-x|--exec)\b/.test(line)) return "nothing";
  const runsInlineCode = line.startsWith("node ") && hasFlag(/^(-[ep]|-pe|--(eval|print|run))(=|$)/);
  const importsOwnScript = /["']\.\.?\/[^"']*(?<!\.json)["']/.test(line);
  if (runsInlineCode) return importsOwnScript ? "unknown" : "nothing";

  const isTestRun = hasFlag(/^--test$/);
  if (entryName === undefined) return isTestRun ? "exec" : "unknown";
  const entry = resolveEntry(resolve(folder, entryName));
  if (isBuiltOutput(entry, member)) return "nothing";
  const isTypeScript = TYPESCRIPT_FILE.test(entry);
  if (!isTypeScript && OUTPUT_OR_SOURCE_FOLDER.test(relative(member.folder, entry))) {
    return statOf(entry) ? "unknown" : "nothing";
  }
  if (isTestRun) return "exec";

  const text = tryReadText(entry) ?? "";
  if (specifiersIn(text, entry).some((specifier) => specifier.startsWith(OUR_PACKAGE))) return "nothing";
  const runsApp = APP_SCRIPT.test(scriptName);
  if (!runsApp && MAY_NOT_SUIT_EXEC.test([scriptName, source, text].join(" "))) return "unknown";
  const runsTypeScript = /^ts|\.([cm]?ts|tsx)\b|\b(tsx|ts-node)\b/.test(line);
  // A JavaScript file that is missing is yet to be built.
  if (!runsTypeScript && !statOf(entry)) return "nothing";
  // Any other JavaScript is usually a helper, which may have to run where our package is not installed.
  return runsTypeScript || (runsApp && !/["']esbuild["']/.test(text)) ? "exec" : "unknown";
}
