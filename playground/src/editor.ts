import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Compartment, EditorSelection, EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { changeBetween, type Span } from "../../src/text/index.ts";
import type { CompileFailure } from "./compilation.ts";
import { wrapWithIndent } from "./hanging-indent.ts";
import type { Grammars } from "./language/support.ts";
import { withCode } from "./message.ts";
import type { Language } from "./program.ts";
import { scrollPaneOnly } from "./scroll-pane-only.ts";

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (current, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? current.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** A tap on a keyword asks for its check, which the on-screen keyboard would cover. */
const tapWithoutKeyboard = EditorView.domEventHandlers({
  mousedown({ target }, view) {
    const marker = (target as Element).closest(".marker");
    if (!marker || view.hasFocus || !matchMedia("(pointer: coarse)").matches) return false;
    view.dispatch({ selection: { anchor: view.posAtDOM(marker) } });
    return true;
  },
});

export function editable(onUpdate: (update: ViewUpdate) => void): Extension {
  // Tab is left unbound, so that it moves on to the next control. Mod-Enter belongs to Run.
  const keys = [...closeBracketsKeymap, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap];
  return [
    history(),
    keymap.of(keys),
    closeBrackets(),
    indentOnInput(),
    bracketMatching(),
    tapWithoutKeyboard,
    EditorView.updateListener.of(onUpdate),
  ];
}

export const readOnly: Extension = [EditorState.readOnly.of(true), scrollPaneOnly];

const labelled = (label: string): Extension => EditorView.contentAttributes.of({ "aria-label": label });

/** One of the two code panes. */
export class Editor {
  readonly #view: EditorView;
  readonly #language = new Compartment();
  readonly #label = new Compartment();
  readonly #extensions: Extension;

  constructor(
    parent: HTMLElement,
    label: string,
    private readonly grammars: Grammars,
    behaviour: Extension,
  ) {
    this.#extensions = [
      behaviour,
      marks,
      lineNumbers(),
      wrapWithIndent,
      this.#label.of(labelled(label)),
      syntaxHighlighting(classHighlighter),
      this.#language.of([]),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  /** Starts afresh, so that undo does not lead into another program. */
  open(doc: string): void {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
    this.#view.dispatch({ scrollIntoView: true });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(text: string) {
    // Replacing only what differs keeps the scroll position.
    const { start: from, end: to, text: insert } = changeBetween(this.text, text);
    this.#view.dispatch({ changes: { from, to, insert } });
  }

  set label(label: string) {
    this.#view.dispatch({ effects: this.#label.reconfigure(labelled(label)) });
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  set cursor(anchor: number) {
    this.#view.dispatch({ selection: { anchor } });
  }

  focus(): void {
    this.#view.focus();
  }

  goToLine(line: number): void {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    const anchor = from + text.length - text.trimStart().length;
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.focus();
  }

  set language(language: Language) {
    this.#view.dispatch({ effects: this.#language.reconfigure(this.grammars[language]) });
  }

  /** Replaces all marks. The keys are CSS classes. */
  mark(spansByClass: Record<string, Span[]>): void {
    const ranges = Object.entries(spansByClass).flatMap(([name, spans]) =>
      spans
        .filter(({ start, end }) => start < end)
        .map(({ start, end }) => Decoration.mark({ class: name }).range(start, end)),
    );
    this.#view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
  }

  reveal({ start, end }: Span): void {
    this.#view.dispatch({ effects: EditorView.scrollIntoView(EditorSelection.range(end, start)) });
  }

  underline(problem: CompileFailure | undefined): void {
    const diagnostics = (problem ? [problem] : []).map(({ start, end, message }): Diagnostic => {
      return { from: start, to: end, severity: "error", message, renderMessage: () => withCode(message) };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }
}
