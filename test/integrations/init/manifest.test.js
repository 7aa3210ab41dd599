import { expect, test } from "vitest";
import { createProject } from "../../support/project.js";
import { init, workspaceOf } from "./support.js";

const manifestOf = (project, folder = ".") => JSON.parse(project.read(`${folder}/package.json`));

const CHANGED = {
  "tsc -b && vite preview || tsc; (tsc -w & oxlint .)|cat":
    "break-if check -b && vite preview || break-if check; (break-if check -w & break-if exec oxlint .)|cat",
  "A=1 B='x y' tsc 2>&1": "A=1 B='x y' break-if check 2>&1",
  "cross-env A=1 npx --no-install tsc": "cross-env A=1 npx --no-install break-if check",
  "pnpm -r --filter a exec tsc": "pnpm -r --filter a exec break-if check",
  "yarn tsc && bun run tsc": "yarn break-if check && bun run break-if check",
  "dotenv -e .env -- next build": "dotenv -e .env -- break-if exec next build",
  "./node_modules/.bin/tsc && 'tsc' -p \"a b\"": 'break-if check && break-if check -p "a b"',
  "npx @biomejs/biome ci && biome format --write": "npx break-if exec biome ci && break-if exec biome format --write",
  'concurrently -n "tsc" "tsc" \'oxfmt --check\'':
    'concurrently -n "tsc" "break-if check" \'break-if exec oxfmt --check\'',
  "tsc && tsc-alias": "break-if check && tsc-alias",
  "playwright install && playwright test": "playwright install && break-if exec playwright test",
  "storybook dev -p 6006": "break-if exec storybook dev -p 6006",
  "jest --ci": "break-if exec jest --ci",
  "webpack serve": "break-if exec webpack serve",
};

const KEPT = [
  "echo tsc 'a && tsc' \"; oxlint\"",
  "npm run tsc && run-s tsc oxlint",
  "pnpm oxlint",
  "biome migrate",
  "next start",
  "eslint --fix . && prettier --write .",
  "rollup -v",
  "break-if exec tsc",
  "node scripts/tsc.js",
];

test("scripts run each tool so that it reads the syntax, and look-alikes stay", async () => {
  const scripts = (list) => ({ ...list, oxlint: "true" });
  const project = createProject({
    "webpack.config.js": "module.exports = {};",
    "package.json": {
      scripts: scripts([...Object.keys(CHANGED), ...KEPT]),
      "lint-staged": { "*.ts": ["eslint", "biome check --write"] },
      devDependencies: { "@biomejs/biome": "^2", "ts-jest": "^29", "ts-loader": "^9", typescript: "^6" },
    },
  });
  expect(await init(project)).not.toContain("left to you");
  expect(manifestOf(project).scripts).toEqual(scripts([...Object.values(CHANGED), ...KEPT]));
  expect(manifestOf(project)["lint-staged"]).toEqual({ "*.ts": ["eslint", "break-if exec biome check --write"] });
});

test.each([
  ["node node_modules/typescript/bin/tsc -b", "make it run: break-if check"],
  ["concurrently tsc", "make it run: break-if check"],
  ["npx oxlint@latest", "make it run: break-if exec oxlint"],
  ["npx oxlint", "Add oxlint, and run init again"],
  ["tsx watch a.ts", "--import babel-plugin-break-if/register"],
  ["node --test", "--import babel-plugin-break-if/register"],
  ["yarn workspace app tsc", "make it run: break-if check"],
  ["cd client && vite build", "leads to another folder"],
  ["rollup a.js -o b.js", "no config was found for rollup"],
  ["webpack", "no config was found for webpack"],
  ["esbuild a.ts", "babel-plugin-break-if/esbuild"],
])("the script %s stays, with advice", async (script, advice) => {
  const project = createProject({ "package.json": { scripts: { a: script } } });
  expect(await init(project)).toContain(advice);
  expect(manifestOf(project).scripts.a).toBe(script);
});

