// Makes the scripts of package.json run each tool in a way that can read the syntax, and takes that back. A command
// keeps all its words: `./node_modules/.bin/tsc -b` becomes `./node_modules/.bin/break-if check -b`.
import { resolve } from "node:path";
import { applyEdits, insertionAt, type TextEdit } from "../../text/index.ts";
import { needOfCommand } from "./commands.ts";
import { bunConfigsOf, IN_PLACE_OF_BUN_CHECK } from "./configs.ts";
import { editString } from "./edits.ts";
import { valueAt } from "./data.ts";
import type { Member, PackageScript } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { programNameOf, type ShellCommand, type ShellWord } from "./shell.ts";

/** The scripts that also run where only `dependencies` are installed. */
const PRODUCTION_SCRIPT = /^(pre|post)?(start|serve|install|prod|production)(:(prod|production))?$/;

/** The programs that download a package if it is not installed. */
const DOWNLOADER = /^(npx|bunx|npm exec|bun x|(pnpm|yarn) dlx)\b/;

/** Returns the index of `break-if exec` in the command's prefix, or -1. */
const indexOfExec = ({ prefix }: ShellCommand): number => prefix.findIndex(({ text }) => text === "break-if");

/** Replaces the program's name within its word, and keeps the folder, the quotes and a `.cmd`. */
function editToRename(script: PackageScript, word: ShellWord, newName: string): TextEdit {
  const name = programNameOf(word);
  const start = script.text.lastIndexOf(name, word.end - name.length);
  return { start, end: start + name.length, text: newName };
}

/** Returns `undefined` if our command would not be found where the script finds tsc. */
function editsToRunCheck(
  member: Member,
  script: PackageScript,
  { words, line, folder }: ShellCommand,
): TextEdit[] | undefined {
  if (line === "bun check") return [{ ...words[1]!, text: IN_PLACE_OF_BUN_CHECK }];
  const program = words[0]!;
  const packageFolder = /^(.*)node_modules/.exec(program.text)?.[1]?.replaceAll("\\", "/");
  const ownerFolder = member.ownRangeOf(OUR_PACKAGE) ? member.folder : member.setup.root;
  const hasOtherFolder = packageFolder !== undefined && resolve(folder, packageFolder) !== ownerFolder;
  if (hasOtherFolder || program.text.includes("tsc@")) return undefined;
  return [editToRename(script, program, "break-if"), insertionAt(program.end, " check")];
}

/**
 * `npx oxlint` downloads a missing oxlint, which `npx break-if exec oxlint` would not. So `exec` may go before `npx`.
 */
function editToRunExec(member: Member, { prefix, words }: ShellCommand): TextEdit {
  const program = words[0]!;
  const startsDownloader = (_: ShellWord, index: number): boolean =>
    DOWNLOADER.test(
      prefix
        .slice(index)
        .map(({ text }) => text)
        .join(" "),
    );
  const isInstalled = program.text === programNameOf(program) && member.hasDependency(program.text);
  const downloader = isInstalled ? undefined : prefix.find(startsDownloader);
  return insertionAt((downloader ?? program).start, "break-if exec ");
}

/** Returns the edits for one command, or tells the user why there are none. */
function planCommand(member: Member, script: PackageScript, command: ShellCommand): TextEdit[] {
  const { setup, manifestPath } = member;
  const isSetUp = indexOfExec(command) !== -1 || command.source.includes(OUR_PACKAGE);
  const need = isSetUp ? "nothing" : needOfCommand(command, member, script.name);
  const program = command.words[0]!.text;
  const leaveTask = (task: string): void =>
    setup.note("task", manifestPath, `in ${JSON.stringify(script.name)}, ${program} ${task}.`);

  if (need === "exec") return [editToRunExec(member, command)];
  if (need === "check") {
    const edits = editsToRunCheck(member, script, command);
    if (edits) return edits;
    leaveTask("cannot read the syntax. Run `break-if check` in its place");
  }
  if (need === "unknown") setup.unknown.add(`${program} (${member.describeScript(script.name)})`);
  if (typeof need === "object") leaveTask(need.task);
  return [];
}

function editScript(member: Member, script: PackageScript, edits: TextEdit[]): boolean {
  edits.sort((a, b) => a.start - b.start);
  const manualLine = `${JSON.stringify(script.name)}: ${JSON.stringify(applyEdits(script.text, edits))}`;
  return member.setup.attempt(member.manifestPath, [manualLine], (file) => editString(file, script.keys, edits));
}

/** Whether the script runs in production, itself or through another, as in `"start": "npm run server"`. */
function runsInProduction(member: Member, name: string, callers: string[] = []): boolean {
  if (PRODUCTION_SCRIPT.test(name)) return true;
  const isCaller = (script: PackageScript): boolean =>
    !callers.includes(script.name) && script.text.split(/[\s"';]/).includes(name);
  return member.scripts.filter(isCaller).some((caller) => runsInProduction(member, caller.name, [...callers, name]));
}

function remarkOnProduction(member: Member, { name }: PackageScript): void {
  if (!runsInProduction(member, name) || valueAt(member.manifest, "dependencies", OUR_PACKAGE)) return;
  const message = `${JSON.stringify(name)} now runs ${OUR_PACKAGE}. If it runs in production, list that under "dependencies".`;
  member.setup.note("remark", member.manifestPath, message);
}

/** Call this after the configs are changed. */
export function setUpScripts(member: Member): void {
  const bunConfigs = bunConfigsOf(member);
  const getsBunPreload = member.setup.changed.some(({ path }) => bunConfigs.includes(path));
  for (const script of member.scripts) {
    const commands = member.commandsIn(script.text);
    if (!commands) member.setup.unknown.add(`the shell syntax of ${member.describeScript(script.name)}`);
    const edits = (commands ?? []).flatMap((command) => planCommand(member, script, command));
    const isEdited = edits.length > 0 && editScript(member, script, edits);
    const loadsPreload = getsBunPreload && commands?.some(({ line }) => line.startsWith("bun "));
    if (isEdited || loadsPreload) remarkOnProduction(member, script);
  }
}

function editsToTakeBack(script: PackageScript, command: ShellCommand): TextEdit[] {
  const { prefix, words, line } = command;
  const edits: TextEdit[] = [];
  const execIndex = indexOfExec(command);
  if (execIndex !== -1) {
    const laterWords = [...prefix.slice(execIndex + 2), ...words];
    const firstWord = laterWords.find(({ text }) => text !== "--")!;
    edits.push({ start: prefix[execIndex]!.start, end: firstWord.start, text: "" });
  }

  const program = words[0]!;
  if (line === IN_PLACE_OF_BUN_CHECK && prefix.at(-1)?.text === "bun") {
    edits.push({ start: program.start, end: words.at(-1)!.end, text: "check" });
  } else if (/^break-if check( |$)/.test(line)) {
    edits.push(editToRename(script, program, "tsc"), { start: program.end, end: words[1]!.end, text: "" });
  }
  return edits;
}

export function takeBackScripts(member: Member): void {
  for (const script of member.scripts) {
    const edits = (member.commandsIn(script.text) ?? []).flatMap((command) => editsToTakeBack(script, command));
    if (edits.length > 0) editScript(member, script, edits);
  }
}
