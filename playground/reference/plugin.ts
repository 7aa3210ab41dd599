// Ships the repository's docs folder as HTML. The language reference links to the other pages, so they all come along.
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import type { Plugin } from "vite";
import { renderPage } from "./page.ts";

const FOLDER = "docs/";

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".png": "image/png",
  ".svg": "image/svg+xml",
};

type MakeFile = () => string | Buffer;

const urlOf = (path: string): URL => new URL(path, import.meta.url);
const read = (path: string): Buffer => readFileSync(urlOf(path));

/** By their paths in the build. */
function listFiles(): Map<string, MakeFile> {
  const files = new Map<string, MakeFile>([
    [`${FOLDER}icon.svg`, () => read("../icon.svg")],
    [`${FOLDER}style.css`, () => Buffer.concat([read("../src/styles/theme.css"), read("./style.css")])],
  ]);
  for (const name of readdirSync(urlOf("../../docs"))) {
    const source = (): Buffer => read(`../../docs/${name}`);
    if (name.endsWith(".md")) files.set(FOLDER + name.replace(/md$/, "html"), () => renderPage(String(source())));
    else if (extname(name) in CONTENT_TYPES) files.set(FOLDER + name, source);
  }
  return files;
}

export const reference: Plugin = {
  name: "reference",
  generateBundle() {
    for (const [fileName, make] of listFiles()) this.emitFile({ type: "asset", fileName, source: make() });
  },
  configureServer({ middlewares, config }) {
    middlewares.use(({ url = "" }, response, next) => {
      const path = url.slice(config.base.length).replace(/\?.*/, "");
      const make = path.startsWith(FOLDER) ? listFiles().get(path) : undefined;
      if (make) response.setHeader("Content-Type", CONTENT_TYPES[extname(path)]!).end(make());
      else next();
    });
  },
};
