// Makes a mirror, lets the caller run a tool in it, and removes the mirror again.
import { tmpdir } from "node:os";
import { isAbsolute, relative, resolve } from "node:path";
import { isWithin, realPathOf, realWorkingFolder } from "../../shared/paths.ts";
import { mapPathArguments } from "./arguments.ts";
import { RunFailure } from "./failures.ts";
import { createMirrorFolder, removeMirrorFolder } from "./mirror-folder.ts";
import { Mirror } from "./mirror.ts";
import type { OurFile } from "./our-file.ts";
import type { Project } from "./project.ts";
import type { ToolRunner } from "./runner.ts";
import type { Listing, MirroredTool, MirrorRun, RunTool } from "./tool.ts";

export interface RunPlan {
  tool: MirroredTool;
  runner: ToolRunner;
  args: string[];
  version: string | undefined;
  listing: Listing;
  project: Project;
}

export async function withMirror<Result>(plan: RunPlan, use: (run: MirrorRun) => Promise<Result>): Promise<Result> {
  let folder: string | undefined;
  try {
    folder = createMirrorFolder();
    return await use(createRun(plan, new Mirror(folder, plan.project, plan.tool.runsUserCode)));
  } catch (error) {
    // A failed system call, as on a full disk, is no bug of ours.
    const { errno, message } = error as NodeJS.ErrnoException;
    if (!errno) throw error;
    throw new RunFailure(`Cannot mirror the project in ${tmpdir()}: ${message}. No file was changed.`);
  } finally {
    if (folder) removeMirrorFolder(folder);
  }
}

function createRun({ tool, runner, args, version, listing, project }: RunPlan, mirror: Mirror): MirrorRun {
  const cwd = realWorkingFolder();
  const environment = tool.environmentIn?.(mirror, args);

  const runTool: RunTool = async (toolArgs, env) => {
    const { status, stdout, stderr } = await runner.run(toolArgs, mirror.toMirrorPath(cwd), { ...environment, ...env });
    return { status, stdout: mirror.withOriginalPaths(stdout), stderr: mirror.withOriginalPaths(stderr) };
  };

  const runToolForUser: RunTool = (toolArgs) => {
    if (!process.stdout.isTTY || process.env.NO_COLOR) return runTool(toolArgs);
    const colored = tool.forceColors(toolArgs);
    return runTool(colored.args, colored.env);
  };

  /** A relative path already leads into the mirror, since the tool starts there. */
  function toMirrorArgument(path: string): string {
    if (!isAbsolute(path)) return path;
    const realPath = realPathOf(resolve(path));
    return isWithin(cwd, realPath) ? asRelativeArgument(realPath) : mirror.toMirrorPath(realPath);
  }

  /** A file named `-a.ts` must not look like a flag, nor `!a.ts` like a pattern. */
  const asRelativeArgument = (path: string): string => (relative(cwd, path) || ".").replace(/^[-!]/, "./$&");

  function argumentFor(file: OurFile): string {
    // The listed path may lead through a link, and the tool's settings for it may differ from those for the real one.
    const [listedPath] = project.ourTargets.get(file)!;
    return isWithin(cwd, listedPath!) ? asRelativeArgument(listedPath!) : mirror.toMirrorPath(file.path);
  }

  const mirrorArgs = mapPathArguments(args, toMirrorArgument);
  return { args: mirrorArgs, version, listing, mirror, project, argumentFor, runTool, runToolForUser };
}
