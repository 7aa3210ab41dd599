import { joinParts, splitIntoParts } from "./parts.ts";
import type { Rendered } from "./render.ts";

/**
 * Puts the comment before a generated `;`, `}` or `)`, where it touches none of the user's text. If there is no such
 * token, the text stays unchanged.
 */
export function insertComment(rendered: Rendered, comment: string): Rendered {
  const parts = splitIntoParts(rendered);
  for (const token of [";", "}", ")"]) {
    const part = parts.find(({ role, text }) => role === "generated" && text.includes(token));
    if (!part) continue;
    part.text = part.text.replace(token, () => comment + token);
    return joinParts(parts);
  }
  return rendered;
}
