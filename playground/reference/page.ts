// Renders one page of the docs.
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { Marked, Renderer } from "marked";

const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

class PageRenderer extends Renderer {
  title = "";
  readonly #usesOfAnchor = new Map<string, number>();

  /** The anchors are GitHub's, since the links in the docs are written for those. */
  override heading(html: string, level: number, text: string): string {
    this.title ||= html.replace(/<.*?>/g, "");
    const anchor = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    const uses = this.#usesOfAnchor.get(anchor) ?? 0;
    this.#usesOfAnchor.set(anchor, uses + 1);
    const id = uses > 0 ? `${anchor}-${uses}` : anchor;
    return `<h${level} id="${id}"><a href="#${id}">${html}</a></h${level}>\n`;
  }

  override link(href: string, title: string | null | undefined, html: string): string {
    // The rest of the repository is not shipped.
    if (href.startsWith("../")) return html;
    return super.link(href.replace(/^([\w-]+)\.md\b/, "$1.html"), title, html);
  }

  override code(code: string, language = ""): string {
    return `<pre><code>${/^[jt]s$/.test(language) ? highlighted(code) : escaped(code)}</code></pre>\n`;
  }

  /** A wide table scrolls by itself, so that the page fits a phone. */
  override table(header: string, body: string): string {
    return `<div class="table">${super.table(header, body)}</div>\n`;
  }
}

function highlighted(code: string): string {
  const parts: string[] = [];
  highlightCode(
    code,
    typescriptLanguage.parser.parse(code),
    classHighlighter,
    (text, classes) => parts.push(classes ? `<span class="${classes}">${escaped(text)}</span>` : escaped(text)),
    () => parts.push("\n"),
  );
  return parts.join("");
}

export function renderPage(markdown: string): string {
  const renderer = new PageRenderer();
  const body = new Marked().parse(markdown, { renderer }) as string;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="icon.svg">
<link rel="stylesheet" href="style.css">
<title>break if · ${renderer.title}</title>
<nav><a href="../index.html">Playground</a> <a href="language.html">Language reference</a></nav>
<main>
${body}</main>
</html>
`;
}
