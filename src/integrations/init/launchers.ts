// Finds the programs that a package manager, `concurrently` or `sh -c` is told to run, as opposed to scripts.
import { PACKAGE_MANAGER_WORD, type Member } from "./member.ts";
import type { ShellCommand, ShellWord } from "./shell.ts";

/** The words whose next word is their value. */
const TAKES_A_VALUE =
  /^(workspace|-[CFmnpsw]|--(filter|workspace|dir|cwd|prefix.*|names|success|from|include|exclude))$/;

/** The words between a package manager and what it runs, as in `yarn workspaces foreach run build`. */
const LAUNCHING_WORD = /^(workspaces?|foreach|recursive|exec|run|run-script)$/;

/** Returns the words of each such program, from its name on. Quoted scripts are commands of their own, and not listed. */
export function programsLaunchedBy({ words, line }: ShellCommand, { setup }: Member): ShellWord[][] {
  function isOperand({ text }: ShellWord, index: number): boolean {
    const previous = words[index - 1]?.text;
    // `pnpm -w` and `npm -s` take no value.
    const isValue =
      previous !== undefined &&
      TAKES_A_VALUE.test(previous) &&
      !/^(pnpm -w|p?npm -s|yarn -[sp])$/.test(`${words[0]!.text} ${previous}`);
    return index > 0 && !isValue && !text.startsWith("-");
  }
  const operands = words.filter(isOperand);
  // `concurrently npm:dev` runs a script. After `-c`, `concurrently` has colours, and `sh` a command.
  if (line.startsWith("conc")) {
    const isProgram = (word: ShellWord): boolean =>
      !word.text.includes(":") && words[words.indexOf(word) - 1]!.text !== "-c";
    return operands.filter(isProgram).map((word) => [word]);
  }

  const target = operands.find(({ text }) => !LAUNCHING_WORD.test(text));
  const runsOnlyScripts = /^(npm (?!(.* )?exec )|pnpm (.* )?run )/.test(line);
  if (!target || runsOnlyScripts || setup.scriptNames.has(target.text) || PACKAGE_MANAGER_WORD.test(target.text)) {
    return [];
  }
  return [words.slice(words.indexOf(target))];
}
