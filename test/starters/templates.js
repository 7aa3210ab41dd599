// Stand-ins for the starters whose generators download their template from GitHub, so that the suite needs only a
// package registry. Each has the scripts, tools and config shapes of the real template, and next to no application.
// A value that is not a string is written as JSON.

const newest = (...names) => Object.fromEntries(names.map((name) => [name, "latest"]));
const lines = (...texts) => `${texts.join("\n")}\n`;

/** Several templates stay on TypeScript 5, which `init` has to cope with. */
const TYPESCRIPT_5 = { typescript: "^5.9.2" };

/** Like the default template of create-react-router. */
export const REACT_ROUTER = {
  ".gitignore": lines("node_modules", ".react-router", "build"),
  "package.json": {
    name: "app",
    private: true,
    type: "module",
    scripts: {
      build: "react-router build",
      dev: "react-router dev",
      start: "react-router-serve ./build/server/index.js",
      typecheck: "react-router typegen && tsc",
    },
    dependencies: newest("@react-router/node", "@react-router/serve", "isbot", "react", "react-dom", "react-router"),
    devDependencies: {
      ...newest("@react-router/dev", "@types/node", "@types/react", "@types/react-dom"),
      ...TYPESCRIPT_5,
      ...newest("vite"),
    },
  },
  "tsconfig.json": {
    include: ["**/*", ".react-router/types/**/*"],
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      verbatimModuleSyntax: true,
      target: "es2022",
      module: "es2022",
      moduleResolution: "bundler",
      jsx: "react-jsx",
      types: ["node", "vite/client"],
      rootDirs: [".", "./.react-router/types"],
    },
  },
  "vite.config.ts": `import { reactRouter } from "@react-router/dev/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [reactRouter()],
});
`,
  "react-router.config.ts": lines("export default { ssr: true };"),
  "app/routes.ts": `import { index } from "@react-router/dev/routes";

export default [index("routes/home.tsx")];
`,
  "app/root.tsx": `import { Outlet, Scripts } from "react-router";

export default function Root() {
  return (
    <html lang="en">
      <body>
        <Outlet />
        <Scripts />
      </body>
    </html>
  );
}
`,
  "app/routes/home.tsx": lines("export default function Home() {", "  return <p>Home</p>;", "}"),
};

/** Like the nodejs template of create-hono. */
export const TSX_SERVER = {
  ".gitignore": lines("node_modules", "dist"),
  "package.json": {
    name: "app",
    type: "module",
    scripts: { dev: "tsx watch src/index.ts", build: "tsc", start: "node dist/index.js" },
    dependencies: newest("@hono/node-server", "hono"),
    devDependencies: { ...newest("@types/node", "tsx"), ...TYPESCRIPT_5 },
  },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      verbatimModuleSyntax: true,
      target: "esnext",
      module: "nodenext",
      types: ["node"],
      outDir: "./dist",
    },
    exclude: ["node_modules", "dist"],
  },
  "src/index.ts": `import { serve } from '@hono/node-server'
import { Hono } from 'hono'

const app = new Hono().get('/', (context) => context.text('Home'))

serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, () => console.log('Listening'))
`,
};

/** Node has no generator. This is a project that leaves TypeScript to Node's own type stripping. */
export const NODE_TYPES = {
  ".gitignore": lines("node_modules"),
  "package.json": {
    name: "app",
    type: "module",
    scripts: { start: "node src/index.ts", test: "node --test", typecheck: "tsc" },
    devDependencies: newest("@types/node", "typescript"),
  },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      noEmit: true,
      erasableSyntaxOnly: true,
      verbatimModuleSyntax: true,
      allowImportingTsExtensions: true,
      target: "esnext",
      module: "nodenext",
      types: ["node"],
    },
  },
  "src/index.ts": lines('export const name: string = "app";'),
  "src/index.test.ts": `import assert from "node:assert";
import { test } from "node:test";
import { name } from "./index.ts";

test("has a name", () => assert.equal(name, "app"));
`,
};

