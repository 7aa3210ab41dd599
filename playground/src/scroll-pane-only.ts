import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

interface Box {
  top: number;
  bottom: number;
}

/** Scrolls this pane only: the page must stay where the user is typing. */
export const scrollPaneOnly: Extension = EditorView.scrollHandler.of((view, { from, to }) => {
  const pane = view.scrollDOM.getBoundingClientRect();
  const lines = boxOfLines(view, from, to);
  // A long line can wrap to more rows than the pane has.
  const { top, bottom } = lines.bottom - lines.top > pane.height ? (boxOfText(view, from, to) ?? lines) : lines;
  if (top < pane.top || bottom > pane.bottom)
    view.scrollDOM.scrollTop += top - pane.top - Math.max(0, (pane.height - (bottom - top)) / 2);
  return true;
});

function boxOfLines(view: EditorView, from: number, to: number): Box {
  return { top: view.documentTop + view.lineBlockAt(from).top, bottom: view.documentTop + view.lineBlockAt(to).bottom };
}

/** A cursor that touches no text has none. */
function boxOfText(view: EditorView, from: number, to: number): Box | undefined {
  const range = new Range();
  const start = view.domAtPos(from);
  const end = view.domAtPos(to);
  range.setStart(start.node, start.offset);
  range.setEnd(end.node, end.offset);
  const box = range.getBoundingClientRect();
  return box.height > 0 ? box : undefined;
}
