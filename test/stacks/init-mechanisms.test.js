// One pinned project for each way in which `init` makes a starter work. test/starters has the real, unpinned starters.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { init } from "../integrations/init/support.js";
import { outputOf } from "../support/commands.js";
import { hosts } from "../support/hosts.js";
import { createStackProject, failureOf } from "../support/stacks.js";
import { createSymlink } from "../support/symlinks.js";

const RESULT = "nothing at all";

const FIRST = `export function first(words: string[]) {
  break if try.result === undefined {
    try const word = words.at(0);
    return word;
  } on break {
    return "${RESULT}";
  }
}
`;

const APP = { "src/first.ts": FIRST, "src/index.ts": 'import { first } from "./first.ts";\nconsole.log(first([]));\n' };
const LIBRARY = {
  "src/index.ts": FIRST,
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022", types: [] } },
};

const OFFLINE = {
  CI: "1",
  DO_NOT_TRACK: "1",
  EXPO_NO_TELEMETRY: "1",
  EXPO_OFFLINE: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_LOG_PATH: "node_modules/.logs",
};

/** Its one script is "main". `manifest` has more fields for package.json. */
function createStarter(stack, main, files, manifest) {
  const project = createStackProject(stack, {
    "package.json": { name: "app", type: "module", scripts: { main }, ...manifest },
    ".gitignore": "dist\n.nuxt\n.output\n.wrangler\n.expo\n",
    ...files,
  });
  return { ...project, run: (then = "true") => project.shell(`npm run --silent main && ${then}`, { env: OFFLINE }) };
}

const using = (dependencies) => ({ dependencies });
const searchIn = (folder) => `grep -rhoa "${RESULT}" ${folder}`;

/** The script must fail on the syntax before `init`, work after it, and still work once the package is gone. */
async function expectToAdoptAndLeave(project, { then, expected = RESULT } = {}) {
  const before = await project.run(then);
  expect(before.status === 0 && (before.stdout + before.stderr).includes(expected)).toBe(false);
  expect(await init(project)).not.toMatch(/left to you|Unknown/);
  expect(await outputOf(project.run(then))).toContain(expected);

  expect(await outputOf(project.shell("break-if eject"))).not.toContain("left to you");
  await outputOf(project.shell("rm -rf dist .output node_modules/babel-plugin-break-if node_modules/.bin/break-if"));
  expect(await outputOf(project.run(then))).toContain(expected);
}

test.each([
  "tsx src/index.ts",
  "node src/index.ts",
  "node --test src/index.ts",
  "node --no-warnings node_modules/mocha/bin/mocha.js src/index.ts",
  "nodemon --exitcrash --exec 'tsx src/index.ts && false' || true",
])("exec goes before the whole of `%s`", async (script) => {
  await expectToAdoptAndLeave(createStarter("init-tools", script, APP));
});

test("exec serves TanStack's route files", async () => {
  const files = {
    "vite.config.ts": `import { tanstackRouter } from "@tanstack/router-plugin/vite";
      export default { plugins: [tanstackRouter({ target: "react" })] };`,
    "index.html": '<script type="module" src="/src/main.ts"></script>',
    "src/main.ts": 'import { routeTree } from "./routeTree.gen";\nconsole.log(routeTree);',
    "src/routes/__root.tsx":
      'import { createRootRoute } from "@tanstack/react-router";\nexport const Route = createRootRoute();',
    "src/routes/index.tsx": `import { createFileRoute } from "@tanstack/react-router";
      export const Route = createFileRoute("/")({ loader: () => first([]) });\n${FIRST}`,
  };
  const project = createStarter("init-tools", "vite build", files, using({ "@tanstack/router-plugin": "^1" }));
  await expectToAdoptAndLeave(project, { then: searchIn("dist") });
});

test("Rsbuild gets the Rspack plugin", async () => {
  await expectToAdoptAndLeave(createStarter("init-tools", "rsbuild build", APP), { then: searchIn("dist") });
});

test("Nuxt gets a plugin for the app and one for the server, and the editor's through its config", async () => {
  const project = createStarter("init-nuxt", "nuxt build", {
    "nuxt.config.ts": 'export default defineNuxtConfig({ compatibilityDate: "2026-01-01" });\n',
    "app/app.vue": "<template><p>{{ first([]) }}</p></template>",
    "app/utils/first.ts": FIRST,
    "server/api/word.ts": "export default defineEventHandler(() => first([]));",
    "server/utils/first.ts": FIRST,
  });
  await init(project);
  await outputOf(project.shell("nuxt prepare", { env: OFFLINE }));
  for (const part of ["app", "server"])
    expect(project.read(`.nuxt/tsconfig.${part}.json`)).toContain("break-if/typescript");
  await outputOf(project.run(`${searchIn(".output/public")} && ${searchIn(".output/server/chunks/routes/api")}`));
});

