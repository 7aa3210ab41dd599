import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { outputOf, run } from "./support/commands.js";
import { root } from "./support/hosts.js";
import { installAndCompile } from "./support/install.js";
import { temporaryFolder } from "./support/project.js";

test("installed from a git URL, it compiles a file", async () => {
  const cwd = temporaryFolder();
  const files = await outputOf(
    run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: root }),
  );
  for (const file of files.split("\0").filter(Boolean)) cpSync(join(root, file), join(cwd, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Copy"]])
    await outputOf(run("git", args, { cwd }));

  expect(await installAndCompile(`git+${pathToFileURL(cwd)}`, "@babel/core@7")).toContain("if (a) break _breakIf;");
});
