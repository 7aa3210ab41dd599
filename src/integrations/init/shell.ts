// Finds the commands in a script of package.json. For `cross-env A=1 tsc -b && sh -c "vite build"`, they are `tsc -b`,
// `sh -c` and `vite build`.
import type { Span } from "../../text/index.ts";

/** The span is in the whole script, and includes the word's quotes. */
export interface ShellWord extends Span {
  /** The word without the quotes around it. */
  text: string;
}

/** Tells whether the `name` in `pnpm name` is an installed program, and not a script or a built-in command. */
type ProgramTest = (name: string) => boolean;

/**
 * Matches a word or a separator. A word is a run of `"…"`, `'…'`, escapes, the `>&` of `2>&1`, and plain characters.
 */
const SHELL_TOKEN = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[<>]&|[^\s;&|()"'\\])+|[;&|()\n]/g;
const COMMAND_SEPARATOR = /^[;&|()\n]$/;
const QUOTED_WORD = /^("[^"]*"|'[^']*')$/;

/** What may stand before a command's name. Each pattern matches whole words, with a blank after each. */
const COMMAND_PREFIXES = [
  // `A=1 `, `cross-env `, `then `
  /^(\w+=\S*|cross-env|env|time|exec|if|then|else|do|[!{]) /,
  // `npx --no-install `
  /^(npx|bunx|bun x|npm exec)( --?(y|yes|no|no-install|bun)?)* (?!-)/,
  // `pnpm -r --filter a exec `
  /^(pnpm|yarn|lerna) ((?!run )\S+ )*?exec( --(parallel|stream)?)* /,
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

/** Returns the words between each two separators. `&&` is two separators, so some lists are empty. */
function splitAtSeparators(script: string, offset: number): ShellWord[][] {
  const commands: ShellWord[][] = [[]];
  for (const match of script.matchAll(SHELL_TOKEN)) {
    const [token] = match;
    if (COMMAND_SEPARATOR.test(token)) {
      commands.push([]);
      continue;
    }
    const text = QUOTED_WORD.test(token) ? token.slice(1, -1) : token;
    const start = offset + match.index;
    commands.at(-1)!.push({ text, start, end: start + token.length });
  }
  return commands;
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
    const isFlagValue = /^(-[ncp]|--(names|prefix.*))$/.test(previousWord);
    return !isFlagValue;
  }
  return /^((ba)?sh -c|nodemon (-x|--exec))$/.test(`${program} ${previousWord}`);
}

/**
 * Returns the words of each command, from the program's name on. A nested script is taken out of its command, and its
 * own commands follow. `offset` is where such a nested `script` starts in the whole script.
 */
export function parseShellScript(script: string, isProgram: ProgramTest, offset = 0): ShellWord[][] {
  const commands: ShellWord[][] = [];
  for (const wordsWithPrefixes of splitAtSeparators(script, offset)) {
    const words = withoutPrefixes(wordsWithPrefixes, isProgram);
    if (words.length === 0) continue;
    const nestedScripts = words.filter((_, index) => isNestedScript(words, index));
    commands.push(words.filter((word) => !nestedScripts.includes(word)));
    for (const nested of nestedScripts) {
      const afterQuote = nested.start + 1;
      commands.push(...parseShellScript(nested.text, isProgram, afterQuote));
    }
  }
  return commands;
}

/** Joins the program's bare name and its arguments, as in "vite build". */
export function formatShellCommand([program, ...args]: ShellWord[]): string {
  return [programNameOf(program!), ...args.map(({ text }) => text)].join(" ");
}

/** Returns `tsc` for `./node_modules/.bin/tsc`, and `biome` for `@biomejs/biome`. */
export function programNameOf({ text }: ShellWord): string {
  return text.replace(/^((\.\.?\/)*node_modules\/\.bin|@biomejs)\//, "");
}
