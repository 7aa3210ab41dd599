// A phone has room for the source and one more pane, so the other one folds to its heading. See small-screen.css.
import { element } from "./dom.ts";

const PANES = ["compiled", "console"] as const;

export function unfold(pane: (typeof PANES)[number]): void {
  for (const name of PANES) element(`${name}-pane`).classList.toggle("folded", name !== pane);
}

export function unfoldOnUse(): void {
  for (const name of PANES)
    for (const event of ["click", "focusin"]) element(`${name}-pane`).addEventListener(event, () => unfold(name));
}
