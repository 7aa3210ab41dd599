import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { alter } from "../support/alter.js";
import { cleanEnvironment, outputOf } from "../support/commands.js";
import { snippet } from "../support/docs.js";
import { createStackProject, failureOf } from "../support/stacks.js";
import { createSymlink } from "../support/symlinks.js";
import { COMMON, counter, LAYOUT, MISUSE, OWN_CONFIG, ROUTES } from "./next-app.js";

const IMPORT = 'import withBreakIf from "babel-plugin-break-if/next";\n';
const env = { NEXT_TELEMETRY_DISABLED: "1" };
const PATIENTLY = { timeout: 120_000, interval: 500 };

function createApp(files, options) {
  const project = createStackProject("next", files, options);
  if (files["packages/workspace/index.ts"])
    createSymlink("../packages/workspace", project.path("node_modules/workspace"));
  return { ...project, shell: (command) => project.shell(command, { env }) };
}

/** Starts a server for the length of the test, and gives its `fetch`. */
async function serve(project, command) {
  const server = spawn("sh", ["-c", `${command} --hostname 127.0.0.1 --port 0`], {
    cwd: project.folder,
    env: cleanEnvironment({ ...project.env, ...env }),
    detached: true,
  });
  const closed = once(server, "close");
  onTestFinished(async () => {
    process.kill(-server.pid, "SIGKILL");
    await closed;
  });
  let output = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (output += text));
  await expect.poll(() => output, PATIENTLY).toContain("Ready in");
  const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
  return (path, options) => fetch(origin + path, options);
}

const textOf = async (response) => (await response).text();

async function behaviourOf(project) {
  const get = await serve(project, "next start");
  const home = await textOf(get("/"));
  const body = new FormData();
  body.set(/\$ACTION_ID_\w+/.exec(home)[0], "");
  const action = await get("/", { method: "POST", body, redirect: "manual" });
  const others = ["/api/feed", "/edge", "/guarded", "/legacy", "/sitemap/7.xml"].map((path) => textOf(get(path)));
  const texts = [home, action.headers.get("location"), ...(await Promise.all(others))];
  return [...new Set(texts.join("\n").match(/\b[a-z]{3,}:\d(?=$|<| edge)(?: edge)?/gm))];
}

function settingsOf(project) {
  const manifest = (name) => JSON.parse(project.read(`.next/${name}-manifest.json`));
  return {
    routes: manifest("app-path-routes"),
    prerendered: Object.keys(manifest("prerender").routes).sort(),
    functions: manifest("server/functions-config").functions,
    onEdge: Object.keys(manifest("server/middleware").functions),
  };
}

describe.each(["turbopack", "webpack"])("an app built with %s", (bundler) => {
  const files = { ...COMMON, ...ROUTES[bundler] };
  const cleanUps = [];
  let app;
  beforeAll(async () => {
    const config = `${IMPORT}export default withBreakIf(${OWN_CONFIG});\n`;
    app = createApp({ ...files, "next.config.ts": config }, { onDone: (cleanUp) => cleanUps.push(cleanUp) });
    await outputOf(app.shell(`break-if exec next build --${bundler}`));
  });
  afterAll(() => cleanUps.forEach((cleanUp) => cleanUp()));

  test("has the settings and the behaviour of the ejected app without us", async () => {
    const config = `export default { ...${OWN_CONFIG}, typescript: { ignoreBuildErrors: true } };\n`;
    const ejected = createApp({ ...files, "next.config.mjs": config });
    await outputOf(ejected.shell("break-if compile . node_modules/transpiled/index.js --write"));
    await outputOf(ejected.shell(`rm -r node_modules/babel-plugin-break-if && next build --${bundler}`));

    expect(settingsOf(app)).toEqual(settingsOf(ejected));
    expect(settingsOf(app)).toMatchObject({
      functions: {
        "/api/feed": { maxDuration: 30 },
        "/legacy": { maxDuration: 9 },
        "/_middleware": { matchers: [{ originalSource: "/guarded" }] },
      },
      onEdge: ["/edge/route"],
    });
    const behaviour = await behaviourOf(app);
    expect(behaviour).toEqual(await behaviourOf(ejected));
    expect(behaviour.join()).toBe(
      "server:2,client:2,workspace:2,transpiled:2,stamped:2,action:2,feed:2,edge:2 edge,proxy:2,legacy:2,sitemap:2",
    );
  });

  test("has the client component in the browser's code", () => {
    const scripts = readdirSync(app.path(".next/static"), { recursive: true }).filter((name) => name.endsWith(".js"));
    expect(scripts.filter((name) => app.read(`.next/static/${name}`).includes('"client:"'))).not.toEqual([]);
  });

  test("is told to use exec when it is built again without, from the cache", async () => {
    const output = await failureOf(app.shell(`next build --${bundler}`));
    expect(output).toContain("`break-if exec next build`");
    if (bundler === "turbopack") expect(output).toMatch(/client\.tsx.*TS1\d+/);
    else expect(output).toMatch(/app\/api\/feed\/route\.ts: .* would lose `maxDuration`/);
  });
});

