// Does what `tsc --build --force` does. The API has no public way to write build info, so no project is up to date.
import { relative, resolve } from "node:path";
import { withSlashes } from "../../../shared/paths.ts";
import { compileProject, EXIT_OUTPUTS_SKIPPED, EXIT_SUCCESS } from "./compile.ts";
import type { NativeCompiler } from "./compiler.ts";
import { createGlobalError } from "./diagnostics.ts";
import type { BuildFlags } from "./build-flags.ts";
import { RunOverlay } from "./run-overlay.ts";
import { referencedConfigPath, NativeProject } from "./project.ts";
import type { TscReport } from "./report.ts";

// These two are codes of TypeScript's diagnostics.
const FILE_NOT_FOUND = 6053;
const CIRCULAR_REFERENCES = 6202;

const EXIT_REFERENCE_CYCLE = 4;

interface BuildTask {
  config: string;
  /** This is `undefined` if the config cannot be read. */
  project: NativeProject | undefined;
  /** The tasks of the projects that this one refers to. */
  upstream: BuildTask[];
  /** Why the task failed, in the words that `--verbose` prints for a project that depends on it. */
  failure?: "has errors" | "was not built";
}

const displayedConfigPath = (path: string): string => withSlashes(relative("", path));

export class ReferenceBuild {
  /** The tasks by config path, in build order: each comes after those that it refers to. */
  private readonly tasks = new Map<string, BuildTask>();
  private readonly cycles: string[][] = [];
  private readonly overlay = new RunOverlay();

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly flags: BuildFlags,
  ) {
    const roots = flags.fileNames.length > 0 ? flags.fileNames : [withSlashes(resolve())];
    for (const root of roots) this.addTask(referencedConfigPath(root), /* downstream */ [], /* mayBeCircular */ false);
  }

  get configs(): string[] {
    return [...this.tasks.keys()];
  }

  /**
   * Adds the task for `config` after those of its references. `downstream` is the chain of configs that led here.
   * Returns `undefined` if `config` closes a cycle. That is an error unless a reference on the way is `circular`.
   */
  private addTask(config: string, downstream: string[], mayBeCircular: boolean): BuildTask | undefined {
    if (this.tasks.has(config)) return this.tasks.get(config);
    if (downstream.includes(config)) {
      if (!mayBeCircular) this.cycles.push(downstream);
      return undefined;
    }
    const project = NativeProject.read(this.compiler, { ...this.flags, config }, this.overlay);
    const upstream: BuildTask[] = [];
    for (const { path, circular = false } of project?.references ?? []) {
      const referencedTask = this.addTask(
        referencedConfigPath(path),
        [...downstream, config],
        mayBeCircular || circular,
      );
      if (referencedTask) upstream.push(referencedTask);
    }
    const task = { config, project, upstream };
    this.tasks.set(config, task);
    return task;
  }

  /** Returns tsc's exit code. */
  run(report: TscReport): number {
    if (this.flags.verbose) {
      const list = this.configs.map((config) => `\r\n    * ${displayedConfigPath(config)}`).join("");
      report.printStatus(`Projects in this build: ${list}`);
    }
    for (const cycle of this.cycles) {
      const message = `Project references may not form a circular graph. Cycle detected: ${cycle.join("\n")}`;
      report.printDiagnostics([createGlobalError(CIRCULAR_REFERENCES, message)]);
    }
    if (this.cycles.length > 0) return EXIT_REFERENCE_CYCLE;
    let worstExitCode = EXIT_SUCCESS;
    for (const task of this.tasks.values()) worstExitCode = Math.max(worstExitCode, this.runTask(task, report));
    return worstExitCode;
  }

  /** Builds one project, and sets `task.failure` if it fails or is skipped. Returns tsc's exit code for it. */
  private runTask(task: BuildTask, report: TscReport): number {
    const { config, project, upstream } = task;
    const name = `'${displayedConfigPath(config)}'`;
    const logVerbose = (...messages: string[]): void => {
      if (this.flags.verbose) for (const message of messages) report.printStatus(message);
    };
    if (!project) {
      logVerbose(`Project ${name} is out of date because config file does not exist.`);
      report.printDiagnostics([createGlobalError(FILE_NOT_FOUND, `File '${config}' not found.`)]);
      task.failure = "has errors";
      return EXIT_OUTPUTS_SKIPPED;
    }
    if (project.isSolution) {
      report.printDiagnostics(project.configErrors);
      return project.configErrors.length > 0 ? EXIT_OUTPUTS_SKIPPED : EXIT_SUCCESS;
    }
    const failed = this.flags.stopBuildOnErrors ? upstream.find(({ failure }) => failure) : undefined;
    if (failed) {
      const { path } = project.references.find((reference) => referencedConfigPath(reference.path) === failed.config)!;
      const reason = `because its dependency '${displayedConfigPath(path)}' ${failed.failure}`;
      logVerbose(`Project ${name} can't be built ${reason}`, `Skipping build of project ${name} ${reason}`);
      task.failure = "was not built";
      return EXIT_SUCCESS;
    }
    logVerbose(`Project ${name} is being forcibly rebuilt`, `Building project ${name}...`);
    const exitCode = compileProject(project, report);
    if (exitCode !== EXIT_SUCCESS) task.failure = "has errors";
    return exitCode;
  }
}
