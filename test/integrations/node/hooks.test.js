// /register beside other hooks: they keep their say.
import { describe, expect, test } from "vitest";
import { outputOf, run } from "../../support/commands.js";
import { nodes, REGISTER, TSX, withSyntax } from "../../support/nodes.js";
import { createProject } from "../../support/project.js";

const bothOrders = (other) => [
  [...other, ...REGISTER],
  [...REGISTER, ...other],
];

describe.each(nodes)("Node $version", ({ node, major }) => {
  const print = (project, args, env) => outputOf(run(node, args, { cwd: project.folder, env }));

  test.each(["module", "commonjs"])("tsx compiles the files of a package of type %s", async (type) => {
    // Only tsx reads other.json, and only we would use the automatic runtime.
    const view = (name) => `const h = () => "${name}";\nexport const ${name} = <b />;`;
    const files = {
      "package.json": { type },
      "other.json": { compilerOptions: { jsxFactory: "h" } },
      "plain.tsx": view("plain"),
      "ours.tsx": `// FORM\n${view("ours")}`,
      "main.ts": `import { plain } from "./plain"; import { ours } from "./ours";
        // FORM
        console.log(plain, ours, new Error().stack!.match(/main.ts:\\d+:\\d+/)![0]);`,
    };
    const project = createProject(withSyntax(files), { tools: ["tsx"] });
    for (const flags of bothOrders(TSX))
      expect(await print(project, [...flags, "main.ts"], { TSX_TSCONFIG_PATH: "other.json" })).toBe(
        "plain ours main.ts:3:34\n",
      );
  });

  test("hooks for import and for require see our files", async () => {
    const files = {
      "hooks.mjs": `export async function load(url, context, next) {
        const loaded = await next(url, context);
        return /main/.test(url) ? { ...loaded, source: String(loaded.source).replace("BEFORE", "import") } : loaded;
      }`,
      "other.mjs": `import Module from "node:module";
        Module.register("./hooks.mjs", import.meta.url);
        const handler = Module._extensions[".js"];
        Module._extensions[".js"] = (module, path) => {
          const compile = module._compile;
          module._compile = (code, ...rest) => compile.call(module, code.replace("BEFORE", "require"), ...rest);
          handler(module, path);
        };`,
      "main.ts": 'import { word } from "./a.cjs";\n// FORM\nconsole.log("BEFORE" as string, word);',
      "a.cjs": '// FORM\nexports.word = "BEFORE";',
    };
    const project = createProject(withSyntax(files));
    for (const flags of bothOrders(["--import", "./other.mjs"]))
      expect(await print(project, [...flags, "main.ts"])).toBe("import require\n");
  });

  test("a require hook that parses gets standard syntax, also of what is imported", async () => {
    const files = {
      "other.cjs": `const handler = require.extensions[".js"];
        require.extensions[".js"] = (module, path) => {
          const compile = module._compile;
          module._compile = (code, ...rest) => {
            if (code.includes("BEFORE")) new Function(code);
            return compile.call(module, code.replace("BEFORE", "parsed"), ...rest);
          };
          handler(module, path);
        };`,
      "main.cjs": '// FORM\nimport("./a.cjs").then(({ word }) => console.log("BEFORE", word));',
      "a.cjs": '// FORM\nexports.word = "BEFORE";',
    };
    const project = createProject(withSyntax(files));
    for (const flags of bothOrders(["--import", "./other.cjs"]))
      expect(await print(project, [...flags, "main.cjs"])).toBe("parsed parsed\n");
  });

  test("workers inherit the hooks", async () => {
    const files = {
      "main.ts": `import { Worker } from "node:worker_threads";
        new Worker(new URL("a.ts", import.meta.url)).on("exit", () => new Worker(new URL("a.cts", import.meta.url)));`,
      "a.ts": '// FORM\nconsole.log("module" as string);',
      "a.cts": '// FORM\nconsole.log("commonjs" as string);',
    };
    expect(await print(createProject(withSyntax(files)), [...REGISTER, "main.ts"])).toBe("module\ncommonjs\n");
  });

  test("node:test mocks modules", async () => {
    const files = {
      "real.ts": '// FORM\nexport const word: string = "real";',
      "common.cts": '// FORM\nexport const other: string = "real";',
      "user.ts": '// FORM\nexport { word } from "./real.js"; export { other } from "./common.cjs";',
      "a.test.ts": `import { mock, test } from "node:test";
        test("mocks", async () => {
          mock.module("./real.ts", { namedExports: { word: "mocked" } });
          mock.module("./common.cts", { namedExports: { other: "too" } });
          const { word, other } = await import("./user.js");
          console.log(word, other);
        });`,
    };
    const args = [...REGISTER, "--experimental-test-module-mocks", "--test", "a.test.ts"];
    expect(await print(createProject(withSyntax(files)), args)).toContain("mocked too");
  });

  describe.each(["ts", "cts", "js"])("coverage of .%s", (ending) => {
    const files = withSyntax({
      [`c# é/job.${ending}`]: `// FORM\n${ending === "js" ? "\n" : "type A = {\n};"}\nexport function used() {\n  return 1;\n}\nexport function unused() {\n  return 2;\n}\n`,
      "a.test.js": `import { used } from "./c%23 é/job.${ending}"; used();`,
    });
    const hitsOf = (lcov, line) =>
      Number(new RegExp(`SF:c# é/job\\.${ending}\n[^]*?DA:${line},(\\d+)`).exec(lcov)?.[1]);

    test("by c8", async () => {
      const project = createProject(files, { tools: ["c8"] });
      const c8 = ["node_modules/c8/bin/c8.js", "--reporter=lcovonly", `--extension=.${ending}`];
      await print(project, [...c8, node, ...REGISTER, "a.test.js"]);
      expect([5, 8].map((line) => hitsOf(project.read("coverage/lcov.info"), line))).toEqual([1, 0]);
    });

    // Node 20 forgets the line breaks when it applies a source map, so its counts drift in any compiled file.
    test.skipIf(major < 22)("by node --test", async () => {
      const flags = ["--enable-source-maps", "--experimental-test-coverage", "--test-reporter=lcov"];
      const lcov = await print(createProject(files), [...REGISTER, ...flags, "--test", "a.test.js"]);
      expect([5, 8].map((line) => hitsOf(lcov, line))).toEqual([1, 0]);
    });
  });
});
