import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import babel from "@babel/core";

const require = createRequire(import.meta.url);

/** ESLint's source: a few hundred real files without the syntax. */
export function plainTree() {
  const folder = join(dirname(require.resolve("eslint/package.json")), "lib");
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
  return names.map((name) => readFileSync(join(folder, name), "utf8"));
}

/** One large file without the syntax, whose strings list our keywords. */
export const plainAcorn = () => readFileSync(require.resolve("acorn"), "utf8");

/** acorn with each function's body in a block and every statement in it marked, and the same with its checks written out. */
export function denseCode() {
  const source = plainAcorn();
  const insertions = [];
  babel.traverse(babel.parseSync(source, { configFile: false, sourceType: "script" }), {
    Function(path) {
      const marked = [];
      path.traverse({
        Function: (inner) => inner.skip(),
        Statement({ node, listKey }) {
          if (listKey && !/^(Return|Throw|Break|Continue|Block)/.test(node.type)) marked.push(node);
        },
      });
      if (marked.length === 0) return;
      const { body, end } = path.node.body;
      insertions.push({ at: body[0].start, ours: "break if failed || halted { ", theirs: "steps: { " });
      for (const node of marked) {
        const terminator = source[node.end - 1] === ";" || source[node.end - 1] === "}" ? "" : ";";
        insertions.push({ at: node.start, ours: "try ", theirs: "" });
        insertions.push({
          at: node.end,
          ours: terminator,
          theirs: `${terminator}\nif (failed || halted) break steps;`,
        });
      }
      insertions.push({ at: end - 1, ours: "}", theirs: "}" });
    },
  });
  insertions.sort((a, b) => a.at - b.at);
  const build = (side) =>
    insertions.map(({ at, [side]: text }, index) => source.slice(insertions[index - 1]?.at ?? 0, at) + text).join("") +
    source.slice(insertions.at(-1).at);
  return { marked: build("ours"), lowered: build("theirs") };
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

export const oneBlock = (count) => ({
  marked: `break if err {\n${lines(count, (n) => `  try err = step(${n});`)}\n}`,
  lowered: `steps: {\n${lines(count, (n) => `  err = step(${n});\n  if (err) break steps;`)}\n}`,
});

export const manyBlocks = (count) => ({
  marked: lines(count, (n) => `break if err {\n  try err = step(${n});\n}`),
  lowered: lines(count, (n) => `steps: {\n  err = step(${n});\n  if (err) break steps;\n}`),
});
