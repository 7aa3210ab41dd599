// A `{@link}` in documentation points at a declaration in any file, whichever file was asked.
import type { JSDocLinkDisplayPart, JSDocTagInfo, SymbolDisplayPart } from "typescript";
import type { Editor } from "./editor.ts";
import { stretchIn } from "./spans.ts";

interface Documented {
  documentation?: SymbolDisplayPart[];
  tags?: JSDocTagInfo[];
}

function partInSource(editor: Editor, part: SymbolDisplayPart): SymbolDisplayPart | JSDocLinkDisplayPart {
  const { target } = part as Partial<JSDocLinkDisplayPart>;
  if (!target) return part;
  const textSpan = stretchIn(editor.files.get(target.fileName), target.textSpan);
  return textSpan ? { ...part, target: { ...target, textSpan } } : { kind: "linkText", text: part.text };
}

export function withLinksInSource<T extends Documented>(editor: Editor, item: T): T {
  const inSource = (parts: SymbolDisplayPart[] | undefined): SymbolDisplayPart[] | undefined =>
    parts?.map((part) => partInSource(editor, part));
  return {
    ...item,
    documentation: inSource(item.documentation),
    tags: item.tags?.map((tag) => ({ ...tag, text: inSource(tag.text) })),
  };
}
