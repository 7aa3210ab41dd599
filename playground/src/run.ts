import { NOT_RUN, outcomeOf, TIME_LIMIT_SECONDS, type Outcome } from "./outcome.ts";
import type { Language } from "./program.ts";
import { CannotRun, toRunnable } from "./runnable.ts";
import ProgramWorker from "./worker/main.ts?worker&inline";
import type { Output, Progress, Report } from "./worker/protocol.ts";

/** How long before the time limit the worker is asked for its progress. */
const SECONDS_TO_ANSWER = 1;

export interface RunListener {
  onOutput(output: Output): void;
  /** May be called again: work that we do not track, such as a request, can go on after the program has finished. */
  onOutcome(outcome: Outcome): void;
}

/** One run of compiled code in a worker, up to the time limit. */
export class Run {
  readonly #worker = new ProgramWorker();
  #progress: Progress = "busy";
  #hasFailed = false;
  #isStopped = false;
  #timer: number | undefined;

  constructor(
    private readonly code: string,
    private readonly language: Language,
    private readonly listener: RunListener,
  ) {
    this.#worker.addEventListener("error", () => this.#refuse("The worker could not be loaded."));
    this.#worker.addEventListener("message", ({ data }: MessageEvent<Report>) => this.#receive(data));
  }

  /** The listener hears nothing after this. */
  stop(): void {
    this.#isStopped = true;
    this.#worker.terminate();
    clearTimeout(this.#timer);
  }

  #receive(report: Report): void {
    if (this.#isStopped) return;
    if (report.kind === "ready") return void this.#start().catch((error: unknown) => this.#refuse(error));
    if (report.kind === "progress") this.#progress = report.progress;
    else this.listener.onOutput(report);
    this.#hasFailed ||= report.kind === "uncaught";
    if (this.#progress === "finished") this.#reportOutcome();
  }

  /** The clock starts after everything is loaded, which on a slow connection can outlast the limit. */
  async #start(): Promise<void> {
    const runnable = await toRunnable(this.code, this.language);
    if (this.#isStopped) return;
    this.#worker.postMessage(runnable);
    this.#timer = window.setTimeout(() => this.#askForProgress(), (TIME_LIMIT_SECONDS - SECONDS_TO_ANSWER) * 1000);
  }

  /** A worker in an endless loop cannot say so, and may have entered it after it finished. So silence means busy. */
  #askForProgress(): void {
    this.#progress = "busy";
    this.#worker.postMessage("progress?");
    this.#timer = window.setTimeout(() => this.#endAtLimit(), SECONDS_TO_ANSWER * 1000);
  }

  #endAtLimit(): void {
    this.stop();
    this.#reportOutcome();
  }

  #reportOutcome(): void {
    this.listener.onOutcome(outcomeOf(this.#progress, this.#hasFailed));
  }

  #refuse(reason: unknown): void {
    if (this.#isStopped) return;
    this.stop();
    const why = reason instanceof CannotRun ? { text: reason.message, line: reason.line } : { text: String(reason) };
    this.listener.onOutput({ kind: "error", ...why });
    this.listener.onOutcome(NOT_RUN);
  }
}
