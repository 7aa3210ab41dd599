import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";

const TEXT = 'let err; // "é" $&\nbreak if err {\n  try err = 1;\n}\n';
const BROKEN = "break if err {}\n";

/** Builds with and without the plugin. All that is written must be the same, and hold the text. */
async function expectNoDifference({ entry, build, imports, files, ...options }) {
  const lines = imports.map((line, index) => `${line.replace("NAME", `v${index}`)}; console.log(v${index});`);
  const script = `import breakIf from "babel-plugin-break-if/${entry}"; import fs from "node:fs"; import path from "node:path";
    for (const [out, ours] of [["without", []], ["with", [breakIf()]]]) { ${build} }`;
  const project = createProject({ ...files, "main.js": lines.join("\n"), "build.js": script }, options);
  await outputOf(project.node(["build.js"]));
  const written = (out) => readdirSync(project.path(out)).map((name) => [name, project.read(`${out}/${name}`)]);
  expect(written("with")).toEqual(written("without"));
  expect(written("with").join()).toContain("try err = 1");
}

const stringPlugin = `{ name: "as-text", transform: (code, id) =>
  id.endsWith(".txt.js") ? { code: "export default " + JSON.stringify(code) + ";", map: { mappings: "" } } : null }`;

describe("a file that is imported as text or as an asset is left alone", () => {
  test("esbuild", () => {
    const loaders = ["text", "file", "copy", "dataurl"];
    return expectNoDifference({
      entry: "esbuild",
      files: {
        ...Object.fromEntries(loaders.map((loader) => [`a.${loader}.js`, TEXT])),
        "a.js": TEXT,
        "broken.js": BROKEN,
        "plain.js": "// break this\nexport default 1;",
      },
      imports: [
        ...loaders.map((loader) => `import NAME from "./a.${loader}.js"`),
        'import NAME from "./a.js" with { type: "text" }',
        'import NAME from "./broken.js" with { type: "bytes" }',
        'import NAME from "./a.js?raw"',
        'import NAME from "own:a.js"',
        'import NAME from "./plain.js"',
      ],
      build: `const other = { name: "other", setup(build) {
          const text = (file) => ({ contents: fs.readFileSync(file.path), loader: "text" });
          build.onResolve({ filter: /^own:/ }, (file) => ({ path: path.resolve(file.path.slice(4)), namespace: "own" }));
          build.onLoad({ filter: /./, namespace: "own" }, text);
          build.onLoad({ filter: /./ }, (file) => (file.suffix || file.path.endsWith("plain.js") ? text(file) : null));
        } };
        const loader = Object.fromEntries(${JSON.stringify(loaders)}.map((name) => ["." + name + ".js", name]));
        await (await import("esbuild")).build({ entryPoints: ["main.js"], bundle: true, format: "esm", outdir: out, loader, plugins: [...ours, other] });`,
    });
  });

  test.each([
    ["webpack", "webpack"],
    ["rspack", "@rspack/core"],
  ])("%s", (entry, tool) =>
    expectNoDifference({
      entry,
      tools: [tool],
      files: {
        "a.js": TEXT,
        "broken.js": BROKEN,
        "node_modules/raw-loader/index.js": 'module.exports = (text) => "export default " + JSON.stringify(text);',
      },
      imports: [
        'import NAME from "./a.js?source"',
        'import NAME from "./broken.js?source"',
        'import NAME from "raw-loader!./a.js"',
        'import NAME from "./a.js" with { type: "text" }',
        'const NAME = new URL("./a.js", import.meta.url)',
      ],
      build: `const { default: bundler } = await import("${tool}");
        const config = { mode: "none", entry: "./main.js", output: { path: path.resolve(out) }, plugins: ours,
          module: { rules: [{ resourceQuery: /source/, type: "asset/source" }] } };
        const stats = await new Promise((done, fail) => bundler(config, (error, stats) => (error ? fail(error) : done(stats))));
        if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));`,
    }),
  );

  test.each([
    ["before", `[${stringPlugin}, ...ours]`],
    ["after", `[...ours, ${stringPlugin}]`],
  ])("Rollup, with a string plugin %s ours", (_place, plugins) =>
    expectNoDifference({
      entry: "rollup",
      tools: ["rollup"],
      files: { "a.txt.js": TEXT, "broken.txt.js": BROKEN, "a.js": TEXT },
      imports: [
        'import NAME from "./a.txt.js"',
        'import NAME from "./broken.txt.js"',
        'import NAME from "./a.js" with { type: "text" }',
      ],
      build: `const byAttribute = { name: "by-attribute", transform(code, id) {
          if (this.getModuleInfo(id).attributes.type) return "export default " + JSON.stringify(code.split("\\n"));
        } };
        const bundle = await (await import("rollup")).rollup({ input: "main.js", plugins: [${plugins}, byAttribute] });
        await bundle.write({ dir: out });`,
    }),
  );

  test.each([
    ["Vite 6", hosts.vite6],
    ["Vite 7", hosts.oldest],
    ["Vite 8", hosts.main],
  ])("%s", (_name, host) =>
    expectNoDifference({
      entry: "vite",
      host,
      tools: ["vite"],
      files: { "a.js": TEXT, "broken.ts": BROKEN, "a.txt.js": TEXT },
      imports: [
        'import NAME from "./a.js?raw"',
        'import NAME from "./broken.ts?raw"',
        'import NAME from "./a.js?url"',
        'import NAME from "./a.txt.js"',
        'const NAME = new URL("./a.js", import.meta.url)',
      ],
      build: `await (await import("vite")).build({ plugins: [ours, ${stringPlugin}],
        build: { outDir: out, assetsDir: "", assetsInlineLimit: 0, rollupOptions: { input: "main.js" } } });`,
    }),
  );
});
