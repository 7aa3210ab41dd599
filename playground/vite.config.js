import { readFileSync } from "node:fs";
import { defineConfig } from "vite";
import { reference } from "./reference/plugin.ts";

/** The fork is CommonJS, which the dev server does not convert outside node_modules. `compile()` needs only Babel 7's. */
const parserFork = {
  name: "parser-fork",
  enforce: "pre",
  resolveId: (id) => (id === "#parser-forks" ? "\0parser-forks" : undefined),
  load(id) {
    if (id !== "\0parser-forks") return undefined;
    const fork = readFileSync(new URL("../dist/parser/babel-7.cjs", import.meta.url), "utf8");
    return `const exports = {};\n${fork}\nexport const loadBabel7 = () => exports, loadBabel8 = undefined;`;
  },
};

const POLICY = "default-src 'self'; script-src 'self' blob:; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

/** Keeps the requests of the page, and of a program that it runs, on the page's own origin. */
const ownOriginOnly = {
  name: "own-origin-only",
  // The built worker is a blob, and inherits the page's policy. So a static host needs no set-up.
  transformIndexHtml: () => [{ tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: POLICY } }],
  // The dev server's worker is a file, and has only the policy of its own response. A preview stays like a static host.
  config: () => ({ server: { headers: { "Content-Security-Policy": POLICY } }, preview: { headers: {} } }),
};

export default defineConfig({
  // Relative addresses, so that any folder of any host can serve the files.
  base: "./",
  plugins: [parserFork, ownOriginOnly, reference],
  // The dev server reloads the page for a package that its scan missed, as it misses the one behind "#code-frame".
  optimizeDeps: { include: ["@babel/code-frame", "sucrase"] },
  build: { chunkSizeWarningLimit: 1000, license: { fileName: "licenses.md" } },
});
