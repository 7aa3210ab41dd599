// @babel/parser has no way to add a plugin from outside, so the build copies the published parser and opens it up.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const outDir = fileURLToPath(new URL("../dist/parser", import.meta.url));

const upstreams = [
  { major: 7, name: "@babel/parser", exportsAnchor: "exports.parse = parse;" },
  {
    major: 8,
    name: "babel-parser-8",
    exportsAnchor: "export { getColumn, getLine, parse, parseExpression, tokTypes };",
  },
];

function fork({ major, name, exportsAnchor }) {
  const folder = dirname(require.resolve(`${name}/package.json`));
  const { version } = require(`${name}/package.json`);
  let code = readFileSync(join(folder, "lib/index.js"), "utf8");

  function patch(anchor, replacement = anchor) {
    const parts = code.split(anchor);
    if (parts.length !== 2) {
      throw new Error(`Expected \`${anchor}\` once in @babel/parser ${version}, found it ${parts.length - 1} times.`);
    }
    code = parts.join(replacement);
  }

  patch("\nconst tt = {");
  patch("\nfunction tokenIsIdentifier(");
  patch("new cls(options, input, pluginsMap)", "new (options.extendParser(cls))(options, input, pluginsMap)");
  patch(exportsAnchor, "Object.assign(exports, { parse, tt, tokenIsIdentifier });");
  code = code.replace(/^\/\/# sourceMappingURL=.*/m, "");

  const notice = `/*! A modified copy of @babel/parser ${version}. MIT licence: see LICENSE in this folder. */`;
  writeFileSync(join(outDir, `babel-${major}.cjs`), `${notice}\n"use strict";\n${code}`);
  copyFileSync(join(folder, "LICENSE"), join(outDir, "LICENSE"));
}

mkdirSync(outDir, { recursive: true });
upstreams.forEach(fork);

// A `require` inside a function is lazy in Node and still visible to bundlers.
const loaders = upstreams.map(({ major }) => `exports.loadBabel${major} = () => require("./babel-${major}.cjs");\n`);
writeFileSync(join(outDir, "index.cjs"), loaders.join(""));
