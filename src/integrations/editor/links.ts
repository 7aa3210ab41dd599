// Maps the target of each `{@link}` in documentation to the source. A target may be in one of our files even if the
// request was about a plain file.
import type { JSDocLinkDisplayPart, JSDocTagInfo, SymbolDisplayPart } from "typescript";
import type { Editor } from "./editor.ts";
import { mapRegionSpan } from "./spans.ts";

interface Documented {
  documentation?: SymbolDisplayPart[];
  tags?: JSDocTagInfo[];
}

/** A link whose target has no source becomes plain text. A part that is not a link stays as it is. */
function mapLinkTarget(editor: Editor, part: SymbolDisplayPart): SymbolDisplayPart | JSDocLinkDisplayPart {
  const { target } = part as Partial<JSDocLinkDisplayPart>;
  if (!target) return part;
  const textSpan = mapRegionSpan(editor.files.get(target.fileName), target.textSpan);
  return textSpan ? { ...part, target: { ...target, textSpan } } : { kind: "linkText", text: part.text };
}

export function mapDocLinks<T extends Documented>(editor: Editor, item: T): T {
  const mapParts = (parts: SymbolDisplayPart[] | undefined): SymbolDisplayPart[] | undefined =>
    parts?.map((part) => mapLinkTarget(editor, part));
  return {
    ...item,
    documentation: mapParts(item.documentation),
    tags: item.tags?.map((tag) => ({ ...tag, text: mapParts(tag.text) })),
  };
}
