// Makes the scripts of package.json run each tool in a way that can read the syntax: `tsc` becomes `break-if check`,
// and `oxlint` becomes `break-if exec oxlint`.
import { applyEdits, type TextEdit } from "../../text/index.ts";
import { setValue, type KeyPath } from "./edits.ts";
import type { Member } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { formatShellCommand, programNameOf, type ShellWord } from "./shell.ts";

/**
 * The commands that read sources from disk, and so need `break-if exec`. A row that lists packages applies only if the
 * project depends on one of them. The patterns are tested on a command with a blank after its last word.
 */
const UNDER_EXEC: [command: RegExp, ...packages: string[]][] = [
  [/^(oxlint|oxfmt|biome (lint|check|ci|format)|vue-tsc|svelte-check|next build|tsdown|tsup|typedoc|knip) /],
  [/^(ng (build|serve|test)|nest (build|start)|playwright test|storybook (dev|build)) /],
  [/^jest /, "ts-jest", "@swc/jest"],
  [/^vite build /, "vite-plugin-dts", "unplugin-dts"],
  [/^rollup /, "@rollup/plugin-typescript", "rollup-plugin-typescript2", "rollup-plugin-dts"],
  [/^webpack /, "ts-loader", "fork-ts-checker-webpack-plugin"],
];

/** The commands that we cannot set up, with advice for their users. */
const MANUAL_SETUP: [command: RegExp, advice: string][] = [
  [
    /^(tsx|ts-node(-dev)?|mocha|ava|node (.* )?--test|node .*\.[cm]?ts)( |$)/,
    `needs the Node option --import ${OUR_PACKAGE}/register`,
  ],
  [/^bun (test|.*\.tsx?)( |$)/, `needs preload = ["${OUR_PACKAGE}/bun"] in bunfig.toml, also under [test]`],
  [/^esbuild /, `takes no plugins. Call esbuild's build() with breakIf() from ${OUR_PACKAGE}/esbuild`],
  [/^(astro|nuxt|nuxi) build/, `needs vite: { plugins: [breakIf()] } in its config, from ${OUR_PACKAGE}/vite`],
  [/^cd /, "leads to another folder. If a bundler runs there, add our plugin to its config"],
  [/^(tsgo|tsc-watch|swc|parcel|react-scripts)( |$)/, "cannot read the syntax"],
];

/** In these commands, an argument named like a tool is no reason to warn: `echo tsc`, `npm run tsc`. */
const RUNS_NO_TOOL =
  /^(break-if|echo|rm|rimraf|mkdir|cd|cp|run-[sp]|npm-run-all|turbo|nx|(p?npm|yarn|bun) (?!dlx|workspace |run -T |--bun ))/;

/** The commands that compile the sources. `tsc --noEmit` only checks them. */
const COMPILING_COMMAND = /^((tsc|break-if check)(?!.*--noEmit)|ng|nest)\b/;

/** Any other program is in the package of the same name. */
const PACKAGE_BY_PROGRAM: Record<string, string> = {
  tsc: "typescript",
  biome: "@biomejs/biome",
  ng: "@angular/cli",
  nest: "@nestjs/cli",
};

/** Tells the user something about the script that is being rewritten. */
type AddScriptNote = (message: string) => void;

/** Returns the text to write in place of the command's first word, or `undefined` if the command can stay. */
function replacementProgram(member: Member, words: ShellWord[]): string | undefined {
  const program = programNameOf(words[0]!);
  if (program === "tsc") return "break-if check";
  const command = `${formatShellCommand(words)} `;
  const readsFromDisk = UNDER_EXEC.some(
    ([pattern, ...packages]) => pattern.test(command) && (packages.length === 0 || member.hasDependency(...packages)),
  );
  return readsFromDisk ? `break-if exec ${program}` : undefined;
}

/** Warns of a tool that seems to run in a way that we don't rewrite, as in `yarn workspace app tsc`. */
function noteIndirectTools(member: Member, words: ShellWord[], addNote: AddScriptNote): void {
  if (RUNS_NO_TOOL.test(formatShellCommand(words))) return;
  for (const [index, word] of words.entries()) {
    const isFlagValue = /^(-[np]|--names|--package)$/.test(words[index - 1]?.text ?? "");
    if (isFlagValue) continue;
    // `node_modules/typescript/bin/tsc` becomes `tsc`, and `oxlint@latest` becomes `oxlint`.
    const tool = word.text.replace(/^.*\/bin\/(\w+)(\.js)?$|(?<=\w)@.*/, "$1");
    const replacement = replacementProgram(member, [{ ...word, text: tool }, ...words.slice(index + 1)]);
    if (replacement) addNote(`${words[0]!.text} seems to run ${tool}. If so, make it run: ${replacement}`);
  }
}

/** Returns the script with its programs replaced, and adds notes on the commands that the user must change. */
function rewriteScript(member: Member, scriptName: string, script: string): string {
  const addNote: AddScriptNote = (message) => member.setup.note(member.manifestPath, `in "${scriptName}", ${message}.`);
  const edits: TextEdit[] = [];
  for (const words of member.commandsIn(script)) {
    const program = words[0]!;
    const replacement = replacementProgram(member, words);
    if (!replacement) {
      const command = formatShellCommand(words);
      const advice = MANUAL_SETUP.find(([pattern]) => pattern.test(command))?.[1];
      if (advice && !script.includes(OUR_PACKAGE)) addNote(`${program.text} ${advice}`);
      noteIndirectTools(member, words, addNote);
      continue;
    }

    // `npx oxlint` downloads a missing oxlint, but `npx break-if exec oxlint` runs only an installed one.
    const packageName = PACKAGE_BY_PROGRAM[programNameOf(program)] ?? programNameOf(program);
    const followsNpx = /(npx|bunx)( -\S+)* $/.test(script.slice(0, program.start));
    if (followsNpx && !member.hasDependency(packageName)) {
      addNote(`${program.text} is not a dependency. Add ${packageName}, and run init again`);
    } else {
      edits.push({ start: program.start, end: program.end, text: replacement });
    }
  }
  edits.sort((a, b) => a.start - b.start);
  return applyEdits(script, edits);
}

/** Rewrites each string in `value`, which is at `keys` in package.json. `lint-staged` may have arrays of commands. */
function rewriteScriptsIn(member: Member, value: unknown, keys: KeyPath): void {
  if (typeof value === "string") {
    const scriptName = keys[1];
    const script = rewriteScript(member, String(scriptName), value);
    if (script === value) return;
    const manualLine = `${JSON.stringify(scriptName)}: ${JSON.stringify(script)}`;
    member.setup.attempt(member.manifestPath, [manualLine], (file) => setValue(file, keys, script));
  } else if (typeof value === "object" && value !== null) {
    for (const [key, item] of Object.entries(value)) {
      rewriteScriptsIn(member, item, [...keys, Array.isArray(value) ? Number(key) : key]);
    }
  }
}

/** Rewrites the member's `scripts` and `lint-staged` commands, and records whether a script compiles the sources. */
export function setUpScripts(member: Member): void {
  for (const key of ["scripts", "lint-staged"]) rewriteScriptsIn(member, member.manifest[key], [key]);
  member.setup.hasCompiler ||= member.commands.some((command) => COMPILING_COMMAND.test(command));
}
