import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import spawn from "cross-spawn";
import { expect } from "vitest";
import { cleanEnvironment, run } from "./commands.js";
import { root } from "./hosts.js";
import { createProject } from "./project.js";

const { name: ourName, dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** Some stacks need a newer Node than the project does. `.ci/run` names one. */
const PATH = [process.env.STACKS_NODE && dirname(process.env.STACKS_NODE), process.env.PATH]
  .filter(Boolean)
  .join(delimiter);

/** Installs test/stacks/`stack` and our dependencies, once for each lockfile. */
function modulesOf(stack) {
  const source = join(root, "test/stacks", stack);
  const ours = Object.entries(dependencies).map(([name, range]) => `${name}@${range}`);
  const hash = createHash("sha256").update(readFileSync(join(source, "package-lock.json")) + ours.join());
  const folder = join(tmpdir(), "break-if-stacks", `${stack}-${hash.digest("hex").slice(0, 12)}`);
  if (!existsSync(folder)) {
    const cwd = `${folder}-${process.pid}`;
    for (const file of ["package.json", "package-lock.json"]) cpSync(join(source, file), join(cwd, file));
    const env = cleanEnvironment({ PATH });
    const args = ["install", "--no-save", "--prefer-offline", "--no-audit", "--no-fund", ...ours];
    const { status, stderr } = spawn.sync("npm", args, { cwd, env, encoding: "utf8" });
    if (status !== 0) throw new Error(`The stack ${stack} did not install:\n${stderr}`);
    if (existsSync(folder)) rmSync(cwd, { recursive: true });
    else renameSync(cwd, folder);
  }
  return join(folder, "node_modules");
}

/**
 * A project with a stack's own packages and ours, without links, which some of these tools refuse.
 * `shell` runs a command as a script of its package.json would.
 */
export function createStackProject(stack, files, { onDone } = {}) {
  const project = createProject({}, { onDone });
  const modules = project.path("node_modules");
  renameSync(join(modules, ourName), project.path(ourName));
  rmSync(modules, { recursive: true });
  execFileSync("cp", ["-al", modulesOf(stack), modules]);
  renameSync(project.path(ourName), join(modules, ourName));
  for (const [name, content] of Object.entries(files)) project.write(name, content);

  mkdirSync(join(modules, ".bin"), { recursive: true });
  const cli = join(modules, ourName, "dist/cli.cjs");
  chmodSync(cli, 0o755);
  symlinkSync(cli, join(modules, ".bin/break-if"));
  const env = { PATH: [join(modules, ".bin"), PATH].join(delimiter) };
  const shell = (command, options) =>
    run("sh", ["-c", command], { cwd: project.folder, ...options, env: { ...env, ...options?.env } });
  return { ...project, env, shell };
}

/** All output of a command that must fail. */
export async function failureOf(running) {
  const { status, stdout, stderr } = await running;
  expect(status, stdout + stderr).toBe(1);
  return stdout + stderr;
}