/** Like the minimal template of create-astro. */
export const ASTRO = {
  ".gitignore": lines("node_modules", ".astro", "dist"),
  "package.json": {
    name: "app",
    type: "module",
    scripts: { dev: "astro dev", build: "astro build", preview: "astro preview", astro: "astro" },
    dependencies: newest("astro"),
  },
  "tsconfig.json": { extends: "astro/tsconfigs/strict", include: [".astro/types.d.ts", "**/*"], exclude: ["dist"] },
  "astro.config.mjs": `// @ts-check
import { defineConfig } from 'astro/config';

// No setting is needed yet.
export default defineConfig({});
`,
  "src/pages/index.astro": lines("<p>Home</p>"),
};

/** Like the minimal template of create-nuxt. */
export const NUXT = {
  ".gitignore": lines("node_modules", ".nuxt", ".output"),
  "package.json": {
    name: "app",
    type: "module",
    private: true,
    scripts: {
      build: "nuxt build",
      dev: "nuxt dev",
      generate: "nuxt generate",
      preview: "nuxt preview",
      postinstall: "nuxt prepare",
    },
    dependencies: newest("nuxt", "vue", "vue-router"),
  },
  // Nuxt generates these four.
  "tsconfig.json": {
    files: [],
    references: ["app", "server", "shared", "node"].map((part) => ({ path: `./.nuxt/tsconfig.${part}.json` })),
  },
  "nuxt.config.ts": `// Nuxt provides this function without an import.
export default defineNuxtConfig({
  compatibilityDate: '2026-01-01',
  devtools: { enabled: true }
})
`,
  "app/app.vue": lines("<template>", "  <p>Home</p>", "</template>"),
};

/** Like the default template of create-tsdown. */
export const TSDOWN = {
  ".gitignore": lines("node_modules", "dist"),
  "package.json": {
    name: "app",
    type: "module",
    version: "0.0.0",
    exports: { ".": "./dist/index.mjs", "./package.json": "./package.json" },
    files: ["dist"],
    scripts: {
      build: "tsdown",
      dev: "tsdown --watch",
      test: "vitest",
      typecheck: "tsc --noEmit",
      release: "bumpp",
      prepublishOnly: "npm run build",
    },
    devDependencies: newest("@types/node", "bumpp", "tsdown", "typescript", "vitest"),
  },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      verbatimModuleSyntax: true,
      declaration: true,
      emitDeclarationOnly: true,
      target: "esnext",
      module: "preserve",
      types: ["node"],
    },
    include: ["src"],
  },
  "tsdown.config.ts": `import { defineConfig } from 'tsdown'

export default defineConfig({
  dts: {
    generator: 'tsgo',
  },
  exports: true,
  // Further settings go here.
})
`,
  "src/index.ts": lines("export const name: string = 'app'"),
  "tests/index.test.ts": `import { expect, test } from 'vitest'
import { name } from '../src'

test('has a name', () => expect(name).toBe('app'))
`,
};

const inWorkspace = (...names) => Object.fromEntries(names.map((name) => [`@repo/${name}`, "workspace:*"]));

const MEMBER_TOOLS = {
  ...inWorkspace("eslint-config", "typescript-config"),
  ...newest("@types/node", "@types/react", "@types/react-dom", "eslint"),
  ...TYPESCRIPT_5,
};

/** A member's ESLint config only passes on a list from the shared package. */
const sharedEslintConfig = (name, entry) => `import { ${name} } from "@repo/eslint-config/${entry}";

/** @type {import("eslint").Linter.Config[]} */
export default ${name};
`;