test("Expo gets a Babel config that keeps its preset", async () => {
  const manifest = { type: undefined, main: "src/index.ts", ...using({ expo: "^57" }) };
  const project = createStarter("init-expo", "expo export --platform ios --no-bytecode --max-workers 1", APP, manifest);
  await expectToAdoptAndLeave(project, { then: searchIn("dist") });
});

test("Bun gets its preloads", async () => {
  const files = { ...APP, "src/a.test.ts": 'import "./index.ts";\ntest("loads", () => {});' };
  await expectToAdoptAndLeave(createStarter("bun", "bun src/index.ts && bun test", files));
});

test("`bun check` becomes a check that emits nothing", async () => {
  const project = createStarter("bun", "bun check", LIBRARY);
  createSymlink(join(hosts.newest, "node_modules/typescript"), project.path("node_modules/typescript"));
  await init(project);
  await outputOf(project.run("! test -e src/index.js"));
  project.write("src/index.ts", FIRST.replace("return word;", "return word.size;"));
  expect((await project.run()).stdout).toContain("src/index.ts(4,17): error TS2339");
});

test("Vitest 5 gets a config in each member and project folder", async () => {
  const testFile = `import { test } from "vitest";\nimport "./index.ts";\ntest("loads", () => {});`;
  const inMember = (name, scripts) => ({
    [`libs/${name}/package.json`]: { name, scripts },
    [`libs/${name}/first.ts`]: FIRST,
    [`libs/${name}/index.ts`]: APP["src/index.ts"],
    [`libs/${name}/a.test.ts`]: testFile,
  });
  const files = {
    "vitest.config.js":
      'export default { test: { projects: ["libs/a", { test: { include: ["libs/b/*.test.ts"] } }] } };',
    ...inMember("a"),
    ...inMember("b", { test: "vitest run" }),
  };
  const manifest = { workspaces: ["libs/*"], ...using({ vitest: "^5" }) };
  await expectToAdoptAndLeave(createStarter("init-tools", "vitest run && npm test -w b", files, manifest));
});

const RIGHT_TYPE = { then: "cat dist/*.d.mts", expected: "first(words: string[]): string;" };

test("tsdown's native compiler gets `vfs`", async () => {
  const files = { ...LIBRARY, "tsdown.config.js": 'export default { dts: { generator: "tsgo" } };' };
  const project = createStarter("declarations", "tsdown", files);
  rmSync(project.path("node_modules/typescript"), { recursive: true });
  createSymlink(join(hosts.newest, "node_modules/typescript"), project.path("node_modules/typescript"));
  await expectToAdoptAndLeave(project, RIGHT_TYPE);
});

test("a tsdown that ignores `vfs` is stopped, and init turns its native compiler off", async () => {
  const config = (tsgo) => `import breakIf from "babel-plugin-break-if/rollup";
    export default { dts: { tsgo: ${tsgo} }, plugins: [breakIf()] };`;
  const project = createStarter("tsdown-0.21", "tsdown", { ...LIBRARY, "tsdown.config.js": config("{ vfs: true }") });
  expect(await failureOf(project.shell("break-if exec tsdown"))).toMatch(
    /src\/index\.ts: .*upgrade to tsdown 0\.23\.5/,
  );
  project.write("tsdown.config.js", config("true"));
  expect(await init(project)).toContain("your TypeScript now makes the declarations");
  expect(await outputOf(project.run(RIGHT_TYPE.then))).toContain(RIGHT_TYPE.expected);
});

test.each([
  [
    "wrangler.jsonc",
    "src/",
    (lines) => `{ "name": "app", "compatibility_date": "2026-01-01",\n${lines}\n}`,
    '"main": "src/index.ts"',
  ],
  ["wrangler.toml", "", (lines) => `name = "app"\ncompatibility_date = "2026-01-01"\n${lines}`, 'main = "index.ts"'],
])("the printed steps for %s work", async (name, folder, configWith, main) => {
  const project = createStarter("init-tools", "wrangler deploy --dry-run --outdir .wrangler/out", {
    [name]: configWith(main),
    [`${folder}first.ts`]: FIRST,
    [`${folder}index.ts`]: 'import { first } from "./first";\nexport default { fetch: () => new Response(first([])) };',
  });
  const steps = (await init(project)).match(/^ {2}(?!\+).*/gm).join("\n");
  project.write(name, configWith(steps));
  // The second build meets the output of the first.
  await outputOf(project.run());
  await outputOf(project.run(searchIn(".wrangler/out/index.js")));
  expect(await init(project)).not.toContain("left to you");
});

test.each(["import", "import-x"])("eslint-plugin-%s, which Expo lints with, reads an imported block", async (name) => {
  const project = createStarter("eslint-import", "eslint src", {
    "eslint.config.js": `import plugin from "eslint-plugin-${name}";
      export default [{ plugins: { imports: plugin }, rules: { "imports/named": "error" } }];`,
    "src/first.js": FIRST.replace(": string[]", ""),
    "src/index.js": 'import { first, second } from "./first.js";\n',
  });
  await init(project);
  expect(await failureOf(project.run())).toMatch(/second not found in '.\/first.js'[^]* 1 problem/);
});
