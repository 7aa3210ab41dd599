// The Next.js app of next.test.js.
import { snippet } from "../support/docs.js";

/** Gives `name:2` only if the checks run. */
export const counter = (name, limit = 2) => `function count() {
  let n = 0;
  break if n >= ${limit} {
    try n++;
    try n++;
    try n++;
    try n++;
  }
  return "${name}:" + n;
}
`;

export const MISUSE = "export function count() {\n  break if done {\n    step();\n  }\n}\n";

const PROXY = `${counter("proxy")}export default function proxy() { return new Response(count()); }\n`;
const EDGE = `${counter("edge")}export function GET() { return new Response(count() + " " + process.env.NEXT_RUNTIME); }\n`;
const LEGACY = `${counter("legacy")}export const getServerSideProps = async () => ({ props: { text: count() } });
export default function Legacy({ text }: { text: string }) { return <p>{text}</p>; }\n`;
const FEED = `${counter("feed")}export function GET() { return new Response(count()); }\n`;
const SITEMAP = `${counter("sitemap")}export async function generateSitemaps() { return [{ id: 7 }]; }
export default function sitemap() { return [{ url: "/" + count() }]; }\n`;

const MATCHER = 'export const config = { matcher: "/guarded" };\n';
const ON_EDGE = 'export const runtime = "edge";\n';
const SLOW = "export const config = { maxDuration: 9 };\n";

export const LAYOUT = `export default function Layout({ children }: { children: React.ReactNode }) {
  return <html><body>{children}</body></html>;
}\n`;

/** The syntax in all but route files. */
export const COMMON = {
  "package.json": { private: true },
  "tsconfig.json": { compilerOptions: { strict: true, skipLibCheck: true } },
  "app/layout.tsx": LAYOUT,
  "app/page.tsx": `import { count as workspace } from "workspace";
import { count as transpiled } from "transpiled";
import { count as stamped } from "../lib/count.stamp";
import { Client } from "./client";
import { act } from "./actions";
import { Server } from "./_parts/page";
export default function Page() {
  return <form action={act}><Server /><Client /><p>{workspace()}</p><p>{transpiled()}</p><p>{stamped()}</p></form>;
}\n`,
  "app/_parts/page.tsx": `${counter("server")}export const Server = () => <p>{count()}</p>;\n`,
  "app/client.tsx": `"use client";\n${counter("client")}export const Client = () => <p>{count()}</p>;\n`,
  "app/actions.ts": `"use server";
import { redirect } from "next/navigation";
${counter("action")}export async function act() { redirect("/?" + count()); }\n`,
  "lib/count.stamp.ts": `export ${counter("UNSTAMPED")}`,
  "stamp-loader.cjs": `module.exports = (code) => code.replaceAll("UNSTAMPED", /break\\sif/.test(code) ? "raw" : "stamped");\n`,
  "packages/workspace/package.json": { name: "workspace", main: "index.ts" },
  "packages/workspace/index.ts": `export ${counter("workspace")}`,
  "node_modules/transpiled/package.json": { name: "transpiled", main: "index.js" },
  "node_modules/transpiled/index.js": `export ${counter("transpiled")}`,
  "node_modules/transpiled/index.d.ts": "export function count(): string;\n",
};

export const ROUTES = {
  turbopack: {
    "proxy.ts": `export { default as proxy } from "./lib/proxy";\n${MATCHER}`,
    "lib/proxy.ts": PROXY,
    "app/api/feed/route.ts": snippet("docs/next.md", "Route files", "app/api/feed/route.ts"),
    "app/api/feed/handler.ts": FEED,
    "app/edge/route.ts": `export { GET } from "./handler";\n${ON_EDGE}`,
    "app/edge/handler.ts": EDGE,
    "app/sitemap.ts": 'export { default, generateSitemaps } from "../lib/sitemap";\n',
    "lib/sitemap.ts": SITEMAP,
    "pages/legacy.tsx": `export { default, getServerSideProps } from "../lib/legacy";\n${SLOW}`,
    "lib/legacy.tsx": LEGACY,
  },
  webpack: {
    "proxy.ts": PROXY + MATCHER,
    "app/api/feed/route.ts": `${FEED}export const maxDuration = 30;\n`,
    "app/edge/route.ts": EDGE + ON_EDGE,
    "app/sitemap.ts": SITEMAP,
    "pages/legacy.tsx": LEGACY + SLOW,
  },
};

export const OWN_CONFIG = `{
  transpilePackages: ["transpiled"],
  turbopack: { rules: { "*.stamp.ts": { loaders: ["./stamp-loader.cjs"] } } },
  webpack(config) {
    config.module.rules.push({ test: /\\.stamp\\.ts$/, loader: process.cwd() + "/stamp-loader.cjs" });
    return config;
  },
}`;
