import type { Marker } from "../../src/text/index.ts";
import { compileProgram, type Compilation, type Compiled, type CompileFailure, type Style } from "./compilation.ts";
import { element, setText } from "./dom.ts";
import { Editor, readOnly } from "./editor.ts";
import { placeOfCursor } from "./following.ts";
import { standardGrammars } from "./language/support.ts";
import { linePrefix, link, withCode, type GoToLine } from "./message.ts";

const VIEWS: Record<Style, { label: string; state: string }> = {
  run: { label: "Compiled code", state: "Plain code, no runtime" },
  eject: { label: "Ejected code", state: "What --write leaves" },
};

/**
 * Shows the compiled or the ejected code, or why it is out of date. The error is here so that it never moves the line
 * being typed.
 */
export class CompiledPane {
  readonly #editor = new Editor(element("output"), VIEWS.run.label, standardGrammars, readOnly);
  /** Either view can be made from it while the source has an error. */
  #lastCompiled: Compiled | undefined;
  #shown: Compiled | undefined;

  constructor(
    private readonly goToLine: GoToLine,
    private readonly switchToTypeScript: () => void,
  ) {}

  /** Forgets the code of the program before, which must not pass for that of the next one. */
  reset(): void {
    this.#lastCompiled = undefined;
    this.#shown = undefined;
    this.#editor.open("");
  }

  /** `compilation` is the one for running. */
  show(compilation: Compilation, style: Style): void {
    if (!compilation.problem) this.#lastCompiled = compilation;
    const last = this.#lastCompiled;
    const styled = last && style !== "run" ? compileProgram(last.program, style) : last;
    if (styled && !styled.problem) {
      this.#shown = styled;
      this.#editor.language = styled.program.language;
      this.#editor.text = styled.lowered.code;
    }
    const problem = compilation.problem ?? styled?.problem;
    this.#editor.label = VIEWS[style].label;
    element("output").classList.toggle("stale", problem !== undefined);
    element("error").replaceChildren(...(problem ? this.#describe(problem) : []));
    const failedState = this.#shown ? "Out of date" : "Not compiled";
    setText(element("compiled-state"), problem ? failedState : VIEWS[style].state);
  }

  /** Highlights what the keyword at the cursor produced, and scrolls to that, or else to the cursor's own line. */
  follow(source: string, cursor: number, keyword: Marker | undefined): void {
    const shown = this.#shown;
    if (!shown) return;
    const markers = shown.program.source === source ? shown.markers : [];
    const checks = markers.find(({ start }) => start === keyword?.start)?.produced ?? [];
    this.#editor.mark({ "active-check": checks });
    this.#editor.reveal(checks[0] ?? placeOfCursor(shown, source, cursor));
  }

  #describe({ line, message, looksLikeTypeScript }: CompileFailure): (Node | string)[] {
    const parts = [...linePrefix(line, this.goToLine), withCode(message)];
    if (!looksLikeTypeScript) return parts;
    return [...parts, "\nThis looks like TypeScript. ", link("Switch to TypeScript", this.switchToTypeScript)];
  }
}
