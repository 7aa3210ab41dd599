// TypeScript 7's API cannot open a tsconfig.json with extra options. So we give it a changed text of that file, in
// which a second `compilerOptions` follows the user's. The last one counts, while errors still point at the first.

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;

/**
 * Adds `"compilerOptions": options` as the last property of a config's text. `addedAt` is the offset at which the added
 * text starts. All offsets before it are the same in both texts.
 */
export function appendCompilerOptions(text: string, options: object): { text: string; addedAt: number } {
  const json = blankJsonComments(text);
  const addedAt = json.trimEnd().endsWith("}") ? json.lastIndexOf("}") : json.length;
  const prefix = punctuationBeforeProperty(json, addedAt);
  return { text: `${text.slice(0, addedAt)}\n${prefix}"compilerOptions":${JSON.stringify(options)}}`, addedAt };
}

/** Replaces each comment by as many spaces. Strings are matched too, so that a `//` in a string is left alone. */
function blankJsonComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, (match) => (match.startsWith('"') ? match : " ".repeat(match.length)));
}

function punctuationBeforeProperty(json: string, offset: number): string {
  // An empty file is a valid config.
  if (json.trim() === "") return "{";
  const before = json.slice(0, offset).trimEnd();
  return before.endsWith("{") || before.endsWith(",") ? "" : ",";
}
