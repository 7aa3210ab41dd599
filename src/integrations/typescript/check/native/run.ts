// TypeScript 7's tsc is a native program that reads only the disk. This does what it does, through its API.
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { isBuild, parseBuildFlags, type BuildFlags } from "./build-flags.ts";
import { ReferenceBuild } from "./build.ts";
import { compile, OUTPUTS_SKIPPED, SUCCESS } from "./compile.ts";
import { startCompiler, type Compiler } from "./compiler.ts";
import { errorOf } from "./diagnostics.ts";
import { parseNativeFlags, type NativeFlags } from "./flags.ts";
import { NativeProject } from "./project.ts";
import { TscReport } from "./report.ts";
import { addUnbuiltOutputs, referencesOf } from "./unbuilt-references.ts";
import { WatchedInputs } from "./watch.ts";

const CANNOT_READ = 5083;

/** A compilation or a build, with its configs as they are now. */
interface Job {
  configs: string[];
  report: TscReport;
  /** Gives tsc's exit code. */
  run: () => number;
}

export async function runNativeCheck(typescript: InstalledTypeScript, args: string[]): Promise<number> {
  const tsc = (more: string[] = [], stdio: "inherit" | "ignore" = "inherit"): number =>
    spawnSync(process.execPath, [join(typescript.folder, "bin/tsc"), ...args, ...more], { stdio }).status ?? 1;
  // Only tsc knows which flags go with `--build`, and it judges them before it helps.
  const hasBuildFlags = isBuild(args) && args.slice(1).some((arg) => /^[-@]/.test(arg));
  if (hasBuildFlags && tsc(["--help"], "ignore") !== SUCCESS) return tsc();

  const inputs = new WatchedInputs();
  const mayWatch = args.some((arg) => /^--?(w|watch)$/i.test(arg));
  // A single run keeps most of what it allocates, so Go's collector may as well come less often.
  if (!mayWatch) process.env.GOGC ??= "300";
  const compiler = startCompiler(typescript, mayWatch ? inputs.notePath : undefined);
  try {
    const flags: BuildFlags | undefined = (isBuild(args) ? parseBuildFlags : parseNativeFlags)(compiler.api, args);
    if (!flags || flags.clean || flags.options.help) return tsc();
    if (flags.dry) return tsc(["--force"]);
    const prepare = (): Job => (isBuild(args) ? buildJob : projectJob)(compiler, flags);
    return flags.options.watch ? await watch(compiler, inputs, prepare) : prepare().run();
  } finally {
    compiler.api.close();
  }
}

function projectJob(compiler: Compiler, flags: NativeFlags): Job {
  const project = NativeProject.read(compiler, flags);
  const configs = flags.config === undefined ? [] : [resolve(flags.config)];
  const report = new TscReport(compiler, project?.options ?? flags.options);
  // A config that only lists references imports nothing.
  const references = project && !project.isSolution ? referencesOf(project, new Set(configs)) : [];
  function run(): number {
    if (!project) report.diagnostics([errorOf(CANNOT_READ, `Cannot read file '${configs[0]}'.`)]);
    for (const reference of references) addUnbuiltOutputs(reference);
    const exitCode = project ? compile(project, report) : OUTPUTS_SKIPPED;
    report.summary();
    return exitCode;
  }
  return { configs: [...configs, ...references.map(({ config }) => config)], report, run };
}

function buildJob(compiler: Compiler, flags: BuildFlags): Job {
  const [build, report] = [new ReferenceBuild(compiler, flags), new TscReport(compiler, flags.options)];
  function run(): number {
    const exitCode = build.run(report);
    if (!flags.options.watch) report.summary();
    return exitCode;
  }
  return { configs: build.configs, report, run };
}

async function watch({ api }: Compiler, inputs: WatchedInputs, prepare: () => Job): Promise<never> {
  for (let isFirst = true; ; isFirst = false) {
    const { configs, report, run } = prepare();
    for (const config of configs) inputs.noteConfig(api, config);
    report.clearScreen();
    report.status(
      isFirst ? "Starting compilation in watch mode..." : "File change detected. Starting incremental compilation...",
    );
    run();
    const { errorCount } = report;
    report.status(`Found ${errorCount} error${errorCount === 1 ? "" : "s"}. Watching for file changes.`);
    await inputs.untilChanged(api, report.outputs);
  }
}
