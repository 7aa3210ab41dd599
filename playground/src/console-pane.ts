import type { Compilation } from "./compilation.ts";
import { create, element, setText } from "./dom.ts";
import { linePrefix, withCode, type GoToLine } from "./message.ts";
import { NOT_RUN, TIME_LIMIT_SECONDS, type Outcome } from "./outcome.ts";
import { Run } from "./run.ts";
import { sourceLinesOf, type ToSourceLine } from "./source-lines.ts";
import type { Entry } from "./worker/protocol.ts";

/**
 * Shows the output of one run at a time, and how it ended. Printing never measures or scrolls, which would force a
 * layout for each entry: panes.css keeps the end in view.
 */
export class ConsolePane {
  readonly #entries = element("entries");
  readonly #ending = element("ending");
  readonly #state = element("run-state");
  #run: Run | undefined;

  constructor(private readonly goToLine: GoToLine) {}

  reset(state = "Press Run, or Ctrl+Enter"): void {
    this.#run?.stop();
    this.#entries.replaceChildren(this.#ending);
    this.#showOutcome({ state });
    // The reader may have scrolled away from the end.
    element("console").scrollTop = 0;
  }

  run(compilation: Compilation): void {
    this.reset(`Running · stops after ${TIME_LIMIT_SECONDS} s`);
    if (compilation.problem) {
      const { line, message } = compilation.problem;
      this.#ending.before(create("div", { className: "error" }, ...linePrefix(line, this.goToLine), withCode(message)));
      return this.#showOutcome(NOT_RUN);
    }
    const { lowered, program } = compilation;
    const toSourceLine = sourceLinesOf(lowered);
    this.#run = new Run(lowered.code, program.language, {
      onOutput: (output) => (output.kind === "clear" ? this.#clear() : this.#print(output, toSourceLine)),
      onOutcome: (outcome) => this.#showOutcome(outcome),
    });
  }

  #showOutcome({ state, ending = "" }: Outcome): void {
    setText(this.#state, state);
    setText(this.#ending, ending);
    this.#state.classList.toggle("unsuccessful", ending !== "");
  }

  /** A program that redraws its output must not wipe out its own errors. */
  #clear(): void {
    for (const entry of this.#entries.querySelectorAll("div:not(.uncaught)")) entry.remove();
  }

  #print({ kind, text, line, frames = [], depth = 0, isTable = false }: Entry, toSourceLine: ToSourceLine): void {
    const prefix = line ? linePrefix(toSourceLine(line), this.goToLine) : [];
    const entry = create("div", { className: kind }, ...prefix, text);
    for (const frame of frames) {
      const place = `line ${toSourceLine(frame.line)}`;
      entry.append(frame.name ? `\n  at ${frame.name} (${place})` : `\n  at ${place}`);
    }
    entry.classList.toggle("table", isTable);
    entry.style.setProperty("--depth", String(depth));
    this.#ending.before(entry);
  }
}
