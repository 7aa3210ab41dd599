import { closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascriptLanguage, typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Span } from "../../src/syntax/nodes.ts";
import type { Problem } from "./compilation.ts";
import type { Language } from "./program.ts";

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (current, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? current.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function editable(onUpdate: (update: ViewUpdate) => void): Extension {
  // Tab is left unbound, so that it moves on to the next control. Mod-Enter belongs to Run.
  const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap];
  return [
    history(),
    keymap.of(keys),
    closeBrackets(),
    indentOnInput(),
    bracketMatching(),
    EditorView.updateListener.of(onUpdate),
  ];
}

export const readOnly: Extension = EditorState.readOnly.of(true);

/** One of the two code panes. */
export class Editor {
  readonly #view: EditorView;
  readonly #language = new Compartment();

  constructor(parent: HTMLElement, label: string, behaviour: Extension) {
    const extensions = [
      behaviour,
      marks,
      lineNumbers(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      syntaxHighlighting(classHighlighter),
      this.#language.of([]),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    const old = this.text;
    // Replacing only from the first difference keeps the scroll position.
    let from = 0;
    while (from < old.length && old[from] === insert[from]) from++;
    this.#view.dispatch({ changes: { from, to: old.length, insert: insert.slice(from) } });
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  set cursor(anchor: number) {
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
  }

  set language(language: Language) {
    this.#view.dispatch({
      effects: this.#language.reconfigure(language === "ts" ? typescriptLanguage : javascriptLanguage),
    });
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

  /** Scrolls this pane only: on a phone, the page must stay where the user is typing. */
  reveal(offset: number): void {
    const { top, bottom } = this.#view.lineBlockAt(offset);
    const { scrollDOM } = this.#view;
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - 40;
  }

  underline(problem: Problem | undefined): void {
    const diagnostics = problem
      ? [{ from: problem.start, to: problem.end, message: problem.message, severity: "error" as const }]
      : [];
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }
}
