import { countColumn, RangeSetBuilder, type Extension } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

/** More would leave no room on a phone. */
const MAX_COLUMNS = 12;

/** Wraps a long line under its own indentation, so that the code keeps its shape. */
export const wrapWithIndent: Extension = [EditorView.lineWrapping, EditorView.decorations.of(indentsOf)];

function indentsOf({ state: { doc, tabSize }, viewport }: EditorView): DecorationSet {
  const indents = new RangeSetBuilder<Decoration>();
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number);
    // A whole number of tabs, or the tab stops would shift.
    const step = text.includes("\t") ? tabSize : 2;
    const columns = Math.min(countColumn(/^\s*/.exec(text)![0], tabSize) + step, MAX_COLUMNS);
    indents.add(from, from, Decoration.line({ attributes: { style: `--hang: ${columns}ch` } }));
  }
  return indents.finish();
}
