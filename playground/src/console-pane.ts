import type { Compiled } from "./compilation.ts";
import { create, element } from "./dom.ts";
import { linePrefix, type GoToLine } from "./message.ts";
import type { Language } from "./program.ts";
import { CannotRun, toRunnable } from "./runnable.ts";
import type { ToSourceLine } from "./source-lines.ts";
import ProgramWorker from "./worker/main.ts?worker&inline";
import type { Entry, Report } from "./worker/protocol.ts";

const TIME_LIMIT_SECONDS = 5;

interface Run {
  worker: Worker;
  toSourceLine: ToSourceLine;
  finished: boolean;
  timer?: number;
}

/** Runs one program at a time in a worker, and shows its output. */
export class ConsolePane {
  readonly #log = element("console");
  readonly #state = element("run-state");
  #current: Run | undefined;

  constructor(private readonly goToLine: GoToLine) {}

  reset(state = "Press Run, or Ctrl+Enter"): void {
    this.#stop();
    this.#log.replaceChildren();
    this.#state.textContent = state;
  }

  run({ code, toSourceLine }: Compiled, language: Language): void {
    this.reset(`Running · stops after ${TIME_LIMIT_SECONDS} s`);
    const current: Run = (this.#current = { worker: new ProgramWorker(), toSourceLine, finished: false });
    current.worker.addEventListener("error", () => this.#fail(current, "The worker could not be loaded."));
    current.worker.addEventListener("message", ({ data }: MessageEvent<Report>) => {
      if (current !== this.#current) return;
      switch (data.kind) {
        case "ready":
          return void this.#start(current, code, language).catch((error: unknown) => this.#fail(current, error));
        case "finished":
          current.finished = true;
          this.#state.textContent = "Finished";
          return;
        case "clear":
          return this.#log.replaceChildren();
        default:
          return this.#print(current, data);
      }
    });
  }

  /** The clock starts after everything is loaded, which on a slow connection can outlast the limit. */
  async #start(run: Run, code: string, language: Language): Promise<void> {
    run.worker.postMessage(await toRunnable(code, language));
    if (run !== this.#current) return;
    // The worker outlives "finished", in case something that we do not track still logs.
    run.timer = window.setTimeout(() => {
      this.#stop();
      if (!run.finished) this.#state.textContent = `Stopped after ${TIME_LIMIT_SECONDS} s`;
    }, TIME_LIMIT_SECONDS * 1000);
  }

  #fail(run: Run, error: unknown): void {
    if (run !== this.#current) return;
    this.reset("Not run");
    if (error instanceof CannotRun) this.#print(run, { kind: "error", text: error.message, line: error.line });
    else this.#print(run, { kind: "error", text: String(error) });
  }

  #print({ toSourceLine }: Run, { kind, text, line, frames = [], depth = 0, isTable = false }: Entry): void {
    const prefix = line ? linePrefix(toSourceLine(line), this.goToLine) : [];
    const entry = create("div", { className: kind }, ...prefix, text);
    for (const frame of frames) {
      const place = `line ${toSourceLine(frame.line)}`;
      entry.append(frame.name ? `\n  at ${frame.name} (${place})` : `\n  at ${place}`);
    }
    entry.classList.toggle("table", isTable);
    entry.style.setProperty("--depth", String(depth));
    this.#log.append(entry);
    this.#log.scrollTop = this.#log.scrollHeight;
  }

  #stop(): void {
    this.#current?.worker.terminate();
    clearTimeout(this.#current?.timer);
    this.#current = undefined;
  }
}
