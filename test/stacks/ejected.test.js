// Ejected code under the recommended rules of three linters.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import js from "@eslint/js";
import { Linter } from "eslint";
import globals from "globals";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
import { outputOf } from "../support/commands.js";
import { fixtures } from "../support/fixtures.js";
import { createStackProject, failureOf } from "../support/stacks.js";

const eslint = (code) =>
  new Linter().verify(
    code,
    [js.configs.recommended, ...typescript.configs.recommended, { languageOptions: { globals: globals.browser } }],
    "a.ts",
  );

test("blocks that keep their label pass ESLint, oxlint, Biome and tsc", async () => {
  const project = createStackProject("guards", {
    "src/labels.ts": readFileSync(join(fixtures, "typed/labels.ts"), "utf8"),
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, target: "es2022", types: [] }, include: ["src"] },
  });
  await outputOf(project.shell("break-if check && break-if compile src --write"));
  const ejected = project.read("src/labels.ts");
  await expect(ejected).toMatchFileSnapshot(join(fixtures, "typed/labels.ejected.ts"));
  const linters = ["biome lint src", "oxlint --deny-warnings src"];
  for (const command of [...linters, "tsc"]) await outputOf(project.shell(command));
  expect(eslint(ejected)).toEqual([]);

  // Each of the three does read the file.
  project.write("src/labels.ts", `${ejected}debugger;\n`);
  for (const command of linters) expect(await failureOf(project.shell(command))).toContain("debugger");
  expect(eslint(project.read("src/labels.ts"))).toHaveLength(1);
});
