// What tsx prints for a project without the syntax, /register prints with and without it, alone and beside tsx.
import { describe, expect, test } from "vitest";
import { outputOf, run } from "../../support/commands.js";
import { nodes, REGISTER, TSX, withSyntax } from "../../support/nodes.js";
import { createProject } from "../../support/project.js";

const named = (name) => `// FORM\nexport const name: string = "${name}";`;
const SPECIFIERS = [
  "./bare",
  "./folder",
  "./folder/",
  "./twin.js",
  "./view.js",
  "./view.jsx",
  "./dotted.service",
  "./common.cjs",
  "./module.mjs",
  "./barrel.js",
  "./data.json",
  "@/aliased",
  "@/aliased.js",
  "lib/aliased",
  "#own/aliased",
  "dependency/part",
];

const FILES = {
  "config/base.json": `{
    // with a comment
    "compilerOptions": {
      "baseUrl": "..", "paths": { "@/*": ["missing/*", "lib/*"] },
      "experimentalDecorators": true, "useDefineForClassFields": false,
      "jsx": "react", "jsxFactory": "h", "jsxFragmentFactory": "Fragment",
    }
  }`,
  "tsconfig.json": { extends: "./config/base.json" },
  "main.ts": `${SPECIFIERS.map((specifier, n) => `import { name as name${n} } from "${specifier}";`).join("\n")}
    import { settings } from "./settings";
    // FORM
    console.log(${SPECIFIERS.map((_, n) => `name${n}`)}, settings, import.meta.url.endsWith("main.ts"));
    import("./late.cjs").then(({ late }) => console.log(late));`,
  "bare.ts": named("bare"),
  "folder/index.ts": named("index"),
  "twin.js": 'throw new Error("stale output");',
  "twin.ts": named("twin"),
  "view.tsx": named("view"),
  "dotted.service.ts": named("dotted"),
  "common.cts": named("common"),
  "module.mts": named("module"),
  "barrel.ts": 'export * from "./bare.js";',
  "late.cts": '// FORM\nexport const late: string = require("./common.cjs").name + typeof __dirname;',
  "data.json": { name: "json" },
  "lib/aliased.ts": named("aliased"),
  "node_modules/dependency/package.json": {},
  "node_modules/dependency/part.js": 'exports.name = "part";',
  "settings.tsx": `// FORM
    const h = (tag: unknown) => tag, Fragment = "fragment";
    let key: unknown;
    class Job { field?: number; static self = Job; @((_: object, name: unknown) => void (key = name)) run() {} }
    export const settings = [key, Object.keys(new Job()), Job.name, <b />, <></>];`,
};

