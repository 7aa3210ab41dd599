import type { Span } from "../../src/text/index.ts";
import type { Compilation, CompileFailure } from "./compilation.ts";
import { element } from "./dom.ts";
import { Editor, readOnly } from "./editor.ts";
import { linePrefix, link, withCode, type GoToLine } from "./message.ts";
import type { Language } from "./program.ts";

/** Shows the compiled code, or why there is none. The error is here so that it never moves the line being typed. */
export class CompiledPane {
  readonly #editor = new Editor(element("output"), "Compiled code", readOnly);

  constructor(
    private readonly goToLine: GoToLine,
    private readonly switchToTypeScript: () => void,
  ) {}

  show(compilation: Compilation, language: Language): void {
    const { problem } = compilation;
    this.#editor.language = language;
    if (!compilation.problem) this.#editor.text = compilation.code;
    element("output").classList.toggle("stale", problem !== undefined);
    element("error").replaceChildren(...(problem ? this.#describe(problem) : []));
    element("compiled-state").textContent = problem
      ? "Out of date: the source has an error"
      : "Plain code, with no runtime";
  }

  highlight(checks: Span[]): void {
    this.#editor.mark({ "active-check": checks });
    if (checks[0]) this.#editor.reveal(checks[0]);
  }

  #describe({ line, message, looksLikeTypeScript }: CompileFailure): (Node | string)[] {
    const parts = [...linePrefix(line, this.goToLine), withCode(message)];
    if (!looksLikeTypeScript) return parts;
    return [...parts, "\nThis looks like TypeScript. ", link("Switch to TypeScript", this.switchToTypeScript)];
  }
}
