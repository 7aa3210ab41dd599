// Finds the commands in a script of package.json. For `cross-env A=1 tsc -b && sh -c "vite build"`, they are `tsc -b`,
// `sh -c` and `vite build`.
import { join, resolve } from "node:path";
import { forEachChild, parse, type Command, type SyntaxNode } from "unbash";
import type { Span } from "../../text/index.ts";

/** The span is in the whole script, and includes the word's quotes. */
export interface ShellWord extends Span {
  /** The word without the quotes around it. Backslashes stay, since the script may be meant for Windows. */
  text: string;
}

export interface ShellCommand {
  /** The program and its arguments, without any nested script. */
  words: ShellWord[];
  /** The words before the program that only start it, such as `cross-env A=1 npx` or `break-if exec`. */
  prefix: ShellWord[];
  /** The program's bare name and its arguments, as in "vite build". */
  line: string;
  /** The command as it is written, with its variables. */
  source: string;
  /** The folder in which it runs, after any `cd`. */
  folder: string;
}

/** Tells whether the `name` in `pnpm name` is an installed program, and not a script or a built-in command. */
type ProgramTest = (name: string) => boolean;

const QUOTED_WORD = /^("[^]*"|'[^']*')$/;

/** What may stand before a command's name. Each pattern matches whole words, with a blank after each. */
const COMMAND_PREFIXES = [
  // `A=1 `, `cross-env `
  /^(\w+=\S*|cross-env|env|time|exec) /,
  /^break-if exec( --)? /,
  // `npx --no-install `
  /^(npx|bunx|bun x|npm exec|(pnpm|yarn) dlx)( --?(y|yes|no|no-install|bun)?)* (?!-)/,
  // `pnpm -r --filter a exec `
  /^(pnpm|yarn|lerna) ((?!run |break-if )\S+ )*?exec( --(parallel|stream)?)* /,
  // `dotenv -e .env -- `
  /^(dotenv|dotenvx run) (\S+ )*?-- /,
];

/** Matches the `yarn ` of `yarn tsc`, which runs the script named `tsc` if there is one, and else the program. */
const SCRIPT_OR_PROGRAM = /^(?:pnpm|(?:yarn|bun)(?: run)?) (?!run )(?=(?<name>\S+))/;

/** Returns the text of the prefix that `line` starts with, or `undefined` if it starts with the command's name. */
function matchCommandPrefix(line: string, isProgram: ProgramTest): string | undefined {
  for (const pattern of COMMAND_PREFIXES) {
    const match = pattern.exec(line);
    if (match) return match[0];
  }
  const runner = SCRIPT_OR_PROGRAM.exec(line);
  return runner && isProgram(runner.groups!.name!) ? runner[0] : undefined;
}

function withoutPrefixes(words: ShellWord[], isProgram: ProgramTest): ShellWord[] {
  // White space inside a quoted word is replaced, so that each blank in `line` ends one word.
  const line = words.map(({ text }) => `${text.replaceAll(/\s/g, "_")} `).join("");
  const prefix = matchCommandPrefix(line, isProgram);
  if (prefix === undefined) return words;
  const wordCount = prefix.split(" ").length - 1;
  return withoutPrefixes(words.slice(wordCount), isProgram);
}

/** Whether `words[index]` is a script of its own, as in `concurrently "tsc -w"` or `sh -c "tsc"`. */
function isNestedScript(words: ShellWord[], index: number): boolean {
  const word = words[index]!;
  // An argument without quotes doesn't count, because the two words of `break-if check` could not replace it.
  const isQuoted = word.text.length < word.end - word.start;
  if (index === 0 || !isQuoted) return false;

  const program = words[0]!.text;
  const previousWord = words[index - 1]!.text;
  if (/^conc(urrently)?$/.test(program)) {
    const isFlagValue = /^(-[ncp]|--(names|prefix.*|success))$/.test(previousWord);
    return !isFlagValue && !/^\w+:/.test(word.text);
  }
  return /^((ba)?sh -c|nodemon (-x|--exec))$/.test(`${program} ${previousWord}`);
}

function wordsOf({ name, args }: Command, offset: number): ShellWord[] {
  return (name ? [name, ...args] : []).map(({ text, pos, end }) => ({
    text: QUOTED_WORD.test(text) ? text.slice(1, -1) : text,
    start: offset + pos,
    end: offset + end,
  }));
}

/**
 * Returns the commands of a script that starts in `folder`, or `undefined` if it is not valid in a POSIX shell. The
 * commands of a nested script follow the one that runs it. `offset` is where such a `script` starts in the whole one.
 */
export function parseShellScript(
  script: string,
  folder: string,
  isProgram: ProgramTest,
  offset = 0,
): ShellCommand[] | undefined {
  const commands: ShellCommand[] = [];
  let isValid = true;

  function addCommand(node: Command): void {
    const allWords = wordsOf(node, offset);
    const words = withoutPrefixes(allWords, isProgram);
    if (words.length === 0) return;
    const nestedScripts = words.filter((_, index) => isNestedScript(words, index));
    const ownWords = words.filter((word) => !nestedScripts.includes(word));
    const prefix = allWords.slice(0, -words.length);
    commands.push({
      words: ownWords,
      prefix,
      line: lineOfWords(ownWords),
      source: script.slice(node.pos, node.end),
      folder,
    });

    for (const { text, start } of nestedScripts) {
      const nestedCommands = parseShellScript(text, folder, isProgram, /* offset after the quote */ start + 1);
      isValid &&= nestedCommands !== undefined;
      commands.push(...(nestedCommands ?? []));
    }
    if (words[0]!.text === "cd") folder = join(folder, words.at(-1)!.text);
  }

  function visit(node: SyntaxNode): void {
    // A script with a `source` stands between escaped backticks, and its offsets are not in our text.
    if (node.type === "Script" && (node.errors?.length || node.source !== undefined)) isValid = false;
    if (node.type === "Command") addCommand(node);
    const folderBefore = folder;
    forEachChild(node, visit);
    if (node.type === "Subshell" || node.type === "Script") folder = folderBefore;
  }

  visit(parse(script));
  return isValid ? commands : undefined;
}

/** Joins the program's bare name and its arguments, as in "vite build". */
export function lineOfWords([program, ...args]: ShellWord[]): string {
  return [programNameOf(program!), ...args.map(({ text }) => text)].join(" ");
}

/** Returns `tsc` for `./node_modules/.bin/tsc` and `tsc.cmd`, and `biome` for `@biomejs/biome@2`. */
export function programNameOf({ text }: ShellWord): string {
  return text.replace(/^(.*node_modules[\\/]\.bin[\\/]|@biomejs\/)/, "").replace(/\.cmd$|(?<=\w)@[^/]*$/, "");
}

/** Returns the path that a command gives with `--config`, whether or not there is such a file. */
export function configGivenIn({ words, line, folder }: ShellCommand): string | undefined {
  // For Prettier, `-c` means `--check`.
  const flag = line.startsWith("prettier ") ? /^--config(?:=(.*))?$/ : /^(?:-c|--config|--config-file)(?:=(.*))?$/;
  const index = words.findIndex(({ text }) => flag.test(text));
  if (index === -1) return undefined;
  const name = flag.exec(words[index]!.text)![1] ?? words[index + 1]?.text;
  // Rollup's `-c` may come without a name.
  return name === undefined || name.startsWith("-") ? undefined : resolve(folder, name.replaceAll(/["']/g, ""));
}
