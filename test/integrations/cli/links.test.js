// A file may be given by another path than TypeScript knows it by. test/windows has the spellings that need no link.
import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { breakIf } from "../../support/cli.js";
import { outputOf } from "../../support/commands.js";
import { hosts } from "../../support/hosts.js";
import { NEEDS_WORKAROUND } from "../../support/objection.js";
import { createProject, temporaryFolder } from "../../support/project.js";

describe.each([
  ["TypeScript 6", hosts.main],
  ["TypeScript 7", hosts.newest],
])("on %s, eject hears tsc's objections", (_name, host) => {
  function createLinkedProject(include) {
    const compilerOptions = { strict: true, noEmit: true, types: [], lib: ["es5"] };
    const files = { "tsconfig.json": { compilerOptions, include: [include] }, "src/a.ts": NEEDS_WORKAROUND };
    const project = createProject(files, { host, tools: ["typescript"] });
    symlinkSync(project.path("src"), project.path("link"), "junction");
    return project;
  }
  const runTsc = (project) => outputOf(project.node(["node_modules/typescript/bin/tsc"]));

  test.each([
    ["link", "src"],
    ["src", "link"],
    ["link src", "src"],
  ])("given %s, if tsconfig.json includes %s", async (typed, included) => {
    const project = createLinkedProject(included);
    expect(await outputOf(breakIf(project, ["eject", ...typed.split(" ")]))).toMatch(/^Rewrote \w+.a\.ts\n$/);
    await runTsc(project);
  });

  test("given a link outside the project", async () => {
    const project = createLinkedProject("src");
    const link = `${temporaryFolder()}/link`;
    symlinkSync(project.path("src"), link, "junction");
    await outputOf(breakIf(project, ["eject", link]));
    await runTsc(project);
  });
});