/** Like the basic example of create-turbo, with one of its two apps. Turborepo needs to be told pnpm's version. */
export const turborepo = (pnpmVersion) => ({
  ".gitignore": lines("node_modules", ".turbo", ".next", "next-env.d.ts", "*.tsbuildinfo"),
  "package.json": {
    name: "app",
    private: true,
    scripts: {
      build: "turbo run build",
      dev: "turbo run dev",
      lint: "turbo run lint",
      format: 'prettier --write "**/*.{ts,tsx,md}"',
      "check-types": "turbo run check-types",
    },
    devDependencies: { ...newest("prettier", "turbo"), ...TYPESCRIPT_5 },
    packageManager: `pnpm@${pnpmVersion}`,
  },
  "pnpm-workspace.yaml": lines("packages:", '  - "apps/*"', '  - "packages/*"'),
  "turbo.json": {
    tasks: {
      build: { dependsOn: ["^build"], outputs: [".next/**", "!.next/cache/**"] },
      lint: { dependsOn: ["^lint"] },
      "check-types": { dependsOn: ["^check-types"] },
      dev: { cache: false, persistent: true },
    },
  },

  "apps/web/package.json": {
    name: "web",
    type: "module",
    private: true,
    scripts: {
      dev: "next dev --port 3000",
      build: "next build",
      start: "next start",
      lint: "eslint --max-warnings 0",
      "check-types": "next typegen && tsc --noEmit",
    },
    dependencies: { ...inWorkspace("ui"), ...newest("next", "react", "react-dom") },
    devDependencies: MEMBER_TOOLS,
  },
  "apps/web/tsconfig.json": {
    extends: "@repo/typescript-config/nextjs.json",
    compilerOptions: { plugins: [{ name: "next" }] },
    include: ["**/*.ts", "**/*.tsx", "next-env.d.ts", "next.config.js", ".next/types/**/*.ts"],
    exclude: ["node_modules"],
  },
  "apps/web/eslint.config.js": sharedEslintConfig("nextJsConfig", "next-js"),
  "apps/web/next.config.js": `/** @type {import('next').NextConfig} */
const nextConfig = {};

export default nextConfig;
`,
  "apps/web/app/layout.tsx": `export default function Layout(props: { children: React.ReactNode }) {
  return (
    <html lang="en">
      <body>{props.children}</body>
    </html>
  );
}
`,
  "apps/web/app/page.tsx": `import { Title } from "@repo/ui/title";

export default function Home() {
  return <Title />;
}
`,

  "packages/ui/package.json": {
    name: "@repo/ui",
    version: "0.0.0",
    private: true,
    exports: { "./*": "./src/*.tsx" },
    scripts: {
      lint: "eslint . --max-warnings 0",
      "generate:component": "turbo gen react-component",
      "check-types": "tsc --noEmit",
    },
    dependencies: newest("react", "react-dom"),
    devDependencies: MEMBER_TOOLS,
  },
  "packages/ui/tsconfig.json": { extends: "@repo/typescript-config/react-library.json", include: ["src"] },
  "packages/ui/eslint.config.mjs": sharedEslintConfig("config", "react-internal"),
  "packages/ui/src/title.tsx": lines("export function Title() {", "  return <h1>Home</h1>;", "}"),

  "packages/eslint-config/package.json": {
    name: "@repo/eslint-config",
    version: "0.0.0",
    type: "module",
    private: true,
    exports: { "./base": "./base.js", "./next-js": "./next.js", "./react-internal": "./react-internal.js" },
    devDependencies: {
      ...newest("@eslint/js", "@next/eslint-plugin-next", "eslint", "eslint-plugin-only-warn", "eslint-plugin-turbo"),
      ...TYPESCRIPT_5,
      ...newest("typescript-eslint"),
    },
  },
  "packages/eslint-config/base.js": `import js from "@eslint/js";
import onlyWarn from "eslint-plugin-only-warn";
import turbo from "eslint-plugin-turbo";
import typescript from "typescript-eslint";

export const config = [
  js.configs.recommended,
  ...typescript.configs.recommended,
  { plugins: { onlyWarn, turbo }, rules: { "turbo/no-undeclared-env-vars": "warn" } },
];
`,
  "packages/eslint-config/next.js": `import next from "@next/eslint-plugin-next";
import { config } from "./base.js";

export const nextJsConfig = [...config, next.configs.recommended, { ignores: [".next/**", "next-env.d.ts"] }];
`,
  "packages/eslint-config/react-internal.js": `import { config as base } from "./base.js";

export const config = [...base, { ignores: ["dist/**"] }];
`,

  "packages/typescript-config/package.json": { name: "@repo/typescript-config", version: "0.0.0", private: true },
  "packages/typescript-config/base.json": {
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      declaration: true,
      isolatedModules: true,
      noUncheckedIndexedAccess: true,
      target: "es2022",
      module: "nodenext",
    },
  },
  "packages/typescript-config/nextjs.json": {
    extends: "./base.json",
    compilerOptions: { noEmit: true, allowJs: true, module: "esnext", moduleResolution: "bundler", jsx: "preserve" },
  },
  "packages/typescript-config/react-library.json": { extends: "./base.json", compilerOptions: { jsx: "react-jsx" } },
});
