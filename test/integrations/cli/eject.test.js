import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { fixtures } from "../../support/fixtures.js";
import { createProject } from "../../support/project.js";
import { STRICTEST } from "../../support/typescript.js";

test("directives on a condition go to its checks", async () => {
  const files = {
    "directives.ts": readFileSync(join(fixtures, "typed/directives.ts")),
    "tsconfig.json": { compilerOptions: STRICTEST },
  };
  const project = createProject(files, { tools: ["typescript"] });
  await outputOf(breakIf(project, ["check"]));
  await outputOf(breakIf(project, ["compile", ".", "--write"]));
  expect(await outputOf(project.node(["node_modules/typescript/bin/tsc"]))).toBe("");
  await expect(project.read("directives.ts")).toMatchFileSnapshot(join(fixtures, "typed/directives.ejected.ts"));
});

test("ejected TypeScript is readable and passes tsc", async () => {
  const files = {
    "forms.ts": readFileSync(join(fixtures, "typed/forms.ts")),
    "tsconfig.json": { compilerOptions: STRICTEST },
  };
  const project = createProject(files, { tools: ["typescript"] });
  await outputOf(breakIf(project, ["compile", ".", "--write"]));
  expect(await outputOf(project.node(["node_modules/typescript/bin/tsc"]))).toBe("");
  await expect(project.read("forms.ts")).toMatchFileSnapshot(join(fixtures, "typed/forms.ejected.ts"));
});
