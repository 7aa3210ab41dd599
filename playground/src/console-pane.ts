import type { Language } from "./program.ts";
import type { Output, Report } from "./worker.ts";
import ProgramWorker from "./worker.ts?worker&inline";

const TIME_LIMIT_SECONDS = 5;

interface Run {
  worker: Worker;
  finished: boolean;
  timer?: number;
}

/** Runs one program at a time in a worker, and shows its output. */
export class ConsolePane {
  #current: Run | undefined;

  constructor(
    private readonly log: HTMLElement,
    private readonly state: HTMLElement,
  ) {
    this.reset();
  }

  reset(state = `Run with Ctrl+Enter · stops after ${TIME_LIMIT_SECONDS} s`): void {
    this.#stop();
    this.log.replaceChildren();
    this.state.textContent = state;
  }

  run(code: string, language: Language): void {
    this.reset(`Running · stops after ${TIME_LIMIT_SECONDS} s`);
    const current: Run = (this.#current = { worker: new ProgramWorker(), finished: false });
    current.worker.addEventListener("error", () => this.#fail(current, "The worker could not be loaded."));
    current.worker.addEventListener("message", ({ data }: MessageEvent<Report>) => {
      if (data.kind !== "ready") this.#show(current, data);
      else this.#start(current, code, language).catch((error: unknown) => this.#fail(current, String(error)));
    });
  }

  /** The clock starts after everything is loaded, which on a slow connection can outlast the limit. */
  async #start(run: Run, code: string, language: Language): Promise<void> {
    run.worker.postMessage(language === "ts" ? await withoutTypes(code) : code);
    if (run !== this.#current) return;
    // The worker outlives "finished", in case something that we do not track still logs.
    run.timer = window.setTimeout(() => {
      this.#stop();
      if (!run.finished) this.state.textContent = `Stopped after ${TIME_LIMIT_SECONDS} s`;
    }, TIME_LIMIT_SECONDS * 1000);
  }

  #show(run: Run, output: Output): void {
    if (run !== this.#current) return;
    if (output.kind !== "finished") return this.#print(output.kind, output.text);
    run.finished = true;
    this.state.textContent = "Finished";
  }

  #fail(run: Run, text: string): void {
    this.#show(run, { kind: "error", text });
    this.#show(run, { kind: "finished" });
  }

  #print(kind: string, text: string): void {
    this.log.append(Object.assign(document.createElement("div"), { className: kind, textContent: text }));
    this.log.scrollTop = this.log.scrollHeight;
  }

  #stop(): void {
    this.#current?.worker.terminate();
    clearTimeout(this.#current?.timer);
    this.#current = undefined;
  }
}

async function withoutTypes(code: string): Promise<string> {
  const { transform } = await import("sucrase");
  return transform(code, { transforms: ["typescript"], disableESTransforms: true }).code;
}
