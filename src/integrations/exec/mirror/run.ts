// Makes a mirror, runs a tool in it, and removes the mirror again.
import { closeSync, mkdtempSync, openSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { missingDetailMessage } from "../../../hosts/warnings.ts";
import { isWithin, realPathOf } from "../../shared/paths.ts";
import { runToEnd, printMessage, type ExitStatus } from "../run-command.ts";
import { FORWARDED_SIGNALS } from "../signals.ts";
import { mapPathArguments } from "./arguments.ts";
import { Mirror } from "./mirror.ts";
import type { Project } from "./project.ts";
import { UnreadableReport, type MirroredTool, type MirrorRun, type ToolOutput } from "./tool.ts";

interface CommandLine {
  tool: MirroredTool;
  command: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

/**
 * Calls `use` with a new mirror of the project, and returns the exit code that `use` gives. After a signal, running
 * the tool throws, so that `use` never gets to change the user's files. The result is then that signal. After an
 * expected failure, such as a full disk, this prints a message and returns 1.
 */
export async function withMirror(
  project: Project,
  commandLine: CommandLine,
  use: (run: MirrorRun) => Promise<number>,
): Promise<ExitStatus> {
  let interrupt: NodeJS.Signals | undefined;
  for (const signal of FORWARDED_SIGNALS) {
    process.on(signal, () => {
      interrupt = signal;
    });
  }

  function createRun(folder: string): MirrorRun {
    const mirror = new Mirror(join(folder, "disk"), project);
    async function runUnlessInterrupted(line: CommandLine): Promise<ToolOutput> {
      const { status, stdout, stderr } = await runCapturingOutput(line, mirror, folder);
      if (typeof status === "string") interrupt ??= status;
      if (interrupt) throw new Error("Interrupted");
      return { status: status as number, stdout, stderr };
    }
    return {
      args: mapPathArguments(commandLine.args, (path) => toMirrorArgument(path, mirror)),
      mirror,
      project,
      runTool: (args) => runUnlessInterrupted({ ...commandLine, args }),
      runToolForUser: (args) => runUnlessInterrupted(withColorsInTerminal({ ...commandLine, args })),
    };
  }

  let temporaryFolder: string | undefined;
  try {
    temporaryFolder = realpathSync.native(mkdtempSync(join(tmpdir(), "break-if-mirror-")));
    return await use(createRun(temporaryFolder));
  } catch (error) {
    if (interrupt) return interrupt;
    const message = describeMirrorFailure(error, commandLine.command);
    if (message === undefined) throw error;
    printMessage(message);
    return 1;
  } finally {
    if (temporaryFolder) rmSync(temporaryFolder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/**
 * Returns the message for an expected failure: the tool has printed a report that we cannot parse, or a system call has
 * failed. Returns `undefined` for any other error, which the caller throws again.
 */
function describeMirrorFailure(error: unknown, command: string): string | undefined {
  if (error instanceof UnreadableReport) {
    return missingDetailMessage(command, "its report has a new format", "Nothing was linted.");
  }
  const { errno, message } = error as NodeJS.ErrnoException;
  return errno ? `Cannot mirror the project in ${tmpdir()}: ${message}` : undefined;
}

/** Makes a path in the arguments lead into the mirror. A relative one already does, since the tool starts there. */
function toMirrorArgument(path: string, mirror: Mirror): string {
  if (!isAbsolute(path)) return path;
  const realPath = realPathOf(resolve(path));
  if (!isWithin(resolve(), realPath)) return mirror.toMirrorPath(realPath);
  return relative("", realPath) || ".";
}

/** The tool prints to a file, so it must be told to use colors if we will pass its output on to a terminal. */
function withColorsInTerminal(commandLine: CommandLine): CommandLine {
  if (!process.stdout.isTTY || process.env.NO_COLOR) return commandLine;
  const { args, env } = commandLine.tool.forceColors(commandLine.args);
  return { ...commandLine, args, env: { ...commandLine.env, ...env } };
}

/** Runs the tool in the mirror's counterpart of the working directory. The output gets the originals' paths. */
async function runCapturingOutput(
  commandLine: CommandLine,
  mirror: Mirror,
  temporaryFolder: string,
): Promise<{ status: ExitStatus; stdout: string; stderr: string }> {
  const { command, args } = commandLine;
  const cwd = mirror.toMirrorPath(process.cwd());
  const env: NodeJS.ProcessEnv = { ...commandLine.env, PWD: cwd };
  if (env.BIOME_CONFIG_PATH) env.BIOME_CONFIG_PATH = mirror.toMirrorPath(realPathOf(resolve(env.BIOME_CONFIG_PATH)));
  const isPath = command.includes("/") || command.includes(sep);
  const program = isPath ? resolve(command) : command;

  // The output goes to files, since a native program may outlive its launcher script, and would hold pipes open.
  const stdoutPath = join(temporaryFolder, "stdout");
  const stderrPath = join(temporaryFolder, "stderr");
  const descriptors = [openSync(stdoutPath, "w"), openSync(stderrPath, "w")];
  const status = await runToEnd(program, args, { cwd, env, stdio: ["inherit", ...descriptors] });
  for (const descriptor of descriptors) closeSync(descriptor);
  return {
    status,
    stdout: mirror.withOriginalPaths(readFileSync(stdoutPath, "utf8")),
    stderr: mirror.withOriginalPaths(readFileSync(stderrPath, "utf8")),
  };
}