describe.each(nodes)("Node $version", ({ node, major }) => {
  const start = (project, flags, entry = "main.ts") => run(node, [...flags, entry], { cwd: project.folder });
  const print = (files, entry) => outputOf(start(createProject(withSyntax(files)), REGISTER, entry));

  test.for(["module", "commonjs", undefined])(
    "a package of type %s runs as under tsx",
    { timeout: 120_000 },
    async (type) => {
      const files = { ...FILES, "package.json": { type, imports: { "#own/*": "./lib/*.js" } } };
      const [plain, ours] = [files, withSyntax(files)].map((it) => createProject(it, { tools: ["tsx"] }));
      // On 24.0, tsx alone leaves .cts to Node's type stripping, and fails.
      const expected = await outputOf(start(plain, major < 24 ? TSX : ["--no-experimental-strip-types", ...TSX]));
      expect(expected).toContain("'run', [], 'Job', 'b', 'fragment'");
      expect(await outputOf(start(plain, REGISTER))).toBe(expected);
      for (const flags of [REGISTER, [...TSX, ...REGISTER], [...REGISTER, ...TSX]])
        expect(await outputOf(start(ours, flags)), flags.join(" ")).toBe(expected);
    },
  );

  test("verbatimModuleSyntax keeps an import, and a referenced project sets JSX", async () => {
    const files = {
      "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": {
        compilerOptions: { verbatimModuleSyntax: true, jsx: "react-jsx", jsxImportSource: "view" },
      },
      "node_modules/view/jsx-runtime.js": 'exports.jsx = () => "view";',
      "job.ts": 'console.log("kept"); export class Job {}',
      "main.tsx": 'import { Job } from "./job.ts";\n// FORM\nconsole.log(<b />);',
    };
    expect(await print(files, "main.tsx")).toBe("kept\nview\n");
  });

  test("imported CommonJS passes on names, and has the real require", async () => {
    const files = {
      "main.ts": 'import all, { name, cache } from "./a.cjs"; console.log(name, cache, all.name);',
      "a.cts": 'export * from "./b.cjs"; export const cache = typeof require.cache;',
      "b.cts": named("b"),
    };
    expect(await print(files)).toBe("b object b\n");
  });

  test("each importer of CommonJS gets the default that it expects, from one instance", async () => {
    const files = {
      "main.cts": `export const entry = "entry";
        void (async () => {
          const byName = await import("./a.cjs");
          const byUrl = await import(require("url").pathToFileURL(__dirname + "/b.cts").href);
          console.log(byName.default, byUrl.default, byUrl.name);
          await import("./last.mjs");
        })();`,
      "a.cts": '// FORM\nconsole.log("once"); export default "a";',
      "b.cts": `${named("b")}\nexport default "default";`,
      "last.mts": 'import all from "./a.cjs"; import { entry } from "./main.cjs"; console.log(all.default, entry);',
    };
    expect(await print(files, "main.cts")).toBe("once\na default b\na entry\n");
  });

  test("without a package type, a default import is the file's default export", async () => {
    const files = {
      "package.json": {},
      "main.ts": 'import word from "./a.js"; console.log(await word);',
      "a.ts": "// FORM\nexport default typeof (__dirname + 1);",
    };
    expect(await print(files)).toBe("string\n");
    expect(await print({ ...files, "tsconfig.json": {} })).toBe("string\n");
  });

  test("without a package type, imports go with __dirname or with top-level await", async () => {
    const files = {
      "package.json": {},
      "main.ts": 'import { name } from "./a"; console.log(await name);',
      "a.ts": "export const name = typeof (__dirname + 1);",
    };
    expect(await print(files)).toBe("string\n");
    expect(await print({ ...files, "tsconfig.json": {} })).toBe("string\n");
  });

  test.for([
    [
      "a type re-exported by name, without a package type",
      {
        "package.json": {},
        "main.ts": '// FORM\nimport { name } from "./all"; console.log(name);',
        "all.ts": 'export { name, Shape } from "./a";',
        "a.ts": `${named("a")}\nexport interface Shape {}`,
      },
    ],
    [
      "JavaScript with imports in a CommonJS package, under allowJs",
      {
        "package.json": { type: "commonjs" },
        "tsconfig.json": { compilerOptions: { allowJs: true } },
        "main.ts": 'import { name } from "./all.js"; console.log(name);',
        "all.js": 'export * from "./a.js";',
        "a.js": '// FORM\nexport const name = "a";',
      },
    ],
    [
      "a package whose main is not built yet",
      {
        "main.ts": 'import { name } from "sibling"; console.log(name);',
        "node_modules/sibling/package.json": { type: "module", main: "src/a.js" },
        "node_modules/sibling/src/a.ts": named("a"),
      },
    ],
  ])("%s runs as under tsx", async ([, files]) => {
    expect(await print(files)).toBe(await outputOf(start(createProject(files, { tools: ["tsx"] }), TSX)));
  });

  describe("emitDecoratorMetadata", () => {
    const nest = (type) =>
      withSyntax({
        "package.json": { type },
        "tsconfig.json": {
          compilerOptions: { module: "nodenext", experimentalDecorators: true, emitDecoratorMetadata: true },
        },
        "clock.ts": `import { Injectable } from "@nestjs/common";
          export interface Zone {}
          @Injectable() export class Clock { now = 7; }`,
        "main.ts": `import "reflect-metadata";
          import { Injectable, Module, Optional } from "@nestjs/common";
          import { NestFactory } from "@nestjs/core";
          import { Clock, Zone } from "./clock.js";
          @Injectable() class Jobs {
            constructor(private clock: Clock, @Optional() zone?: Zone) {}
            run() {
              // FORM
              return this.clock.now + new Error().stack!.match(/main.ts:\\d+:\\d+/)![0];
            }
          }
          @Module({ providers: [Clock, Jobs] }) class App {}
          NestFactory.createApplicationContext(App, { logger: ["error"] }).then((app) => console.log(app.get(Jobs).run()));`,
      });
    const tools = ["@nestjs/core", "@nestjs/common", "reflect-metadata"];

    test.each(["module", undefined])("a NestJS service gets its dependencies in type %s", async (type) => {
      const project = createProject(nest(type), { tools: [...tools, "typescript"] });
      expect(await outputOf(start(project, ["--enable-source-maps", ...REGISTER]))).toBe("7main.ts:9:39\n");
    });

    test.each(["module", undefined])("services may need each other in type %s", async (type) => {
      const service = (name, other) => `import { forwardRef, Inject, Injectable } from "@nestjs/common";
        import { ${other} } from "./${other}.js";
        import { ${other} as OnlyAType } from "./${other}.js";
        import Zone from "./zone.js";
        @Injectable() export class ${name} {
          constructor(@Inject(forwardRef(() => ${other})) public other: ${other}) {}
          @Reflect.metadata(0, 0) run(other: OnlyAType, zone: Zone) {}
        }`;
      const files = {
        ...nest(type),
        "A.ts": service("A", "B"),
        "B.ts": service("B", "A"),
        "zone.ts": "export default interface Zone {}",
        "main.ts": `import { Module } from "@nestjs/common";
          import { NestFactory } from "@nestjs/core";
          import { A } from "./A.js";
          import { B } from "./B.js";
          @Module({ providers: [A, B] }) class App {}
          NestFactory.createApplicationContext(App, { logger: ["error"] }).then((app) =>
            console.log(app.get(B).other instanceof A, Reflect.getMetadata("design:paramtypes", A.prototype, "run")));`,
      };
      const project = createProject(files, { tools: [...tools, "typescript"] });
      expect(await outputOf(start(project, REGISTER))).toBe("true [ [class B], [Function: Object] ]\n");
    });

    test("is refused by name without TypeScript", async () => {
      const { status, stderr } = await start(createProject(nest("module"), { tools }), REGISTER);
      expect(status).toBe(1);
      expect(stderr).toMatch(/main\.ts: .*tsconfig\.json sets emitDecoratorMetadata.*is not installed/);
    });
  });
});
