import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./hosts.js";

export const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const readPage = (page) => readFileSync(join(root, page), "utf8");

/** The files that a page links to, relative to its folder. */
export const linksIn = (page) => [...readPage(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => target);

export function codeBlocks(page) {
  return [...readPage(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, code]) => ({ language, code }));
}

/** The block under a heading whose first line is the comment `// filename`, so that tests run what the docs show. */
export function snippet(page, heading, filename) {
  const section = readPage(page)
    .split(/^#+ /m)
    .find((text) => text.startsWith(`${heading}\n`));
  const code = section?.split("```").find((text) => [`// ${filename}`, `-- ${filename}`].includes(text.split("\n")[1]));
  if (!code) throw new Error(`${page} has no ${filename} under "${heading}".`);
  return code.split("\n").slice(2).join("\n");
}