test.each([
  ["turbopack", "next.config.ts", snippet("docs/next.md", "Set-up", "next.config.ts")],
  ["webpack", "next.config.js", 'module.exports = require("babel-plugin-break-if/next")(async () => ({}));\n'],
])("next dev with %s and %s follows edits, through an error", async (bundler, name, config) => {
  const page = 'import { count } from "./count";\nexport default function Page() { return <p>{count()}</p>; }\n';
  const app = createApp({
    "package.json": { private: true },
    [name]: config,
    "app/layout.tsx": LAYOUT,
    "app/page.tsx": page,
    "app/count.ts": 'export const count = () => "plain:0";\n',
  });
  const get = await serve(app, `next dev --${bundler}`);
  const home = () => expect.poll(() => textOf(get("/")), PATIENTLY);
  await home().toContain("plain:0");
  app.write("app/count.ts", `export ${counter("edited")}`);
  await home().toContain("edited:2");
  app.write("app/count.ts", MISUSE);
  await home().toMatch(/never checks its condition.* 2 \| +break if done/);
  app.write("app/count.ts", `export ${counter("mended", 3)}`);
  await home().toContain("mended:3");
});

test("Turbopack explains each route file that it cannot take, and places our errors", async () => {
  const view = `${counter("view")}export default function View() { return <p>{count()}</p>; }\n`;
  const routes = ["src/app/layout.jsx", "src/app/page.jsx", "src/pages/old.jsx", "src/proxy.js"];
  const app = createApp({
    "next.config.mjs": `${IMPORT}export default withBreakIf(() => ({}));\n`,
    ...Object.fromEntries(routes.map((name) => [name, view])),
    "src/app/loading.jsx": view,
    "src/app/wrong/route.js": 'export { count as GET } from "./count";\n',
    "src/app/wrong/count.js": MISUSE,
  });
  const output = await failureOf(app.shell("next build"));
  const refused = output.match(/\S+(?=: Turbopack parses this file)/g);
  expect([...new Set(refused)].sort()).toEqual(routes);
  expect(output).toMatch(/wrong\/count\.js: .*\(2:2\)/);
});

test("with plain /webpack, only the route files that would lose a setting are refused", async () => {
  const handler = `${counter("api")}export default (request, response) => response.end(count());\n`;
  const app = createApp({
    "next.config.mjs": `import breakIf from "babel-plugin-break-if/webpack";
      export default { webpack: (config) => ({ ...config, plugins: [...config.plugins, breakIf()] }) };`,
    "pages/api/slow.js": `${handler}export const other = 1, config = { maxDuration: 9 };\n`,
    "proxy.settings.js": `${counter("settings")}export const config = count();\n`,
    "pages/api/usual.js": `export { config as other } from "../../proxy.settings.js";\n${handler}// export const config = {};\nconst runtime = 1;\n`,
  });
  const output = await failureOf(app.shell("next build --webpack"));
  expect(output).toMatch(/pages\/api\/slow\.js: .* would lose `config`.*`break-if exec next build`/);
  expect(output).not.toMatch(/usual\.js|proxy\.settings/);
});

test("the options that need Next's build worker stay usable", async () => {
  const app = createApp({
    "next.config.mjs": `${IMPORT}export default withBreakIf({ experimental: { parallelServerCompiles: true } });\n`,
    "pages/api/count.js": `${counter("api")}export default (request, response) => response.end(count());\n`,
  });
  await outputOf(app.shell("next build --webpack"));
  const get = await serve(app, "next start");
  expect(await textOf(get("/api/count"))).toBe("api:2");
});

test("a Next that has moved its traces is still guarded, or else reported", async () => {
  const app = createApp({
    "next.config.mjs": `${IMPORT}export default withBreakIf({});\n`,
    "pages/api/slow.js": `${counter("api")}export default () => count();\nexport const config = { maxDuration: 9 };\n`,
  });
  alter(app, "next", /private-next-(root-dir|pages|app-dir)/g, "next-private-$1");
  expect(await failureOf(app.shell("next build --webpack"))).toMatch(/slow\.js: .* would lose `config`/);

  alter(app, "next", "process.env.NEXT_RUNTIME = 'nodejs';", "");
  expect((await app.shell("next build --webpack")).stderr).toContain("does not know this version of Next.js");
});

test.each([
  ["15.5.0", "turbopack", "Next.js 15.5.0 is not supported with Turbopack"],
  ["99.0.0", "turbopack", "tested up to Next.js 16, and this is 99.0.0"],
  ["99.0.0", "webpack", "tested up to Next.js 16, and this is 99.0.0"],
])("a Next that calls itself %s is named, with %s", async (version, bundler, message) => {
  const app = createApp({
    "next.config.mjs": `${IMPORT}export default withBreakIf({});\n`,
    "pages/api/count.js": 'export { count as default } from "../../count.js";\n',
    "count.js": `export ${counter("api")}`,
  });
  alter(app, "next", /^ {2}"version": ".*"/gm, `  "version": "${version}"`);
  const { stdout, stderr } = await app.shell(`next build --${bundler}`);
  expect(stdout + stderr).toContain(message);
});
