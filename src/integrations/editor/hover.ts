// Hovers. In a condition, `try.result` and its properties have another type at each step. So we ask TypeScript at each
// check, and print the union of its answers. TypeScript gives a hover's text as a list of display parts, one per token.
import type { QuickInfo, SymbolDisplayPart } from "typescript";
import { isInResultPath } from "./blocks.ts";
import { askAtCursor, askAtEachStep, type Editor, type Service } from "./editor.ts";
import { mapDocLinks } from "./links.ts";
import { mapTokenSpan, toTextSpan, uniqueByKey } from "./spans.ts";

type DisplayParts = SymbolDisplayPart[];

const displayText = (parts: DisplayParts): string => parts.map(({ text }) => text).join("");
const punctuationPart = (text: string): SymbolDisplayPart => ({ text, kind: "punctuation" });
const SPACE_PART: SymbolDisplayPart = { text: " ", kind: "space" };

/** The number of parts in `(property) `: the two parentheses, the word and the space. */
const KIND_PREFIX_LENGTH = 4;

function trimSpaceParts(parts: DisplayParts): DisplayParts {
  const isVisible = ({ kind }: SymbolDisplayPart): boolean => kind !== "space";
  return parts.slice(parts.findIndex(isVisible), parts.findLastIndex(isVisible) + 1);
}

/** Splits the parts at each `separator` that is outside all brackets, and trims each group. */
function splitAtTopLevel(parts: DisplayParts, separator: string): DisplayParts[] {
  const groups: DisplayParts[] = [[]];
  let depth = 0;
  for (const part of parts) {
    const punctuation = part.kind === "punctuation" ? part.text : "";
    if (/^[([{<]$/.test(punctuation)) depth++;
    if (/^[)\]}>]$/.test(punctuation)) depth--;
    if (punctuation === separator && depth === 0) groups.push([]);
    else groups.at(-1)!.push(part);
  }
  return groups.map(trimSpaceParts);
}

/** Splits `(property) a: T` into the head `(property) a` and the type `T`. */
function splitDeclaration({ displayParts = [] }: QuickInfo): { head: DisplayParts; type: DisplayParts } {
  const [head = []] = splitAtTopLevel(displayParts, ":");
  // The colon and the space after it are a part each.
  return { head, type: displayParts.slice(head.length + 2) };
}

/** Returns what a type adds to a union: `A` and `B` for `A | B`. */
function unionMembersOf(type: DisplayParts): DisplayParts[] {
  // Without parentheses, a function type or a conditional type would take the next member for a part of itself.
  const needsParentheses = splitAtTopLevel(type, "=>").length > 1 || splitAtTopLevel(type, "?").length > 1;
  return needsParentheses ? [[punctuationPart("("), ...type, punctuationPart(")")]] : splitAtTopLevel(type, "|");
}

function printUnion(types: DisplayParts[]): DisplayParts {
  const uniqueTypes = uniqueByKey(types, displayText);
  if (uniqueTypes.length === 1) return uniqueTypes[0]!;
  const members = uniqueByKey(uniqueTypes.flatMap(unionMembersOf), displayText);
  // `null` and `undefined` come last. Any other member has the rank -1.
  const rank = (member: DisplayParts): number => ["null", "undefined"].indexOf(displayText(member));
  members.sort((a, b) => rank(a) - rank(b));
  const separator = [SPACE_PART, punctuationPart("|"), SPACE_PART];
  return members.flatMap((member, index) => (index > 0 ? [...separator, ...member] : member));
}

/** Prints `: A | B` for hovers with the types `A` and `B`. */
function printUnionAnnotation(infos: QuickInfo[]): DisplayParts {
  const types = infos.map((info) => splitDeclaration(info).type);
  return [punctuationPart(":"), SPACE_PART, ...printUnion(types)];
}

/** Merges `(property) A.x: string` and `(property) B.x: number` into `(property) x: string | number`. */
function printMergedProperty(infos: QuickInfo[]): DisplayParts {
  const heads = infos.map((info) => splitDeclaration(info).head);
  const firstHead = heads[0]!;
  const areHeadsEqual = heads.every((head) => displayText(head) === displayText(firstHead));
  if (areHeadsEqual) return [...firstHead, ...printUnionAnnotation(infos)];

  // TypeScript shows a property of a union without the name of a type, and so do we.
  const kindPrefix = firstHead.slice(0, KIND_PREFIX_LENGTH);
  const propertyName = firstHead.findLast(({ kind }) => kind === "propertyName")!;
  return [...kindPrefix, propertyName, ...printUnionAnnotation(infos)];
}

const isPropertyInfo = ({ kind }: QuickInfo): boolean => ["property", "getter"].includes(kind);

export function hoverMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;
  return {
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const file = files.get(fileName);
      const ask = (offset: number): QuickInfo | undefined => service.getQuickInfoAtPosition(fileName, offset, ...rest);
      const dependsOnStep = file !== undefined && isInResultPath(file, position);
      const infos = dependsOnStep
        ? askAtEachStep(editor, fileName, position, ask)
        : [askAtCursor(editor, fileName, position, ask)];
      // At a step that lacks the property, the hover has no `kind`. That step gets an error, and no part in the union.
      const resolvedInfos = infos.filter((info): info is QuickInfo => Boolean(info?.kind));
      const info = resolvedInfos[0] ?? infos[0];
      if (!info) return undefined;

      const textSpan = mapTokenSpan(file, info.textSpan);
      if (!textSpan) {
        // The token is generated. We show a hover only if it is the variable that stands for `try.result`.
        const resultSpan = file?.lowered.toLowered.resultAt(position);
        if (!resultSpan || resolvedInfos.length === 0) return undefined;
        const displayParts = [{ text: "try.result", kind: "keyword" }, ...printUnionAnnotation(resolvedInfos)];
        return { ...info, textSpan: toTextSpan(resultSpan), documentation: [], tags: undefined, displayParts };
      }

      const mapped = { ...mapDocLinks(editor, info), textSpan };
      const isPropertyOfSeveralSteps = resolvedInfos.length > 1 && resolvedInfos.every(isPropertyInfo);
      return isPropertyOfSeveralSteps ? { ...mapped, displayParts: printMergedProperty(resolvedInfos) } : mapped;
    },
  };
}