const installed = (version) => version && { "node_modules/typescript/package.json": { name: "typescript", version } };

test("a TypeScript range is raised only if check refuses what it leads to", async () => {
  const cases = [
    ["~7.0.2", "7.0.2", "~7.1.0"],
    ["7.0.2", undefined, "~7.1.0"],
    ["^7.0.2", "7.0.2", "^7.1.0"],
    ["^7.0.2", "7.1.2"],
    ["latest", "7.0.2", "~7.1.0"],
    ["^4.9.5", undefined, "^5.9.0"],
    ["~5.4.0", "5.9.3", "~5.9.0"],
    ["^5", "5.4.5", "^5.9.0"],
    ["^5.2.0", undefined],
    ["5.x", "5.8.3"],
    ["~5.7.2", "5.7.2"],
    ["~6.0.3", "7.0.2"],
    ["*", undefined],
    ["workspace:*", "7.0.2"],
    ["npm:@typescript/typescript6@^6", "6.0.3"],
  ];
  const project = createProject(
    workspaceOf(cases, ([typescript, version]) => ({
      "package.json": { devDependencies: { typescript }, peerDependencies: { typescript } },
      ...installed(version),
    })),
  );
  await init(project);
  expect(cases.map((_, index) => manifestOf(project, `cases/${index}`))).toEqual(
    cases.map(([range, , raised = range]) => ({
      devDependencies: { typescript: raised },
      peerDependencies: { typescript: range },
    })),
  );
});

test.each([
  "packages:\n  - 'apps/*' # ours\n\n  - \"!apps/old\"\n  - libs/**\n",
  "packages: [apps/*, '!apps/old', libs/**]\n",
])("the members of %j are set up, and its catalog gets advice", async (packages) => {
  const member = { scripts: { build: "tsc" }, devDependencies: { typescript: "catalog:" } };
  const folders = ["apps/a", "libs/deep/b", "apps/old", "libs/node_modules/c", "other"];
  const project = createProject({
    "pnpm-workspace.yaml": `${packages}catalog:\n  typescript: ~7.0.2\n`,
    ...Object.fromEntries(folders.map((folder) => [`${folder}/package.json`, member])),
  });
  const output = await init(project);
  expect(output).toMatch(/pnpm-workspace\.yaml: .*\n {2}typescript: ~7\.1\.0\n\n/);
  expect(output).toMatch(/Next, run: pnpm add -D -w babel-plugin-break-if --allow-build=esbuild && pnpm install\n$/);
  expect(folders.filter((folder) => manifestOf(project, folder).scripts.build !== "tsc")).toEqual(folders.slice(0, 2));
  expect(manifestOf(project, "apps/a").devDependencies).toEqual(member.devDependencies);
});

const OURS = { devDependencies: { "babel-plugin-break-if": "*" } };

test.each([
  ["npm install -D babel-plugin-break-if", {}],
  ["npm install", { "package.json": OURS }],
  ["yarn install", { "package.json": { ...OURS, packageManager: "yarn@4.1.0" }, "package-lock.json": "" }],
  ["bun add -d babel-plugin-break-if", { "bun.lock": "" }, "pnpm/10.1.0 npm/?"],
  ["pnpm add -D babel-plugin-break-if", {}, "pnpm/10.1.0 npm/?"],
  ["pnpm add -D babel-plugin-break-if --allow-build=esbuild", {}, "pnpm/12.0.0 npm/?"],
  ["yarn add -D -W babel-plugin-break-if", { "package.json": { workspaces: [] }, "yarn.lock": "# yarn lockfile v1" }],
])("it ends with %s", async (command, files, agent = "") => {
  const output = await init(createProject(files), { env: { npm_config_user_agent: agent } });
  expect(output.split("\n").at(-2)).toBe(`Next, run: ${command}`);
});
