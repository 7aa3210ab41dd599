// The table of commands: what each needs so that it can read the syntax.
import { dirname } from "node:path";
import { explainUnsupportedCommand } from "../exec/mirror/command.ts";
import { mirroredToolOf } from "../exec/native-programs.ts";
import { findUnsupportedFlag } from "../typescript/check/native/flags.ts";
import { statOf, tryReadText } from "../../hosts/files.ts";
import { isVersionBefore } from "../../hosts/versions.ts";
import { nearestTsconfig, tryReadTsconfig } from "../../hosts/tsconfig.ts";
import { babelConfigsOf, eslintConfigsOf } from "./configs.ts";
import type { Member } from "./member.ts";
import { programsLaunchedBy } from "./launchers.ts";
import { needOfProgramFile, toolStartedBy } from "./runtimes.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { configGivenIn, lineOfWords, programNameOf, type ShellCommand } from "./shell.ts";

/**
 * With "check", `break-if check` replaces the program. With "exec", `break-if exec` goes before it. A `task` is left to
 * the user, and completes a sentence that starts with the program's name.
 */
export type CommandNeed = "nothing" | "check" | "exec" | "unknown" | { task: string };

type NeedFinder = (command: ShellCommand, member: Member, scriptName: string) => CommandNeed;

/** For a tool that needs `exec` only in a project with one of these packages, and else just its config. */
const execWith =
  (...packages: string[]): NeedFinder =>
  (command, member) =>
    member.hasDependency(...packages) ? "exec" : needOfConfiguredTool(command, member);

