import type { Edits } from "../edits/edits.ts";
import { render } from "../edits/render.ts";
import type { SourceText } from "../reading/source-text.ts";
import { ToSource } from "./to-source.ts";

export interface Rewritten {
  code: string;
  toSource: ToSource;
}

/** Applies edits for a purpose other than lowering, such as masking the forms for Prettier. */
export function rewrite(source: SourceText, edits: Edits): Rewritten {
  const rendered = render(source, edits.inOrder(), { line: true, softLine: false, shift: false });
  return { code: rendered.code, toSource: new ToSource(rendered, source.text) };
}
