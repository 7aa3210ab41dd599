// `break-if check` for TypeScript 7. Its tsc is a native program that reads only the disk, so this folder does tsc's
// work through the API. Command lines that compile nothing, such as `--help`, go to the real tsc.
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { isBuild, parseBuildFlags, type BuildFlags } from "./build-flags.ts";
import { ReferenceBuild } from "./build.ts";
import { compileProject, EXIT_OUTPUTS_SKIPPED, EXIT_SUCCESS } from "./compile.ts";
import { startCompiler, type NativeCompiler } from "./compiler.ts";
import { createGlobalError } from "./diagnostics.ts";
import { parseNativeFlags, type NativeFlags } from "./flags.ts";
import { NativeProject } from "./project.ts";
import { TscReport } from "./report.ts";
import { addUnbuiltOutputs, collectReferences } from "./unbuilt-references.ts";
import { WatchedInputs } from "./watch.ts";

const CANNOT_READ_FILE = 5083;

/** One compilation or `--build`. It has read its configs already, so `--watch` creates a new job after each change. */
interface CheckJob {
  /** The paths of all config files that the job depends on. */
  configs: string[];
  report: TscReport;
  /** Returns tsc's exit code. */
  run: () => number;
}

/** Returns tsc's exit code. With `--watch`, it never returns. */
export async function runNativeCheck(typescript: InstalledTypeScript, args: string[]): Promise<number> {
  function spawnTsc(extraArgs: string[] = [], stdio: "inherit" | "ignore" = "inherit"): number {
    const script = join(typescript.folder, "bin/tsc");
    return spawnSync(process.execPath, [script, ...args, ...extraArgs], { stdio }).status ?? 1;
  }

  // Only tsc knows which flags go with `--build`. It validates them before it handles `--help`, so a silent run with
  // `--help` tests them. If they are wrong, a second run prints tsc's own error.
  const hasBuildFlags = isBuild(args) && args.slice(1).some((arg) => arg.startsWith("-") || arg.startsWith("@"));
  if (hasBuildFlags && spawnTsc(["--help"], "ignore") !== EXIT_SUCCESS) return spawnTsc();

  const inputs = new WatchedInputs();
  const mayWatch = args.some((arg) => /^--?(w|watch)$/i.test(arg));
  // A single run keeps most of what it allocates, so Go's garbage collector may as well run less often.
  if (!mayWatch) process.env.GOGC ??= "300";
  const compiler = startCompiler(typescript, mayWatch ? inputs.notePath : undefined);
  try {
    const parseFlags = isBuild(args) ? parseBuildFlags : parseNativeFlags;
    const flags: BuildFlags | undefined = parseFlags(compiler.api, args);
    if (!flags || flags.clean || flags.options.help) return spawnTsc();
    // Our `--build` always builds every project, so `--dry` must describe a forced build.
    if (flags.dry) return spawnTsc(["--force"]);
    const createJob = (): CheckJob =>
      isBuild(args) ? createBuildJob(compiler, flags) : createProjectJob(compiler, flags);
    if (flags.options.watch) return await watchForever(compiler, inputs, createJob);
    return createJob().run();
  } finally {
    compiler.api.close();
  }
}

function createProjectJob(compiler: NativeCompiler, flags: NativeFlags): CheckJob {
  const project = NativeProject.read(compiler, flags);
  const configs = flags.config === undefined ? [] : [resolve(flags.config)];
  const report = new TscReport(compiler, project?.options ?? flags.options);
  // A config that only lists references imports nothing, so it needs none of their outputs.
  const references = project && !project.isSolution ? collectReferences(project, new Set(configs)) : [];
  function run(): number {
    if (!project) report.printDiagnostics([createGlobalError(CANNOT_READ_FILE, `Cannot read file '${configs[0]}'.`)]);
    for (const reference of references) addUnbuiltOutputs(reference);
    const exitCode = project ? compileProject(project, report) : EXIT_OUTPUTS_SKIPPED;
    report.printSummary();
    return exitCode;
  }
  return { configs: [...configs, ...references.map(({ config }) => config)], report, run };
}

function createBuildJob(compiler: NativeCompiler, flags: BuildFlags): CheckJob {
  const build = new ReferenceBuild(compiler, flags);
  const report = new TscReport(compiler, flags.options);
  function run(): number {
    const exitCode = build.run(report);
    if (!flags.options.watch) report.printSummary();
    return exitCode;
  }
  return { configs: build.configs, report, run };
}

async function watchForever({ api }: NativeCompiler, inputs: WatchedInputs, createJob: () => CheckJob): Promise<never> {
  for (let isFirst = true; ; isFirst = false) {
    const { configs, report, run } = createJob();
    for (const config of configs) inputs.noteConfig(api, config);
    report.clearScreen();
    report.printStatus(
      isFirst ? "Starting compilation in watch mode..." : "File change detected. Starting incremental compilation...",
    );
    run();
    const { errorCount } = report;
    report.printStatus(`Found ${errorCount} error${errorCount === 1 ? "" : "s"}. Watching for file changes.`);
    await inputs.untilChanged(api, report.outputs);
  }
}
