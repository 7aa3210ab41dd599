import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { JOB } from "../support/sample-app.js";
import { createStackProject, failureOf } from "../support/stacks.js";

const APP = {
  "vite.config.js": `import { svelte } from "@sveltejs/vite-plugin-svelte";
    import breakIf from "babel-plugin-break-if/vite";
    export default { plugins: [svelte(), breakIf()] };`,
  "svelte.config.js": "export default {};\n",
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      module: "preserve",
      moduleResolution: "bundler",
      types: ["svelte"],
      skipLibCheck: true,
    },
    include: ["src"],
  },
  "src/job.ts": JOB,
  "src/counter.svelte.ts": `export function count(): number {
  let n = $state(0);
  break if n >= 2 {
    try n++;
    try n++;
    try n++;
  }
  return n;
}\n`,
  "src/App.svelte": `<script lang="ts">
  import { count } from "./counter.svelte";
  import { job } from "./job";
  const outcome: string = job(count());
</script>
<p>{outcome}, {job(0)}</p>\n`,
  "src/main.ts": `import { render } from "svelte/server";
import App from "./App.svelte";
console.log(render(App).body);\n`,
};

test("a component runs modules with the syntax, one of them with runes", async () => {
  const app = createStackProject("svelte", APP);
  const output = await outputOf(app.shell("vite build --ssr src/main.ts --logLevel error && node dist/main.js"));
  expect(output).toContain("<p>failed at 2, finished</p>");
});

test("svelte-check under exec reports the project's own errors alone, at their places", async () => {
  const app = createStackProject("svelte", APP);
  const check = () => app.shell("break-if exec svelte-check --output machine");
  expect(await outputOf(check())).toContain(" 0 ERRORS 0 WARNINGS");

  app.write("src/job.ts", JOB.replace("attempt(2)", 'attempt("2")'));
  app.write("src/App.svelte", APP["src/App.svelte"].replace("outcome: string", "outcome: number"));
  const places = (await failureOf(check())).match(/(?<=ERROR )"\S+" \S+/g);
  expect(places.sort()).toEqual(['"src/App.svelte" 4:9', '"src/job.ts" 6:23']);
});
