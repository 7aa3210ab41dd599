import type { Language } from "./program.ts";
import type { Report } from "./worker.ts";
import ProgramWorker from "./worker.ts?worker&inline";

const TIME_LIMIT_SECONDS = 5;

/** Runs one program at a time in a worker, and shows its output. */
export class ConsolePane {
  #current: { worker: Worker; timer: number } | undefined;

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

  async run(code: string, language: Language): Promise<void> {
    this.reset(`Running · stops after ${TIME_LIMIT_SECONDS} s`);
    let finished = false;
    const worker = new ProgramWorker();
    // The worker outlives "finished", in case something that we do not track still logs.
    const timer = window.setTimeout(() => {
      this.#stop();
      if (!finished) this.state.textContent = `Stopped after ${TIME_LIMIT_SECONDS} s`;
    }, TIME_LIMIT_SECONDS * 1000);
    this.#current = { worker, timer };

    const receive = (report: Report): void => {
      if (this.#current?.worker !== worker) return;
      if (report.kind !== "finished") return this.#print(report.kind, report.text);
      finished = true;
      this.state.textContent = "Finished";
    };
    worker.addEventListener("message", ({ data }: MessageEvent<Report>) => receive(data));
    try {
      worker.postMessage(language === "ts" ? await withoutTypes(code) : code);
    } catch (error) {
      receive({ kind: "error", text: String(error) });
      receive({ kind: "finished" });
    }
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
