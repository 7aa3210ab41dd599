import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";

/** This Node, and those that CI lists in OTHER_NODES. */
export const nodes = [process.execPath, ...(process.env.OTHER_NODES?.split(delimiter) ?? [])]
  .filter(Boolean)
  .map((node) => {
    const version = execFileSync(node, ["-p", "process.versions.node"], { encoding: "utf8" }).trim();
    return { node, version, major: parseInt(version) };
  });

export const REGISTER = ["--import", "babel-plugin-break-if/register"];
export const TSX = ["--import", "tsx"];

/** A line with the syntax that does nothing. It stands for `// FORM` in a project's files. */
const FORM = "break if false { try void 0; }";

export const withSyntax = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      typeof text === "string" ? text.replaceAll("// FORM", FORM) : text,
    ]),
  );
