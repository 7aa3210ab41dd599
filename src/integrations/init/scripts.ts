// Makes the scripts of package.json run each tool in a way that can read the syntax.
import { applied, type TextEdit } from "../../text/index.ts";
import { setValue, type Keys } from "./edits.ts";
import type { Member } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { lineOfCommand, programOf, type ShellWord } from "./shell.ts";

/** The commands that read sources from disk: always, or if the project has one of the packages named. */
const UNDER_EXEC: [command: RegExp, ...packages: string[]][] = [
  [/^(oxlint|oxfmt|biome (lint|check|ci|format)|vue-tsc|svelte-check|next build|tsdown|tsup|typedoc|knip) /],
  [/^(ng (build|serve|test)|nest (build|start)|playwright test|storybook (dev|build)) /],
  [/^jest /, "ts-jest", "@swc/jest"],
  [/^vite build /, "vite-plugin-dts", "unplugin-dts"],
  [/^rollup /, "@rollup/plugin-typescript", "rollup-plugin-typescript2", "rollup-plugin-dts"],
  [/^webpack /, "ts-loader", "fork-ts-checker-webpack-plugin"],
];

/** The commands that we cannot set up, with what their users need. */
const BY_HAND: [command: RegExp, advice: string][] = [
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

/** These take the names of tools as plain words. */
const RUNS_NO_TOOL =
  /^(break-if|echo|rm|rimraf|mkdir|cd|cp|run-[sp]|npm-run-all|turbo|nx|(p?npm|yarn|bun) (?!dlx|workspace |run -T |--bun ))/;

const PACKAGES: Record<string, string> = {
  tsc: "typescript",
  biome: "@biomejs/biome",
  ng: "@angular/cli",
  nest: "@nestjs/cli",
};

function replacementOf(member: Member, words: ShellWord[]): string | undefined {
  const program = programOf(words[0]!);
  if (program === "tsc") return "break-if check";
  const command = `${lineOfCommand(words)} `;
  const readsFromDisk = UNDER_EXEC.some(
    ([pattern, ...packages]) => pattern.test(command) && (packages.length === 0 || member.canUse(...packages)),
  );
  return readsFromDisk ? `break-if exec ${program}` : undefined;
}

function rewritten(member: Member, name: string, script: string): string {
  const note = (message: string): void => member.setup.note(member.manifestPath, `in "${name}", ${message}.`);
  const edits = member.commandsIn(script).flatMap((words): TextEdit[] => {
    const first = words[0]!;
    const command = lineOfCommand(words);
    const text = replacementOf(member, words);
    if (text) {
      // We run only what is installed, where npx would download it.
      const needed = PACKAGES[programOf(first)] ?? programOf(first);
      const isDownloaded = /(npx|bunx)( -\S+)* $/.test(script.slice(0, first.start)) && !member.canUse(needed);
      if (!isDownloaded) return [{ ...first, text }];
      note(`${first.text} is not a dependency. Add ${needed}, and run init again`);
      return [];
    }
    const advice = BY_HAND.find(([pattern]) => pattern.test(command))?.[1];
    if (advice && !script.includes(OUR_PACKAGE)) note(`${first.text} ${advice}`);
    for (const [index, word] of RUNS_NO_TOOL.test(command) ? [] : words.entries()) {
      const bare = { ...word, text: word.text.replace(/^.*\/bin\/(\w+)(\.js)?$|(?<=\w)@.*/, "$1") };
      const isFlagValue = /^(-[np]|--names|--package)$/.test(words[index - 1]?.text ?? "");
      const hidden = !isFlagValue && replacementOf(member, [bare, ...words.slice(index + 1)]);
      if (hidden) note(`${first.text} seems to run ${bare.text}. If so, make it run: ${hidden}`);
    }
    return [];
  });
  return applied(
    script,
    edits.sort((a, b) => a.start - b.start),
  );
}

export function setUpScripts(member: Member): void {
  function visit(value: unknown, keys: Keys): void {
    if (typeof value === "string") {
      const script = rewritten(member, String(keys[1]), value);
      const line = `${JSON.stringify(keys[1])}: ${JSON.stringify(script)}`;
      if (script !== value) member.setup.attempt(member.manifestPath, [line], (file) => setValue(file, keys, script));
    } else if (typeof value === "object" && value !== null) {
      for (const [key, item] of Object.entries(value)) visit(item, [...keys, Array.isArray(value) ? Number(key) : key]);
    }
  }
  for (const key of ["scripts", "lint-staged"]) visit(member.manifest[key], [key]);
  member.setup.hasCompiler ||= member.commands.some((command) =>
    /^((tsc|break-if check)(?!.*--noEmit)|ng|nest)\b/.test(command),
  );
}