/** The first row that matches a command counts. The patterns are tested on its line with a blank at the end. */
const COMMANDS: [pattern: RegExp, need: CommandNeed | NeedFinder][] = [
  [/^(break-if |\S+ (--version|--help) $|(rollup|webpack|node) -v $)/, "nothing"],
  [/^(eslint|prettier|tsdown|tsup) (.* )?--no-config(-lookup)? /, "unknown"],
  [/^tsc /, needOfTsc],
  [/^bun check /, needOfBunCheck],

  // These read sources from disk.
  [/^(oxlint|oxfmt|biome (lint|check|ci|format)) /, needOfNativeLinter],
  [/^knip .*--fix/, { task: "--fix would remove exports that a block uses. Remove the flag, and run init again" }],
  [/^(tsc6|tspc|vue-tsc|svelte-check|astro check|nux[ti] typecheck|next build|tsdown|tsup|typedoc|knip|tsr) /, "exec"],
  [
    /^(ng (build|serve|test|run|extract-i18n|[bst])|nest (build|start)|playwright test|storybook (dev|build)|mocha|ava) /,
    "exec",
  ],
  [/^(node|nodemon|c8|tsx|ts-node(-dev|-esm)?) /, needOfRuntime],
  [/^jest /, needOfJest],
  [/^webpack(-cli|-dev-server)? /, execWith("ts-loader", "fork-ts-checker-webpack-plugin")],
  // TanStack's plugin reads the route files from disk.
  [
    /^(vite(?! preview)|vitest|rsbuild(?! preview)) /,
    execWith("@tanstack/react-start", "@tanstack/solid-start", "@tanstack/router-plugin"),
  ],

  // These get one of our plugins, or a note, through the table in tools.ts.
  [/^(eslint|prettier|rollup|rolldown|rspack|astro|nux[ti]|wrangler) /, needOfConfiguredTool],
  // Its first run writes an ESLint config, which then lacks our plugin.
  [/^expo lint /, (_, member) => (eslintConfigsOf(member).length > 0 ? "nothing" : "unknown")],
  [/^(next|react-router|svelte-kit|expo|react-native|vite preview|rsbuild preview) /, "nothing"],
  [
    /^babel /,
    (_, member) =>
      babelConfigsOf(member).length > 0 ? "nothing" : { task: 'needs a config with "plugins": ["break-if"]' },
  ],
  [
    /^(bun build|esbuild) /,
    { task: `takes no plugins. Call its build function, with breakIf() from ${OUR_PACKAGE}/esbuild` },
  ],
  [/^(tsgo|swc|parcel|react-scripts) /, { task: "cannot read the syntax" }],

  // These start other commands.
  [/^(p?npm|yarn|bun|concurrently|conc|(ba)?sh -c) /, needOfLauncher],
  [/^(turbo|nx|lerna|run-[sp]|npm-run-all2?|lint-staged) /, "nothing"],
  // These pack or rewrite sources. Under `exec`, they would pack or write lowered text.
  [/^(changeset|bumpp|np|release-it|semantic-release|vsce|jsr|jscodeshift|codemod) /, "nothing"],
  // These read no sources, or only what a build has made.
  [
    /^(biome|ng|playwright|nest (deploy|generate|g)|react-router-serve|serve|http-server|tsc-alias|publint|attw) /,
    "nothing",
  ],
  [/^(husky|patch-package|wait-on|stylelint|markdownlint|commitlint|rimraf|del|mkdirp|shx|cpy|copyfiles) /, "nothing"],
  [
    /^(cd|echo|printf|cat|cp|mv|rm|mkdir|touch|chmod|ls|grep|sleep|true|false|exit|test|\[|set|export|git|docker) /,
    "nothing",
  ],
];

const argumentsOf = ({ words }: ShellCommand): string[] => words.slice(1).map(({ text }) => text);

function needOfTsc(command: ShellCommand, member: Member): CommandNeed {
  const isNative =
    !isVersionBefore(member.versionOf("typescript") ?? "0", "7") || member.hasDependency("@typescript/native");
  const flag = isNative ? findUnsupportedFlag(argumentsOf(command)) : undefined;
  if (!flag) return "check";
  return { task: `has ${flag}, which \`break-if check\` refuses on TypeScript 7. Remove it, and run init again` };
}

/** `bun check` has flags of its own. It also follows references, which tsc does only when it builds them. */
function needOfBunCheck(command: ShellCommand, member: Member): CommandNeed {
  if (member.hasScript("check")) return "nothing";
  const tsconfig = nearestTsconfig(command.folder);
  const hasNoReferences = tsconfig !== undefined && tryReadTsconfig(tsconfig)?.references.length === 0;
  if (command.line === "bun check" && hasNoReferences) return "check";
  return { task: "check cannot read the syntax. Run `break-if check` in its place, with tsc's flags" };
}

function needOfNativeLinter(command: ShellCommand, member: Member): CommandNeed {
  const program = mirroredToolOf(programNameOf(command.words[0]!))!;
  const version = member.versionOf(program === "biome" ? "@biomejs/biome" : program);
  const refusal = explainUnsupportedCommand(program, argumentsOf(command), version);
  return refusal ? { task: `needs \`break-if exec\`. ${refusal} Change that, and run init again` } : "exec";
}

/** By default, babel-jest reads the Babel config in the package's own folder. */
function needOfJest(_command: ShellCommand, member: Member): CommandNeed {
  const hasBabelConfig = babelConfigsOf(member).some((path) => dirname(path) === member.folder);
  const jestConfigs = [...member.configsNamed(/^jest\.config\./), ...member.configsGivenTo("jest")];
  const settings = JSON.stringify(member.manifest.jest ?? "") + jestConfigs.map(tryReadText).join();
  const hasOwnTransform = /\btransform\b/.test(settings) || member.hasDependency("ts-jest", "@swc/jest", "next");
  return hasBabelConfig && !hasOwnTransform ? "nothing" : "exec";
}

function needOfConfiguredTool(command: ShellCommand, member: Member): CommandNeed {
  const config = configGivenIn(command);
  const isFound = config === undefined ? statOf(command.folder) !== undefined : member.setup.hasFile(config);
  return isFound ? "nothing" : "unknown";
}

/** For Node, and the programs that stand in for it or start it. */
function needOfRuntime(command: ShellCommand, member: Member, scriptName: string): CommandNeed {
  const toolWords = toolStartedBy(command);
  if (!toolWords) return needOfProgramFile(command, member, scriptName);
  const need = needOfCommand({ ...command, words: toolWords, line: lineOfWords(toolWords) }, member, scriptName);
  return need === "check" ? { task: "runs tsc. Make it run: break-if check" } : need;
}

/**
 * For a command that names scripts. It may also name programs, in a way that we do not rewrite: `yarn workspace a tsc`.
 */
function needOfLauncher(command: ShellCommand, member: Member, scriptName: string): CommandNeed {
  for (const words of programsLaunchedBy(command, member)) {
    const need = needOfCommand({ ...command, words, line: lineOfWords(words) }, member, scriptName);
    const program = words[0]!.text;
    if (need === "check") return { task: "seems to run tsc. If so, make it run: break-if check" };
    if (need === "exec") return { task: `seems to run ${program}. If so, make it run: break-if exec ${program}` };
    if (need !== "nothing") return "unknown";
  }
  return "nothing";
}

export function needOfCommand(command: ShellCommand, member: Member, scriptName: string): CommandNeed {
  const [, row = "unknown"] = COMMANDS.find(([pattern]) => pattern.test(`${command.line} `)) ?? [];
  const need = typeof row === "function" ? row(command, member, scriptName) : row;
  // With `--bun`, a tool runs in Bun, which `exec` does not reach.
  const runsInBun = command.prefix.some(({ text }) => text === "--bun");
  return need === "exec" && runsInBun ? "unknown" : need;
}
