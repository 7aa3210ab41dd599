// `break-if exec` for oxlint, Biome and oxfmt. They have parsers of their own and read the disk, so they get a mirror.
import { dirname, resolve } from "node:path";
import { findPackage } from "../../../hosts/packages.ts";
import { checkVersion, refusalOf } from "../../../hosts/versions.ts";
import { realPathOf } from "../../shared/paths.ts";
import { NEEDS_NO_PRELOAD, type MirroredName } from "../native-programs.ts";
import { runToEnd, printMessage, type ExitStatus } from "../run-command.ts";
import { possibleTargetsOf } from "./arguments.ts";
import { mirroredBiome } from "./biome.ts";
import { mirroredOxfmt } from "./oxfmt.ts";
import { mirroredOxlint } from "./oxlint.ts";
import { Project, projectRootOf } from "./project.ts";
import { withMirror } from "./run.ts";
import type { MirroredTool, ToolOutput } from "./tool.ts";

const MIRRORED_TOOLS: Record<MirroredName, MirroredTool> = {
  oxlint: mirroredOxlint,
  biome: mirroredBiome,
  oxfmt: mirroredOxfmt,
};
const EXIT_WRONG_USAGE = 2;

/** Matches the heading of Biome's closing message, such as `check ━━━`, with or without colors. */
const BIOME_CLOSING_HEADING = /^\S*(lint|check|ci|format)\S* \S*━/m;

/** Runs the tool in a mirror. If it would come across none of our files, it runs on the project itself instead. */
export async function runInMirror(name: MirroredName, command: string, args: string[]): Promise<ExitStatus> {
  const tool = MIRRORED_TOOLS[name];
  const env = { ...process.env, [NEEDS_NO_PRELOAD]: "1" };
  const runWithoutMirror = (): Promise<ExitStatus> => runToEnd(command, args, { env });
  const { lints, formats, rewrites = false } = tool.actionsOf(args);
  if (!lints && !formats) return runWithoutMirror();

  const project = new Project(tool.style, { scansIgnoredFolders: rewrites });
  for (const target of possibleTargetsOf(args)) project.add(realPathOf(resolve(target)));
  const targetsOurFiles = project.ourFiles.size > 0;

  const version = tool.host ? findPackage(tool.host.packageName, [dirname(command), "."])?.version : undefined;
  const refusal = explainRefusal(tool, args, version);
  if (refusal) {
    // Only a command whose targets hold one of our files is refused.
    if (!targetsOurFiles) return runWithoutMirror();
    printMessage(refusal);
    return EXIT_WRONG_USAGE;
  }
  // A formatter reads only its targets, but a linter also follows their imports, which may lead to our files.
  if (!targetsOurFiles && !lints) return runWithoutMirror();
  project.add(projectRootOf(process.cwd()));
  project.addLinkedPackages();
  if (project.ourFiles.size === 0) return runWithoutMirror();
  if (tool.host) checkVersion(tool.host.name, version);

  return withMirror(project, { tool, command, args, env }, async (run) => {
    if (!lints) {
      // A formatter finds nothing to change or to report in an empty file.
      for (const path of project.ourFiles.keys()) run.mirror.write(path, "");
    }
    // If our files are only imported, the tool reports nothing in them, and one run is enough.
    const output = lints && targetsOurFiles ? await tool.lint!(run) : await run.runToolForUser(run.args);
    const writeFailures = run.mirror.writeChangesBack();
    printToolOutput(output);
    if (formats && targetsOurFiles) {
      printMessage(`${name} does not format files with the syntax. Prettier formats those.`);
    }
    for (const failure of writeFailures) printMessage(failure);
    if (output.status !== 0) return output.status;
    return writeFailures.length > 0 ? 1 : 0;
  });
}

/** Returns a message if we do not support this version of the tool, or these arguments. */
function explainRefusal(tool: MirroredTool, args: string[], version: string | undefined): string | undefined {
  const versionRefusal = tool.host && version ? refusalOf(tool.host.name, version) : undefined;
  return versionRefusal ?? tool.explainUnsupported(args, version);
}

/** Keeps Biome's order: the diagnostics on stderr, the summary on stdout, and then on stderr why it has failed. */
function printToolOutput({ stdout, stderr }: ToolOutput): void {
  const closingStart = stderr.search(BIOME_CLOSING_HEADING);
  process.stderr.write(closingStart < 0 ? stderr : stderr.slice(0, closingStart));
  process.stdout.write(stdout);
  if (closingStart >= 0) process.stderr.write(stderr.slice(closingStart));
}
