import { readFileSync } from "node:fs";
import { defineConfig } from "vite";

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

export default defineConfig({
  // Relative addresses, so that any folder of any host can serve the files.
  base: "./",
  plugins: [parserFork],
  optimizeDeps: { include: ["sucrase"] },
  build: { chunkSizeWarningLimit: 1000, license: { fileName: "licenses.md" } },
});
