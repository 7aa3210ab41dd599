// Finds the programs that a package manager, `concurrently` or `sh -c` is told to run, as opposed to scripts.
import { PACKAGE_MANAGER_WORD, type Member } from "./member.ts";
import type { ShellCommand, ShellWord } from "./shell.ts";

/** These match a program's name and one of its words, whose value is the next word. */
const WORD_WITH_VALUE = [
  /^(p?npm|yarn|bun) (-[CF]|--(filter|workspace|dir|cwd|prefix|from|include|exclude))$/,
  /^(npm -w|yarn workspace)$/,
  /^conc(urrently)? (-[cmnps]|--(names|prefix.*|success))$/,
];

/** The words between a package manager and what it runs, as in `yarn workspaces foreach run build`. */
const LAUNCHING_WORD = /^(workspaces?|foreach|recursive|exec|run|run-script)$/;

/**
 * Returns the words of each such program, from its name on. Quoted scripts are commands of their own, and not listed.
 */
export function programsLaunchedBy({ words, line }: ShellCommand, { setup }: Member): ShellWord[][] {
  function isOperand({ text }: ShellWord, index: number): boolean {
    if (index === 0 || text.startsWith("-")) return false;
    return !WORD_WITH_VALUE.some((pattern) => pattern.test(`${words[0]!.text} ${words[index - 1]!.text}`));
  }
  const operands = words.filter(isOperand);
  // Each operand of `concurrently` is a command, but `npm:dev` is a script.
  if (line.startsWith("conc")) return operands.filter(({ text }) => !text.includes(":")).map((word) => [word]);

  const target = operands.find(({ text }) => !LAUNCHING_WORD.test(text));
  const runsOnlyScripts = /^(npm (?!(.* )?exec )|pnpm (.* )?run )/.test(line);
  if (!target || runsOnlyScripts || setup.scriptNames.has(target.text) || PACKAGE_MANAGER_WORD.test(target.text)) {
    return [];
  }
  return [words.slice(words.indexOf(target))];
}
