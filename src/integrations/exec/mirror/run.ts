// Makes a mirror, starts a tool in it, and removes it.
import { closeSync, mkdtempSync, openSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { movedDetail } from "../../../hosts/warnings.ts";
import { isWithin, realPathOf } from "../../shared/paths.ts";
import { runToEnd, say, type Ending } from "../run-command.ts";
import { SIGNALS } from "../signals.ts";
import { withPaths } from "./arguments.ts";
import { Mirror } from "./mirror.ts";
import type { Project } from "./project.ts";
import { UnreadableReport, type MirroredTool, type MirrorRun, type ToolOutput } from "./tool.ts";

interface CommandLine {
  tool: MirroredTool;
  command: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

/** After an interrupt, `use` gets no output, and so changes nothing. */
export async function inMirrorOf(
  project: Project,
  line: CommandLine,
  use: (run: MirrorRun) => Promise<number>,
): Promise<Ending> {
  let interrupt: NodeJS.Signals | undefined;
  for (const signal of SIGNALS) process.on(signal, () => (interrupt = signal));
  let folder: string | undefined;
  try {
    folder = realpathSync.native(mkdtempSync(join(tmpdir(), "break-if-mirror-")));
    const mirror = new Mirror(join(folder, "disk"), project);
    const inMirror = (path: string): string => {
      const real = realPathOf(resolve(path));
      if (!isAbsolute(path)) return path;
      return isWithin(resolve(), real) ? relative("", real) || "." : mirror.pathOf(real);
    };
    const start = async (args: string[], isShown = false): Promise<ToolOutput> => {
      const ending = await runForOutput({ ...line, args }, isShown, mirror, folder!);
      interrupt ??= typeof ending === "string" ? ending : undefined;
      if (interrupt) throw new Error("Interrupted");
      return ending as ToolOutput;
    };
    return await use({
      args: withPaths(line.args, inMirror),
      mirror,
      project,
      start,
    });
  } catch (error) {
    if (interrupt) return interrupt;
    if (error instanceof UnreadableReport)
      say(movedDetail(line.command, "its report has a new form", "Nothing was linted."));
    else if ((error as NodeJS.ErrnoException).errno)
      say(`Cannot mirror the project in ${tmpdir()}: ${(error as Error).message}`);
    else throw error;
    return 1;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function runForOutput(
  line: CommandLine,
  isShown: boolean,
  mirror: Mirror,
  folder: string,
): Promise<ToolOutput | NodeJS.Signals> {
  const { tool, command } = line;
  const { args, env: colours } =
    isShown && process.stdout.isTTY && !process.env.NO_COLOR ? tool.inColour(line.args) : line;
  const { BIOME_CONFIG_PATH: config } = line.env;
  const cwd = mirror.pathOf(process.cwd());
  const env = {
    ...line.env,
    ...colours,
    PWD: cwd,
    BIOME_CONFIG_PATH: config && mirror.pathOf(realPathOf(resolve(config))),
  };
  // Not pipes: a native program may outlive the script that has started it, and would hold them open.
  const files = ["stdout", "stderr"].map((name) => join(folder, name));
  const descriptors = files.map((path) => openSync(path, "w"));
  const program = command.includes("/") || command.includes(sep) ? resolve(command) : command;
  const status = await runToEnd(program, args, { cwd, env, stdio: ["inherit", ...descriptors] });
  descriptors.forEach((descriptor) => closeSync(descriptor));
  const [stdout = "", stderr = ""] = files.map((path) => mirror.inRealTerms(readFileSync(path, "utf8")));
  return typeof status === "string" ? status : { status, stdout, stderr };
}
