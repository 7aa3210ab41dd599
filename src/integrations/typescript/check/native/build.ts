// What `tsc --build --force` does. The API has no public way to write build info, so no project is ever up to date.
import { relative, resolve } from "node:path";
import { withSlashes } from "../../../shared/paths.ts";
import { compile, OUTPUTS_SKIPPED, SUCCESS } from "./compile.ts";
import type { Compiler } from "./compiler.ts";
import { errorOf } from "./diagnostics.ts";
import type { BuildFlags } from "./build-flags.ts";
import { RunOverlay } from "./run-overlay.ts";
import { configOf, NativeProject } from "./project.ts";
import type { TscReport } from "./report.ts";

const [FILE_NOT_FOUND, CIRCULAR_REFERENCES] = [6053, 6202];
const CYCLE_FOUND = 4;

interface Task {
  config: string;
  /** Unset if the config cannot be read. */
  project: NativeProject | undefined;
  upstream: Task[];
  /** How `--verbose` says that it stops those downstream. */
  failure?: "has errors" | "was not built";
}

const shown = (path: string): string => withSlashes(relative("", path));

export class ReferenceBuild {
  /** Each after those that it refers to. */
  private readonly tasks = new Map<string, Task>();
  private readonly cycles: string[][] = [];
  private readonly overlay = new RunOverlay();

  constructor(
    private readonly compiler: Compiler,
    private readonly flags: BuildFlags,
  ) {
    const roots = flags.fileNames.length > 0 ? flags.fileNames : [withSlashes(resolve())];
    for (const root of roots) this.add(configOf(root), [], false);
  }

  get configs(): string[] {
    return [...this.tasks.keys()];
  }

  private add(config: string, downstream: string[], mayBeCircular: boolean): Task | undefined {
    if (this.tasks.has(config)) return this.tasks.get(config);
    if (downstream.includes(config)) {
      if (!mayBeCircular) this.cycles.push(downstream);
      return undefined;
    }
    const project = NativeProject.read(this.compiler, { ...this.flags, config }, this.overlay);
    const upstream = (project?.references ?? []).flatMap(
      ({ path, circular = false }) =>
        this.add(configOf(path), [...downstream, config], mayBeCircular || circular) ?? [],
    );
    const task = { config, project, upstream };
    this.tasks.set(config, task);
    return task;
  }

  /** Gives tsc's exit code. */
  run(report: TscReport): number {
    if (this.flags.verbose) {
      report.status(`Projects in this build: ${this.configs.map((config) => `\r\n    * ${shown(config)}`).join("")}`);
    }
    for (const cycle of this.cycles) {
      const message = `Project references may not form a circular graph. Cycle detected: ${cycle.join("\n")}`;
      report.diagnostics([errorOf(CIRCULAR_REFERENCES, message)]);
    }
    if (this.cycles.length > 0) return CYCLE_FOUND;
    return Math.max(...[...this.tasks.values()].map((task) => this.runTask(task, report)));
  }

  private runTask(task: Task, report: TscReport): number {
    const { config, project, upstream } = task;
    const name = `'${shown(config)}'`;
    const say = (...messages: string[]): void => {
      if (this.flags.verbose) for (const message of messages) report.status(message);
    };
    if (!project) {
      say(`Project ${name} is out of date because config file does not exist.`);
      report.diagnostics([errorOf(FILE_NOT_FOUND, `File '${config}' not found.`)]);
      task.failure = "has errors";
      return OUTPUTS_SKIPPED;
    }
    if (project.isSolution) {
      report.diagnostics(project.configErrors);
      return project.configErrors.length > 0 ? OUTPUTS_SKIPPED : SUCCESS;
    }
    const failed = this.flags.stopBuildOnErrors ? upstream.find(({ failure }) => failure) : undefined;
    if (failed) {
      const { path } = project.references.find((reference) => configOf(reference.path) === failed.config)!;
      const reason = `because its dependency '${shown(path)}' ${failed.failure}`;
      say(`Project ${name} can't be built ${reason}`, `Skipping build of project ${name} ${reason}`);
      task.failure = "was not built";
      return SUCCESS;
    }
    say(`Project ${name} is being forcibly rebuilt`, `Building project ${name}...`);
    const exitCode = compile(project, report);
    if (exitCode !== SUCCESS) task.failure = "has errors";
    return exitCode;
  }
}
