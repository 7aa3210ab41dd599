// The table of starters. A row has:
//
//   generate     makes the project
//   manager      its package manager, if that is not npm
//   scripts      the commands to run, in order. A formatter comes first, as the test's edits are in no starter's style.
//   server       a command that does not end, and what it prints once it is up
//   typeCheck    the one of `scripts` that checks types, if any does
//   blocks       the files that get the function `first`, which holds a block
//   edits        the changes that put `first` to use, by file
//   regenerated  the files that a tool rewrites because of those changes
//   builtTo      a folder where the build must hold each block's result
//   printedBy    the commands that must print it
//   followSteps  does what `init` leaves to the user, and `undoSteps` takes that back. Without it, nothing may be left.
import { ASTRO, NODE_TYPES, NUXT, REACT_ROUTER, TSDOWN, TSX_SERVER, turborepo } from "./templates.js";

const npmRun = (...scripts) => scripts.map((script) => `npm run ${script}`);

const generator = (command) => (project) => project.shell(`npx --yes ${command}`, project.parent);

/** For a starter whose own template is not in a package: see templates.js. */
const standIn = (files) => (project) => {
  for (const [name, content] of Object.entries(files)) project.write(name, content);
};

/** Imports `first` below the file's other imports, and logs its result. */
const logFirst = (specifier) => (text) => {
  const [imports] = text.match(/^(\s*import [^]*?["'];?\n)*/);
  const rest = text.slice(imports.length);
  return `${imports}import { first } from "${specifier}";\n\nconsole.log(first([]));\n${rest}`;
};

/** A React component that shows the result. */
const showFirst = (specifier) => () =>
  `import { first } from "${specifier}";

export default function Page() {
  return <p>{first([])}</p>;
}
`;

/** A block in src/first.ts, which `entry` imports and the bundle in dist holds. */
const bundled = (entry) => ({ blocks: ["src/first.ts"], edits: { [entry]: logFirst("./first") }, builtTo: "dist" });

const next = (linter, scripts) => ({
  // Without --empty, the build downloads fonts.
  generate: generator(`create-next-app@latest app --yes --ts --app --empty --${linter} --use-npm --skip-install`),
  scripts,
  typeCheck: "npm run build",
  blocks: ["app/first.ts"],
  edits: { "app/page.tsx": showFirst("./first") },
  builtTo: ".next/server",
});

const nest = (type, specifier) => ({
  async generate(project) {
    const flags = "--package-manager npm --skip-install --no-interactive --no-observe --skip-skills";
    await generator(`@nestjs/cli@latest new app --type ${type} ${flags}`)(project);
    // The template listens on every interface, at a port that may be taken.
    project.edit("src/main.ts", (text) => text.replace(/listen\(.*\)/, "listen(0, '127.0.0.1')"));
  },
  scripts: npmRun("format", "build", "lint", "test", "test:e2e"),
  server: { command: "npm start", ready: "successfully started" },
  typeCheck: "npm run build",
  blocks: ["src/first.ts"],
  edits: { "src/app.service.ts": logFirst(specifier) },
  printedBy: ["npm start"],
});

export const STARTERS = {
  next: next("eslint", npmRun("build", "lint")),
  "next-biome": next("biome", npmRun("format", "build", "lint")),
  "nest-esm": nest("esm", "./first.js"),
  "nest-cjs": nest("cjs", "./first"),

  "vite-vue": {
    generate: generator("create-vite@latest app --template vue-ts --no-interactive"),
    scripts: npmRun("build"),
    typeCheck: "npm run build",
    ...bundled("src/main.ts"),
  },

  "vite-svelte": {
    generate: generator("create-vite@latest app --template svelte-ts --no-interactive"),
    scripts: npmRun("build", "check"),
    typeCheck: "npm run check",
    ...bundled("src/main.ts"),
  },

  "create-vue": {
    generate: generator("create-vue@latest app --ts --vitest --eslint --prettier"),
    scripts: npmRun("format", "build", "type-check", "lint", "test:unit"),
    typeCheck: "npm run type-check",
    ...bundled("src/main.ts"),
  },

  sv: {
    // Vitest's component tests would need a browser.
    generate: generator(
      "sv@latest create app --template minimal --types ts --add prettier eslint vitest=usages:unit --no-install",
    ),
    scripts: npmRun("format", "build", "check", "lint", "test"),
    typeCheck: "npm run check",
    blocks: ["src/lib/first.ts"],
    edits: {
      "src/lib/vitest-examples/greet.ts": logFirst("../first"),
      "src/routes/+page.ts": logFirst("../lib/first"),
    },
    builtTo: ".svelte-kit/output",
    printedBy: ["npm run test"],
  },

  "react-router": {
    generate: standIn(REACT_ROUTER),
    scripts: npmRun("build", "typecheck"),
    typeCheck: "npm run typecheck",
    blocks: ["app/first.ts"],
    edits: { "app/routes/home.tsx": showFirst("../first") },
    builtTo: "build",
  },

  angular: {
    generate: generator("@angular/cli@latest new app --defaults --skip-install --skip-git --interactive=false"),
    scripts: npmRun("build", "test"),
    typeCheck: "npm run build",
    blocks: ["src/first.ts"],
    edits: { "src/app/app.ts": logFirst("../first") },
    builtTo: "dist",
    printedBy: ["npm run test"],
  },

  "tanstack-start": {
    generate: generator(
      "@tanstack/cli@latest create app --yes --toolchain eslint --package-manager npm --no-install --no-git --no-intent",
    ),
    scripts: npmRun("format", "generate-routes", "build", "lint", "check"),
    // The router's generator parses route files by itself.
    blocks: ["src/first.ts", "src/routes/first.tsx"],
    edits: {
      "src/router.tsx": logFirst("./first"),
      "src/routes/first.tsx": (block) => `import { createFileRoute } from "@tanstack/react-router";

export const Route = createFileRoute("/first")({ loader: () => first([]) });

${block}`,
    },
    // It lists the new route.
    regenerated: ["src/routeTree.gen.ts"],
    builtTo: "dist",
  },

  "tsx-server": {
    generate: standIn(TSX_SERVER),
    scripts: npmRun("build"),
    server: { command: "npm run dev", ready: "Listening" },
    typeCheck: "npm run build",
    blocks: ["src/first.ts"],
    edits: { "src/index.ts": logFirst("./first.js") },
    builtTo: "dist",
    printedBy: ["npm run dev"],
  },

  "node-types": {
    generate: standIn(NODE_TYPES),
    scripts: npmRun("start", "test", "typecheck"),
    typeCheck: "npm run typecheck",
    blocks: ["src/first.ts"],
    edits: { "src/index.ts": logFirst("./first.ts") },
    printedBy: npmRun("start", "test"),
  },

  bun: {
    generate: (project) => project.shell("bun init --yes app", project.parent),
    manager: "bun",
    scripts: ["bun run index.ts", "bun run typecheck"],
    typeCheck: "bun run typecheck",
    blocks: ["first.ts"],
    edits: { "index.ts": logFirst("./first") },
    printedBy: ["bun run index.ts"],
  },

  expo: {
    generate: generator("create-expo-app@latest app --yes --no-install"),
    // It has no script that builds. The first `lint` installs ESLint and writes its config.
    // It is given two folders, since the template has a finding of its own in another.
    scripts: ["npm run lint -- src/app src/constants", "npx expo export --platform ios --no-bytecode"],
    blocks: ["src/constants/first.ts"],
    edits: { "src/app/_layout.tsx": logFirst("../constants/first") },
    builtTo: "dist",
  },

  astro: {
    generate: standIn(ASTRO),
    scripts: npmRun("build"),
    blocks: ["src/first.ts"],
    edits: { "src/pages/index.astro": () => '---\nimport { first } from "../first";\n---\n\n<p>{first([])}</p>\n' },
    builtTo: "dist",
  },

  nuxt: {
    generate: standIn(NUXT),
    scripts: npmRun("build"),
    // Vite builds the one, and Nitro the other. Nuxt imports what is in `utils` by itself.
    blocks: ["app/utils/first.ts", "server/utils/first.ts"],
    edits: {
      "app/app.vue": () => "<template>\n  <p>{{ first([]) }}</p>\n</template>\n",
      "server/api/word.ts": () => "export default defineEventHandler(() => first([]));\n",
    },
    builtTo: ".output",
  },

  rsbuild: {
    // The newest template is copied out of the generator's package, as the generator would copy it. That also works
    // where a registry's mirror lacks one of the generator's own dependencies.
    async generate(project) {
      await project.shell("tar -xzf $(npm pack --silent create-rsbuild@latest)", project.parent);
      await project.shell("cp -R package/template-common app", project.parent);
      await project.shell("cp -R package/template-react-ts/. app", project.parent);
      await project.shell("mv gitignore .gitignore");
    },
    scripts: npmRun("build"),
    ...bundled("src/index.tsx"),
  },

  tsdown: {
    generate: standIn(TSDOWN),
    scripts: npmRun("build", "test", "typecheck"),
    typeCheck: "npm run typecheck",
    blocks: ["src/first.ts"],
    // As an export, it also needs a declaration.
    edits: { "src/index.ts": (text) => `${logFirst("./first")(text)}export { first };\n` },
    builtTo: "dist",
    printedBy: ["npm run test"],
  },

  turborepo: {
    async generate(project) {
      const version = await project.shell("pnpm --version", project.parent);
      standIn(turborepo(version.trim()))(project);
    },
    manager: "pnpm",
    scripts: ["pnpm run format", "pnpm run build", "pnpm run lint", "pnpm run check-types"],
    typeCheck: "pnpm run check-types",
    blocks: ["apps/web/app/first.ts", "packages/ui/src/first.ts"],
    edits: { "apps/web/app/page.tsx": logFirst("./first"), "packages/ui/src/title.tsx": logFirst("./first") },
    builtTo: "apps/web/.next/server",
  },

  cloudflare: {
    generate: generator(
      "create-cloudflare@latest app --type hello-world --lang ts --no-deploy --no-git --no-open --no-agents",
    ),
    scripts: ["npm run deploy -- --dry-run --outdir .wrangler/built", "npm run test"],
    blocks: ["src/first.ts"],
    edits: { "src/index.ts": logFirst("./first") },
    builtTo: ".wrangler/built",
    // The only starter that may get printed steps. They are two lines for wrangler.jsonc, in place of its `main`.
    followSteps(project, said) {
      const steps = said.match(/^ {2}"(main|build)":.*/gm).join(" ");
      project.edit("wrangler.jsonc", (text) => text.replace('"main": "src/index.ts",', steps.trim()));
    },
    undoSteps(project) {
      project.edit("wrangler.jsonc", (text) => text.replace(/"main": ".*break-if.*/, '"main": "src/index.ts",'));
    },
  },
};
