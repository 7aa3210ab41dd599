import { execFile, execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { hosts, root } from "./hosts.js";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export function temporaryFolder(onDone = onTestFinished) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "break-if-")));
  onDone(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function link(name, host, modules) {
  const target = [host, root].map((folder) => join(folder, "node_modules", name)).find(existsSync);
  if (existsSync(join(modules, name))) return;
  mkdirSync(dirname(join(modules, name)), { recursive: true });
  symlinkSync(target, join(modules, name));
}

/** A user's project outside the checkout: the packed package, its declared dependencies, and the `tools` named. */
export function createProject(files, { tools = [], host = hosts.main, onDone } = {}) {
  const folder = temporaryFolder(onDone);
  const modules = join(folder, "node_modules");
  const installed = join(modules, manifest.name);
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", inject("tarball"), "-C", installed, "--strip-components=1"]);
  for (const name of [...tools, ...Object.keys(manifest.dependencies ?? {})]) link(name, host, modules);

  const project = {
    folder,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    write(name, content) {
      mkdirSync(dirname(project.path(name)), { recursive: true });
      const isJson = typeof content !== "string" && !Buffer.isBuffer(content);
      writeFileSync(project.path(name), isJson ? JSON.stringify(content, null, 2) : content);
    },
    node: (args, options) => run(process.execPath, args, { cwd: folder, ...options }),
  };
  for (const [name, content] of Object.entries({ "package.json": { type: "module" }, ...files }))
    project.write(name, content);
  return project;
}

/** The environment of a user's shell, without what npm and Vitest add to ours. */
export function cleanEnvironment(extra) {
  const own = /^(npm_(?!config_(registry|cache|userconfig))|VITEST|NODE_ENV$|NODE_PATH$|TEST$|FORCE_COLOR$)/i;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !own.test(key))),
    NO_COLOR: "1",
    ...extra,
  };
}

export function run(command, args, { input, env, ...options } = {}) {
  return new Promise((resolve) => {
    const settings = { ...options, env: cleanEnvironment(env), maxBuffer: 2 ** 28 };
    const child = execFile(command, args, settings, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

/** The standard output of a command that must succeed. */
export async function outputOf(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`The command ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}
