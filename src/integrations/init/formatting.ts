// How a file is written, so that added text looks the same and passes the project's formatter.
import { basename, dirname, join } from "node:path";
import { entriesIn, foldersUpFrom, textOf } from "../../hosts/files.ts";
import { someNode, type Node, type SourceText } from "../../text/tree.ts";

export interface ConfigHabits {
  quote: string;
  semicolon: string;
  trailingComma: string;
  trailingCommaInCalls: string;
  /** Inside the braces of an object on one line. */
  padding: string;
  indent: string;
  width: number;
  hasFormatter: boolean;
}

const SETTINGS = [
  /^\.prettierrc|^prettier\.config\./,
  /^package\.json$/,
  /^\.?biome\.json|^\.oxfmtrc|^\.editorconfig$/,
];

/** The names and texts of all that may configure a formatter, the nearest first. They come in too many formats to parse. */
function settingsIn(folder: string): string {
  const pathsIn = (one: string): string[] =>
    SETTINGS.flatMap((pattern) => entriesIn(one).flatMap(({ name }) => (pattern.test(name) ? join(one, name) : [])));
  return foldersUpFrom(folder)
    .flatMap(pathsIn)
    .map((path) => `${basename(path)}\n${textOf(path)}\n`)
    .join("");
}

/** What the file shows comes first, and then the formatter's settings. */
export function habitsOf(source: SourceText, path: string, isJson: boolean): ConfigHabits {
  const folder = dirname(path);
  const settings = settingsIn(folder);
  const setting = (names: string): string | undefined =>
    new RegExp(`\\b(?:${names})["']?\\s*[:=]\\s*["']?(\\w+)`).exec(settings)?.[1];
  const { program } = source.file;

  let quote = !isJson && /true|single/.test(setting("singleQuote|quoteStyle") ?? "") ? "'" : '"';
  someNode(program, (node: Node) => node.type === "StringLiteral" && Boolean((quote = source.slice(node)[0]!)));
  const statement = program.body.find(({ type }) => /^(Import|Variable|Expression|ExportDefault)/.test(type));
  const hasSemicolons = statement
    ? source.slice(statement).endsWith(";")
    : !/false|asNeeded/.test(setting("semi|semicolons") ?? "");
  const hasTrailingCommas =
    /,\s*\n\s*[\]})]/.test(source.text) ||
    (!isJson && !/[^\s,;{[(/]\s*\n\s*[\]}]/.test(source.text) && setting("trailingCommas?") !== "none");
  const isTight = setting("bracketSpacing") === "false" || (/\{["'\w]/.test(source.text) && !/\{ \S/.test(source.text));
  const indentOf = (text: string): string | undefined => /^[ \t]+(?=[^\s*])/m.exec(text)?.[0];
  // Biome formats its own config, by default with tabs.
  const wantsTabs = basename(path).includes("biome") && setting("indentStyle|indent_style") !== "space";
  return {
    quote,
    semicolon: hasSemicolons ? ";" : "",
    trailingComma: hasTrailingCommas ? "," : "",
    trailingCommaInCalls: hasTrailingCommas && setting("trailingCommas?") !== "es5" ? "," : "",
    padding: isTight ? "" : " ",
    indent:
      indentOf(source.text) ?? (wantsTabs ? "\t" : undefined) ?? indentOf(textOf(join(folder, "package.json"))) ?? "  ",
    width: Number(setting("printWidth|lineWidth|max_line_length")) || (settings.includes("oxfmt") ? 100 : 80),
    hasFormatter: /prettier|biome|oxfmt/.test(settings),
  };
}
