import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { outputOf } from "../../support/commands.js";
import { snippet } from "../../support/docs.js";
import { hosts } from "../../support/hosts.js";
import { createProject } from "../../support/project.js";
import { JOB, mainFor, OUTPUT } from "../../support/sample-app.js";

const config = { "vite.config.js": snippet("docs/build-tools.md", "Vite", "vite.config.js") };
const page = { "index.html": '<script type="module" src="/main.ts"></script>' };

const withServer = (body) => `
  import { createServer } from "vite";
  const server = await createServer({ server: { middlewareMode: true, ws: false } });
  try { ${body} } finally { await server.close(); }`;

describe.each([
  ["Vite 6", hosts.vite6],
  ["Vite 7", hosts.oldest],
  ["Vite 8", hosts.main],
])("%s", (_name, host) => {
  const projectWith = (files) => createProject({ ...config, "job.ts": JOB, ...files }, { host, tools: ["vite"] });

  test("a cold scan logs nothing, and finds a dependency behind the syntax", async () => {
    const project = projectWith({
      ...page,
      "main.ts": 'import "./hidden.ts";',
      "hidden.ts": 'import value from "only-here";\nbreak if value { try console.log(1); }',
      "node_modules/only-here/package.json": { name: "only-here", version: "1.0.0" },
      "node_modules/only-here/index.js": "module.exports = 1;",
      "scan.js": withServer(`
        const optimizer = server.environments.client.depsOptimizer;
        await optimizer.init();
        await optimizer.scanProcessing;
        console.log(Object.keys({ ...optimizer.metadata.discovered, ...optimizer.metadata.optimized }).join());`),
    });
    expect(await project.node(["scan.js"])).toEqual({ status: 0, stdout: "only-here\n", stderr: "" });
  });

  test("SSR runs in the dev server and from a build", async () => {
    const project = projectWith({
      "main.ts": mainFor("ts"),
      "ssr.js": withServer('await server.ssrLoadModule("/main.ts");'),
    });
    expect(await outputOf(project.node(["ssr.js"]))).toBe(OUTPUT);
    await outputOf(project.node(["node_modules/vite/bin/vite.js", "build", "--ssr", "main.ts"]));
    expect(await outputOf(project.node(["dist/main.js"]))).toBe(OUTPUT);
  });

  test("the dev server lowers a versioned module, a worker and an inline script", async () => {
    const inline = `<script type="module">let e; break if e { try e = 1; }</script>`;
    const project = projectWith({
      "index.html": inline,
      "serve.js": withServer(`
        await server.transformIndexHtml("/index.html", ${JSON.stringify(inline)});
        for (const url of ["/job.ts?v=1", "/job.ts?worker_file&type=module", "/index.html?html-proxy&index=0.js"])
          console.log((await server.transformRequest(url)).code.includes("break _breakIf"));`),
    });
    expect(await outputOf(project.node(["serve.js"]))).toBe("true\ntrue\ntrue\n");
  });

  test("a worker is built", async () => {
    const project = projectWith({
      ...page,
      "main.ts": 'new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });',
      "worker.ts": mainFor("ts"),
    });
    await outputOf(project.node(["node_modules/vite/bin/vite.js", "build"]));
    const worker = readdirSync(project.path("dist/assets")).find((name) => name.startsWith("worker"));
    expect(await outputOf(project.node([`dist/assets/${worker}`]))).toBe(OUTPUT);
  });
});
