import { mayHaveUnseenUses, statementIndicesByName, type Path, type SourceText } from "../../../text/tree.ts";

/**
 * Returns the indices of the statements that mention a `const` or `let` of this statement list, in order. Returns
 * `undefined` if code outside the list may use it too, as another `case` of a `switch` may.
 */
export function statementsMentioning(
  source: SourceText,
  filename: string,
  list: Path,
  name: string,
): number[] | undefined {
  if (list.node.type === "SwitchCase" || mayHaveUnseenUses(list, filename)) return undefined;
  return statementIndicesByName(source, list.node).get(name);
}
