// Reads the examples in the comment that starts a source file. CONTRIBUTING.md describes their format.
import { mask } from "../../src/integrations/prettier/mask.ts";
import { lower } from "../../src/text/index.ts";
import { analyzeFile, disguise } from "../../src/text/tree.ts";
import { babel7 } from "./hosts.js";

const CODE_INDENT = "  ";

/** Splits the comment into runs of prose and of code. An empty line belongs to the run before it. */
function runsIn(source) {
  const [header] = /^(\/\/.*\n)*/.exec(source.replaceAll("\r\n", "\n"));
  const runs = [];
  for (const commentLine of header.split("\n")) {
    const line = commentLine.slice("// ".length);
    const isCode = line.startsWith(CODE_INDENT);
    if (line !== "" && runs.at(-1)?.isCode !== isCode) runs.push({ isCode, text: "" });
    if (runs.length > 0) runs.at(-1).text += `${isCode ? line.slice(CODE_INDENT.length) : line}\n`;
  }
  return runs.map(({ text }) => text.replaceAll(/\n *↪/g, "").trimEnd());
}

export function examplesIn(source) {
  const runs = runsIn(source);
  return runs.flatMap((run, index) =>
    run === "becomes" ? { introduction: runs[index - 2], input: runs[index - 1], output: runs[index + 1] } : [],
  );
}

/** Lowers an example's input as the file at `path` would. */
export function outputOf(path, { introduction, input }) {
  const filename = /\b[Ii]n\s+JavaScript\b/.test(introduction) ? "example.js" : "example.ts";
  const source = `${input}\n`;
  if (path.startsWith("src/visitor/")) {
    return babel7.transform(source, { filename, parserOpts: { plugins: ["typescript"] } }).code;
  }
  if (path.startsWith("src/integrations/prettier/")) return mask(analyzeFile(source, filename)).code;
  if (path.startsWith("src/text/formatting/")) return disguise(analyzeFile(source, filename)).text;

  const defaultStyle = path.startsWith("src/text/forms/guards/") ? "eject" : "run";
  const style = /`(\w+)`\s+style/.exec(introduction)?.[1] ?? defaultStyle;
  return lower(source, filename, style).code;
}

/** A comment cannot hold spaces at the end of a line, since Prettier removes them. */
export const trimLines = (code) => code.replaceAll(/ +$/gm, "").replaceAll(/^\n+|\n+$/g, "");
