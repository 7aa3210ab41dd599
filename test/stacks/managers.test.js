// Each package manager of docs/versions.md installs the tarball with the command that the page gives.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { outputOf, run } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { temporaryFolder } from "../support/project.js";
import { JOB, mainFor, OUTPUT } from "../support/sample-app.js";
import { createStackProject } from "../support/stacks.js";

const NAME = "babel-plugin-break-if";
const INSTALLS = codeBlocks("docs/versions.md")
  .find(({ language }) => language === "sh")
  .code.split("\n");

const FILES = {
  "package.json": JSON.stringify({
    private: true,
    type: "module",
    scripts: {
      registered: `node --import ${NAME}/register main.ts`,
      executed: "break-if exec node job.cjs",
      eject: "break-if compile job.ts --write",
      versions: "tsc -v && break-if check -v",
    },
    devDependencies: { "@typescript/native": "npm:typescript@7.1.2", typescript: "npm:@typescript/typescript6@6.0.2" },
  }),
  "main.ts": mainFor("js"),
  "job.ts": JOB,
  "job.cjs": 'break if try.result { try 1; } on break { console.log("left with", try.result); }\n',
};

test.each([
  ["npm", "npm", "npm"],
  ["pnpm", "pnpm", "pnpm"],
  ["Yarn 1", "yarn", "node $MODULES/yarn-1/bin/yarn.js"],
  ["Yarn 4, with Plug'n'Play", "yarn", "node $MODULES/@yarnpkg/cli-dist/bin/yarn.js"],
  ["Bun", "bun", "bun"],
])("%s installs the package, and its scripts run", async (_title, name, program) => {
  const tools = createStackProject("managers", {});
  const [cwd, stores] = [temporaryFolder(), temporaryFolder()];
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(cwd, file), text);
  cpSync(inject("tarball"), join(cwd, "ours.tgz"));
  // The stack's own copy of our command must not stand in for the installed one.
  await outputOf(tools.shell("rm node_modules/.bin/break-if"));
  const registry = (await outputOf(tools.shell("npm config get registry"))).trim();
  const env = {
    ...tools.env,
    MODULES: tools.path("node_modules"),
    XDG_DATA_HOME: stores,
    XDG_CACHE_HOME: stores,
    BUN_INSTALL_CACHE_DIR: join(stores, "bun"),
    DO_NOT_TRACK: "1",
    ...(program.includes("cli-dist")
      ? {
          YARN_NPM_REGISTRY_SERVER: registry,
          YARN_GLOBAL_FOLDER: stores,
          YARN_ENABLE_TELEMETRY: "0",
          YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
        }
      : { YARN_REGISTRY: registry }),
  };
  const manager = (args) => outputOf(run("sh", ["-c", `${program} ${args}`], { cwd, env }));

  await manager(
    INSTALLS.find((line) => line.startsWith(`${name} `))
      .replace(/^\w+ /, "")
      .replace(NAME, "./ours.tgz"),
  );
  expect(await manager("run registered")).toContain(OUTPUT);
  expect(await manager("run executed")).toContain("left with 1\n");
  const [ofTsc, ofCheck] = (await manager("run versions")).match(/^Version .*/gm);
  expect(ofCheck).toBe(ofTsc);
  await manager("run eject");
  expect(readFileSync(join(cwd, "job.ts"), "utf8")).toContain("if (err !== null) return err;");
});
