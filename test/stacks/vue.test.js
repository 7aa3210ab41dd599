import { expect, test } from "vitest";
import { alter } from "../support/alter.js";
import { outputOf } from "../support/commands.js";
import { JOB, OUTPUT } from "../support/sample-app.js";
import { createStackProject, failureOf } from "../support/stacks.js";

const configWith = (plugins) => `import vue from "@vitejs/plugin-vue";
import breakIf from "babel-plugin-break-if/vite";
import fs from "node:fs";
export default { plugins: [${plugins}], resolve: { alias: { "~": import.meta.dirname + "/src" } } };\n`;

const APP = {
  "vite.config.js": configWith("vue(), breakIf()"),
  "tsconfig.json": {
    compilerOptions: { strict: true, module: "preserve", types: [], skipLibCheck: true, paths: { "~/*": ["./src/*"] } },
    include: ["src"],
  },
  "src/job.ts": `${JOB}export interface Props { failAt: number }\n`,
  "src/Job.vue": `<script setup lang="ts">
import { job, type Props } from "~/job";
const props = defineProps<Props>();
const outcome: string = job(props.failAt);
</script>
<template>{{ outcome }}</template>\n`,
  "src/main.ts": `import { h } from "vue";
import { renderToString } from "vue/server-renderer";
import Job from "./Job.vue";
console.log(...(await Promise.all([2, 0].map((failAt) => renderToString(h(Job, { failAt }))))));\n`,
};
const BUILD = "vite build --ssr src/main.ts --logLevel error";

test("a build takes props from a file with the syntax", async () => {
  const app = createStackProject("vue", APP);
  expect(await outputOf(app.shell(`${BUILD} && node dist/main.js`))).toBe(OUTPUT);
});

test("so does the dev server", async () => {
  const app = createStackProject("vue", {
    ...APP,
    "serve.js": `import { createServer } from "vite";
      const server = await createServer({ logLevel: "error", server: { middlewareMode: true, ws: false } });
      await server.ssrLoadModule("/src/main.ts").finally(() => server.close());`,
  });
  expect(await outputOf(app.shell("node serve.js"))).toBe(OUTPUT);
});

test.each([
  ["with the syntax", APP["src/job.ts"]],
  ["without it", "export const job = String;\nexport interface Props { failAt: number }\n"],
])("the dev server notices a new prop in a file %s", async (_name, job) => {
  const app = createStackProject("vue", {
    ...APP,
    "src/job.ts": job,
    "serve.js": `import { readFileSync, writeFileSync } from "node:fs";
      import { setTimeout } from "node:timers/promises";
      import { createServer } from "vite";
      const server = await createServer({ logLevel: "error", server: { middlewareMode: true, ws: false } });
      const props = async () => (await server.transformRequest("/src/Job.vue")).code.match(/\\w+(?=: \\{\\s*type:)/g).join();
      console.log(await props());
      const edited = readFileSync("src/job.ts", "utf8").replace("Props {", "Props { label: string;");
      // The watcher may not have started yet.
      for (let tries = 0; tries < 120 && (await props()) === "failAt"; tries++) {
        writeFileSync("src/job.ts", edited);
        await setTimeout(500);
      }
      console.log(await props());
      await server.close();`,
  });
  expect(await outputOf(app.shell("node serve.js"))).toBe("failAt\nlabel,failAt\n");
});

test("the project's own script.fs stays in use", async () => {
  const own = `{ fileExists: fs.existsSync, readFile: (path) => fs.readFileSync(path, "utf8").replace("Hidden", "Props") }`;
  const app = createStackProject("vue", {
    ...APP,
    "vite.config.js": configWith(`breakIf(), vue({ script: { fs: ${own} } })`),
    "src/job.ts": APP["src/job.ts"].replace("Props", "Hidden"),
  });
  expect(await outputOf(app.shell(`${BUILD} && node dist/main.js`))).toBe(OUTPUT);
});

test("our error in the type's file has its place", async () => {
  const app = createStackProject("vue", { ...APP, "src/job.ts": APP["src/job.ts"].replaceAll("try ", "") });
  expect(await failureOf(app.shell(BUILD))).toMatch(/src\/job\.ts: .*\(4:2\)/);
});

test("vue-tsc under exec reports the project's own errors alone, at their places", async () => {
  const app = createStackProject("vue", APP);
  expect(await outputOf(app.shell("break-if exec vue-tsc --noEmit"))).toBe("");

  app.write("src/job.ts", APP["src/job.ts"].replace("attempt(2)", 'attempt("2")'));
  app.write("src/Job.vue", APP["src/Job.vue"].replace("outcome: string", "outcome: number"));
  const { status, stdout } = await app.shell("break-if exec vue-tsc --noEmit");
  expect(stdout.match(/^.*TS\d+/gm).sort()).toEqual([
    "src/Job.vue(4,7): error TS2322",
    "src/job.ts(6,23): error TS2345",
  ]);
  expect(status).toBe(2);
});

test("a Vue plugin that hides its options is reported", async () => {
  const app = createStackProject("vue", APP);
  alter(app, "@vitejs/plugin-vue", /\b(get|set) options\(/g, "$1 settings(");
  expect((await app.shell(BUILD)).stderr).toContain("does not know this version of @vitejs/plugin-vue");
});
